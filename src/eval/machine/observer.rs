//! Watching the machine. A method that an observer leaves empty compiles to nothing.

use crate::eval::{Env, Value};
use crate::syntax::Exp;

pub trait Observer {
    /// Whether the machine may evaluate simple operands on the spot, with no step for them.
    const IN_PLACE: bool = false;

    /// Asked before each step. After a yes, the run goes on unobserved.
    fn has_had_enough(&mut self) -> bool {
        false
    }

    /// A step begins, with `depth` evaluations waiting.
    fn eval(&mut self, _expr: &Exp, _env: &Env, _depth: usize) {}

    /// The variable of the current step was found at a position of a frame.
    fn found(&mut self, _frame: &Env, _position: usize) {}

    /// The step at this depth has its value, and so have those whose tail it is.
    fn value(&mut self, _value: &Value, _depth: usize) {}

    fn print(&mut self, _line: &str) {}
}

/// For a run that nobody watches.
pub struct Unobserved;

impl Observer for Unobserved {
    fn has_had_enough(&mut self) -> bool {
        true
    }
}

/// Sees nothing, under plain rules.
pub(super) struct Hurried;

impl Observer for Hurried {
    const IN_PLACE: bool = true;
}

/// Sees nothing, under rules that need every look-up and every frame to go through the machine.
pub(super) struct Careful;

impl Observer for Careful {}
