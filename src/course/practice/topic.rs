//! What can be practised.

use super::idea::{self, Idea};
use crate::syntax::Dialect::{self, *};
use crate::table::table;

table! {
    pub enum Topic: TopicRow(
        name: &'static str,
        ideas: &'static [Idea],
        dialects: &'static [Dialect],
    ) {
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
        self.row().name
    }

    pub fn is_asked_in(self, dialect: Dialect) -> bool {
        self.ideas().iter().any(|idea| idea.dialects.contains(&dialect))
    }

    pub fn ideas(self) -> &'static [Idea] {
        self.row().ideas
    }

    pub(super) fn comes_with(self, dialect: Dialect) -> bool {
        self.row().dialects.contains(&dialect)
    }
}
