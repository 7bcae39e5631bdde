//! A diagnostic, in parts for the page to lay out.

use serde::Serialize;

use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::ranges::{TextRange, Utf16Offsets};
use crate::eval::Settings;
use crate::markup::Interface;
use crate::report::Diagnostic;
use crate::syntax::Source;

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct Report {
    /// What stands before the title, such as `syntax error`.
    lead: String,
    title: StyledText,
    labels: Vec<ReportLabel>,
    /// Each has a heading.
    facts: Vec<(&'static str, StyledText)>,
    hints: Vec<StyledText>,
    /// The program with its mistake mended.
    fix: Option<ProgramDraft>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct ReportLabel {
    place: TextRange,
    line: usize,
    message: StyledText,
}

impl Report {
    /// It has labels and a fix only where it is about the program `in_editor`.
    pub fn of(diagnostic: &Diagnostic, in_editor: Option<(&Source, &Settings)>) -> Self {
        let labels = in_editor.into_iter().flat_map(|(source, _)| {
            let offsets = Utf16Offsets::of(&source.text);
            let in_source =
                diagnostic.labels.iter().filter(move |label| std::ptr::eq(&*label.span.source, source));
            in_source.map(move |label| ReportLabel {
                place: offsets.range(&label.span.range),
                line: label.span.position().line,
                message: StyledText::sentence(&label.message),
            })
        });
        let fix = diagnostic.fix.as_ref().filter(|fix| fix.is_program).zip(in_editor);
        Self {
            lead: diagnostic.lead(),
            title: StyledText::sentence(&diagnostic.title),
            labels: labels.collect(),
            facts: diagnostic.facts.iter().map(|(heading, fact)| (*heading, StyledText::of(fact))).collect(),
            hints: diagnostic.advice(Interface::Editor).map(StyledText::sentence).collect(),
            fix: fix.map(|(fix, (_, settings))| ProgramDraft::new(&fix.entry, fix.language, settings)),
        }
    }
}
