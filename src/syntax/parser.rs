//! The way in to both parsers.

use std::rc::Rc;

use chumsky::prelude::*;

use super::builder::{Nonterminal, ParserBuilder};
use super::error::FurthestFailure;
use super::{
    Exp, Family, Goal, Language, Lexeme, MAX_DIGITS, MAX_SOURCE_BYTES, Mismatch, Source, SyntaxError, Token,
    eopl, varlang, words,
};

/// A parsed program.
#[derive(Clone, Debug)]
pub struct Program {
    pub language: Language,
    pub root: Exp,
}

impl Program {
    pub fn source(&self) -> &Rc<Source> {
        &self.root.span.source
    }
}

pub fn parse(source: &Rc<Source>, language: Language, goal: Goal) -> Result<Program, SyntaxError> {
    if source.text.len() > MAX_SOURCE_BYTES {
        return Err(SyntaxError::TooLarge);
    }
    let words = words(source, language);
    if let Some(number) = words.iter().find(|word| has_too_many_digits(source, word)) {
        return Err(SyntaxError::TooManyDigits(source.span(number.range.clone())));
    }
    let tokens: Vec<Token> = words.iter().map(|word| word.token).collect();
    let builder = ParserBuilder { source, words: &words, language };
    let parsed = parser(builder, goal).parse(&tokens).into_result();
    parsed.map(|root| Program { language, root }).map_err(|mut misses| {
        let FurthestFailure { at, expected, inside, too_deep } = misses.pop().unwrap_or_default();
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

fn parser(builder: ParserBuilder<'_>, goal: Goal) -> Nonterminal<'_, Exp> {
    match builder.language.family() {
        Family::Eopl => eopl::parser(builder, goal),
        Family::Varlang => varlang::parser(builder, goal),
    }
}
