//! The hint for a syntax error that has no fix: the rule of the grammar that the text breaks.

use std::rc::Rc;

use super::lenient::has_annotations;
use super::usual_forms::usual_form;
use crate::markup::count;
use crate::report::{Hint, how_to_assign, how_to_set, how_to_switch};
use crate::syntax::{
    Addition, Construct, Dialect, Expected, Family, Feature, Goal, Keyword, Language, Lexeme, Mismatch,
    Source, SyntaxError, Token, parse,
};

pub(super) fn hint_without_a_fix(
    mismatch: &Mismatch,
    source: &Rc<Source>,
    language: Language,
    goal: Goal,
) -> Option<Hint> {
    (foreign_assignment(mismatch, source, language).map(Hint::from))
        .or_else(|| misplaced_annotation(mismatch, source, language))
        .or_else(|| rule_of_types(mismatch, language).map(Hint::from))
        .or_else(|| broken_rule(mismatch, source, language))
        .or_else(|| start_of_another_dialect(mismatch, source, language, goal))
        .or_else(|| usual_form(mismatch, source, language))
}

/// How to change the store, if a text stops where it tries to do that in some other way.
fn foreign_assignment(mismatch: &Mismatch, source: &Source, language: Language) -> Option<String> {
    let Mismatch { words, at, expected, inside } = mismatch;
    let (found, before) = (words.get(*at)?, || words[..*at].iter().rev().map(|word| word.token));
    let sees = |signs: &[&str]| signs.iter().any(|sign| source.text[found.range.start..].starts_with(sign));
    let is_set = |token| matches!(token, Token::Keyword(Keyword::Set | Keyword::SetLeft | Keyword::SetRight));
    let is_assignment = match (before().next(), found.token) {
        (_, Token::Keyword(Keyword::In))
            if before().take_while(|&token| token != found.token).any(is_set) =>
        {
            return Some(
                "An assignment has no `in`. To go on after one, write `begin set a = 2; a end`.".into(),
            );
        }
        _ if sees(&["==", "=>", "=<", "!="])
            || expected.contains(&Expected::Token(Token::Keyword(Keyword::Then))) =>
        {
            false
        }
        (Some(Token::Name | Token::Close), Token::Equals) => true,
        (Some(_), _) if matches!(&source.text[words[at - 1].range.clone()], "set" | "setref") => true,
        _ if matches!(*inside, Some((Construct::Keyword(keyword), _)) if is_set(Token::Keyword(keyword)))
            && !expected.contains(&Expected::Expression) =>
        {
            true
        }
        (Some(previous), _) if is_set(previous) => true,
        _ if language.has(Feature::References)
            && expected.contains(&Expected::Expression)
            && sees(&["!", "*"]) =>
        {
            true
        }
        _ => sees(&[":=", "<-", "++", "--", "+=", "-=", "*=", "/="]),
    };
    how_to_assign(language).filter(|_| is_assignment).map(String::from)
}

/// An annotation in a dialect that has no types.
fn misplaced_annotation(mismatch: &Mismatch, source: &Source, language: Language) -> Option<Hint> {
    let Mismatch { words, at, .. } = mismatch;
    let is_here = &source.text[words.get(*at)?.range.clone()] == ":"
        || words[..*at].iter().rev().take(2).any(is_letrec);
    let lacks_types = !language.has(Feature::Types) && language.family() == Family::Eopl;
    let store = if language.has(Feature::State) { ", and they have no store" } else { "" };
    (is_here && lacks_types && has_annotations(&source.text[source.start..])).then(|| {
        Hint::by_interface(|at| {
            format!(
                "Only checked and inferred, from the book's chapter 7, have annotations{store}. Leave the types \
                out, or switch with {}.",
                how_to_switch(Dialect::Inferred.into(), at)
            )
        })
    })
}

/// What is wrong with an annotation that no edit could mend.
fn rule_of_types(mismatch: &Mismatch, language: Language) -> Option<String> {
    let Mismatch { words, at, expected, .. } = mismatch;
    let found = words.get(*at).filter(|_| language.has(Feature::Types))?;
    Some(match found.token {
        _ if expected.contains(&Expected::Token(Token::Colon)) => {
            "Each parameter is annotated with its type, as in `proc (n : int) n`.".into()
        }
        _ if !expected.contains(&Expected::Type) => return None,
        Token::Question => "In inferred, `?` stands for a whole annotation, but never for a part of one. Write one `?` for all of this type.".into(),
        _ if words[..*at].last().is_some_and(is_letrec) => {
            "In a `letrec`, the type of a procedure's result comes before its name, as in `letrec int f(n : int) = …`."
                .into()
        }
        _ => "A type is `int`, `bool`, or that of a procedure, such as `(int -> bool)`. A program cannot name a \
            type variable, but inferred has `?` for a type that is left open."
            .into(),
    })
}

fn is_letrec(word: &Lexeme) -> bool {
    word.token == Token::Keyword(Keyword::Letrec)
}

/// The rule that a text breaks, where no edit could mend it.
fn broken_rule(mismatch: &Mismatch, source: &Source, language: Language) -> Option<Hint> {
    let Mismatch { words, at, expected, inside } = mismatch;
    if expected.contains(&Expected::Token(Token::Keyword(Keyword::Else))) {
        return Some("An `if` has a value either way, so it always has an `else`.".into());
    }
    let is_in_a_try = matches!(inside, Some((Construct::Keyword(Keyword::Try), _)));
    if is_in_a_try && !expected.contains(&Expected::Expression) {
        return Some(
            "A `try` has one expression for its body, and always a handler: `try e catch (x) e`.".into(),
        );
    }
    if let Some((Construct::Primitive(op), _)) = inside
        && op.arity() == Some(2)
        && mismatch.is_unfinished()
        && words.last().is_some_and(|word| word.token == Token::Comma)
    {
        return Some(format!("`{}` takes exactly 2 operands, and the second is missing.", op.text()).into());
    }
    let (found, is_varlang) = (words.get(*at)?, language.family() == Family::Varlang);
    let (text, rest) = (&source.text[found.range.clone()], &source.text[found.range.start..]);
    let is_before_digits = words.get(at + 1).is_some_and(|next| next.token == Token::Number);
    Some(match (found.token, text, inside) {
        (Token::Keyword(_) | Token::Primitive(_), ..)
            if expected.contains(&Expected::Token(Token::Name)) && text.starts_with(char::is_alphabetic) =>
        {
            format!("`{text}` is a keyword of {language}, so it cannot be a name. Choose another.").into()
        }
        (_, ".", _) if is_varlang => "A fraction has digits on both sides of its point, as in `0.5`.".into(),
        _ if (text == "#" || rest.starts_with("/*") || (*at == 0 && (rest.starts_with("//") || rest.starts_with("--")))) && !is_varlang && !is_before_digits => {
            "A comment starts with `%` here, and goes to the end of its line: `% a note`.".into()
        }
        (_, "#" | "%" | ";", _) if is_varlang && *at == 0 => "A comment starts with `//` here.".into(),
        (_, "_", _) if !is_varlang => "A name starts with a letter.".into(),
        (Token::Number, ..) if expected.contains(&Expected::Token(Token::Name)) => "A name starts with a letter.".into(),
        (_, "?", _) if !is_varlang && rest.contains(':') => "A choice is written `if test then a else b`.".into(),
        _ if !is_varlang && rest.starts_with("//") => {
            "`//` is neither an operator nor a comment here. A comment starts with `%`, and extended has `/(a, b)`.".into()
        }
        _ if !is_varlang && (rest.starts_with("=>") || rest.starts_with("=<")) => {
            format!("`{}` is not an operator. To compare, extended has `less?(a, b)` and `greater?(a, b)`.", &rest[..2]).into()
        }
        (_, "!", _) if source.text[..found.range.start].ends_with(char::is_alphabetic) && !rest.starts_with("!=") => {
            "No name or keyword has a `!` in it.".into()
        }
        (_, _, Some((Construct::Keyword(Keyword::Raise), _))) => {
            "A `raise` needs a value to raise, even if the handler has no use for it: `raise 0`.".into()
        }
        (_, "catch" | "finally", _) if language.has(Feature::Exceptions) => {
            "A `try` has one handler, which gets every value, and no `finally`: `try e catch (x) e`.".into()
        }
        (_, _, Some((Construct::List, _))) => Hint::by_interface(|at| {
            let setting = how_to_set("with", &language.with(Addition::Lists).additions().to_string(), at);
            format!("A list is written `[1, 2]`, and holds only numbers. With {setting}, `list(a, b)` holds any values.")
        }),
        (Token::Comma, _, Some((Construct::Keyword(Keyword::Begin), _))) => {
            "`;` stands between the parts of a `begin`, and an assignment changes one thing at a time.".into()
        }
        (_, _, Some((Construct::BinderForm, _))) => {
            "After `(` comes `+`, `-`, `*`, `/`, `let`, `lets`, `lete` or `dec`.".into()
        }
        (_, _, Some((Construct::Primitive(op), _))) if op.is_for_threads() && op.arity() == Some(0) => {
            format!("`{0}` takes no operand: write `{0}()`.", op.text()).into()
        }
        (Token::Comma | Token::Close, _, Some((Construct::Primitive(op), _))) if is_varlang || op.arity().is_some() => {
            match op.arity().filter(|_| !is_varlang) {
                Some(arity) => format!("`{}` takes exactly {}.", op.text(), count(arity, "operand")),
                None => format!(
                    "`{}` takes two operands{}.",
                    op.text(),
                    if op.text() == "dec" { "" } else { " or more" }
                ),
            }.into()
        }
        _ => return None,
    })
}

/// The first lines of a program of another dialect, which reads well past where this one stopped.
fn start_of_another_dialect(
    mismatch: &Mismatch,
    source: &Rc<Source>,
    language: Language,
    goal: Goal,
) -> Option<Hint> {
    let stop = mismatch.words.get(mismatch.at)?.range.start;
    let reads_on = |other: &Language| match parse(source, *other, goal) {
        Err(SyntaxError::Mismatch(there)) => {
            there.is_unfinished() && there.words.iter().filter(|word| word.range.start > stop).count() >= 2
        }
        _ => false,
    };
    let is_about_a_count = matches!(mismatch.inside, Some((Construct::Call | Construct::Primitive(_), _)));
    let keeps_the_types = |other: &Language| other.has(Feature::Types) || !language.has(Feature::Types);
    let other = Language::all().filter(|_| !is_about_a_count).filter(keeps_the_types).find(reads_on)?;
    Some(Hint::by_interface(|at| {
        format!(
            "This starts a program of {other}, not of {language}. Switch with {}.",
            how_to_switch(other, at)
        )
    }))
}
