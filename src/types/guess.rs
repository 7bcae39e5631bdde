//! Judging a type that someone gives as a program's.

use std::collections::{HashMap, HashSet};

use super::signatures::annotated;
use super::substitution::Substitution;
use super::ty::{Type, TypeOrigin};
use super::unifier::{Conflict, unifier};
use crate::syntax::{Annotated, Annotation};
use crate::table::table;

/// A solved type, or the claim that there is none.
#[derive(Clone)]
pub struct TypeGuess(pub Option<Type>);

table! {
    pub enum TypeVerdict: TypeVerdictRow(json_name: &'static str, predicate: &'static str) {
        Right => ("right", "is right"),
        Instance => ("instance", "is only an instance of the type: the program has it, but also a more general one"),
        TooGeneral => ("too-general", "is too general: it has a variable where the program needs something more definite"),
        Wrong => ("wrong", "is not right"),
    }
}

impl TypeVerdict {
    pub fn name(self) -> &'static str {
        self.row().json_name
    }

    /// What follows the guess in a sentence.
    pub fn predicate(self) -> &'static str {
        self.row().predicate
    }
}

impl TypeGuess {
    pub const FORMS: &str = "Write a type, such as `int`, `(int -> bool)` or `((t1 -> t2) -> t1)`, or else `error`. \
        Each arrow inside another type needs its own parentheses.";

    pub fn read(text: &str) -> Option<Self> {
        if matches!(&*text.trim().to_lowercase(), "error" | "ill-typed") {
            return Some(Self(None));
        }
        let (mut subst, mut variables) = (Substitution::default(), HashMap::new());
        let mut variable = |kind: &Annotated| {
            let name = if let Annotated::Variable(name) = kind { Some(name.clone()) } else { None };
            variables.entry(name).or_insert_with(|| subst.fresh(0, TypeOrigin::Outside)).clone()
        };
        Some(Self(Some(annotated(&*Annotation::of_answer(text)?, &TypeOrigin::Outside, &mut variable))))
    }

    /// How it stands to a solved type, or to the lack of one.
    pub fn judge(&self, truth: Option<&Type>) -> TypeVerdict {
        match (&self.0, truth) {
            (None, None) => TypeVerdict::Right,
            (Some(guess), Some(truth)) => compare(guess, truth).unwrap_or(TypeVerdict::Wrong),
            _ => TypeVerdict::Wrong,
        }
    }
}

/// One type is an instance of another if the two can be unified with its own variables left apart and open.
fn compare(guess: &Type, truth: &Type) -> Result<TypeVerdict, Conflict> {
    let mut subst = Substitution::default();
    let (guess, truth) = (subst.adopt(guess, 0)?, subst.adopt(truth, 0)?);
    let variables = [subst.variables_of(&guess)?, subst.variables_of(&truth)?];
    unifier(&guess, &truth, &mut subst)?;
    let are_left_open = |variables: Vec<Type>| {
        let now: HashSet<usize> =
            variables.iter().filter_map(|variable| subst.head(variable).variable()).collect();
        now.len() == variables.len()
    };
    Ok(match variables.map(are_left_open) {
        [true, true] => TypeVerdict::Right,
        [true, false] => TypeVerdict::Instance,
        [false, true] => TypeVerdict::TooGeneral,
        [false, false] => TypeVerdict::Wrong,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(guess: &str, truth: &str) -> Option<TypeVerdict> {
        Some(TypeGuess::read(guess)?.judge(TypeGuess::read(truth)?.0.as_ref()))
    }

    #[test]
    fn variables_may_have_any_names_and_the_outer_parentheses_may_be_missing() {
        for guess in ["((a -> b) -> a)", "('b->'a)->'b", "((tvar01 → t1) → tvar01)", "(((α -> β)) -> α)"]
        {
            assert_eq!(verdict(guess, "((t1 -> t2) -> t1)"), Some(TypeVerdict::Right), "{guess}");
        }
        assert_eq!(
            verdict("(listof Int) * bool -> (-> int)", "(listof int * bool -> (-> int))"),
            Some(TypeVerdict::Right)
        );
    }

    #[test]
    fn an_instance_and_a_generalisation_are_told_apart() {
        assert_eq!(verdict("int -> int", "t -> t"), Some(TypeVerdict::Instance));
        assert_eq!(verdict("number -> num", "t -> t"), Some(TypeVerdict::Instance));
        assert_eq!(verdict("a -> a", "a -> b"), Some(TypeVerdict::Instance));
        assert_eq!(verdict("a -> b", "t -> t"), Some(TypeVerdict::TooGeneral));
        assert_eq!(verdict("a -> int", "int -> a"), Some(TypeVerdict::Wrong));
        assert_eq!(verdict("error", "int"), Some(TypeVerdict::Wrong));
        assert_eq!(verdict("error", "error"), Some(TypeVerdict::Right));
    }

    #[test]
    fn what_is_no_type_is_not_read() {
        for text in
            ["", "5", "?", "int int", "int -> int -> int", "int * int", "int) -> (int", "float -> int"]
        {
            assert_eq!(verdict(text, "int"), None, "{text}");
        }
    }
}
