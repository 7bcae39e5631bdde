//! Taking away what students put around their programs. Every line keeps its number.

use crate::syntax::lenient::with_own_comments;
use crate::syntax::{Family, Language};

/// A text without other languages' comments, and without labels such as `Q1:` before its definitions.
pub fn tidied(text: &str, language: Language) -> String {
    let text = if language.family() == Family::Eopl { without_blocks(text) } else { text.into() };
    let text = with_own_comments(&text, language, &[]).map_or(text, |(mended, ..)| mended);
    text.split_inclusive(['\r', '\n']).map(without_label).collect()
}

/// What starts a comment, and what ends it. No program of the book's has any of these.
const BLOCKS: [(&str, &str); 4] = [("/*", "*/"), ("#|", "|#"), ("(* ", "*)"), ("-- ", "\n")];

fn without_blocks(mut rest: &str) -> String {
    let (mut kept, mut blocks) = (String::new(), Vec::from(BLOCKS));
    while let Some(next) = rest.chars().next() {
        let length = match blocks.iter().position(|(open, _)| rest.starts_with(open)) {
            _ if next == '%' => rest.find(['\r', '\n']).unwrap_or(rest.len()),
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

/// `1. let …`, `b) let …` or `Problem 2: let …`
fn without_label(line: &str) -> &str {
    let Some((label, rest)) = line.split_once(['.', ')', ':']) else { return line };
    let is_label = match Vec::from_iter(label.split_whitespace().take(3))[..] {
        [mark] | [_, mark] => mark.len() == 1 || mark.contains(|c: char| c.is_ascii_digit()),
        _ => false,
    };
    let definition = rest.trim_start_matches(|c: char| c.is_ascii_digit() || " \t.)".contains(c));
    let defines = ["let ", "letrec "].iter().any(|word| definition.trim_start_matches(':').starts_with(word));
    if is_label && defines && label.chars().all(|c| c.is_alphanumeric() || c == ' ') {
        definition
    } else {
        line
    }
}
