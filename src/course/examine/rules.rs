//! The rules to quote for a fault. They say what a clause must do, and never give its code.

use super::blame::Blame;
use super::programs::{Construct, Reference, Sample};
use crate::syntax::Passing;

/// That of the construct at fault, or else those of all that the program uses.
pub fn rules_for(sample: &Sample, blame: Option<&Blame>, reference: &Reference) -> Vec<String> {
    let used = Construct::ALL.into_iter().filter(|construct| sample.constructs.contains(construct));
    let broken = blame.map_or(used.collect(), |blame| Vec::from_iter(blame.construct));
    let mut rules = Vec::from_iter(broken.iter().filter_map(|&construct| match construct {
        Construct::Call if reference.is_dynamic() => {
            Some("Under dynamic scoping, a call evaluates the body in its own environment, extended with the parameter.")
        }
        Construct::Proc | Construct::Letrec if reference.is_dynamic() => None,
        _ => construct.rule(),
    }));
    rules.dedup();
    // Many rules point to nothing.
    if rules.len() > 3 {
        return vec![];
    }
    // A variable is where a lazy operand is evaluated.
    let is_about_passing = |passing: &Passing| {
        broken.contains(&Construct::Call)
            || (broken.is_empty() && passing.is_lazy() && sample.constructs.contains(&Construct::Call))
    };
    rules.extend(reference.language.passing().filter(is_about_passing).map(passing_rule));
    rules.into_iter().map(String::from).collect()
}

fn passing_rule(passing: Passing) -> &'static str {
    match passing {
        Passing::Value => "The operand's value goes into a new location.",
        Passing::Reference => {
            "A variable operand passes its location. Any other is evaluated, into a new location."
        }
        Passing::Name => {
            "A variable operand passes its location. Any other is evaluated at each use, in the call's environment."
        }
        Passing::Need => {
            "A variable operand passes its location. Any other is evaluated once, at its first use, in the call's \
            environment."
        }
    }
}
