//! Reading the words that follow a command.

use super::outcome::{Outcome, misuse};
use crate::markup::{count, listed, nearest};
use crate::report::{Diagnostic, quoted};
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
    let hint = match nearest(word, names()) {
        Some(name) => format!("Did you mean `{name}`?"),
        None => format!("Choose {}.", listed(names().map(|name| format!("`{name}`")), "or")),
    };
    Err(Diagnostic::misuse(format!("there is no {what} {}", quoted(word))).hinting(hint))
}

pub fn step_number(word: &str) -> Result<usize, Diagnostic> {
    word.parse().map_err(|_| Diagnostic::misuse(format!("{} is not the number of a step", quoted(word))))
}

pub fn step_numbered(trace: &Trace, number: usize) -> Outcome<StepId> {
    let steps = count(trace.steps.len(), "step");
    match trace.step_numbered(number) {
        Some(step) => Ok(step),
        None if trace.is_cut && number > 0 => {
            misuse(format!("step {number} is not known: the record ends after {steps} (the limit max-trace)"))
        }
        None => misuse(format!("there is no step {number}: the trace has {steps}")),
    }
}
