//! Syntax errors, in the student's words.

use std::rc::Rc;

use super::diagnostic::{Diagnostic, how_to_switch, quoted};
use super::habits::habit;
use super::slip::Slip;
use crate::error_kind::ErrorKind;
use crate::markup::{count, listed};
use crate::syntax::{
    Construct, Dialect, Expected, Expr, Goal, Keyword, Kind, MAX_DIGITS, MAX_NESTING, MAX_SOURCE_BYTES,
    Mismatch, Primitive, Program, Source, SyntaxError, Token, parse,
};

pub fn explain_syntax_error(
    error: &SyntaxError,
    source: &Rc<Source>,
    dialect: Dialect,
    goal: Goal,
) -> Diagnostic {
    let limit = |title| Diagnostic::new(ErrorKind::Limit, title);
    match error {
        SyntaxError::TooLarge => Diagnostic::too_large(MAX_SOURCE_BYTES),
        SyntaxError::TooDeep(span) => {
            limit(format!("the nesting is more than {} deep", count(MAX_NESTING, "level")))
                .labelled(span, "the limit is passed here")
                .hinting("Each `let` of a chain counts as one level.")
        }
        SyntaxError::TooManyDigits(span) => {
            limit(format!("an integer of more than {}", count(MAX_DIGITS, "digit")))
                .labelled(span, "this one")
        }
        SyntaxError::Mismatch(mismatch) => {
            let mut diagnostic = describe(mismatch, source);
            let slip = Slip { source, dialect, goal, mismatch };
            if let Some((index, home)) =
                slip.nearby().take(3).find_map(|index| Some((index, slip.foreign_keyword(index)?)))
            {
                let span = source.span(mismatch.words[index].range.clone());
                diagnostic.label(&span, format!("a keyword in {home}, but only a name in {dialect}"));
            }
            diagnostic.hints.extend(habit(&slip));
            diagnostic.hints.extend(other_dialect(mismatch, source, dialect, goal));
            diagnostic
        }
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
            .labelled(&start, "empty");
    };
    let purpose =
        inside.map(|(construct, _)| format!(" to finish this {}", noun(construct))).unwrap_or_default();
    let expectation = format!("expected {}{purpose}", wanted(expected));
    let mut diagnostic = match words.get(*at).map(|found| (found.token, span(*at))) {
        None => syntax(expectation).labelled(&span(last), "the text ends after this"),
        Some((Token::OpenComment, found)) => {
            let opening = source.span(found.range.start..found.range.start + 2);
            return syntax("expected `*/` to finish this comment".into())
                .labelled(&opening, "it starts here");
        }
        Some((Token::Unknown, found)) => {
            let code = found
                .text()
                .chars()
                .filter(|c| !c.is_ascii_graphic())
                .map(|c| format!(" (U+{:04X})", c as u32));
            let title = format!("unexpected character {}{}", quoted(found.text()), code.collect::<String>());
            syntax(title).labelled(&found, format!("expected {}", wanted(expected)))
        }
        Some((_, found)) => syntax(expectation).labelled(&found, format!("found {}", quoted(found.text()))),
    };
    if let Some((construct, start)) = *inside {
        diagnostic.label(&span(start), format!("this {} is still open", noun(construct)));
    }
    diagnostic
}

fn wanted(expected: &[Expected]) -> String {
    let word = |expected: &Expected| match expected {
        Expected::Expression => "an expression".into(),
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
        Construct::Binding => "binding".into(),
        Construct::Form => "form".into(),
    }
}

/// The smallest dialect that accepts the text; or failing that, one in which it is a fair start.
fn other_dialect(mismatch: &Mismatch, source: &Rc<Source>, dialect: Dialect, goal: Goal) -> Option<String> {
    let others = Dialect::ALL
        .into_iter()
        .filter(|&other| other != dialect && (goal != Goal::Letrec || other.has_keyword(Keyword::Letrec)));
    let mut fair_start = None;
    for other in others {
        match parse(source, other, goal) {
            Ok(program) if calls_what_is_no_procedure(&program) => {}
            Ok(_) => {
                return Some(format!(
                    "This is a program of {other}, not of {dialect}. Switch with {}.",
                    how_to_switch(other)
                ));
            }
            Err(SyntaxError::Mismatch(there)) if there.is_unfinished() && goes_further(&there, mismatch) => {
                fair_start.get_or_insert(other);
            }
            Err(_) => {}
        }
    }
    let other = fair_start?;
    Some(format!("This starts a program of {other}, not of {dialect}. Switch with {}.", how_to_switch(other)))
}

/// Where calls may have no operands, `(1)` is one. That is no reason to go there.
fn calls_what_is_no_procedure(program: &Program) -> bool {
    Expr::descendants(&program.root).any(|expr| match &expr.kind {
        Kind::Call { rator, rands } if rands.is_empty() => match &rator.kind {
            Kind::Prim { op, .. } => !matches!(op, Primitive::Car | Primitive::Cdr),
            kind => matches!(kind, Kind::Const(_)),
        },
        _ => false,
    })
}

/// Whether another dialect reads well past the place where this one stopped.
fn goes_further(there: &Mismatch, here: &Mismatch) -> bool {
    let Some(stop) = here.words.get(here.at) else { return false };
    there.words.iter().filter(|word| word.range.start > stop.range.start).count() >= 2
}
