//! The types for the annotations that a text lacks.

use super::lenient::Blanks;
use super::validation::TrialRunner;
use crate::syntax::{Feature, Language, Program};
use crate::types::{TypePrinter, Typing, TypingContext};

/// A longer type would be no help in a program.
const MAX_CHARS: usize = 500;

/// The inferred type for each `?` of a program, as a language would write it. Where that has variables,
/// `inferred` keeps its `?`, and `checked` has `int` for each, unless the program has no type.
pub(super) fn inferred_annotations(draft: &Program, target: Language, trials: &dyn TrialRunner) -> Blanks {
    let Some(premises) = trials.premises(target) else { return Blanks::new() };
    // A name with no binding is a slip of its own, and must not end the search.
    let typing = Typing::of(draft, &TypingContext { unbound_is_zero: true, ..premises });
    let may_choose = typing.outcome.is_ok() && !target.has(Feature::Inference);
    let spelt = |(blank, ty)| {
        let names = TypePrinter::as_ints(&typing.subst);
        let text = names.print_at(ty, typing.end(), MAX_CHARS);
        (text.len() < MAX_CHARS && (may_choose || names.named().is_empty())).then_some((blank, text))
    };
    typing.blanks().filter_map(spelt).collect()
}
