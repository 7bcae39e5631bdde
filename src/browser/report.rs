//! A diagnostic, in parts for the page to lay out.

use serde::Serialize;

use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::ranges::{EditorPlaces, TextRange};
use crate::error_kind::ErrorKind;
use crate::markup::Interface;
use crate::report::{Diagnostic, Fix};

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct Report {
    kind: ReportKind,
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
#[serde(rename_all = "camelCase")]
enum ReportKind {
    /// The text or the request cannot be read.
    Unread,
    /// It is what the program gives, and so may be the answer to a guess.
    Outcome,
    Stopped,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct ReportLabel {
    place: TextRange,
    line: usize,
    /// The start of what stands there.
    code: String,
    message: StyledText,
}

impl Report {
    /// It has labels and a fix only where it is about the program `in_editor`.
    pub fn of(diagnostic: &Diagnostic, in_editor: Option<&ProgramDraft>) -> Self {
        let places = in_editor.map(|draft| EditorPlaces::of(&draft.text));
        let labels = diagnostic.labels.iter().filter_map(|label| {
            Some(ReportLabel {
                place: places.as_ref()?.range(&label.span)?,
                line: label.span.position().line,
                code: label.span.in_short(),
                message: StyledText::sentence(&label.message),
            })
        });
        Self {
            kind: match diagnostic.kind {
                ErrorKind::Input | ErrorKind::Syntax => ReportKind::Unread,
                ErrorKind::Interrupted => ReportKind::Stopped,
                _ => ReportKind::Outcome,
            },
            lead: diagnostic.lead(),
            title: StyledText::sentence(&diagnostic.title),
            labels: labels.collect(),
            facts: diagnostic.facts.iter().map(|(heading, fact)| (*heading, StyledText::of(fact))).collect(),
            hints: diagnostic.advice(Interface::Editor).map(StyledText::sentence).collect(),
            fix: in_editor.zip(places.as_ref()).and_then(|(draft, places)| fixed(diagnostic, draft, places)),
        }
    }
}

/// The draft with the entry mended that the report is about.
fn fixed(diagnostic: &Diagnostic, draft: &ProgramDraft, places: &EditorPlaces) -> Option<ProgramDraft> {
    let Fix { language, entry, is_program, .. } = diagnostic.fix.as_deref()?;
    let mut text = draft.text.clone();
    if draft.has_earlier_entries() {
        let source = &diagnostic.labels.first()?.span.source;
        let is_of_its_kind = *is_program == (source.start == 0);
        text.replace_range(places.entry(source).filter(|_| is_of_its_kind)?, entry.trim_end());
    } else {
        text = is_program.then(|| entry.clone())?;
    }
    Some(ProgramDraft::new(&text, *language, &draft.settings().ok()?))
}
