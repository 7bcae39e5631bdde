//! A string with a style for each stretch of it.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

/// The part that a stretch of text plays. Each renderer chooses how it looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Dim,
    Heading,
    Keyword,
    Number,
    Name,
    Comment,
    Value,
    Env,
    /// The name of a frame or of a store: a Greek letter and a number, such as `ρ2` or `σ3`.
    Frame,
    /// In a value, the name of the frame of this number, which a closure or a thunk saved.
    Saved(usize),
    Focus,
    Code,
    /// It is never broken across lines.
    Path,
    /// The number of a time slice, under which a page can open the run.
    TimeSlice,
    Good,
    Bad,
}

/// Styled text. It never holds a control character other than the newline, so it is safe to show.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    string: String,
    /// Where each stretch ends, and its style.
    runs: Vec<(usize, Style)>,
}

/// Whether a terminal might obey this character, or reorder the text around it.
pub fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A harmless stand-in for an unsafe character; any other stays as it is.
pub fn visible(c: char) -> char {
    match c {
        '\t' => ' ',
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if is_unsafe(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// The columns that a character takes in a terminal.
pub fn width_of(c: char) -> usize {
    c.width().unwrap_or(0)
}

impl Text {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn styled(style: Style, string: impl AsRef<str>) -> Self {
        Self::new().append_styled(style, string)
    }

    pub fn plain(string: impl AsRef<str>) -> Self {
        Self::styled(Style::Plain, string)
    }

    /// A sentence in which `backticks` mark code.
    pub fn prose(sentence: impl AsRef<str>) -> Self {
        let mut text = Self::new();
        for (index, part) in sentence.as_ref().split('`').enumerate() {
            match index % 2 {
                0 => text.push(Style::Plain, part),
                _ => text.push(Style::Code, format!("`{part}`")),
            }
        }
        text
    }

    /// The same, where the sentence names a file.
    pub fn prose_with_path(path: &str, sentence: &str) -> Self {
        match sentence.split_once(path).filter(|_| !path.is_empty()) {
            Some((before, after)) => {
                Self::prose(before).append_styled(Style::Path, path).append(&Self::prose(after))
            }
            None => Self::prose(sentence),
        }
    }

    pub fn join(parts: impl IntoIterator<Item = Text>, between: &str) -> Self {
        let mut text = Self::new();
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                text.push(Style::Plain, between);
            }
            text.push_text(&part);
        }
        text
    }

    pub fn push(&mut self, style: Style, string: impl AsRef<str>) {
        let safe = |c| if c == '\n' { c } else { visible(c) };
        self.string.extend(string.as_ref().chars().map(safe));
        self.end_run(style);
    }

    pub fn push_text(&mut self, other: &Text) {
        for (style, string) in other.runs() {
            self.string.push_str(string);
            self.end_run(style);
        }
    }

    fn end_run(&mut self, style: Style) {
        let end = self.string.len();
        match self.runs.last_mut() {
            Some(last) if last.1 == style || last.0 == end => last.0 = end,
            _ if end > 0 => self.runs.push((end, style)),
            _ => {}
        }
    }

    pub fn append_styled(mut self, style: Style, string: impl AsRef<str>) -> Self {
        self.push(style, string);
        self
    }

    /// This text, then some plain text.
    pub fn append_plain(self, string: impl AsRef<str>) -> Self {
        self.append_styled(Style::Plain, string)
    }

    pub fn append(mut self, other: &Text) -> Self {
        self.push_text(other);
        self
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn is_empty(&self) -> bool {
        self.string.is_empty()
    }

    pub fn runs(&self) -> impl Iterator<Item = (Style, &str)> {
        let mut start = 0;
        self.runs
            .iter()
            .map(move |&(end, style)| (style, &self.string[std::mem::replace(&mut start, end)..end]))
    }

    pub fn width(&self) -> usize {
        self.string.chars().map(width_of).sum()
    }

    /// The lines, without their endings.
    pub fn lines(&self) -> impl Iterator<Item = Text> {
        let mut start = 0;
        self.string.split_inclusive('\n').map(move |line| {
            start += line.len();
            self.slice(start - line.len()..start - usize::from(line.ends_with('\n')))
        })
    }

    /// The part between two byte offsets.
    pub fn slice(&self, range: Range<usize>) -> Text {
        let mut part = Text::new();
        let mut start = range.start;
        for &(end, style) in &self.runs[self.run_at(start)..] {
            if start >= range.end {
                break;
            }
            part.string.push_str(&self.string[start..end.min(range.end)]);
            part.end_run(style);
            start = end;
        }
        part
    }

    fn run_at(&self, offset: usize) -> usize {
        self.runs.partition_point(|&(end, _)| end <= offset)
    }

    /// The end of the longest stretch from `start` that fits in `width` columns.
    pub(super) fn end_of_fit(&self, start: usize, width: usize) -> usize {
        let mut used = 0;
        let too_far = |&(_, c): &(usize, char)| {
            used += width_of(c);
            used > width
        };
        let rest = &self.string[start..];
        start + rest.char_indices().find(too_far).map_or(rest.len(), |(at, _)| at)
    }

    /// The first `most` characters, and an ellipsis if there were more.
    pub fn shortened(self, most: usize, ellipsis: Style) -> Text {
        match self.string.char_indices().nth(most) {
            Some((end, _)) => self.slice(0..end).append_styled(ellipsis, "…"),
            None => self,
        }
    }

    /// Filled with spaces on the right, up to `width` columns.
    pub fn padded(self, width: usize) -> Text {
        let missing = width.saturating_sub(self.width());
        self.append_plain(" ".repeat(missing))
    }

    /// One line broken into lines of at most `width` columns: at a space if there is one, and
    /// outside code if that can be.
    pub fn wrapped(&self, width: usize) -> Vec<Text> {
        let mut lines = Vec::new();
        let mut start = 0;
        loop {
            let end = self.end_of_fit(start, width.max(2));
            if end == self.string.len() {
                lines.push(self.slice(start..end));
                return lines;
            }
            let spaces = (start + 1..=end).rev().filter(|&at| {
                self.string.as_bytes()[at] == b' ' && self.runs[self.run_at(at)].1 != Style::Path
            });
            let outside_code = spaces.clone().find(|&at| self.runs[self.run_at(at)].1 != Style::Code);
            let space = outside_code.or_else(|| spaces.clone().next());
            let (end, space) = match self.runs[self.run_at(end)] {
                (path_end, Style::Path) if space.is_none() => match self.string[path_end..].find(' ') {
                    Some(more) => (path_end + more, Some(path_end + more)),
                    None => return [lines, vec![self.slice(start..self.string.len())]].concat(),
                },
                _ => (end, space),
            };
            lines.push(self.slice(start..space.unwrap_or(end)));
            start = space.map_or(end, |at| at + 1);
        }
    }

    /// A row of `^` under the stretches in focus, if there are any.
    pub fn underline(&self) -> Option<Text> {
        let mut marks = String::new();
        for (style, string) in self.runs() {
            let mark = if style == Style::Focus { "^" } else { " " };
            marks.push_str(&mark.repeat(string.chars().map(width_of).sum()));
        }
        marks.contains('^').then(|| Text::styled(Style::Keyword, marks.trim_end()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrapped(text: &Text, width: usize) -> Vec<String> {
        text.wrapped(width).iter().map(|line| line.as_str().to_owned()).collect()
    }

    #[test]
    fn control_characters_become_pictures() {
        assert_eq!(Text::plain("a\x1b[2J\u{9b}\u{202e}\n").as_str(), "a␛[2J��\n");
    }

    #[test]
    fn wrapping_keeps_code_on_one_line() {
        assert_eq!(wrapped(&Text::prose("write `-(a, b)` here"), 12), ["write", "`-(a, b)`", "here"]);
    }

    #[test]
    fn wrapping_counts_wide_characters_twice() {
        assert_eq!(wrapped(&Text::plain("変数変数変"), 4), ["変数", "変数", "変"]);
    }
}
