//! A syntax error as the hints look at it.

use std::ops::Range;
use std::rc::Rc;

use super::diagnostic::one_line;
use crate::syntax::{Construct, Dialect, Expected, Goal, Mismatch, Source, Token};

/// A syntax error, and the tokens around it.
pub(super) struct Slip<'s> {
    pub source: &'s Rc<Source>,
    pub dialect: Dialect,
    pub goal: Goal,
    pub mismatch: &'s Mismatch,
}

impl Slip<'_> {
    pub fn at(&self) -> usize {
        self.mismatch.at
    }

    pub fn token(&self, index: usize) -> Option<Token> {
        self.mismatch.words.get(index).map(|word| word.token)
    }

    pub fn is(&self, index: usize, token: Token) -> bool {
        self.token(index) == Some(token)
    }

    pub fn text(&self, index: usize) -> &str {
        self.mismatch.words.get(index).map_or("", |word| &self.source.text[word.range.clone()])
    }

    /// Some tokens as the student typed them, on one line and without comments.
    pub fn typed(&self, tokens: Range<usize>) -> String {
        let words = &self.mismatch.words;
        let spaced =
            |index: usize| index > tokens.start && words[index - 1].range.end < words[index].range.start;
        let spelt = tokens.clone().flat_map(|index| [if spaced(index) { " " } else { "" }, self.text(index)]);
        one_line(&spelt.collect::<String>())
    }

    /// The index of a token some way before the error.
    pub fn back(&self, distance: usize) -> Option<usize> {
        self.at().checked_sub(distance)
    }

    pub fn expects(&self, token: Token) -> bool {
        self.mismatch.expected.contains(&Expected::Token(token))
    }

    pub fn expects_expression(&self) -> bool {
        self.mismatch.expected.contains(&Expected::Expression)
    }

    pub fn is_inside(&self, construct: Construct) -> bool {
        self.mismatch.inside.is_some_and(|(inside, _)| inside == construct)
    }

    /// The smallest dialect that reserves a token which is only a name here.
    pub fn foreign_keyword(&self, index: usize) -> Option<Dialect> {
        self.dialect.relative_reserving(self.text(index)).filter(|_| self.is(index, Token::Name))
    }

    /// The indices of the error's token and the few before it, nearest first.
    pub fn nearby(&self) -> impl Iterator<Item = usize> {
        (self.at().saturating_sub(4)..=self.at()).rev()
    }

    /// The names after a `(`, as a list of parameters.
    pub fn parameters(&self, open: usize) -> String {
        let inside = (open + 1..)
            .take(20)
            .take_while(|&index| matches!(self.token(index), Some(Token::Name | Token::Comma)));
        one_line(
            &inside
                .filter(|&index| self.is(index, Token::Name))
                .map(|index| self.text(index))
                .collect::<Vec<_>>()
                .join(", "),
        )
    }
}
