//! What a trace is made of.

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
    /// Which of its parent's children it is.
    pub slot: usize,
    /// Whether its value is its parent's.
    pub is_tail: bool,
    /// The nearest step that waits for its value, and the child that this step stands in for.
    pub awaited_as: Option<StepId>,
    pub children: Vec<StepId>,
    /// Missing if the run failed, or the record ended, before there was one.
    pub value: Option<Value>,
    /// For a variable: the frame and the position at which it was found.
    pub found: Option<(Env, usize)>,
}

pub enum Event {
    Begin(StepId),
    /// The step has its value. One in tail position ends just before its parent.
    End(StepId),
    Print(String),
}

impl Step {
    /// Whether it is a constant, as written or after the substitution of a `lets`.
    pub fn is_constant(&self) -> bool {
        matches!(self.expr.kind, Kind::Const(_))
            || self.found.as_ref().is_some_and(|(frame, _)| frame.is_substitution())
    }

    /// Whether it has a value with no step inside it.
    pub fn is_leaf(&self) -> bool {
        matches!(self.expr.kind, Kind::Const(_) | Kind::Var(_) | Kind::Proc(_))
    }
}
