//! A diagnostic, in parts for the page to lay out.

use serde::Serialize;

use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::ranges::{EditorPlaces, TextRange};
use crate::console::PRELUDE_NAME;
use crate::error_kind::ErrorKind;
use crate::markup::{Interface, Style, Text, shortened};
use crate::report::{Diagnostic, Fix};
use crate::syntax::Span;

/// The characters of a prelude's line that a report shows.
const MAX_LINE_CHARS: usize = 120;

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
    /// It has labels and a fix only where it is about the program `in_editor`. A place in the prelude is
    /// told in its first hints.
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
        let in_prelude = diagnostic.labels.iter().find(|label| label.span.source.name == PRELUDE_NAME);
        let place = in_prelude.map(|label| place_in_prelude(&label.span, &label.message));
        let advice = diagnostic.advice(Interface::Editor).map(StyledText::sentence);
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
            hints: place.into_iter().flatten().chain(advice).collect(),
            fix: in_editor.zip(places.as_ref()).and_then(|(draft, places)| fixed(diagnostic, draft, places)),
        }
    }
}

/// The line that a label is on, and then what the label says, unless that is about the whole line.
fn place_in_prelude(span: &Span, message: &str) -> Vec<StyledText> {
    let source = &span.source;
    let line = source.text[source.line(source.line_of(span.range.start))].trim();
    let lead = Text::plain(format!("Line {} of the prelude: ", span.position().line));
    let whole = StyledText::of(&lead.append_styled(Style::Code, shortened(line, MAX_LINE_CHARS)));
    let part = match span.in_short() {
        _ if span.text().trim() == line => None,
        code if code.is_empty() => Some(format!("At its end: {message}")),
        code => Some(format!("At `{code}`: {message}")),
    };
    [whole].into_iter().chain(part.map(StyledText::sentence)).collect()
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
    // No fix leaves a prelude's language, so the prelude stays as it was written.
    if draft.prelude.is_some() {
        return (*language == draft.language().ok()?).then(|| ProgramDraft { text, ..draft.clone() });
    }
    Some(ProgramDraft::new(&text, *language, &draft.settings().ok()?))
}
