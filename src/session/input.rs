//! A text, and the dialect to read it in.

use std::rc::Rc;

use crate::syntax::{Dialect, Family, Goal, Language, Source, Token, lex, parse};

#[derive(Clone)]
pub struct Input {
    pub source: Rc<Source>,
    pub language: Language,
}

/// Whether a text has nothing but comments. One that `lexaddr` reads as a program, though it starts
/// with `%`, is more than that: it gets a report that says so.
pub fn is_blank(text: &str, language: Language) -> bool {
    let is_nameless = || {
        language.family() == Family::Eopl
            && parse(&Source::new("", text), Dialect::Lexaddr.into(), Goal::Expression).is_ok()
    };
    lex(text, language).iter().all(|lexeme| lexeme.token == Token::Comment) && !is_nameless()
}
