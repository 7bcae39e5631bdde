//! What a trace is made of.

use super::history::Time;
use super::ids::{FrameId, StepId};
use crate::eval::threads::{ThreadEvent, ThreadId};
use crate::eval::{Env, Value};
use crate::syntax::{Action, Exp, ExprKind};

/// One call of the book's `value-of`.
pub struct Step {
    pub expr: Exp,
    pub env: Env,
    pub frame: FrameId,
    pub thread: ThreadId,
    /// The evaluations waiting in its thread.
    pub depth: usize,
    /// The first step of a thread has none.
    pub parent: Option<StepId>,
    /// How many parts its parent has evaluated or passed before it.
    pub slot: usize,
    /// Whether its value is its parent's.
    pub is_tail: bool,
    /// The nearest step that waits for its value, and the child that this step stands in for.
    pub awaited_as: Option<StepId>,
    pub children: Vec<StepId>,
    /// Missing if it was thrown away, or if its thread or the record went no further.
    pub value: Option<Value>,
    /// The `raise` that threw it away, which may be itself.
    pub thrown_by: Option<StepId>,
    /// The indices of the event that begins it, and of the one that gives it its value or throws it away.
    pub first_event: usize,
    pub last_event: Option<usize>,
    /// For a variable or a `set`: the frame and the position at which it was found.
    pub found: Option<(Env, usize)>,
    pub passed: Vec<PassedOperand>,
    /// The times at which it began and had its value, and the indices of the writes that it made itself.
    pub began: Time,
    pub ended: Time,
    pub writes: Vec<usize>,
}

/// An operand that a step got as a location, and that took no step of its own.
pub struct PassedOperand {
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
    /// A `raise` has the value of its operand. If a `try` waits, the steps inside that are then discarded.
    Raise(StepId),
    Discard(StepId),
    /// With the innermost step of the running thread that has no value yet, if there is one.
    Thread(ThreadEvent, Option<StepId>),
}

pub struct ThreadRecord {
    /// The `spawn` that made it, unless it is the main thread.
    pub spawned_by: Option<StepId>,
    /// Its first step and its latest, once it has run.
    pub root: Option<StepId>,
    pub latest: Option<StepId>,
}

impl Step {
    /// Whether it is a constant, as written or after the substitution of a `lets`.
    pub fn is_constant(&self) -> bool {
        matches!(self.expr.kind, ExprKind::Const(_))
            || self.found.as_ref().is_some_and(|(frame, _)| frame.is_substitution())
    }

    /// Whether it is a `set` of a `letrec`'s name, whose location nothing can look at again.
    pub fn is_set_without_effect(&self) -> bool {
        self.found.as_ref().is_some_and(|(frame, _)| frame.group().is_some())
            && self.expr.evaluation().action == Action::Assign
    }

    /// Whether the locations that it makes are for a frame.
    pub fn binds(&self) -> bool {
        self.expr.evaluation().binds_operands()
    }

    /// Whether it has a value with no step inside it.
    pub fn is_leaf(&self) -> bool {
        self.children.is_empty() && self.expr.evaluation().action == Action::Immediate
    }
}
