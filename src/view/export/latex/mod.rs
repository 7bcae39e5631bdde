//! A view for pdflatex: as a whole document, or as a piece of one.

mod escape;
mod fold;
mod medium;
mod proof;
mod setter;
mod types;
mod views;

use self::escape::{code, prose};
use self::medium::Medium::{Paper, Slides};
use crate::markup::Text;
use crate::syntax::{Program, split_lines};
use crate::trace::Trace;
use crate::types::{Typing, TypingContext};
use crate::view::run::View;
use crate::view::types::TypeView;

const PREAMBLE: &str = include_str!("preamble.tex");
const HOW_TO_INPUT: &str = "\
% To \\input. It needs these packages:
% \\usepackage[T1]{fontenc} \\usepackage{lmodern,amsmath,amssymb,graphicx}
% In Beamer, this gives it as many slides as it needs:
% \\begin{frame}[allowframebreaks]{Title}\\input{FILE}\\end{frame}
% Without allowframebreaks, it shrinks to fit one.
";

pub fn latex(trace: &Trace, view: View) -> Text {
    let (heading, outcome) = match &trace.outcome {
        Ok(value) => ("Value", value.show(20 * Paper.render_options().width)),
        Err(failure) => ("Error", format!("{}: {}", failure.kind(), failure.message())),
    };
    document(&trace.program, ("Evaluation", &views::set(trace, view, Paper)), (heading, &outcome))
}

/// `outcome` is the type, or the error.
pub fn latex_of_type(
    typing: &Typing,
    typing_context: &TypingContext,
    view: TypeView,
    outcome: Result<String, String>,
) -> Text {
    let outcome = outcome.as_deref().map_or_else(|error| ("Error", &**error), |ty| ("Type", ty));
    document(&typing.program, ("Typing", &types::set(typing, typing_context, view, Paper)), outcome)
}

fn document(program: &Program, (title, body): (&str, &str), (heading, outcome): (&str, &str)) -> Text {
    Text::plain(format!(
        "{PREAMBLE}\\begin{{document}}\n{}\\subsection*{{Program ({})}}\n{}\\subsection*{{{title}}}\n{body}\\subsection*{{{heading}}}\n{}\\end{{document}}\n",
        Paper.macros(),
        program.language,
        listing(&program.source().text),
        listing(outcome),
    ))
}

pub fn latex_fragment(trace: &Trace, view: View) -> Text {
    fragment(&views::set(trace, view, Slides))
}

pub fn latex_fragment_of_type(typing: &Typing, typing_context: &TypingContext, view: TypeView) -> Text {
    fragment(&types::set(typing, typing_context, view, Slides))
}

/// A view alone, which defines nothing outside itself and breaks between slides.
fn fragment(body: &str) -> Text {
    let macros = Slides.macros();
    Text::plain(format!("{HOW_TO_INPUT}\\par\\begingroup\n{macros}{body}\\rhoEnd\\endgroup\n"))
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
        let numbered = |(number, line)| Text::plain(format!("{number:2}  ")).append(&line);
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
        "{PREAMBLE}\\begin{{document}}\n{}{name}\\section*{{{}}}\n{}{legend}\\end{{document}}\n",
        Paper.macros(),
        prose(&Text::plain(title)),
        String::from_iter(exercises.into_iter().map(set))
    ))
}

fn listing(text: &str) -> String {
    const MOST_LINES: usize = 200;
    let mut lines =
        split_lines(text).flat_map(|line| Text::plain(line).wrapped(Paper.render_options().width));
    let shown: String =
        lines.by_ref().take(MOST_LINES).map(|line| format!("\\rhoLine{{{}}}\n", code(&line))).collect();
    shown + if lines.next().is_some() { "\\rhoLine{\\rhoCode{\\dots}}\n" } else { "" }
}
