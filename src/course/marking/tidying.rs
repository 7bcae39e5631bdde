//! Taking away what students put around their programs. Every line keeps its number.

use crate::fixes::lenient::with_own_comments;
use crate::syntax::{Family, Language};

/// A text without other languages' comments, and without labels such as `Q1:` before its definitions.
pub fn tidied(text: &str, language: Language) -> String {
    let text = if language.family() == Family::Eopl { without_blocks(text) } else { text.into() };
    let text = without_labels(&text, language);
    with_own_comments(&text, language, &[]).map_or(text, |(mended, ..)| mended)
}

/// What starts a comment, and what ends it. Only a call of a product, `(*(`, starts so in a program.
const BLOCKS: [(&str, &str); 4] = [("/*", "*/"), ("#|", "|#"), ("(*", "*)"), ("-- ", "\n")];

fn without_blocks(mut rest: &str) -> String {
    let (mut kept, mut blocks) = (String::new(), Vec::from(BLOCKS));
    while let Some(next) = rest.chars().next() {
        let length = match blocks.iter().position(|(open, _)| rest.starts_with(open)) {
            _ if next == '%' => rest.find(['\r', '\n']).unwrap_or(rest.len()),
            Some(_) if rest.starts_with("(*(") => 1,
            Some(kind) if let Some(end) = rest[2..].find(blocks[kind].1) => {
                let (comment, after) = rest.split_at(2 + end + blocks[kind].1.len());
                kept.extend(comment.chars().filter(|c| matches!(c, '\r' | '\n')));
                kept.push_str(if kept.ends_with(|c: char| !c.is_whitespace()) { " " } else { "" });
                rest = after;
                continue;
            }
            // If this one is never closed, nor is a later one.
            Some(kind) => blocks.swap_remove(kind).0.len(),
            None => next.len_utf8(),
        };
        kept += &rest[..length];
        rest = &rest[length..];
    }
    kept
}

/// How a definition starts. In the book's dialects `(let` is never that: it is in `-(let …`, or a call.
fn openers(language: Language) -> &'static [&'static str] {
    match language.family() {
        Family::Eopl => &["let ", "letrec ", ":let ", ":letrec "],
        Family::Varlang => &["(let ", ":let "],
    }
}

/// After one of these, `(x)` is no label.
const BEFORE_PARAMETERS: [&str; 2] = ["proc", "catch"];

/// A line that is indented under an unfinished one has no label: in `6) let y = …`, the `6)` is code.
fn without_labels(text: &str, language: Language) -> String {
    // The least indentation of a definition so far, and what is unfinished in the last one.
    let (mut margin, mut open, mut awaits_parameters) = (usize::MAX, 0_usize, false);
    let kept = |line: &str| {
        let indentation = line.len() - line.trim_start().len();
        let goes_on = indentation > margin && (open > 0 || awaits_parameters);
        let line = if goes_on { line } else { without_label(line, language) };
        let code = line.split('%').next().unwrap_or_default().trim();
        if !goes_on && openers(language).iter().any(|opener| code.starts_with(opener)) {
            (margin, open) = (margin.min(indentation), 0);
        }
        let count = |sign: char, words: &[&str]| {
            let all = code.split(|c: char| !c.is_alphanumeric());
            code.matches(sign).count() + all.filter(|word| words.contains(word)).count()
        };
        open = (open + count('(', &["begin", "cond"])).saturating_sub(count(')', &["end"]));
        awaits_parameters = BEFORE_PARAMETERS.iter().any(|word| code.ends_with(word))
            || (awaits_parameters && code.is_empty());
        line.to_owned()
    };
    text.split_inclusive(['\r', '\n']).map(kept).collect()
}

/// `1. let …`, `(b) let …` or `Exercise 3.2: let …`
fn without_label(line: &str, language: Language) -> &str {
    const LONGEST: usize = 40;
    let starts = openers(language).iter().filter_map(|word| line.find(word));
    let is_a_start = |&at: &usize| at <= LONGEST && is_label(line[..at].trim());
    starts.filter(is_a_start).min().map_or(line, |at| &line[at..])
}

/// It is no comment, and ends as no code before a `let` does.
fn is_label(text: &str) -> bool {
    let has_only = |signs: &str| text.chars().all(|c| c.is_alphanumeric() || signs.contains(c));
    let is_a_comment = text.split('#').skip(1).any(|after| !after.starts_with(char::is_numeric));
    if is_a_comment || text.contains("--") || !text.contains(char::is_alphanumeric) {
        return ["-", "*", "•"].contains(&text);
    }
    if text.ends_with(':') {
        return has_only(" .:()[]-#,*★");
    }
    let is_numbered = text.ends_with(char::is_numeric)
        && (text.contains('.') || text.starts_with(|c: char| c.is_uppercase() || c == '#'));
    let is_one_word = |after: &str| after.split_once(')').is_some_and(|(inside, _)| !inside.contains(' '));
    let has_a_call = text.contains("-(") || !text.split('(').skip(1).all(is_one_word);
    let has_a_keyword = BEFORE_PARAMETERS.iter().any(|word| text.contains(word))
        || ["in ", "then ", "else "].iter().any(|word| text.starts_with(word));
    (is_numbered || text.ends_with(['.', ')', ']']) || text.ends_with(" -"))
        && has_only(" .:()[]-#")
        && !has_a_call
        && !has_a_keyword
}
