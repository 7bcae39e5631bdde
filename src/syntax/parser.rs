//! The way in to both parsers.

use std::rc::Rc;

use chumsky::prelude::*;

use super::error::Miss;
use super::reader::{Reader, Rule};
use super::{
    Dialect, Exp, Family, Goal, Lexeme, MAX_DIGITS, MAX_SOURCE_BYTES, Mismatch, Source, SyntaxError, Token,
    eopl, varlang, words,
};

/// A parsed program.
#[derive(Clone, Debug)]
pub struct Program {
    pub dialect: Dialect,
    pub root: Exp,
}

impl Program {
    pub fn source(&self) -> &Rc<Source> {
        &self.root.span.source
    }
}

pub fn parse(source: &Rc<Source>, dialect: Dialect, goal: Goal) -> Result<Program, SyntaxError> {
    if source.text.len() > MAX_SOURCE_BYTES {
        return Err(SyntaxError::TooLarge);
    }
    let words = words(source, dialect);
    if let Some(number) = words.iter().find(|word| has_too_many_digits(source, word)) {
        return Err(SyntaxError::TooManyDigits(source.span(number.range.clone())));
    }
    let tokens: Vec<Token> = words.iter().map(|word| word.token).collect();
    let reader = Reader { source, words: &words, dialect };
    let parsed = parser(reader, goal).parse(&tokens).into_result();
    parsed.map(|root| Program { dialect, root }).map_err(|mut misses| {
        let Miss { at, expected, inside, too_deep } = misses.pop().unwrap_or_default();
        if too_deep {
            let place = &words[at.min(words.len() - 1)];
            return SyntaxError::TooDeep(source.span(place.range.clone()));
        }
        SyntaxError::Mismatch(Mismatch { words, at, expected, inside })
    })
}

fn has_too_many_digits(source: &Source, word: &Lexeme) -> bool {
    let digits = || source.text[word.range.clone()].trim_start_matches(|c| !matches!(c, '1'..='9'));
    word.token == Token::Number && word.range.len() > MAX_DIGITS && digits().len() > MAX_DIGITS
}

fn parser(reader: Reader<'_>, goal: Goal) -> Rule<'_, Exp> {
    match reader.dialect.family() {
        Family::Eopl => eopl::parser(reader, goal),
        Family::Varlang => varlang::parser(reader, goal),
    }
}
