//! The dialects in which a text is tried, beside the student's own.

use super::lenient::{has_annotations, has_control_words, may_need_a_store};
use super::validation::has_store_words;
use crate::syntax::{Addition, Feature, Language, Passing};

/// A longer text is only tried as it is, in other dialects.
pub(super) const LONGEST_READ: usize = 50_000;

/// The other dialects that a text may be meant for, likeliest first. One with a store, types, exceptions or
/// threads is among them only if the text speaks of that. No hint takes the store away, or the types but for a store,
/// or changes how operands are passed.
pub(super) fn alternatives(text: &str, language: Language) -> Vec<Language> {
    let has_foreign_words = text.len() <= LONGEST_READ && may_need_a_store(text);
    let speaks_of_types =
        language.has(Feature::Types) || (!language.has(Feature::State) && has_annotations(text));
    let is_plain = |language: Language| {
        ![Feature::State, Feature::Types, Feature::Control].into_iter().any(|it| language.has(it))
    };
    let is_called_for = |&other: &Language| match other.has(Feature::State) {
        has_store if other.has(Feature::Control) => {
            (has_store || is_plain(language)) && has_control_words(text, other)
        }
        true => {
            other.passing().is_none_or(|way| way == Passing::Value)
                && (has_foreign_words || has_store_words(text, language, other.with(Addition::Arrays)))
        }
        false => speaks_of_types,
    };
    let (plain, special): (Vec<_>, Vec<_>) =
        Language::all().map(|other| other.with(language.additions())).partition(|&other| is_plain(other));
    let special = special
        .into_iter()
        .filter(is_called_for)
        .flat_map(|other| [other.with_extras(language.has_extras()), other.with_extras(true)]);
    let plain = plain.into_iter().filter(|other| is_plain(language) || other.family() != language.family());
    let all = [language.with_extras(true)].into_iter().chain(special).chain(plain);
    // No dialect has arrays, so each that may is tried with them.
    let has_arrays = |&other: &Language| has_store_words(text, other, other.with(Addition::Arrays));
    let all = Vec::from_iter([language].into_iter().chain(all));
    let with_arrays = all.iter().copied().filter(has_arrays).map(|other| other.with(Addition::Arrays));
    with_arrays.chain(all.iter().copied()).filter(|&other| !language.includes(other)).collect()
}
