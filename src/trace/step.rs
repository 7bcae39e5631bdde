//! What a trace is made of.

use super::history::Time;
use super::ids::{FrameId, StepId};
use crate::eval::{Env, Value};
use crate::syntax::{Exp, Kind};

/// One call of the book's `value-of`.
pub struct Step {
    pub expr: Exp,
    pub env: Env,
    pub frame: FrameId,
    /// The evaluations waiting.
    pub depth: usize,
    pub parent: Option<StepId>,
    /// How many parts its parent has evaluated or passed before it.
    pub slot: usize,
    /// Whether its value is its parent's.
    pub is_tail: bool,
    /// The nearest step that waits for its value, and the child that this step stands in for.
    pub awaited_as: Option<StepId>,
    pub children: Vec<StepId>,
    /// Missing if the run failed, or the record ended, before there was one.
    pub value: Option<Value>,
    /// For a variable or a `set`: the frame and the position at which it was found.
    pub found: Option<(Env, usize)>,
    pub passed: Vec<Passed>,
    /// The times at which it began and had its value, and the indices of the writes that it made itself.
    pub began: Time,
    pub ended: Time,
    pub writes: Vec<usize>,
}

/// An operand that a step got as a location, and that took no step of its own.
pub struct Passed {
    pub slot: usize,
    pub location: Value,
    /// For a variable: the frame and the position at which it was found.
    pub found: Option<(Env, usize)>,
}

pub enum Event {
    Begin(StepId),
    /// The step has its value. One in tail position ends just before its parent.
    End(StepId),
    /// A step gets the operand that has this index in its `passed`.
    Pass(StepId, usize),
    Print(String),
    /// The index of a write to the store.
    Write(usize),
}

impl Step {
    /// Whether it is a constant, as written or after the substitution of a `lets`.
    pub fn is_constant(&self) -> bool {
        matches!(self.expr.kind, Kind::Const(_))
            || self.found.as_ref().is_some_and(|(frame, _)| frame.is_substitution())
    }

    /// Whether it is a `set` of a `letrec`'s name, whose location nothing can look at again.
    pub fn is_futile(&self) -> bool {
        matches!(self.expr.kind, Kind::Set { .. })
            && self.found.as_ref().is_some_and(|(frame, _)| frame.group().is_some())
    }

    /// Whether the locations that it makes are for a frame.
    pub fn binds(&self) -> bool {
        matches!(self.expr.kind, Kind::Let { .. } | Kind::LetStar { .. } | Kind::Call { .. })
    }

    /// Whether it has a value with no step inside it.
    pub fn is_leaf(&self) -> bool {
        matches!(self.expr.kind, Kind::Const(_) | Kind::Var(_) | Kind::Proc(_)) && self.children.is_empty()
    }
}
