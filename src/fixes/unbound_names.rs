//! What a name that has no binding may have been meant as.

use super::lenient::{Habit, IntendedName};
use crate::markup::nearest;
use crate::report::{SelfReference, self_reference};
use crate::scope::Analysis;
use crate::syntax::{Exp, Name};

/// `outer` are the names that the program starts with.
pub(super) fn meaning_of(var: &Exp, root: &Exp, analysis: &Analysis, outer: &[Name]) -> Option<IntendedName> {
    let name = var.name()?;
    if let Some(SelfReference { is_own, is_in_procedure, decl }) = self_reference(var, root) {
        let is_earlier = decl.span.as_ref().is_some_and(|span| span.range.end < var.span.range.start);
        return if is_in_procedure && (is_own || !is_earlier) {
            Some(IntendedName::Itself)
        } else {
            (!is_own && is_earlier).then_some(IntendedName::Sibling)
        };
    }
    // A name that is declared somewhere is out of its scope, and not misspelt.
    if analysis.bound_names().contains(name) {
        return None;
    }
    let in_scope = analysis.bindings.iter().rev().filter(|binding| binding.scope.contains(&var.span));
    let visible: Vec<&str> = in_scope
        .filter_map(|binding| binding.name.as_deref())
        .chain(outer.iter().map(|name| &**name))
        .collect();
    match &*name.to_lowercase() {
        "true" => Some(IntendedName::Other("zero?(0)".into(), Habit::Boolean)),
        "false" => Some(IntendedName::Other("zero?(1)".into(), Habit::Boolean)),
        _ if let Some(operand) = name.strip_prefix("zero?")
            && (visible.contains(&operand) || operand.parse::<i64>().is_ok()) =>
        {
            Some(IntendedName::Other(format!("zero?({operand})"), Habit::BareOperands))
        }
        _ if let Some(hyphen) = first_minus(name, &visible, analysis) => {
            Some(IntendedName::Subtraction(hyphen))
        }
        _ => nearest(name, visible).map(|meant| IntendedName::Other(meant.into(), Habit::MisspeltName)),
    }
}

/// Where the first subtraction is in a name such as `n-1`. The left operand may have hyphens of its own.
fn first_minus(name: &str, visible: &[&str], analysis: &Analysis) -> Option<usize> {
    let is_declared =
        |word: &str| visible.contains(&word) || analysis.bound_names().contains(&Name::from(word));
    let is_operand = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit()) || is_declared(word);
    let hyphens = name.match_indices('-').take(20).map(|(at, _)| at);
    let splits = |&at: &usize| {
        (is_declared(&name[..at]) || !name[..at].contains('-')) && name[at + 1..].split('-').all(is_operand)
    };
    hyphens.filter(splits).last()
}
