//! What a working is made of.

use crate::markup::{Style, Text, TextBuffer};
use crate::scope::Analysis;
use crate::syntax::Span;

#[derive(Clone, Default)]
pub struct Working {
    /// The first step, without the answer.
    pub hint: Text,
    /// Each has a label, such as `line 2`, which may be empty.
    pub rows: Vec<(String, Text)>,
}

impl Working {
    pub(super) fn in_sentences(hint: Text, sentences: impl IntoIterator<Item = Text>) -> Self {
        let rows = sentences.into_iter().map(|sentence| (String::new(), sentence)).collect();
        Self { hint, rows }
    }

    pub fn show(&self, out: &mut TextBuffer) {
        for (label, row) in &self.rows {
            let gap = if label.is_empty() { "" } else { "  " };
            out.hanging(Text::styled(Style::Dim, format!("  {label}{gap}")), row.clone());
        }
    }
}

/// "the `a` of line 2", or "the `a` at 2:16" if that line declares another.
pub(super) fn the_binder(binder: &Span, analysis: &Analysis) -> String {
    let (name, place) = (binder.text(), binder.position());
    let namesakes = analysis.bindings.iter().filter(|other| other.span.text() == name);
    match namesakes.filter(|other| other.span.position().line == place.line).count() {
        1 => format!("the `{name}` of line {}", place.line),
        _ => format!("the `{name}` bound at {place}"),
    }
}
