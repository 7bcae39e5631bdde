//! A view as a whole LaTeX document for pdflatex.

mod escape;
mod proof;

use self::escape::{LOOK, code, escape};
use crate::markup::{Text, count};
use crate::syntax::split_lines;
use crate::trace::Trace;
use crate::view::cut_notice;
use crate::view::run::{View, calc, steps, subst, table};

const PREAMBLE: &str = include_str!("preamble.tex");
/// Some fifty pages.
const MOST_ROWS: usize = 3000;

pub fn latex(trace: &Trace, view: View) -> Text {
    let mut notices = Vec::new();
    let (body, rows) = match view {
        View::Steps => steps_table(trace),
        View::Table => environment_table(trace),
        View::Calc => equations(trace),
        View::Rules => (proof::trees(trace, MOST_ROWS), trace.steps.len()),
        View::Subst => rewriting_table(trace, &mut notices),
    };
    notices.extend(
        (rows > MOST_ROWS).then(|| format!("Only the first {} are typeset.", count(MOST_ROWS, "row"))),
    );
    notices.extend((trace.is_cut && view != View::Subst).then(|| cut_notice(trace)));
    let (heading, outcome) = match &trace.outcome {
        Ok(value) => ("Value", value.show(20 * LOOK.width)),
        Err(failure) => ("Error", format!("{}: {}", failure.kind(), failure.message())),
    };
    let notices: String =
        notices.iter().map(|notice| format!("\\par\\emph{{{}}}\n", escape(notice))).collect();
    Text::plain(format!(
        "{PREAMBLE}\\begin{{document}}\n\\heading{{Program ({})}}\n{}\\heading{{Evaluation}}\n{body}{notices}\\heading{{{heading}}}\n{}\\end{{document}}\n",
        trace.program.dialect,
        listing(&trace.program.source().text),
        listing(&outcome),
    ))
}

fn listing(text: &str) -> String {
    const MOST_LINES: usize = 200;
    let mut lines = split_lines(text).flat_map(|line| Text::plain(line).wrapped(LOOK.width));
    let shown: String =
        lines.by_ref().take(MOST_LINES).map(|line| format!("\\codeline{{{}}}\n", code(&line))).collect();
    shown + if lines.next().is_some() { "\\codeline{\\code{\\dots}}\n" } else { "" }
}

/// A table whose columns are so many characters wide. A longer cell goes on in the next row.
fn long_table<const N: usize>(
    widths: [usize; N],
    headings: [&str; N],
    rows: impl Iterator<Item = [Text; N]>,
) -> (String, usize) {
    let folded = rows.flat_map(|row| {
        let cells: Vec<Vec<Text>> = row.iter().zip(widths).map(|(cell, width)| cell.wrapped(width)).collect();
        let cell = |(folds, width): (&Vec<Text>, usize), line: usize| {
            folds
                .get(line)
                .map(|text| format!("\\fit{{{width}\\column}}{{{}}}", code(text)))
                .unwrap_or_default()
        };
        let height = cells.iter().map(Vec::len).max().unwrap_or(0);
        (0..height)
            .map(|line| {
                cells.iter().zip(widths).map(|column| cell(column, line)).collect::<Vec<_>>().join(" & ")
            })
            .collect::<Vec<_>>()
    });
    let mut lines: Vec<String> = folded.take(MOST_ROWS + 1).map(|line| line + " \\\\\n").collect();
    let rows = lines.len();
    lines.truncate(MOST_ROWS);
    let (columns, head) =
        (widths.map(|width| format!("p{{{width}\\column}}")).concat(), headings.join(" & "));
    (
        format!(
            "\\begin{{longtable}}[l]{{@{{}}{columns}@{{}}}}\n{head} \\\\ \\hline\n\\endhead\n{}\\end{{longtable}}\n",
            lines.concat()
        ),
        rows,
    )
}

fn steps_table(trace: &Trace) -> (String, usize) {
    let cells = |row: steps::Row| {
        [Text::plain(row.step.map(|step| step.to_string()).unwrap_or_default()), row.left(LOOK, 58), row.env]
    };
    long_table(
        [5, 58, 40],
        ["Step", "Expression", "Environment"],
        steps::rows(trace, LOOK.width, MOST_ROWS).into_iter().map(cells),
    )
}

fn environment_table(trace: &Trace) -> (String, usize) {
    let table::Table { rows, definitions } = table::table(trace, LOOK.width - 4, MOST_ROWS + 1);
    let (body, count) = long_table([52, 52], table::HEADINGS, rows.into_iter());
    let definitions =
        definitions.iter().take(MOST_ROWS).map(|frame| listing(&format!("where {}", frame.as_str())));
    (body + &definitions.collect::<String>(), count)
}

fn rewriting_table(trace: &Trace, notices: &mut Vec<String>) -> (String, usize) {
    let subst::Rewriting { lines, notice } = subst::rewriting(trace, MOST_ROWS);
    notices.extend(notice);
    let rows = lines.into_iter().zip(1usize..).map(|(line, number)| [Text::plain(number.to_string()), line]);
    long_table([5, 100], ["Step", "Program, with the next redex underlined"], rows)
}

fn equations(trace: &Trace) -> (String, usize) {
    let lines = calc::lines(trace, LOOK, MOST_ROWS);
    let row = |line: &calc::Line| {
        let (sign, text) = match line {
            calc::Line::Equals(text) => ("={}", text),
            calc::Line::First(text) | calc::Line::Continued(text) => ("\\phantom{={}}", text),
            calc::Line::Where(text) => ("\\qquad", text),
        };
        format!("&{sign}\\fit{{{}\\column}}{{{}}} &", LOOK.width, code(text))
    };
    // TeX holds a whole alignment in memory, so a long chain is set in pieces.
    let pieces = lines[..lines.len().min(MOST_ROWS)].chunks(200).map(|piece| {
        format!(
            "\\begin{{flalign*}}\n{}\n\\end{{flalign*}}\n",
            piece.iter().map(row).collect::<Vec<_>>().join(" \\\\\n")
        )
    });
    (pieces.collect(), lines.len())
}
