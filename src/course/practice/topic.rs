//! What can be practised.

use super::idea::{self, Idea};
use crate::syntax::Dialect::{self, *};
use crate::table::table;

/// A topic's name, its ideas, and the dialects in which it is asked when a student names no topic.
type Row = (&'static str, &'static [Idea], &'static [Dialect]);

table! {
    pub enum Topic: Row {
        Let => ("let", idea::LET, &[Let, Multi]),
        Closures => ("closures", idea::CLOSURES, &[Proc]),
        Recursion => ("recursion", idea::RECURSION, &[Letrec, Multi]),
        Scope => ("scope", idea::SCOPE, &[Proc]),
        Addresses => ("addresses", idea::ADDRESSES, &[Proc]),
        State => ("state", idea::STATE, &[ExplicitRefs, ImplicitRefs, MutablePairs]),
        Passing => ("passing", idea::PASSING, &[ImplicitRefs, CallByReference, CallByName, CallByNeed]),
        Types => ("types", idea::TYPES, &[Checked, Inferred]),
        Exceptions => ("exceptions", idea::EXCEPTIONS, &[Exceptions]),
    }
}

impl Topic {
    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn is_asked_in(self, dialect: Dialect) -> bool {
        self.ideas().iter().any(|idea| idea.dialects.contains(&dialect))
    }

    pub fn ideas(self) -> &'static [Idea] {
        self.row().1
    }

    pub(super) fn comes_with(self, dialect: Dialect) -> bool {
        self.row().2.contains(&dialect)
    }
}
