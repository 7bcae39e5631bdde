//! Places in a text. Rust counts bytes, and JavaScript counts units of UTF-16.

use std::ops::Range;
use std::rc::Rc;

use serde::Serialize;

use super::draft::SOURCE_NAME;
use crate::syntax::{Source, Span};

/// In units of UTF-16.
#[derive(Clone, Copy, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct TextRange {
    pub from: usize,
    pub to: usize,
}

/// Turns the offsets of one text from bytes into units of UTF-16. It holds the start of the text and the end
/// of each character that is not ASCII, in both measures.
pub struct Utf16Offsets(Vec<(usize, usize)>);

impl Utf16Offsets {
    pub fn of(text: &str) -> Self {
        let ends = text.char_indices().filter(|(_, c)| !c.is_ascii()).scan(0, |surplus, (at, c)| {
            *surplus += c.len_utf8() - c.len_utf16();
            Some((at + c.len_utf8(), at + c.len_utf8() - *surplus))
        });
        Self([(0, 0)].into_iter().chain(ends).collect())
    }

    fn offset(&self, byte: usize) -> usize {
        let (bytes, units) = self.0[self.0.partition_point(|&(end, _)| end <= byte) - 1];
        units + (byte - bytes)
    }

    pub fn range(&self, bytes: &Range<usize>) -> TextRange {
        TextRange { from: self.offset(bytes.start), to: self.offset(bytes.end) }
    }
}

/// Finds spans in the editor's text, where each entry is a source of its own.
pub struct EditorPlaces {
    whole: Rc<Source>,
    offsets: Utf16Offsets,
}

impl EditorPlaces {
    pub fn of(text: &str) -> Self {
        Self { whole: Source::new("", text), offsets: Utf16Offsets::of(text) }
    }

    /// The bytes that an entry takes, if it is in the editor.
    pub fn entry(&self, entry: &Source) -> Option<Range<usize>> {
        let is_here = entry.name == SOURCE_NAME && entry.lines_before < self.whole.line_count();
        let start = is_here.then(|| self.whole.line(entry.lines_before + 1).start)?;
        let bytes = start..start + entry.text.len();
        self.whole.text.get(bytes.clone()).and(Some(bytes))
    }

    pub fn range(&self, span: &Span) -> Option<TextRange> {
        let start = self.entry(&span.source)?.start;
        Some(self.offsets.range(&(start + span.range.start..start + span.range.end)))
    }
}
