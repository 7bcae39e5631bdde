//! What a dialect does not have: constructs of the course, and signs of other languages.

use crate::markup::listed;
use crate::syntax::{Dialect, Family, Feature, Language, Token, lex};

const OF_THE_BOOK: [(&[&str], &str); 9] = [
    (&["traceproc"], "exercise 3.27"),
    (&["letmutable"], "exercise 4.20"),
    (&["setdynamic"], "exercise 4.21"),
    (&["while"], "exercise 4.22"),
    (&["newarray", "arrayref", "arrayset"], "exercise 4.29"),
    (&["letref"], "exercise 4.34"),
    (&["letcc", "callcc", "throw"], "exercises 5.42 to 5.44"),
    (&["module", "interface", "take"], "chapter 8, on modules"),
    (&["class", "extends", "method", "new", "send"], "chapter 9, on objects"),
];

/// No hint moves a program to these if it would lose its own dialect's words there.
const OF_ONE_DIALECT: [(&[&str], Dialect); 2] = [
    (&["try", "catch", "raise"], Dialect::Exceptions),
    (&["spawn", "mutex", "wait", "signal", "yield"], Dialect::Threads),
];

const AFTER_VARLANG: [(&[&str], &str); 3] = [
    (&["define"], "Definelang"),
    (&["lambda", "if", "list", "car", "cdr", "cons"], "Funclang"),
    (&["ref", "deref", "free"], "Reflang"),
];

/// A sentence on the words of a text that belong to something that rho lacks. `is_unknown` tells
/// those that have no binding.
pub fn unsupported_words(
    text: &str,
    language: Language,
    is_unknown: impl Fn(&str) -> bool,
) -> Option<String> {
    let words = lex(text, language);
    let spelt = |index: usize| words.get(index).map_or("", |word| &text[word.range.clone()]);
    let names = || (0..words.len()).filter(|&index| words[index].token == Token::Name);
    let is_declared = |word: &str| names().any(|index| spelt(index) == word && spelt(index + 1) == "=");
    let is_used =
        |word: &&&str| is_unknown(word) && names().any(|index| spelt(index) == **word) && !is_declared(word);
    let (table, source): (&[_], _) = match language.family() {
        Family::Eopl => (&OF_THE_BOOK, "the book's"),
        Family::Varlang => (&AFTER_VARLANG, "the course's later language"),
    };
    let subject = |words: &[&str]| {
        let used: Vec<String> = words.iter().filter(is_used).map(|word| format!("`{word}`")).collect();
        let verb = if used.len() == 1 { "is" } else { "are" };
        (!used.is_empty()).then(|| format!("{} {verb}", listed(used, "and")))
    };
    let absent = table.iter().find_map(|(words, home)| {
        Some(format!("{} from {source} {home}, which rho does not have.", subject(words)?))
    });
    absent.or_else(|| {
        OF_ONE_DIALECT.iter().filter(|_| language.family() == Family::Eopl).find_map(|(words, dialect)| {
            Some(format!(
                "{} only in the dialect {dialect}. `:help {dialect}` lists what that has.",
                subject(words)?
            ))
        })
    })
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
