//! The ways in which a run can go wrong.

use std::time::Duration;

use super::threads::Deadlock;
use super::value::{ExpVal, Procedure, ValueKind};
use crate::syntax::{Binder, Decl};

#[derive(Clone, Debug)]
pub enum Fault {
    Unbound,
    /// `part` is the number of the subexpression whose value was `shown`, for the machine's reports.
    Type {
        expected: ValueKind,
        found: ValueKind,
        shown: String,
        part: usize,
    },
    /// `params` are those of the procedure called, if one was.
    Arity {
        expected: usize,
        given: usize,
        params: Vec<Decl>,
    },
    DivisionByZero,
    /// With the index, in short, and the length of its array.
    Index {
        shown: String,
        length: usize,
    },
    /// With the length that was asked for, in short. It is below 1.
    EmptyArray(String),
    NoMatch,
    Rebinding {
        new: Decl,
        old: Decl,
        same_frame: bool,
    },
    /// With the value that was raised, in short.
    Uncaught(String),
    Deadlock(Deadlock),
    Limit(Limit),
    Interrupted,
}

impl Fault {
    #[cold]
    pub fn wrong_arity(params: &Binder, given: usize) -> Self {
        Self::Arity { expected: params.decls.len(), given, params: params.decls.to_vec() }
    }

    #[cold]
    pub fn uncaught<P: Procedure>(value: &ExpVal<P>) -> Self {
        Self::Uncaught(value.show(60))
    }

    #[cold]
    pub fn wrong_type<P: Procedure>(expected: ValueKind, value: &ExpVal<P>, part: usize) -> Self {
        Self::Type { expected, found: value.type_of(), shown: value.show(40), part }
    }
}

/// A limit that was reached, with its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Calls(usize),
    Depth(usize),
    MemoryMib(usize),
    Time(Duration),
    Digits,
    /// An array is too long for the computer, whatever the settings allow.
    Allocation,
    /// The nodes that the substitution model copied.
    Rewriting(usize),
    /// A model that recurses has filled a stack that cannot grow.
    Stack,
}
