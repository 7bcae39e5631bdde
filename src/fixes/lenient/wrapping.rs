//! What may be wrapped around a program that was pasted, and comments of other languages.

use unicode_normalization::UnicodeNormalization;

use super::comments::{CommentVerdict, own_sign, remarks};
use super::habit::{Edit, Habit};
use super::proposal::Proposal;
use crate::markup::shortened;
use crate::syntax::{Dialect, Language, Name, split_lines};

/// Gives a text without its wrapping, an example of what was typed, and what that becomes.
type Unwrap<'u> = &'u dyn Fn(&str) -> Option<(String, String, String)>;

/// The text itself, and the text without each wrapping that it may have.
pub fn unwrappings(text: &str, language: Language, outer: &[Name]) -> Vec<Proposal> {
    let mut all = vec![Proposal::of(text.into())];
    let mut try_on_all = |habit, unwrap: Unwrap| {
        for earlier in all.clone() {
            if let Some((text, typed, mended)) = unwrap(&earlier.text) {
                let edit = Edit {
                    habit,
                    range: 0..typed.len(),
                    typed: shortened(&typed, 200),
                    mended,
                    moved: vec![],
                };
                all.push(Proposal { edits: [earlier.edits, vec![edit]].concat(), ..Proposal::of(text) });
            }
        }
    };
    try_on_all(Habit::Pasted, &|text| {
        without_margins(text).map(|(text, margin)| (text, margin, String::new()))
    });
    try_on_all(Habit::Pasted, &|text| {
        quoted_program(text).map(|inside| (inside.into(), text.into(), shortened(inside, 200)))
    });
    try_on_all(Habit::WideSign, &with_narrow_signs);
    try_on_all(Habit::Comment, &|text| with_own_comments(text, language, outer));
    all
}

/// The text with the dialect's own sign before each foreign comment, the first foreign sign, and the own.
pub fn with_own_comments(text: &str, language: Language, outer: &[Name]) -> Option<(String, String, String)> {
    let mut foreign = remarks(text, language, outer);
    foreign.retain(|remark| remark.meaning == CommentVerdict::Comment && !remark.is_skipped);
    let (mut mended, mut done, own) = (String::new(), 0, own_sign(language.family()));
    for remark in &foreign {
        mended += &text[done..remark.range.start];
        mended += own;
        done = remark.range.start + remark.sign.trim_end().len();
    }
    Some((mended + &text[done..], foreign.first()?.sign.into(), own.into()))
}

/// The text with ASCII for the wide signs of Chinese and Japanese keyboards, the first of those, and its twin.
fn with_narrow_signs(text: &str) -> Option<(String, String, String)> {
    let narrow = |sign: char| match sign {
        '、' => Some(','),
        '！'..='～' if !sign.is_alphabetic() => sign.nfkc().next(),
        _ => None,
    };
    let (wide, twin) = text.chars().find_map(|sign| Some((sign, narrow(sign)?)))?;
    Some((text.chars().map(|sign| narrow(sign).unwrap_or(sign)).collect(), wide.into(), twin.into()))
}

/// The text without the prompts or the numbers that start its lines, and the first of those.
fn without_margins(text: &str) -> Option<(String, String)> {
    let lines: Vec<&str> = split_lines(text.trim()).collect();
    let margin = |line: &str| {
        let (word, rest) = line.trim_start().split_once(char::is_whitespace)?;
        let is_prompt = matches!(word, "$" | ">" | "-->" | ">>>" | "...>")
            || word.strip_suffix('>').and_then(Dialect::named).is_some();
        let digits = word.trim_end_matches(['.', ')', ':']);
        let is_number =
            digits.parse::<u32>().is_ok() && (digits != word || lines.len() > 1 || rest.starts_with('│'));
        (is_prompt || is_number).then(|| line.len() - rest.trim_start_matches(['│', '|']).len())
    };
    let first = lines.first()?[..margin(lines[0])?].trim();
    let is_numbered = first.starts_with(|c: char| c.is_ascii_digit());
    // A listing numbers its lines in order. Otherwise, as in `5 - 3`, the number is part of the program.
    let number = |line: &&str| line.split_whitespace().next()?.parse::<u32>().ok();
    if let Some(start) = number(&lines[0])
        && !lines.iter().zip(u64::from(start)..).all(|(line, due)| number(line).map(u64::from) == Some(due))
    {
        return None;
    }
    let mut bare = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        // One exercise has one number, but a listing has one for each line.
        let is_program = index > 0
            && match is_numbered {
                true => first.ends_with(['.', ')']) && !line.trim_start().contains(". "),
                false => number(line).is_some(),
            };
        bare.push(&line[margin(line).filter(|_| !is_program).unwrap_or(0)..]);
    }
    Some((bare.join("\n").trim().into(), first.into()))
}

/// The program in `"…"`, `` `…` `` or `(run "…")`.
fn quoted_program(text: &str) -> Option<&str> {
    let (before, rest) = text.split_once(['"', '“', '`', '\''])?;
    let (inside, after) = rest.rsplit_once(['"', '”', '`', '\''])?;
    let is_call =
        before.trim().strip_prefix('(').is_some_and(|name| !name.contains([' ', '('])) && after.trim() == ")";
    (is_call || (format!("{before}{after}").trim().is_empty() && inside.contains(['(', '='])))
        .then(|| inside.trim_matches('`').trim())
}
