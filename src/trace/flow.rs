//! Where values come from, in a run whose variables name locations: which write each read saw, and
//! which reads each write was worked out from.

use std::collections::BinaryHeap;

use super::ids::StepId;
use super::record::Trace;
use crate::syntax::Kind;

/// A `set` whose value was worked out from contents that another thread had since replaced.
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
        match writer.expr.kind {
            Kind::Set { .. } => writer.children.first().copied(),
            Kind::Call { .. } => writer.children.get(position + 1).copied(),
            Kind::Let { .. } | Kind::LetStar { .. } => writer
                .children
                .get(position)
                .or(writer.children.first())
                .copied()
                .filter(|&rhs| !self[rhs].is_tail),
            _ => None,
        }
    }

    /// The steps whose values decide that of a step, but for what a variable finds in the store.
    pub fn inputs_of(&self, step: StepId) -> &[StepId] {
        let children = &self[step].children[..];
        match self[step].expr.kind {
            // A body finds the values that are bound for it through its variables.
            Kind::Let { .. } | Kind::LetStar { .. } | Kind::Call { .. } | Kind::Begin(_) => {
                &children[children.len().saturating_sub(1)..]
            }
            Kind::Set { .. } => &[],
            _ => children,
        }
    }

    pub fn update_lost_by(&self, set: StepId) -> Option<LostUpdate> {
        const STEPS_SEARCHED: usize = 200;
        let &write = self[set].writes.last().filter(|_| matches!(self[set].expr.kind, Kind::Set { .. }))?;
        let location = self.location_of(set)?;
        let replaced = self.history.last_write(location, write)?;
        let lost = self.history.writes[replaced].step;
        if self[lost].thread == self[set].thread || self.history.writes[replaced].is_new {
            return None;
        }
        // The latest steps are searched first, so a read that saw the other thread's value is met in time.
        let (mut pending, mut stale_read) = (BinaryHeap::from_iter(self.source_of(write)), None);
        for _ in 0..STEPS_SEARCHED {
            let Some(step) = pending.pop() else { break };
            match self[step].expr.kind {
                Kind::Var(_) if self.location_of(step) != Some(location) => {
                    pending.extend(self.write_seen_by(step).and_then(|seen| self.source_of(seen)))
                }
                Kind::Var(_) if self.write_seen_by(step) == Some(replaced) => return None,
                Kind::Var(_) => {
                    stale_read =
                        stale_read.or(Some(step).filter(|&read| self[read].thread == self[set].thread))
                }
                _ => pending.extend(self.inputs_of(step)),
            }
        }
        stale_read.map(|stale_read| LostUpdate { stale_read, lost })
    }
}
