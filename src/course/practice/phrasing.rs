//! The words that students put around an answer. What is not certain is not read, and so is no miss.

use std::collections::BTreeSet;

use crate::scope::analyse;
use crate::syntax::{MINUS_SIGNS, Program};
use crate::types::TypeGuess;

/// What joins an answer to the thing that it is about.
const LINKS: &str = "is it's its = equals gives returns evaluates holds contains extends";
/// What says nothing about which answer is meant.
const FILLERS: &str = "i think guess so maybe the an it that this program answer value result final to of be \
    on in at bound binder marked frame parent location lexical address end";
const AROUND_NAMES: &str = "think guess so maybe the an it it's its answer is are occur occurs free variable \
    variables name names and only just both there";
const NO_NAMES: &str = "none no nothing empty ∅";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// In lower case, without quotation marks or a closing stop, and with plain digits.
fn tidied(text: &str) -> String {
    let digit = |c| "₀₁₂₃₄₅₆₇₈₉".chars().zip('0'..).find(|&(low, _)| low == c).map_or(c, |(_, digit)| digit);
    let text = text.to_lowercase().replace(['`', '"'], "").replace('’', "'");
    text.trim().trim_end_matches(['.', '!', '?']).chars().map(digit).collect()
}

/// The `5` of `the answer is 5`. If the question `names_a_subject`, as one about `ρ3` does, then also
/// the `r1` of `r3 extends r1`.
pub fn gist(text: &str, names_a_subject: bool) -> Option<String> {
    let text =
        tidied(text).replace("=>", "=").replace(['⇒', '→'], "=").replace(": ", "=").replace('=', " = ");
    let mut words = Vec::from_iter(text.split_whitespace());
    // `the parent of r6` and `the frame that r6 extends` only repeat the question.
    let repeats =
        |some: &[&str]| matches!(some, ["parent", "of", _, ..] | ["frame", "that", _, "extends", ..]);
    if let Some(at) = (0..words.len()).find(|&at| repeats(&words[at..])) {
        words.drain(at..at + if words[at] == "parent" { 3 } else { 4 });
    }
    words.retain(|word| !is_among(FILLERS, word));
    let parts = Vec::from_iter(words.split(|word| is_among(LINKS, word)).filter(|part| !part.is_empty()));
    match parts[..] {
        [answer] => Some(answer.join(" ")),
        [[_], answer] if names_a_subject => Some(answer.join(" ")),
        [first, .., answer] if is_arithmetic(first) => Some(answer.join(" ")),
        _ => None,
    }
}

/// As the start of `6 - 3 = 3` is.
fn is_arithmetic(words: &[&str]) -> bool {
    let text = words.concat();
    text.chars().all(|c| c.is_ascii_digit() || "-+(),".contains(c)) && text.parse::<i64>().is_err()
}

/// The 2 of `the y on line 2`. Besides words that say nothing, only a letter may stand before it.
pub fn line(text: &str) -> Option<usize> {
    let text = tidied(text);
    let (before, number) = text.split_once("line ")?;
    let is_a_letter = |word: &str| word.len() == 1 && word.chars().all(char::is_alphabetic);
    let is_plain = |word| is_among(FILLERS, word) || is_among(LINKS, word) || is_a_letter(word);
    number.parse().ok().filter(|_| before.split_whitespace().all(is_plain))
}

/// `-5` for `minus 5`, `- 5` or `(-5)`. No question has a list for its value.
pub fn signed(number: &str) -> String {
    let inside = number.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let number =
        inside.filter(|inside| inside.parse::<i64>().is_ok()).unwrap_or(number).replace(MINUS_SIGNS, "-");
    let size = ["minus ", "negative ", "- "].iter().find_map(|sign| number.strip_prefix(sign));
    size.map_or(number.clone(), |size| format!("-{size}"))
}

/// The type in `it has the type int`. Any word could be a variable, and no question has one alone for its answer.
pub fn guess(text: &str) -> Option<TypeGuess> {
    let text = tidied(text).replace("=>", "->").replace('→', "->");
    if ["no type", "type error", "ill typed", "ill-typed", "none"].iter().any(|words| text.contains(words)) {
        return Some(TypeGuess(None));
    }
    let is_plain =
        |word: &&str| is_among(FILLERS, word) || is_among(LINKS, word) || is_among("has type", word);
    let rest = Vec::from_iter(text.split_whitespace().skip_while(is_plain)).join(" ");
    TypeGuess::read(&text)
        .or_else(|| TypeGuess::read(&rest))
        .filter(|guess| guess.0.as_ref().is_none_or(|ty| ty.variable().is_none()))
}

/// The names in `y and z are free`. A name is a letter, or a word that the program declares.
pub fn names(text: &str, program: &Program) -> Option<BTreeSet<String>> {
    // Here `i` and `a` are words, and elsewhere names.
    let text = tidied(text).replace("i think", "").replace("i guess", "");
    let text = ["is a free", "a free name", "a free variable"]
        .iter()
        .fold(text, |text, words| text.replace(words, ""));
    let is_gap = |c: char| c.is_whitespace() || ",;:&={}()[]".contains(c);
    let words = text.split(is_gap).filter(|word| !word.is_empty() && !is_among(AROUND_NAMES, word));
    let (nothings, names): (Vec<_>, Vec<_>) = words.partition(|word| is_among(NO_NAMES, word));
    let analysis = analyse(&program.root);
    let is_a_name = |word: &&str| {
        (word.len() == 1 && word.chars().all(char::is_alphabetic))
            || analysis.bound_names().iter().any(|name| ***name == **word)
    };
    let says_none = !nothings.is_empty() || ["{}", "()", "[]"].contains(&text.replace(' ', "").as_str());
    (says_none == names.is_empty() && names.iter().all(is_a_name))
        .then(|| names.into_iter().map(String::from).collect())
}
