//! Program text as it was typed, and places in it.

use std::cell::OnceCell;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use crate::markup::shortened;

use super::encoding::Decoded;

pub const MAX_SOURCE_BYTES: usize = 4 << 20;

/// One file or one entry at the prompt.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Where the program starts. The text before it is a command such as `:let`.
    pub start: usize,
    /// The lines of its file that come before this text. Only positions count them.
    pub lines_before: usize,
    /// Whether its encoding was guessed.
    pub is_guessed: bool,
    line_starts: OnceCell<Vec<usize>>,
    /// The characters before each block of bytes, so that columns are quick to find on a long line.
    block_starts: OnceCell<Vec<usize>>,
}

/// A line and a column, in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Rc<Self> {
        Self::part(name, text, 0, 0)
    }

    pub fn part(
        name: impl Into<String>,
        text: impl Into<String>,
        start: usize,
        lines_before: usize,
    ) -> Rc<Self> {
        Rc::new(Self { start, lines_before, ..Self::of(name.into(), text.into(), false) })
    }

    pub fn decoded(name: impl Into<String>, Decoded { text, is_guessed }: Decoded) -> Rc<Self> {
        Rc::new(Self::of(name.into(), text, is_guessed))
    }

    fn of(name: String, text: String, is_guessed: bool) -> Self {
        let (line_starts, block_starts) = Default::default();
        Self { name, text, start: 0, lines_before: 0, is_guessed, line_starts, block_starts }
    }

    pub fn span(self: &Rc<Self>, range: Range<usize>) -> Span {
        Span { source: self.clone(), range }
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| line_ranges(&self.text).map(|line| line.start).collect())
    }

    pub fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// The number of the line that holds a byte offset.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The bytes of a line, without its ending.
    pub fn line(&self, number: usize) -> Range<usize> {
        let starts = self.line_starts();
        let (start, end) = (starts[number - 1], starts.get(number).copied().unwrap_or(self.text.len()));
        start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len()
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_of(offset);
        Position {
            line: self.lines_before + line,
            column: self.characters_before(offset) - self.characters_before(self.line(line).start) + 1,
        }
    }

    fn characters_before(&self, offset: usize) -> usize {
        const BLOCK: usize = 256;
        let in_bytes = |bytes: Range<usize>| bytes.filter(|&at| self.text.is_char_boundary(at)).count();
        let block_starts = self.block_starts.get_or_init(|| {
            let totals = (0..self.text.len() / BLOCK).scan(0, |total, block| {
                *total += in_bytes(block * BLOCK..(block + 1) * BLOCK);
                Some(*total)
            });
            [0].into_iter().chain(totals).collect()
        });
        block_starts[offset / BLOCK] + in_bytes(offset - offset % BLOCK..offset)
    }

    pub fn offset(&self, Position { line, column }: Position) -> Option<usize> {
        let line = line.checked_sub(self.lines_before)?;
        let line = (1..=self.line_count()).contains(&line).then(|| self.line(line))?;
        let (within, _) = self.text[line.clone()].char_indices().nth(column.checked_sub(1)?)?;
        Some(line.start + within)
    }
}

fn line_ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let end = text[start..].find(['\r', '\n']).map(|length| start + length);
        next = end.map(|end| end + if text[end..].starts_with("\r\n") { 2 } else { 1 });
        Some(start..end.unwrap_or(text.len()))
    })
}

/// The lines of a text, ended by LF, CRLF or CR. A last ending starts no further line.
pub fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    line_ranges(text).filter(|line| line.start < text.len()).map(|line| &text[line])
}

/// A stretch of a source. It keeps the source alive, so a closure can outlive its entry.
#[derive(Clone, Debug)]
pub struct Span {
    pub source: Rc<Source>,
    pub range: Range<usize>,
}

impl Span {
    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    pub fn position(&self) -> Position {
        self.source.position(self.range.start)
    }

    pub fn is_in(&self, source: &Rc<Source>) -> bool {
        Rc::ptr_eq(&self.source, source)
    }

    /// Its start, on one line, for a sentence.
    pub fn in_short(&self) -> String {
        shortened(&Vec::from_iter(self.text().split_whitespace().take(20)).join(" "), 40)
    }

    /// Its line and column, after the name of its source unless that is the one that the reader has in view.
    pub fn place_seen_from(&self, home: &Rc<Source>) -> String {
        let name = if self.is_in(home) { String::new() } else { format!("{}:", self.source.name) };
        format!("{name}{}", self.position())
    }

    pub fn contains(&self, inner: &Span) -> bool {
        inner.is_in(&self.source)
            && self.range.start <= inner.range.start
            && inner.range.end <= self.range.end
    }

    /// From the start of this span to the end of another.
    pub fn to(&self, last: &Span) -> Span {
        self.source.span(self.range.start..last.range.end)
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        self.is_in(&other.source) && self.range == other.range
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_and_all_line_endings() {
        let source = Source::new("test", "a\r\nb\réé c\n");
        let place = Position { line: 3, column: 4 };
        assert_eq!(source.position(10), place);
        assert_eq!(source.offset(place), Some(10));
    }
}
