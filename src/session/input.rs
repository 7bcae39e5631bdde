//! A text, and the dialect to read it in.

use std::rc::Rc;

use crate::syntax::{Dialect, Family, Goal, Source, Token, lex, parse};

#[derive(Clone)]
pub struct Input {
    pub source: Rc<Source>,
    pub dialect: Dialect,
}

/// Whether a text has nothing but comments. One that `lexaddr` reads as a program, though it starts
/// with `%`, is more than that: it gets a report that says so.
pub fn is_blank(text: &str, dialect: Dialect) -> bool {
    let is_nameless = || {
        dialect.family() == Family::Eopl
            && parse(&Source::new("", text), Dialect::Lexaddr, Goal::Expression).is_ok()
    };
    lex(text, dialect).iter().all(|lexeme| lexeme.token == Token::Comment) && !is_nameless()
}
