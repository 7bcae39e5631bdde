//! A fix keeps all of the student's code.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::TestCaseResult;

use super::habits::{Habit, report_of, written};
use super::search::{Count, with_floors};
use super::support::{languages_where, parsed, texts};
use crate::report::Fix;
use crate::syntax::grammar::pattern_after;
use crate::syntax::pattern::{Symbol, symbols};
use crate::syntax::{Dialect, Expr, ExprKind, Feature, Goal, Keyword, Language, Source, Token, lex, parse};

/// The words that the habits write, which a fix is there to replace.
const FOREIGN: [&str; 5] = ["lambda", "ref", "fst", "snd", "set"];

/// A minus sign may join or leave a name or a number, so it counts as a space.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(['-', ' ']).filter(|word| !word.is_empty())
}

/// The names and the numbers in the tree of a fix.
fn words_kept(fix: &Fix) -> Vec<String> {
    let (start, goal) = match fix.entry.strip_prefix(":let") {
        None => (0, Goal::Expression),
        Some(rest) if rest.starts_with("rec") => (":letrec".len(), Goal::Letrec),
        Some(_) => (":let".len(), Goal::Let),
    };
    let program =
        parse(&Source::part("test", &fix.entry, start, 0), fix.language, goal).expect("a fix parses");
    let mut kept = Vec::new();
    for expr in Expr::descendants(&program.root) {
        if let ExprKind::Const(_) | ExprKind::Var(_) = expr.kind {
            kept.extend(words(expr.span.text()).map(String::from));
        }
        if let ExprKind::ConstList(_) = expr.kind {
            kept.extend(expr.span.text().split(['[', ',', ']']).flat_map(words).map(String::from));
        }
        kept.extend(expr.binders().flat_map(|binder| binder.names()).map(|name| name.to_string()));
    }
    kept
}

/// Checks the fix of a text, if it has one, and counts it.
fn loses_nothing(text: &str, language: Language, fixes: &Count) -> TestCaseResult {
    let Some(fix) = report_of(text, language).and_then(|report| report.fix) else { return Ok(()) };
    fixes.add(true);
    let mut kept = words_kept(&fix);
    // `e = 0` becomes `zero?(e)`.
    kept.extend(text.matches("= 0").map(|_| "0".into()));
    let typed =
        lex(text, language).into_iter().filter(|word| matches!(word.token, Token::Name | Token::Number));
    for word in typed.flat_map(|word| words(&text[word.range])) {
        let is_reserved = fix.language.reserved().any(|(reserved, _)| reserved == word);
        // A name that one frame declares twice gets a number.
        let is_renamed =
            |other: &String| word.starts_with(char::is_alphabetic) && *other == format!("{word}2");
        match kept.iter().position(|other| other == word).or_else(|| kept.iter().position(is_renamed)) {
            Some(at) => drop(kept.swap_remove(at)),
            None => {
                prop_assert!(is_reserved || FOREIGN.contains(&word), "{text} lost {word} in {}", fix.entry)
            }
        }
    }
    Ok(())
}

#[test]
fn no_fix_of_a_habit_loses_a_name_or_a_number() {
    use Habit::*;
    for habit in [Infix, TightInfix, Calls, Lisp, Grouping, Lambda, Python, Ml, Java, NoBegin] {
        with_floors(|search| {
            let fixes = Count::default();
            for language in
                [Dialect::Letrec, Dialect::ExplicitRefs, Dialect::MutablePairs].map(Language::from)
            {
                search.for_all(15, texts(language), |text| {
                    loses_nothing(&written(&parsed(&text, language), habit), language, &fixes)
                });
            }
            search.more_than(0.23, &fixes, format!("fixes of {habit:?}"))
        });
    }
}

#[test]
fn no_fix_of_a_damaged_program_loses_a_name_or_a_number() {
    const STRAYS: [&str; 12] = ["(", ")", ",", ";", "=", "in", "end", "{", "}", "-", "y", "7"];
    for language in [
        Dialect::Letrec,
        Dialect::Extended,
        Dialect::ExplicitRefs,
        Dialect::ImplicitRefs,
        Dialect::Exceptions,
        Dialect::Threads,
    ]
    .map(Language::from)
    {
        with_floors(|search| {
            let fixes = Count::default();
            search.for_all(
                120,
                (texts(language), any::<[Index; 2]>(), 0..4),
                |(text, [place, stray], damage)| {
                    let mut tokens =
                        Vec::from_iter(lex(&text, language).into_iter().map(|word| &text[word.range]));
                    let (at, last) = (place.index(tokens.len()), tokens.len() - 1);
                    match damage {
                        0 => drop(tokens.remove(at)),
                        1 => tokens.insert(at, *stray.get(&STRAYS)),
                        2 => tokens.swap(at, last.min(at + 1)),
                        _ => {
                            let gone = tokens[at];
                            tokens.retain(|&token| token != gone);
                        }
                    }
                    loses_nothing(&tokens.join(" "), language, &fixes)
                },
            );
            search.more_than(0.17, &fixes, format!("fixes in {language}"))
        });
    }
}

/// The programs are made from the grammar, so a new construct is tried too.
#[test]
fn a_keyword_that_is_missing_from_any_construct_is_supplied() {
    fn example(pattern: &'static str) -> String {
        let spelt = |symbol| match symbol {
            Symbol::Keyword(text) | Symbol::Signs(text) => text.into(),
            Symbol::Field("Identifier") => "y".into(),
            Symbol::Field(_) => "0".into(),
            Symbol::Repetition { lead, item, .. } => format!("{lead}{}", example(item)),
        };
        symbols(pattern).map(spelt).collect()
    }
    let mut supplied = 0;
    // Where a program is typed, a fix must have a type even in a branch that is not taken.
    for language in languages_where(|language| !language.has(Feature::Types)) {
        for keyword in Keyword::ALL.iter().map(|keyword| keyword.text()) {
            let Some(pattern) = pattern_after(keyword, language) else { continue };
            let whole = format!("{keyword}{}", example(pattern));
            for symbol in symbols(pattern) {
                let Symbol::Keyword(word) = symbol else { continue };
                // In a branch that is not taken, the types of the fields do not matter.
                let text = |construct: &str| format!("if zero?(0) then 1 else {construct}");
                let damaged = text(&whole.replace(&format!(" {word}"), ""));
                let fix = report_of(&damaged, language).and_then(|report| report.fix);
                assert_eq!(fix.map(|fix| fix.entry), Some(text(&whole)), "{damaged} in {language}");
                supplied += 1;
            }
        }
    }
    assert!(supplied > 50, "only {supplied} keywords were tried");
}
