//! Where values come from, in a run whose variables name locations: which write each read saw, and
//! which reads each write was worked out from.

use std::collections::BinaryHeap;

use super::ids::StepId;
use super::record::Trace;
use crate::syntax::{Action, ExprKind, NewFrame};

/// A thread reads a variable, another assigns it, and the first then assigns it a value that it made from
/// what it read.
pub struct LostUpdate {
    pub stale_read: StepId,
    /// The other thread's `set`.
    pub lost: StepId,
}

impl Trace {
    /// The location that a variable reads, or that a `set` writes. A `letrec`'s names have none that lasts.
    pub fn location_of(&self, step: StepId) -> Option<usize> {
        let (frame, position) = self[step].found.as_ref()?;
        frame.value(*position).own_locations().next()
    }

    /// The index of the write whose contents a variable found, unless they are from before the run.
    pub fn write_seen_by(&self, read: StepId) -> Option<usize> {
        self.history.last_write(self.location_of(read)?, self[read].began)
    }

    /// The step whose value a write stored: a right-hand side, or an operand.
    pub fn source_of(&self, write: usize) -> Option<StepId> {
        let writer = &self[self.history.writes[write].step];
        let position = writer.writes.binary_search(&write).ok()?;
        let evaluation = writer.expr.evaluation();
        let source = match evaluation.frame {
            Some(NewFrame::Arguments) => writer.children.get(position + 1),
            Some(NewFrame::Operands(_) | NewFrame::EachBinding(_)) => {
                writer.children.get(position).or(writer.children.first()).filter(|&&rhs| !self[rhs].is_tail)
            }
            Some(NewFrame::Procedures(_) | NewFrame::RaisedValue(_)) => None,
            None => writer.children.first().filter(|_| evaluation.action == Action::Assign),
        };
        source.copied()
    }

    /// The steps whose values decide that of a step, but for what a variable finds in the store.
    pub fn inputs_of(&self, step: StepId) -> &[StepId] {
        let children = &self[step].children[..];
        match self[step].expr.evaluation().action {
            // A body finds the values that are bound for it through its variables.
            Action::EnterTail | Action::Call => &children[children.len().saturating_sub(1)..],
            Action::Assign => &[],
            Action::Immediate | Action::Compute | Action::Choose | Action::Catch | Action::Raise => children,
        }
    }

    pub fn update_lost_by(&self, set: StepId) -> Option<LostUpdate> {
        const STEPS_SEARCHED: usize = 200;
        let &write =
            self[set].writes.last().filter(|_| self[set].expr.evaluation().action == Action::Assign)?;
        let location = self.location_of(set)?;
        let replaced = self.history.last_write(location, write)?;
        let (lost, thread) = (self.history.writes[replaced].step, self[set].thread);
        if self[lost].thread == thread || self.history.writes[replaced].is_new {
            return None;
        }
        // A read that the thread has followed with a `set` of its own was for that one.
        let is_unanswered = |read: StepId| {
            let earlier =
                std::iter::successors(Some(replaced), |&later| self.history.last_write(location, later));
            let mut since = earlier.take_while(|&other| other >= self[read].began);
            since.all(|other| self[self.history.writes[other].step].thread != thread)
        };
        // The latest steps are searched first, so a read that saw the other thread's value is met in time.
        // Each comes with whether its value has stayed in this thread all the way.
        let (mut pending, mut stale_read) = (BinaryHeap::from([(self.source_of(write)?, true)]), None);
        for _ in 0..STEPS_SEARCHED {
            let Some((step, has_stayed)) = pending.pop() else { break };
            let has_stayed = has_stayed && self[step].thread == thread;
            match self[step].expr.kind {
                ExprKind::Var(_) if self.location_of(step) != Some(location) => {
                    let source = self.write_seen_by(step).and_then(|seen| self.source_of(seen));
                    pending.extend(source.map(|source| (source, has_stayed)))
                }
                ExprKind::Var(_) if self.write_seen_by(step) == Some(replaced) => return None,
                ExprKind::Var(_) => stale_read = stale_read.or(has_stayed.then_some(step)),
                _ => pending.extend(self.inputs_of(step).iter().map(|&input| (input, has_stayed))),
            }
        }
        stale_read.filter(|&read| is_unanswered(read)).map(|stale_read| LostUpdate { stale_read, lost })
    }
}
