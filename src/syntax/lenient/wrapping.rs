//! What may be wrapped around a program that was pasted, and comments of other languages.

use super::habit::{Habit, Slip};
use super::proposal::Proposal;
use crate::markup::shortened;
use crate::syntax::{Dialect, Family, Feature, Language, split_lines};

/// Gives a text without its wrapping, an example of what was typed, and what that becomes.
type Unwrap<'u> = &'u dyn Fn(&str) -> Option<(String, String, String)>;

/// The text itself, and the text without each wrapping that it may have.
pub fn unwrappings(text: &str, language: Language) -> Vec<Proposal> {
    let as_typed = Proposal { text: text.into(), slips: vec![], is_definition: false };
    let mut all = vec![as_typed];
    let comments: &[(&str, &str, Habit)] = match language.family() {
        _ if language.has(Feature::State) => &[
            ("//", "%", Habit::Comment),
            ("# ", "% ", Habit::Comment),
            (";;", "%", Habit::Comment),
            ("; ", "% ", Habit::Comment),
        ],
        Family::Eopl => {
            &[("//", "%", Habit::Comment), ("# ", "% ", Habit::Comment), (";", "", Habit::Semicolon)]
        }
        Family::Varlang => {
            &[(";", "//", Habit::Comment), ("%", "//", Habit::Comment), ("#", "//", Habit::Comment)]
        }
    };
    let mut try_on_all = |habit, unwrap: Unwrap| {
        for earlier in all.clone() {
            if let Some((text, typed, mended)) = unwrap(&earlier.text) {
                let slip = Slip { habit, range: 0..typed.len(), typed: shortened(&typed, 200), mended };
                all.push(Proposal {
                    text,
                    slips: [earlier.slips, vec![slip]].concat(),
                    is_definition: false,
                });
            }
        }
    };
    try_on_all(Habit::Pasted, &|text| {
        without_margins(text).map(|(text, margin)| (text, margin, String::new()))
    });
    try_on_all(Habit::Pasted, &|text| {
        quoted_program(text).map(|inside| (inside.into(), text.into(), shortened(inside, 200)))
    });
    for &(foreign, own, habit) in comments {
        // A sign right after a parenthesis is meant as an operator, and `;` in a `begin` as itself.
        let is_a_separator = |text: &str| foreign == "; " && text.contains("begin");
        let is_used = |text: &str| {
            text.contains(foreign) && !is_a_separator(text) && !text.contains(&format!("({foreign}"))
        };
        try_on_all(habit, &|text| {
            is_used(text).then(|| (text.replace(foreign, own), foreign.into(), own.into()))
        });
    }
    all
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
    let mut bare = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        // One exercise has one number, but a listing has one for each line.
        let is_program =
            index > 0 && is_numbered && first.ends_with(['.', ')']) && !line.trim_start().contains(". ");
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
