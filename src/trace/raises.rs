//! What became of each `raise`: its value, the `try` that caught it, and what it threw away.

use super::ids::StepId;
use super::record::Trace;
use crate::eval::Value;

impl Trace {
    /// The value that a `raise` raises, once it has one.
    pub fn raised_by(&self, raise: StepId) -> Option<&Value> {
        self.operand(&self[raise], 0)
    }

    /// The `try` that caught a `raise`, if one did.
    pub fn catcher_of(&self, raise: StepId) -> Option<StepId> {
        self.enclosing(raise).find(|&step| self[step].thrown_by != Some(raise)).filter(|&step| step != raise)
    }

    /// For each waiting evaluation that a `raise` throws away, innermost first: the child that it waits for.
    pub fn thrown_away_by(&self, raise: StepId) -> impl Iterator<Item = StepId> {
        let is_thrown = move |&child: &StepId| {
            self[child].parent.is_some_and(|waiter| self[waiter].thrown_by == Some(raise))
        };
        self.awaited(raise).take_while(is_thrown)
    }
}
