//! What became of each `raise`: its value, the `try` that caught it, and what it threw away.

use super::ids::StepId;
use super::record::Trace;
use super::stops::{Moment, Stop};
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

    /// Whether the `raise` that throws a step away has come by a stop.
    pub fn is_thrown_away_at(&self, step: StepId, stop: Stop) -> bool {
        let has_come =
            |raise| self.event_at(Stop { moment: Moment::Raise, ..Stop::at(raise) }) <= self.event_at(stop);
        self[step].thrown_by.is_some_and(has_come)
    }

    /// How many of the evaluations that wait at a stop are about to be thrown away.
    pub fn count_thrown_at(&self, stop: Stop) -> usize {
        if stop.moment == Moment::Raise { self.thrown_away_by(stop.step).count() } else { 0 }
    }

    /// For each waiting evaluation that a `raise` throws away, innermost first: the child that it waits for.
    pub fn thrown_away_by(&self, raise: StepId) -> impl Iterator<Item = StepId> {
        let is_thrown = move |&child: &StepId| {
            self[child].parent.is_some_and(|waiter| self[waiter].thrown_by == Some(raise))
        };
        self.awaited(raise).take_while(is_thrown)
    }
}
