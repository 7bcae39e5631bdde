//! A source as it was typed: coloured, folded to a width, and with a way to find a place in it.

use std::ops::Range;

use crate::markup::{RenderOptions, Style, Text, visible, width_of};
use crate::syntax::{Language, Source, lex};

pub struct Listing<'s> {
    source: &'s Source,
    options: RenderOptions,
    /// The bytes of each row.
    rows: Vec<Range<usize>>,
    /// Where each token is, and its style.
    tokens: Vec<(Range<usize>, Style)>,
    digits: usize,
}

impl<'s> Listing<'s> {
    /// `margin` is the number of columns that the caller needs for itself.
    pub fn new(source: &'s Source, language: Language, options: RenderOptions, margin: usize) -> Self {
        let tokens = lex(&source.text, language)
            .into_iter()
            .map(|lexeme| (lexeme.range, lexeme.token.style()))
            .collect();
        let digits = (source.lines_before + source.line_count()).to_string().len();
        let mut listing = Self { source, options, rows: vec![], tokens, digits };
        let max_chars = options.width.saturating_sub(digits + 3 + margin).max(10);
        for number in 1..=source.line_count() {
            listing.fold(source.line(number), max_chars);
        }
        listing.rows.pop_if(|last| last.start == source.text.len() && last.start > 0);
        listing
    }

    fn fold(&mut self, mut line: Range<usize>, max_chars: usize) {
        loop {
            let text = &self.source.text[line.clone()];
            let mut used = 0;
            let overflow = text.char_indices().find(|&(_, c)| {
                used += if c.is_ascii_graphic() {
                    1
                } else {
                    self.spelt(&c.to_string(), Style::Plain).width().max(1)
                };
                used > max_chars
            });
            let Some((end, _)) = overflow else { return self.rows.push(line) };
            let late_space = text[..end].rfind(' ').filter(|&space| space > end / 2);
            let end = line.start
                + late_space.or_else(|| text[..end].rfind([' ', '(', ','])).map_or(end, |gap| gap + 1);
            self.rows.push(line.start..end);
            line.start = end;
        }
    }

    fn spelt(&self, text: &str, style: Style) -> Text {
        self.options.transliterate(Text::styled(style, text))
    }

    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn row_of(&self, offset: usize) -> usize {
        self.rows.partition_point(|row| row.start <= offset) - 1
    }

    /// The row and the column of a byte.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let row = self.row_of(offset);
        let before = self.rows[row].start..offset;
        let column = match self.options.ascii {
            true => self.coloured(before, &(0..0)).width(),
            false => self.source.text[before].chars().map(|c| width_of(visible(c))).sum(),
        };
        (row, column)
    }

    /// `12 │ `, with no number for a row that continues a line or is not of the source at all.
    pub fn gutter(&self, row: Option<usize>) -> Text {
        let start = row.map(|row| self.rows[row].start);
        let line = start
            .map(|start| self.source.line_of(start))
            .filter(|&line| Some(self.source.line(line).start) == start);
        Text::styled(
            Style::Dim,
            format!(
                "{:>1$} │ ",
                line.map(|line| (self.source.lines_before + line).to_string()).unwrap_or_default(),
                self.digits
            ),
        )
    }

    pub fn text(&self, row: usize, focus: &Range<usize>) -> Text {
        self.coloured(self.rows[row].clone(), focus)
    }

    fn coloured(&self, bytes: Range<usize>, focus: &Range<usize>) -> Text {
        let mut text = Text::new();
        let mut done = bytes.start;
        let mut add = |end: usize, style, may_focus: bool| {
            let is_in_focus = may_focus && focus.start <= done && end <= focus.end;
            text.push_text(
                &self.spelt(&self.source.text[done..end], if is_in_focus { Style::Focus } else { style }),
            );
            done = end;
        };
        let first = self.tokens.partition_point(|(token, _)| token.end <= bytes.start);
        for (index, (token, style)) in
            self.tokens[first..].iter().take_while(|(token, _)| token.start < bytes.end).enumerate()
        {
            add(token.start.max(bytes.start), Style::Plain, index > 0);
            add(token.end.min(bytes.end), *style, true);
        }
        add(bytes.end, Style::Plain, false);
        text
    }
}
