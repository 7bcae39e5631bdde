//! Syntax errors, in the student's words.

use std::rc::Rc;

use super::diagnostic::{Diagnostic, quoted};
use crate::error_kind::ErrorKind;
use crate::markup::{count, listed};
use crate::stack;
use crate::syntax::{
    Construct, Expected, MAX_DIGITS, MAX_NESTING, MAX_SOURCE_BYTES, Mismatch, Source, Span, SyntaxError,
    Token,
};

pub fn explain_syntax_error(error: &SyntaxError, source: &Rc<Source>) -> Diagnostic {
    let limit = |title| Diagnostic::new(ErrorKind::Limit, title);
    match error {
        SyntaxError::TooLarge => Diagnostic::too_large(MAX_SOURCE_BYTES),
        SyntaxError::TooDeep(span) => {
            let here = if stack::IS_FIXED { ", which is the most in a browser" } else { "" };
            limit(format!("the nesting is more than {} deep{here}", count(MAX_NESTING, "level")))
                .with_label(span, "the limit is passed here")
                .with_hint("Each `let` of a chain counts as one level.")
        }
        SyntaxError::TooManyDigits(span) => {
            limit(format!("an integer of more than {}", count(MAX_DIGITS, "digit")))
                .with_label(span, "this one")
        }
        SyntaxError::Mismatch(mismatch) => describe(mismatch, source),
    }
}

impl Diagnostic {
    pub fn too_large(most_bytes: usize) -> Self {
        Self::new(ErrorKind::Limit, format!("the source size is more than {} MiB", most_bytes >> 20))
    }
}

fn describe(mismatch: &Mismatch, source: &Rc<Source>) -> Diagnostic {
    let Mismatch { words, at, expected, inside } = mismatch;
    let span = |index: usize| source.span(words[index].range.clone());
    let syntax = |title: String| Diagnostic::new(ErrorKind::Syntax, title);
    let Some(last) = words.len().checked_sub(1) else {
        let start = source.span(source.start..source.start);
        return syntax(format!("expected {}, but there is nothing here", wanted(expected)))
            .with_label(&start, "empty");
    };
    let purpose =
        inside.map(|(construct, _)| format!(" to finish this {}", noun(construct))).unwrap_or_default();
    let expectation = format!("expected {}{purpose}", wanted(expected));
    let mut diagnostic = match words.get(*at).map(|found| (found.token, whole_sign(span(*at)))) {
        None => syntax(expectation).with_label(&span(last), "the text ends after this"),
        Some((Token::OpenComment, found)) => {
            let opening = source.span(found.range.start..found.range.start + 2);
            return syntax("expected `*/` to finish this comment".into())
                .with_label(&opening, "it starts here");
        }
        Some((Token::Unknown, found)) => {
            let code = found
                .text()
                .chars()
                .filter(|c| !c.is_ascii_graphic())
                .map(|c| format!(" (U+{:04X})", c as u32));
            let characters = if found.text().chars().count() == 1 { "character" } else { "characters" };
            let title =
                format!("unexpected {characters} {}{}", quoted(found.text()), code.collect::<String>());
            syntax(title).with_label(&found, format!("expected {}", wanted(expected)))
        }
        Some((_, found)) => syntax(expectation).with_label(&found, format!("found {}", quoted(found.text()))),
    };
    if let Some((construct, start)) = *inside {
        diagnostic.label(&span(start), format!("this {} is still open", noun(construct)));
    }
    diagnostic
}

/// Another language's `==` or `&&` is one sign to the student, though it is two tokens here.
fn whole_sign(found: Span) -> Span {
    const SIGNS: [&str; 14] =
        ["==", "!=", "<=", ">=", "=>", "&&", "||", ":=", "+=", "-=", "*=", "**", "++", "//"];
    let start = found.range.start;
    match SIGNS.iter().find(|sign| found.range.len() == 1 && found.source.text[start..].starts_with(**sign)) {
        Some(sign) => found.source.span(start..start + sign.len()),
        None => found,
    }
}

pub fn wanted(expected: &[Expected]) -> String {
    let word = |expected: &Expected| match expected {
        Expected::Expression => "an expression".into(),
        Expected::Type => "a type".into(),
        Expected::End => "the end of the program".into(),
        Expected::Token(Token::Name) => "a name".into(),
        Expected::Token(token) => token.text().map_or("a number".into(), quoted),
    };
    // What would finish the construct is tried last, and is the likeliest to be missing.
    let closer_first =
        if let [first, last] = expected { vec![last, first] } else { expected.iter().collect() };
    listed(closer_first.into_iter().map(word), "or")
}

fn noun(construct: Construct) -> String {
    match construct {
        Construct::Keyword(keyword) => quoted(keyword.text()),
        Construct::Primitive(op) => quoted(op.text()),
        Construct::Call => "call".into(),
        Construct::List => "list".into(),
        Construct::Type => "procedure type".into(),
        Construct::Binding => "binding".into(),
        Construct::BinderForm => "form".into(),
    }
}
