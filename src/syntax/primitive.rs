//! The built-in operations, as syntax: their spellings, their operand counts, and what they need.

use super::Feature::{self, *};
use crate::table::table;
use Needs::{Nothing, Scheduler, Store};
use StoreOp::{AllocateArray, AllocatePair, AllocateRef, Length, Locate, Read, Write};

/// What a primitive needs beside its operands' values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    Store(StoreOp),
    Scheduler(ThreadOp),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThreadOp {
    Spawn,
    Yield,
    Mutex,
    Wait,
    Signal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StoreOp {
    AllocateRef,
    AllocatePair,
    AllocateArray,
    Length,
    /// It gives the location, and not its contents.
    Locate(StoreCell),
    Read(StoreCell),
    Write(StoreCell),
}

/// The location that a primitive's first operand leads to: a reference's, one of a mutable pair's two, or
/// the one of an array that the second operand counts to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StoreCell {
    Ref,
    Left,
    Right,
    Element,
}

table! {
    pub enum Primitive: PrimitiveRow(
        text: &'static str,
        constructor: &'static str,
        arity: Option<usize>,
        features: &'static [Feature],
        needs: Needs,
    ) {
        Subtract => ("-", "subtract-prim", Some(2), &[Core, Varlang], Nothing),
        IsZero => ("zero?", "zero-test-prim", Some(1), &[Core], Nothing),
        Add => ("+", "add-prim", Some(2), &[Primcall, Arithmetic, Varlang], Nothing),
        Multiply => ("*", "mult-prim", Some(2), &[Primcall, Arithmetic, Varlang], Nothing),
        Add1 => ("add1", "incr-prim", Some(1), &[Primcall, Arithmetic], Nothing),
        Sub1 => ("sub1", "decr-prim", Some(1), &[Primcall, Arithmetic], Nothing),
        Minus => ("minus", "minus-prim", Some(1), &[Arithmetic], Nothing),
        Divide => ("/", "quotient-prim", Some(2), &[Arithmetic, Varlang], Nothing),
        IsEqual => ("equal?", "equal?-prim", Some(2), &[Arithmetic], Nothing),
        IsGreater => ("greater?", "greater?-prim", Some(2), &[Arithmetic], Nothing),
        IsLess => ("less?", "less?-prim", Some(2), &[Arithmetic], Nothing),
        Cons => ("cons", "cons-prim", Some(2), &[Lists], Nothing),
        Car => ("car", "car-prim", Some(1), &[Lists, Control], Nothing),
        Cdr => ("cdr", "cdr-prim", Some(1), &[Lists, Control], Nothing),
        IsNull => ("null?", "null?-prim", Some(1), &[Lists, Control], Nothing),
        /// The `null?` of chapter 5, which takes only a list. The parser puts it in the other's place.
        IsNullList => ("null?", "null?-prim", Some(1), &[], Nothing),
        EmptyList => ("emptylist", "emptylist-exp", Some(0), &[Lists], Nothing),
        List => ("list", "list-prim", None, &[Lists, Exceptions], Nothing),
        Print => ("print", "print-prim", Some(1), &[Printing, Threads], Nothing),
        Dec => ("dec", "dec-prim", Some(2), &[Varlang], Nothing),
        NewRef => ("newref", "newref-exp", Some(1), &[References], Store(AllocateRef)),
        Deref => ("deref", "deref-exp", Some(1), &[References], Store(Read(StoreCell::Ref))),
        SetRef => ("setref", "setref-exp", Some(2), &[References], Store(Write(StoreCell::Ref))),
        NewPair => ("newpair", "newpair-exp", Some(2), &[MutablePairs], Store(AllocatePair)),
        Left => ("left", "left-exp", Some(1), &[MutablePairs], Store(Read(StoreCell::Left))),
        Right => ("right", "right-exp", Some(1), &[MutablePairs], Store(Read(StoreCell::Right))),
        SetLeft => ("setleft", "setleft-exp", Some(2), &[MutablePairs], Store(Write(StoreCell::Left))),
        SetRight => ("setright", "setright-exp", Some(2), &[MutablePairs], Store(Write(StoreCell::Right))),
        NewArray => ("newarray", "newarray-exp", Some(2), &[Arrays], Store(AllocateArray)),
        ArrayRef => ("arrayref", "arrayref-exp", Some(2), &[Arrays], Store(Read(StoreCell::Element))),
        /// An `arrayref` that is an operand, where operands pass their locations. No text is read as this.
        ArrayLocation => ("arrayref", "arrayref-exp", Some(2), &[], Store(Locate(StoreCell::Element))),
        ArraySet => ("arrayset", "arrayset-exp", Some(3), &[Arrays], Store(Write(StoreCell::Element))),
        ArrayLength => ("arraylength", "arraylength-exp", Some(1), &[Arrays], Store(Length)),
        Spawn => ("spawn", "spawn-exp", Some(1), &[Threads], Scheduler(ThreadOp::Spawn)),
        Yield => ("yield", "yield-exp", Some(0), &[Threads], Scheduler(ThreadOp::Yield)),
        Mutex => ("mutex", "mutex-exp", Some(0), &[Threads], Scheduler(ThreadOp::Mutex)),
        Wait => ("wait", "wait-exp", Some(1), &[Threads], Scheduler(ThreadOp::Wait)),
        Signal => ("signal", "signal-exp", Some(1), &[Threads], Scheduler(ThreadOp::Signal)),
    }
}

impl Primitive {
    pub fn spelt(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|op| op.text() == word)
    }

    pub fn may_give_a_procedure(self) -> bool {
        matches!(self, Self::Car | Self::Cdr) || matches!(self.needs(), Store(Read(_)))
    }

    pub fn needs(self) -> Needs {
        self.row().needs
    }

    pub fn uses_store(self) -> bool {
        matches!(self.needs(), Store(_))
    }

    pub fn is_for_threads(self) -> bool {
        matches!(self.needs(), Scheduler(_))
    }

    /// Whether it has a production of its own in every dialect, and so a fixed number of operands.
    pub fn is_a_form(self) -> bool {
        self.needs() != Nothing
    }

    pub fn text(self) -> &'static str {
        self.row().text
    }

    /// Its name in the abstract syntax of the n-ary dialects.
    pub fn constructor(self) -> &'static str {
        self.row().constructor
    }

    /// The number of operands in the EOPL dialects, unless any number will do.
    pub fn arity(self) -> Option<usize> {
        self.row().arity
    }

    pub(super) fn features(self) -> &'static [Feature] {
        self.row().features
    }
}
