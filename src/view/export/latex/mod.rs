//! A view for pdflatex: as a whole document, or as a piece of one.

pub mod diagram;
mod escape;
mod fold;
mod medium;
mod proof;
mod setter;
pub mod sheet;
mod tikz;
mod types;
mod views;

use self::escape::code;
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
    document_of_run(PREAMBLE, trace, ("Evaluation", &views::set(trace, view, Paper)))
}

fn document_of_run(preamble: &str, trace: &Trace, section: (&str, &str)) -> Text {
    let (heading, outcome) = match &trace.outcome {
        Ok(value) => ("Value", value.show(20 * Paper.render_options().width)),
        Err(failure) => ("Error", format!("{}: {}", failure.kind(), failure.message())),
    };
    document(preamble, &trace.program, section, (heading, &outcome))
}

/// `outcome` is the type, or the error.
pub fn latex_of_type(
    typing: &Typing,
    typing_context: &TypingContext,
    view: TypeView,
    outcome: Result<String, String>,
) -> Text {
    let outcome = outcome.as_deref().map_or_else(|error| ("Error", &**error), |ty| ("Type", ty));
    document(PREAMBLE, &typing.program, ("Typing", &types::set(typing, typing_context, view, Paper)), outcome)
}

fn document(
    preamble: &str,
    program: &Program,
    (title, body): (&str, &str),
    (heading, outcome): (&str, &str),
) -> Text {
    Text::plain(format!(
        "{preamble}\\begin{{document}}\n{}\\subsection*{{Program ({})}}\n{}\\subsection*{{{title}}}\n{body}\\subsection*{{{heading}}}\n{}\\end{{document}}\n",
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

fn listing(text: &str) -> String {
    const MOST_LINES: usize = 200;
    let mut lines =
        split_lines(text).flat_map(|line| Text::plain(line).wrapped(Paper.render_options().width));
    let shown: String =
        lines.by_ref().take(MOST_LINES).map(|line| format!("\\rhoLine{{{}}}\n", code(&line))).collect();
    shown + if lines.next().is_some() { "\\rhoLine{\\rhoCode{\\dots}}\n" } else { "" }
}
