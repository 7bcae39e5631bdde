//! The words of a program in rows, with a mark where each contour opens and closes.
//!
//! Only punctuation follows a contour in its last row. So to the left of a name there are only
//! contours that the name is in, and an arrow that runs leftwards crosses no other.

use super::scopes::Contour;
use crate::markup::{Text, shortened};
use crate::syntax::{Lexeme, Program, Token, words};

/// The characters in a row.
const WIDEST: usize = 100;

#[derive(Clone, Copy)]
pub enum WordMark {
    Space,
    Word(usize),
    Open(usize),
    Close(usize),
}

pub struct Word {
    pub spelling: Text,
    pub is_keyword: bool,
    /// Its first byte in the source.
    pub start: usize,
    pub row: usize,
    /// The innermost contour around it.
    pub contour: Option<usize>,
}

#[derive(Default)]
pub struct WordRows {
    pub marks: Vec<Vec<WordMark>>,
    pub words: Vec<Word>,
}

impl WordRows {
    /// The word that starts at a byte.
    pub fn word_at(&self, start: usize) -> Option<usize> {
        self.words.binary_search_by_key(&start, |word| word.start).ok()
    }
}

/// Rows end where the source's lines do, where they are full, and after a contour.
pub fn rows(program: &Program, scopes: &[Contour]) -> WordRows {
    let text = &program.source().text;
    let (mut rows, mut row) = (WordRows::default(), Vec::new());
    // Each open contour, with the column of its left side.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut unopened = scopes.iter().enumerate().peekable();
    let (mut column, mut end, mut has_closed) = (0, 0, false);
    for Lexeme { token, range } in words(program.source(), program.language) {
        let (gap, spelling) = (&text[end..range.start], Text::plain(shortened(&text[range.clone()], 60)));
        let left = open.last().map_or(0, |&(_, left)| left);
        let is_punctuation = matches!(spelling.as_str(), ")" | "]" | "," | ";");
        let starts = |&(_, scope): &(usize, &Contour)| scope.start <= range.start;
        let is_full = match unopened.peek().filter(|scope| starts(scope)) {
            // A contour that starts far to the right would leave little room for its rows.
            Some((_, scope)) => column > WIDEST / 2 && column + (scope.seen_by.end - scope.start) > WIDEST,
            None => !gap.is_empty() && column + spelling.width() >= WIDEST.max(left + WIDEST / 2),
        };
        if !row.is_empty() && (gap.contains(['\n', '\r']) || is_full || (has_closed && !is_punctuation)) {
            rows.marks.push(std::mem::take(&mut row));
            (column, has_closed) = (left, false);
        } else if !row.is_empty() && !gap.is_empty() {
            row.push(WordMark::Space);
            column += 1;
        }
        while let Some((contour, _)) = unopened.next_if(starts) {
            row.push(WordMark::Open(contour));
            column += 2;
            open.push((contour, column));
        }
        row.push(WordMark::Word(rows.words.len()));
        (column, end) = (column + spelling.width(), range.end);
        rows.words.push(Word {
            spelling,
            is_keyword: matches!(token, Token::Keyword(_)),
            start: range.start,
            row: rows.marks.len(),
            contour: open.last().map(|&(contour, _)| contour),
        });
        while let Some((contour, _)) = open.pop_if(|(contour, _)| scopes[*contour].seen_by.end <= end) {
            row.push(WordMark::Close(contour));
            has_closed = true;
        }
    }
    rows.marks.push(row);
    rows
}
