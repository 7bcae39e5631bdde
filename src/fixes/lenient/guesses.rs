//! The choices that make one reading of a text differ from another.

use std::collections::{BTreeSet, HashMap};

use super::habit::Habit;

/// A place where a text can be read in two ways.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ambiguity {
    /// `f 3` may be a call.
    BareCall,
    /// `(e)` may be a group, though the dialect has calls with no operand.
    Grouping,
    /// `(f a b)` may be two calls, though the dialect has calls with several operands.
    Currying,
    /// `(n -1)` may be a subtraction.
    Minus,
    /// `f -1` may be a call.
    NegativeOperand,
    /// `y = 5` may change a `y` that is kept, in a dialect with a store.
    Assignment,
    /// A last `print` may only be there to show the value, though the dialect has `print`.
    Print,
    /// A name may be a misspelt keyword.
    Misspelling,
    /// `fun` and the like may be only names.
    PlainName,
    /// In `let f = proc (n) a; b`, the `b` may be part of the procedure.
    LongBody,
    /// `!b` may be a negation, though the dialect has references.
    Negation,
}

#[derive(Clone, Default)]
pub struct Guesses {
    /// The ambiguities for which the less usual reading is taken.
    pub taken: BTreeSet<Ambiguity>,
    /// What some names were meant as, which were found to be unbound.
    pub names: HashMap<String, IntendedName>,
}

impl Guesses {
    /// What they add to the cost of a reading. Among references, `!` is likelier a `deref` than a `not`.
    pub fn cost(&self) -> usize {
        if self.taken.contains(&Ambiguity::Negation) { 3 } else { 0 }
    }
}

#[derive(Clone, PartialEq)]
pub enum IntendedName {
    /// A subtraction, whose first `-` is at this byte.
    Subtraction(usize),
    Other(String, Habit),
    /// The procedure that it stands in.
    Itself,
    /// A kept procedure that has no use for its parameter, and so stands for one that has none.
    ProcedureOfNothing,
    /// An earlier name of the `let` that it stands in.
    Sibling,
}
