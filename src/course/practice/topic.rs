//! What can be practised.

use super::reply::Sort::{self, *};
use crate::syntax::Dialect::{self, *};
use crate::table::table;

/// A topic's name, what its questions ask for, their dialects, and the misreadings that they are to
/// tell apart. What stands twice in a list is chosen twice as often.
type Row = (&'static str, &'static [Sort], &'static [Dialect], &'static [&'static str]);

table! {
    pub enum Topic: Row {
        Let => ("let", &[Value], &[Let, Let, Multi], &["flat", "sequential"]),
        Closures => ("closures", &[Value, Value, Value, Frame], &[Proc], &["dynamic", "flat", "short-lived"]),
        Recursion => ("recursion", &[Value, Value, Value, Frame], &[Letrec], &["dynamic", "flat"]),
        Scope => ("scope", &[FreeNames, Binder], &[Proc], &["dynamic", "flat"]),
        Addresses => ("addresses", &[Address], &[Proc], &["dynamic"]),
        State => ("state", &[Value, Value, Value, Location],
            &[ExplicitRefs, ImplicitRefs, ImplicitRefs, MutablePairs],
            &["copied", "aliased", "unshared"]),
        Passing => ("passing", &[Value, Value, Value, Location],
            &[ImplicitRefs, CallByReference, CallByName, CallByNeed],
            &["by-value", "by-reference", "by-name", "by-need"]),
    }
}

impl Topic {
    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub fn is_asked_in(self, dialect: Dialect) -> bool {
        self.dialects().contains(&dialect)
    }

    pub(super) fn sorts(self) -> &'static [Sort] {
        self.row().1
    }

    pub(super) fn dialects(self) -> &'static [Dialect] {
        self.row().2
    }

    pub(super) fn misreadings(self) -> &'static [&'static str] {
        self.row().3
    }
}
