//! What can be practised.

use crate::syntax::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Let,
    Closures,
    Recursion,
    Scope,
    Addresses,
    State,
    Passing,
}

impl Topic {
    pub const ALL: [Topic; 7] = [
        Self::Let,
        Self::Closures,
        Self::Recursion,
        Self::Scope,
        Self::Addresses,
        Self::State,
        Self::Passing,
    ];

    /// Its name, its programs' dialects, and the misreadings that its questions are to tell apart.
    fn row(self) -> (&'static str, &'static [Dialect], &'static [&'static str]) {
        use Dialect::*;
        match self {
            Self::Let => ("let", &[Let, Let, Multi], &["flat", "sequential"]),
            Self::Closures => ("closures", &[Proc], &["dynamic", "flat", "short-lived"]),
            Self::Recursion => ("recursion", &[Letrec], &["dynamic", "flat"]),
            Self::Scope => ("scope", &[Proc], &["dynamic", "flat"]),
            Self::Addresses => ("addresses", &[Proc], &["dynamic"]),
            Self::State => (
                "state",
                &[ExplicitRefs, ImplicitRefs, ImplicitRefs, MutablePairs],
                &["copied", "aliased", "unshared"],
            ),
            Self::Passing => (
                "passing",
                &[ImplicitRefs, CallByReference, CallByName, CallByNeed],
                &["by-value", "by-reference", "by-name", "by-need"],
            ),
        }
    }

    pub fn name(self) -> &'static str {
        self.row().0
    }

    pub(super) fn dialects(self) -> &'static [Dialect] {
        self.row().1
    }

    pub(super) fn misreadings(self) -> &'static [&'static str] {
        self.row().2
    }
}
