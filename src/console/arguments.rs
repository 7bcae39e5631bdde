//! Reading the words that follow a command.

use super::outcome::{Outcome, usage_error};
use crate::markup::{count, listed, nearest};
use crate::report::{Diagnostic, quoted, unsupported_words};
use crate::syntax::Dialect;
use crate::trace::{StepId, Trace};

/// The one of some choices that a word names, in any letter case.
pub fn choose<T>(
    what: &str,
    word: &str,
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T, Diagnostic> {
    let mut choices: Vec<_> = choices.into_iter().collect();
    if let Some(index) = choices.iter().position(|(name, _)| name.eq_ignore_ascii_case(word)) {
        return Ok(choices.swap_remove(index).1);
    }
    let names = || choices.iter().map(|(name, _)| *name);
    let hint = match likely_meant(word, &Vec::from_iter(names())) {
        Some(name) => format!("Did you mean `{name}`?"),
        None => format!("Choose {}.", listed(names().map(|name| format!("`{name}`")), "or")),
    };
    Err(Diagnostic::usage_error(format!("there is no {what} {}", quoted(word))).with_hint(hint))
}

/// The name that a word is a slip for, or is short or long for, as `thr` is for `threads`.
pub fn likely_meant(word: &str, names: &[&'static str]) -> Option<&'static str> {
    let is_related =
        |name: &&str| word.len().min(name.len()) >= 3 && (name.contains(word) || word.starts_with(name));
    let related = Vec::from_iter(names.iter().copied().filter(is_related));
    let only = related.first().copied().filter(|_| related.len() == 1);
    only.filter(|name| name.starts_with(word)).or_else(|| nearest(word, names).copied()).or(only)
}

/// Other names that the book and its code have for some dialects, less any `call-` or `-lang`.
const ALSO_CALLED: [(&[&str], &str); 5] = [
    (
        &["by-value", "value", "cbv"],
        "Operands are passed by value in `implicit-refs`, and in `mutable-pairs`.",
    ),
    (&["by-reference", "by-ref", "reference", "cbr"], "Write `call-by-reference`."),
    (&["by-need", "need", "lazy"], "Write `call-by-need`."),
    (&["by-name", "name"], "Write `call-by-name`."),
    (&["nameless", "nameless-let", "lexical-addresses"], "The nameless forms run in `lexaddr`."),
];

pub fn dialect_named(word: &str) -> Result<Dialect, Diagnostic> {
    choose("dialect", word, Dialect::ALL.map(|dialect| (dialect.name(), dialect)))
        .map_err(|report| redirected(report, word))
}

/// A report that a word names nothing, with a better hint if it is another name for a dialect, or
/// a part of the book that rho lacks.
pub fn redirected(report: Diagnostic, word: &str) -> Diagnostic {
    let word = word.to_lowercase().replace(['_', ' '], "-");
    let word = word.trim_start_matches("call-").trim_start_matches("pass-").trim_end_matches("-lang");
    let known = ALSO_CALLED.iter().find(|(names, _)| names.contains(&word)).map(|(_, hint)| hint.to_string());
    let hint = known
        .or_else(|| Some(format!("Write `{}`.", Dialect::named(word)?)))
        .or_else(|| unsupported_words(word, Dialect::Letrec.into(), |_| true).map(|it| it.sentence));
    Diagnostic { hints: hint.map_or(report.hints, |hint| vec![hint.into()]), ..report }
}

pub fn step_number(word: &str) -> Result<usize, Diagnostic> {
    word.parse().map_err(|_| Diagnostic::usage_error(format!("{} is not the number of a step", quoted(word))))
}

pub fn step_numbered(trace: &Trace, number: usize) -> Outcome<StepId> {
    let steps = count(trace.steps.len(), "step");
    match trace.step_numbered(number) {
        Some(step) => Ok(step),
        None if trace.is_cut && number > 0 => usage_error(format!(
            "step {number} is not known: the record ends after {steps} (the limit max-trace)"
        )),
        None => usage_error(format!("there is no step {number}: the trace has {steps}")),
    }
}
