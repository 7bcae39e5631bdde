//! What a dialect does not have: constructs of the course, and signs of other languages.

use super::diagnostic::Diagnostic;
use super::hint::{Hint, how_to_switch};
use crate::eval::Settings;
use crate::markup::listed;
use crate::syntax::{Dialect, Family, Feature, Language, Token, lex};

/// Some words, and where the book has them. With a feature, they are from there only in its dialects.
type Origin = (&'static [&'static str], Option<Feature>, &'static str);

const OF_THE_BOOK: &[Origin] = &[
    (&["letproc"], None, "exercise 3.19"),
    (&["traceproc"], None, "exercise 3.27"),
    (&["letmutable"], None, "exercise 4.20"),
    (&["setdynamic"], None, "exercise 4.21"),
    (&["while"], Some(Feature::State), "exercise 4.22"),
    (&["letref"], None, "exercise 4.34"),
    (&["ref"], Some(Feature::Assignment), "exercise 4.35"),
    (&["let2"], None, "exercise 5.3"),
    (&["let3"], None, "exercise 5.4"),
    (&["letcc", "callcc", "throw"], None, "exercises 5.42 to 5.44"),
    (&["kill"], Some(Feature::Threads), "exercise 5.54"),
    (&["unpair", "pairof"], None, "exercise 7.8"),
    (&["newpair"], Some(Feature::Types), "exercise 7.8"),
    (&["emptylist_", "emptylist_int", "emptylist_bool", "emptylist_listof"], None, "exercise 7.9"),
    (&["refto"], None, "exercise 7.10"),
    (&["module", "interface", "take"], None, "chapter 8, on modules"),
    (&["class", "extends", "method", "new", "send"], None, "chapter 9, on objects"),
];

/// No hint moves a program to these if it would lose its own dialect's words there.
const OF_ONE_DIALECT: [(&[&str], Dialect); 2] = [
    (&["try", "catch", "raise"], Dialect::Exceptions),
    (&["spawn", "mutex", "wait", "signal", "yield"], Dialect::Threads),
];

const AFTER_VARLANG: &[Origin] = &[
    (&["define"], None, "Definelang"),
    (&["lambda", "if", "list", "car", "cdr", "cons"], None, "Funclang"),
    (&["ref", "deref", "free"], None, "Reflang"),
];

pub struct Unsupported {
    pub sentence: String,
    /// The words that start constructs of the book's exercises and later chapters.
    pub of_exercises: Vec<&'static str>,
}

/// The words of a text that belong to something that its dialect lacks. `is_unknown` tells those that
/// have no binding.
pub fn unsupported_words(
    text: &str,
    language: Language,
    is_unknown: impl Fn(&str) -> bool,
) -> Option<Unsupported> {
    let words = lex(text, language);
    let spelt = |index: usize| words.get(index).map_or("", |word| &text[word.range.clone()]);
    let names = || (0..words.len()).filter(|&index| words[index].token == Token::Name);
    let is_declared = |word: &str| names().any(|index| spelt(index) == word && spelt(index + 1) == "=");
    // The book's `ref` takes a variable. ML's takes any value, and is mended.
    let is_at = |word: &str, index: usize| {
        spelt(index) == word
            && (word != "ref"
                || language.has(Feature::Varlang)
                || spelt(index + 1).starts_with(char::is_alphabetic))
    };
    let used = |words: &[&'static str]| {
        let is_used =
            |word: &&str| is_unknown(word) && names().any(|index| is_at(word, index)) && !is_declared(word);
        Some(Vec::from_iter(words.iter().copied().filter(is_used))).filter(|used| !used.is_empty())
    };
    let subject = |used: &[&str]| {
        let verb = if used.len() == 1 { "is" } else { "are" };
        format!("{} {verb}", listed(used.iter().map(|word| format!("`{word}`")), "and"))
    };
    let is_eopl = language.family() == Family::Eopl;
    let (table, source) =
        if is_eopl { (OF_THE_BOOK, "the book's") } else { (AFTER_VARLANG, "the course's later language") };
    let mut origins = table.iter().filter(|(_, feature, _)| feature.is_none_or(|it| language.has(it)));
    let absent = origins.find_map(|(words, _, home)| {
        let used = used(words)?;
        let sentence = format!("{} from {source} {home}, which rho does not have.", subject(&used));
        Some(Unsupported { sentence, of_exercises: if is_eopl { used } else { vec![] } })
    });
    let of_arrays = || {
        let used = used(&["newarray", "arrayref", "arrayset", "arraylength"]).filter(|_| is_eopl)?;
        let origin =
            "from the book's exercises 4.29 and 4.30, which `with arrays` adds to the dialects of chapter 4";
        Some(Unsupported { sentence: format!("{} {origin}.", subject(&used)), of_exercises: used })
    };
    absent.or_else(of_arrays).or_else(|| {
        OF_ONE_DIALECT.iter().filter(|_| is_eopl).find_map(|(words, dialect)| {
            let sentence = format!("{} only in the dialect {dialect}.", subject(&used(words)?));
            Some(Unsupported { sentence, of_exercises: vec![] })
        })
    })
}

/// Refuses a choice of `with` that a dialect cannot have.
pub fn check_additions(settings: &Settings, dialect: Dialect) -> Result<(), Diagnostic> {
    let Some(lost) = settings.addition_lost_on(dialect) else { return Ok(()) };
    let takes_them_all = |other: &Language| settings.addition_lost_on(other.dialect).is_none();
    let other = [Dialect::Letrec, Dialect::ImplicitRefs].map(Language::from).into_iter().find(takes_them_all);
    let hint = |other| {
        Hint::by_interface(|at| format!("Choose such a dialect, as with {}.", how_to_switch(other, at)))
    };
    Err(Diagnostic { hints: other.map(hint).into_iter().collect(), ..Diagnostic::usage_error(lost) })
}

/// How a dialect changes what is in its store, if it has one.
pub fn how_to_assign(language: Language) -> Option<&'static str> {
    let ways = [
        (
            Feature::References,
            "`deref` reads a reference and `setref` changes it, as in `setref(r, -(deref(r), 1))`.",
        ),
        (
            Feature::MutablePairs,
            "`set` changes a variable, as in `set a = -(a, 1)`. For a pair, write `setleft p = 5` or `setright p = 5`.",
        ),
        (Feature::Assignment, "`set` changes a variable, as in `set a = -(a, 1)`."),
    ];
    ways.into_iter().find(|&(feature, _)| language.has(feature)).map(|(_, way)| way)
}
