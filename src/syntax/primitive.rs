//! The built-in operations, as syntax: their spellings and operand counts.

use super::Feature::{self, *};
use crate::table::table;

table! {
    /// Each has its spelling, its constructor, its number of operands, and the features that have it.
    pub enum Primitive: (&'static str, &'static str, Option<usize>, &'static [Feature]) {
        Subtract => ("-", "subtract-prim", Some(2), &[Core, Varlang]),
        IsZero => ("zero?", "zero-test-prim", Some(1), &[Core]),
        Add => ("+", "add-prim", Some(2), &[Nary, Varlang]),
        Multiply => ("*", "mult-prim", Some(2), &[Nary, Varlang]),
        Add1 => ("add1", "incr-prim", Some(1), &[Nary]),
        Sub1 => ("sub1", "decr-prim", Some(1), &[Nary]),
        Minus => ("minus", "minus-prim", Some(1), &[Exercises]),
        Divide => ("/", "quotient-prim", Some(2), &[Exercises, Varlang]),
        IsEqual => ("equal?", "equal?-prim", Some(2), &[Exercises]),
        IsGreater => ("greater?", "greater?-prim", Some(2), &[Exercises]),
        IsLess => ("less?", "less?-prim", Some(2), &[Exercises]),
        Cons => ("cons", "cons-prim", Some(2), &[Exercises]),
        Car => ("car", "car-prim", Some(1), &[Exercises, Control]),
        Cdr => ("cdr", "cdr-prim", Some(1), &[Exercises, Control]),
        IsNull => ("null?", "null?-prim", Some(1), &[Exercises, Control]),
        /// The `null?` of chapter 5, which takes only a list. The parser puts it in the other's place.
        IsNullList => ("null?", "null?-prim", Some(1), &[]),
        EmptyList => ("emptylist", "emptylist-exp", Some(0), &[Exercises]),
        List => ("list", "list-prim", None, &[Exercises, Exceptions]),
        Print => ("print", "print-prim", Some(1), &[Exercises, Threads]),
        Dec => ("dec", "dec-prim", Some(2), &[Varlang]),
        NewRef => ("newref", "newref-exp", Some(1), &[References]),
        Deref => ("deref", "deref-exp", Some(1), &[References]),
        SetRef => ("setref", "setref-exp", Some(2), &[References]),
        NewPair => ("newpair", "newpair-exp", Some(2), &[MutablePairs]),
        Left => ("left", "left-exp", Some(1), &[MutablePairs]),
        Right => ("right", "right-exp", Some(1), &[MutablePairs]),
        SetLeft => ("setleft", "setleft-exp", Some(2), &[MutablePairs]),
        SetRight => ("setright", "setright-exp", Some(2), &[MutablePairs]),
        Spawn => ("spawn", "spawn-exp", Some(1), &[Threads]),
        Yield => ("yield", "yield-exp", Some(0), &[Threads]),
        Mutex => ("mutex", "mutex-exp", Some(0), &[Threads]),
        Wait => ("wait", "wait-exp", Some(1), &[Threads]),
        Signal => ("signal", "signal-exp", Some(1), &[Threads]),
    }
}

impl Primitive {
    pub fn spelt(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|op| op.text() == word)
    }

    pub fn may_give_a_procedure(self) -> bool {
        matches!(self, Self::Car | Self::Cdr | Self::Deref | Self::Left | Self::Right)
    }

    pub fn uses_store(self) -> bool {
        matches!(self.features(), [References | MutablePairs])
    }

    pub fn is_for_threads(self) -> bool {
        matches!(self.features(), [Threads])
    }

    /// Whether it has a production of its own in every dialect, and so a fixed number of operands.
    pub fn is_a_form(self) -> bool {
        self.uses_store() || self.is_for_threads()
    }

    pub fn text(self) -> &'static str {
        self.row().0
    }

    /// Its name in the abstract syntax of the n-ary dialects.
    pub fn constructor(self) -> &'static str {
        self.row().1
    }

    /// The number of operands in the EOPL dialects, unless any number will do.
    pub fn arity(self) -> Option<usize> {
        self.row().2
    }

    pub(super) fn features(self) -> &'static [Feature] {
        self.row().3
    }
}
