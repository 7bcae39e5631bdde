//! Types that a student wrote where the dialect has no place for them, as in `let y : int = 5`. A fix
//! may leave one out only if it is true. The other annotations are found with it in force.

use super::lenient::{Blanks, Proposal, WrittenTypes};
use super::validation::TrialRunner;
use crate::markup::listed;
use crate::report::quoted;
use crate::syntax::{Dialect, Feature, Language};
use crate::types::{TypeError, TypePrinter, Typing, TypingContext};

fn typing_of(draft: &Proposal, target: Language, trials: &dyn TrialRunner) -> Option<Typing> {
    let (_, program) = draft.parsed(Language::from(Dialect::Inferred).with_extras(target.has_extras()))?;
    // A name with no binding is a slip of its own, and must not end the search.
    Some(Typing::of(&program, &TypingContext { unbound_is_zero: true, ..trials.typing_context(target)? }))
}

/// The inferred type for each `?` of a draft, as a language would write it. Where that has variables,
/// `inferred` keeps its `?`, and `checked` has `int` for each, unless the program has no type.
pub(super) fn inferred_annotations(draft: &Proposal, target: Language, trials: &dyn TrialRunner) -> Blanks {
    /// A longer type would be no help in a program.
    const MAX_CHARS: usize = 500;
    let Some(typing) = typing_of(draft, target, trials) else { return Blanks::new() };
    let may_choose = typing.outcome.is_ok() && !target.has(Feature::Inference);
    // The entry of a definition has a colon in the place of what stands before its keyword.
    let (parsed, drafted) = (typing.program.source().text.len(), draft.text.trim_end().len());
    let in_draft = |blank: usize| if draft.is_definition { blank + drafted - parsed } else { blank };
    let spelt = |(blank, ty)| {
        let names = TypePrinter::as_ints(&typing.subst);
        let text = names.print_at(ty, typing.end(), MAX_CHARS);
        (text.len() < MAX_CHARS && (may_choose || names.named().is_empty())).then(|| (in_draft(blank), text))
    };
    typing.blanks().filter_map(spelt).collect()
}

/// Why a reading may not leave out its written types, unless they are known to be true.
pub(super) fn objection_to(
    proposal: &Proposal,
    target: Language,
    trials: &dyn TrialRunner,
) -> Option<String> {
    let WrittenTypes { types, enforced } = proposal.written_types.as_ref()?;
    let draft = Proposal { is_definition: proposal.is_definition, ..Proposal::of(enforced.clone()) };
    let types = listed(types.iter().take(3).map(|ty| quoted(ty)), "and");
    let unknown =
        || format!("But that would leave out {types}, and rho cannot tell whether you are right there.");
    let Some(typing) = typing_of(&draft, target, trials) else { return Some(unknown()) };
    match typing.outcome.as_ref().err()? {
        TypeError::Conflict(_)
            if typing_of(proposal, target, trials).is_some_and(|it| it.outcome.is_ok()) =>
        {
            Some(format!("But you wrote {types}, and that is false: the program has a type only without it."))
        }
        TypeError::Conflict(_) => {
            Some(format!("But you wrote {types}, and the program has no type with that or without it."))
        }
        _ => Some(unknown()),
    }
}
