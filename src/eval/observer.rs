//! Watching an evaluator. An observer is only told what happens, so it cannot change a run.

use std::ops::{ControlFlow, Range};

use super::env;
use super::threads::ThreadEvent;
use crate::syntax::Exp;

/// Unless other types are named, it is told of the machine's environments and values.
pub trait Observer<Env = env::Env, Value = env::Value> {
    /// A step begins. It `is_tail` if its value will be that of the step it is in. After a `Break`,
    /// the observer is told nothing more.
    fn begin(&mut self, expr: &Exp, env: &Env, is_tail: bool) -> ControlFlow<()>;

    /// The variable of the current step was found at a position of a frame.
    fn found(&mut self, frame: &Env, position: usize);

    /// The current step has its value, and so have those whose tail it is.
    fn end(&mut self, value: &Value);

    /// The current step has its next operand, a location, for which it took no step.
    fn pass(&mut self, location: &Value);

    /// The current step has made a location, or written to one. All those of a new array come at once.
    fn write(&mut self, locations: Range<usize>, contents: &Value);

    fn print(&mut self, value: &Value);

    /// The current step, a `raise`, raises the value of its operand.
    fn raise(&mut self);

    /// The current step is thrown away by the last `raise`, and so are those whose tail it is.
    fn discard(&mut self);

    /// After [`ThreadEvent::Runs`], the current step is that of another thread.
    fn on_event(&mut self, event: ThreadEvent);
}
