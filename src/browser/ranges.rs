//! Places in a text. Rust counts bytes, and JavaScript counts units of UTF-16.

use std::ops::Range;

use serde::Serialize;

/// In units of UTF-16.
#[derive(Serialize)]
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
