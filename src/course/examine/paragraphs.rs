//! What the reports of both judges are made of.

use crate::markup::{Style, Text, TextBuffer};

/// One of the last lines of a report: a label such as `note:`, and a sentence.
pub type LastRow = (&'static str, String);

pub fn show_fault(program: &str, outcome: &str, explanation: &[String], out: &mut TextBuffer) {
    let indent = || Text::plain("  ");
    // A program stays on one line, so that it can be copied.
    out.line(indent().append_styled(Style::Code, program));
    out.hanging(indent(), Text::prose(outcome));
    if !explanation.is_empty() {
        out.blank();
    }
    explanation.iter().for_each(|paragraph| out.hanging(indent(), Text::prose(paragraph)));
}
