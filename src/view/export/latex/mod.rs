//! A view for pdflatex: as a whole document, or as a piece of one.

mod escape;
mod proof;

use self::escape::{LOOK, code, escape, prose};
use crate::markup::{Text, count};
use crate::syntax::split_lines;
use crate::trace::Trace;
use crate::view::cut_notice;
use crate::view::run::{View, calc, steps, subst, table};

const PREAMBLE: &str = include_str!("preamble.tex");
const MACROS: &str = include_str!("macros.tex");
/// Some fifty pages.
const MOST_ROWS: usize = 3000;

pub fn latex(trace: &Trace, view: View) -> Text {
    let (heading, outcome) = match &trace.outcome {
        Ok(value) => ("Value", value.show(20 * LOOK.width)),
        Err(failure) => ("Error", format!("{}: {}", failure.kind(), failure.message())),
    };
    Text::plain(format!(
        "{PREAMBLE}\\begin{{document}}\n{MACROS}\\subsection*{{Program ({})}}\n{}\\subsection*{{Evaluation}}\n{}\\subsection*{{{heading}}}\n{}\\end{{document}}\n",
        trace.program.language,
        listing(&trace.program.source().text),
        Setter::new(trace, false).view(view),
        listing(&outcome),
    ))
}

/// The view alone, which defines nothing outside itself and shrinks to fit a slide.
pub fn latex_fragment(trace: &Trace, view: View) -> Text {
    let needs = "% To \\input. It needs these packages:\n% \\usepackage[T1]{fontenc} \\usepackage{lmodern,amsmath,amssymb,graphicx}";
    Text::plain(format!("{needs}\n\\begingroup\n{MACROS}{}\\endgroup\n", Setter::new(trace, true).view(view)))
}

/// One exercise of a sheet.
pub struct Exercise {
    pub heading: String,
    pub program: Text,
    pub question: Text,
    pub key: Option<Text>,
}

/// A document of exercises, each with room for its answer or with its key. One that is to be filled
/// in has a line for a name. The `legend` has the name and the belief of some misreadings.
pub fn latex_sheet(title: &str, exercises: Vec<Exercise>, legend: &[(&str, &str)]) -> Text {
    let is_key = exercises.iter().any(|exercise| exercise.key.is_some());
    let name = if is_key { "" } else { "\\hfill Name: \\rule{70mm}{0.4pt}\\par\n" };
    let item = |(name, belief): &(&str, &str)| format!("\\item[{name}] {}.\n", prose(&Text::plain(belief)));
    let legend = match String::from_iter(legend.iter().map(item)) {
        items if items.is_empty() => items,
        items => {
            let heading = "\\subsection*{The misreadings: what a student may believe}";
            format!("{heading}\n\\begin{{description}}\n{items}\\end{{description}}\n")
        }
    };
    let set = |Exercise { heading, program, question, key }| {
        let numbered = |(number, line)| Text::plain(format!("{number:2}  ")).and(&line);
        let lines =
            (1..).zip(program.lines()).map(|line| format!("\\rhoLine{{{}}}\n", code(&numbered(line))));
        let (lines, answer) = (
            String::from_iter(lines),
            key.map_or("\\par\\vspace{18mm}\\hfill Answer: \\rule{35mm}{0.4pt}".into(), |key| {
                format!("\\par\\smallskip\\textbf{{Answer:}} {}", prose(&key))
            }),
        );
        format!(
            "\\begin{{minipage}}{{\\linewidth}}\\subsection*{{{}}}\n{lines}\\medskip {}\n{answer}\n\\end{{minipage}}\\par\\bigskip\n",
            prose(&Text::plain(heading)),
            prose(&question)
        )
    };
    Text::plain(format!(
        "{PREAMBLE}\\begin{{document}}\n{MACROS}{name}\\section*{{{}}}\n{}{legend}\\end{{document}}\n",
        prose(&Text::plain(title)),
        String::from_iter(exercises.into_iter().map(set))
    ))
}

fn listing(text: &str) -> String {
    const MOST_LINES: usize = 200;
    let mut lines = split_lines(text).flat_map(|line| Text::plain(line).wrapped(LOOK.width));
    let shown: String =
        lines.by_ref().take(MOST_LINES).map(|line| format!("\\rhoLine{{{}}}\n", code(&line))).collect();
    shown + if lines.next().is_some() { "\\rhoLine{\\rhoCode{\\dots}}\n" } else { "" }
}

struct Setter<'t> {
    trace: &'t Trace,
    is_fragment: bool,
    is_whole: bool,
    notices: Vec<String>,
}

impl<'t> Setter<'t> {
    fn new(trace: &'t Trace, is_fragment: bool) -> Self {
        Self { trace, is_fragment, is_whole: true, notices: vec![] }
    }

    fn view(mut self, view: View) -> String {
        let body = match view {
            View::Steps => self.steps(),
            View::Table => self.environments(),
            View::Calc => self.equations(),
            View::Rules => self.rules(),
            View::Subst => self.rewriting(),
        };
        if !self.is_whole {
            self.notices.push(format!("Only the first {} are typeset.", count(MOST_ROWS, "row")));
        }
        if self.trace.is_cut && view != View::Subst {
            self.notices.push(cut_notice(self.trace));
        }
        body + &String::from_iter(
            self.notices.iter().map(|notice| format!("\\par\\emph{{{}}}\n", escape(notice))),
        )
    }

    /// The lines that are set.
    fn first<T>(&mut self, lines: impl Iterator<Item = T>) -> Vec<T> {
        let mut lines: Vec<T> = lines.take(MOST_ROWS + 1).collect();
        self.is_whole &= lines.len() <= MOST_ROWS;
        lines.truncate(MOST_ROWS);
        lines
    }

    /// Lines of an alignment in blocks, each of which is as large as a slide has room for.
    fn blocks(columns: &str, head: &str, lines: &[String]) -> String {
        let block = |lines: &[String]| {
            format!(
                "\\rhoBlock{{\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n{head}{}\n\\end{{tabular}}}}\n",
                lines.join(" \\\\\n")
            )
        };
        lines.chunks(40).map(block).collect()
    }

    /// A table whose columns are at most so many characters wide. A longer cell goes on in the next row.
    fn table(
        &mut self,
        widths: &[usize],
        headings: &[&str],
        rows: impl Iterator<Item = impl AsRef<[Text]>>,
    ) -> String {
        let lines = self.first(rows.flat_map(|row| {
            let cells: Vec<Vec<Text>> =
                row.as_ref().iter().zip(widths).map(|(cell, &width)| cell.wrapped(width)).collect();
            let cell = |line: usize, (folds, width): (&Vec<Text>, &usize)| {
                folds
                    .get(line)
                    .map(|text| format!("\\rhoFit{{{width}\\rhoColumn}}{{{}}}", code(text)))
                    .unwrap_or_default()
            };
            let height = cells.iter().map(Vec::len).max().unwrap_or(0);
            Vec::from_iter((0..height).map(|line| {
                Vec::from_iter(cells.iter().zip(widths).map(|column| cell(line, column))).join(" & ")
            }))
        }));
        let head = format!("{} \\\\ \\hline\n", headings.join(" & "));
        if self.is_fragment {
            return Self::blocks(&"l".repeat(widths.len()), &head, &lines);
        }
        let columns = String::from_iter(widths.iter().map(|width| format!("p{{{width}\\rhoColumn}}")));
        let lines = String::from_iter(lines.iter().map(|line| format!("{line} \\\\\n")));
        format!(
            "\\begin{{longtable}}[l]{{@{{}}{columns}@{{}}}}\n{head}\\endhead\n{lines}\\end{{longtable}}\n"
        )
    }

    fn steps(&mut self) -> String {
        let trace = self.trace;
        let cells = |plan: steps::Plan| {
            let row = plan.row(trace, LOOK.width);
            [
                Text::plain(row.step.map(|step| step.to_string()).unwrap_or_default()),
                row.left(LOOK, 58),
                row.env,
            ]
        };
        self.table(
            &[5, 58, 40],
            &["Step", "Expression", "Environment"],
            steps::plans(trace).into_iter().map(cells),
        )
    }

    fn environments(&mut self) -> String {
        let rows = table::rows(self.trace, LOOK.width - 4, MOST_ROWS);
        let definitions = table::definitions(self.trace, rows.iter().flatten());
        let lines = self
            .first(definitions.iter().flat_map(|frame| Text::plain("where ").and(frame).wrapped(LOOK.width)));
        self.table(
            if self.trace.has_store() { &[38, 30, 34] } else { &[52, 52] },
            table::headings(self.trace),
            rows.into_iter(),
        ) + &String::from_iter(lines.iter().map(|line| format!("\\rhoLine{{{}}}\n", code(line))))
    }

    fn rules(&mut self) -> String {
        let (latex, is_whole) = proof::trees(self.trace, MOST_ROWS, self.is_fragment);
        self.is_whole &= is_whole;
        latex
    }

    fn rewriting(&mut self) -> String {
        let subst::Rewriting { lines, notice } = subst::rewriting(self.trace, MOST_ROWS);
        self.notices.extend(notice);
        let rows =
            lines.into_iter().zip(1usize..).map(|(line, number)| [Text::plain(number.to_string()), line]);
        self.table(&[5, 100], &["Step", "Program, with the next redex underlined"], rows)
    }

    fn equations(&mut self) -> String {
        let row = |line: calc::Line| {
            let (sign, text) = match line {
                calc::Line::Equals(text) => ("={}", text),
                calc::Line::First(text) | calc::Line::Continued(text) => ("\\phantom{={}}", text),
                calc::Line::Where(text) => ("\\qquad", text),
            };
            format!("{sign}\\rhoFit{{{}\\rhoColumn}}{{{}}}", LOOK.width, code(&text))
        };
        let lines = self.first(calc::lines(self.trace, LOOK, MOST_ROWS).into_iter().map(row));
        if self.is_fragment {
            return Self::blocks("l", "", &Vec::from_iter(lines.iter().map(|line| format!("${line}$"))));
        }
        // TeX holds a whole alignment in memory, so a long chain is set in pieces.
        lines
            .chunks(200)
            .map(|piece| format!("\\begin{{flalign*}}\n&{} &\n\\end{{flalign*}}\n", piece.join(" & \\\\\n&")))
            .collect()
    }
}
