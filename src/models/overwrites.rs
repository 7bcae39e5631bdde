//! Where in a run a thread assigns a variable that another has assigned since it read it. Only there can an
//! update be lost, so a run needs a record only as far as that.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{ControlFlow, Range, RangeInclusive};

use crate::eval::threads::{ThreadEvent, ThreadId};
use crate::eval::{Env, MemoryCharge, Observer, Value};
use crate::syntax::{Exp, ExprKind};

#[derive(Default)]
pub(super) struct OverwriteWatcher {
    /// How many steps had begun at the first such assignment, and at the last.
    pub overwrites: Option<RangeInclusive<usize>>,
    steps: usize,
    running: ThreadId,
    is_at_a_variable: bool,
    /// The threads that are about to assign a constant, which is made from no read.
    assigning_constants: BTreeSet<ThreadId>,
    /// By location.
    readers: Vec<Readers>,
    memory: MemoryCharge,
}

/// The threads that have read a location, and have not assigned it since.
#[derive(Default)]
enum Readers {
    #[default]
    None,
    /// No other thread has touched it since this one read it. That is so for most locations.
    Only(ThreadId),
    Shared(Box<SharedLocation>),
}

struct SharedLocation {
    assignments: usize,
    /// How many assignments there had been at the first of each thread's reads.
    first_reads: BTreeMap<ThreadId, usize>,
}

impl OverwriteWatcher {
    fn access(&mut self, location: usize, is_write: bool) {
        /// About what a map takes itself, and for each entry.
        const MAP_BYTES: usize = 256;
        const ENTRY_BYTES: usize = 32;
        if self.readers.len() <= location {
            self.memory.add((location + 1 - self.readers.len()) * size_of::<Readers>());
            self.readers.resize_with(location + 1, Readers::default);
        }
        let is_constant = is_write && self.assigning_constants.contains(&self.running);
        let (readers, thread) = (&mut self.readers[location], self.running);
        if let Readers::Only(other) = *readers
            && other != thread
        {
            self.memory.add(MAP_BYTES + ENTRY_BYTES);
            *readers =
                Readers::Shared(SharedLocation { assignments: 0, first_reads: [(other, 0)].into() }.into());
        }
        let Readers::Shared(shared) = readers else {
            *readers = if is_write { Readers::None } else { Readers::Only(thread) };
            return;
        };
        let before = shared.first_reads.len();
        if is_write {
            if shared.first_reads.remove(&thread).is_some_and(|seen| seen < shared.assignments)
                && !is_constant
            {
                let first = self.overwrites.as_ref().map_or(self.steps, |steps| *steps.start());
                self.overwrites = Some(first..=self.steps);
            }
            shared.assignments += 1;
        } else {
            shared.first_reads.entry(thread).or_insert(shared.assignments);
        }
        self.memory.resize(before * ENTRY_BYTES, shared.first_reads.len() * ENTRY_BYTES);
    }
}

impl Observer for OverwriteWatcher {
    fn begin(&mut self, expr: &Exp, _: &Env, _: bool) -> ControlFlow<()> {
        self.steps += 1;
        self.is_at_a_variable = matches!(expr.kind, ExprKind::Var(_));
        if matches!(&expr.kind, ExprKind::Set { rhs, .. } if matches!(rhs.kind, ExprKind::Const(_))) {
            self.assigning_constants.insert(self.running);
        }
        ControlFlow::Continue(())
    }

    fn found(&mut self, frame: &Env, position: usize) {
        if self.is_at_a_variable
            && frame.group().is_none()
            && let Value::Ref(location) = frame.value(position)
        {
            self.access(location, false);
        }
    }

    fn write(&mut self, Range { start: location, .. }: Range<usize>, _: &Value) {
        if location < self.readers.len() {
            self.access(location, true);
        }
        self.assigning_constants.remove(&self.running);
    }

    fn on_event(&mut self, event: ThreadEvent) {
        if let ThreadEvent::Runs(thread) = event {
            self.running = thread;
        }
    }

    fn end(&mut self, _: &Value) {}

    fn pass(&mut self, _: &Value) {}

    fn print(&mut self, _: &Value) {}

    fn raise(&mut self) {}

    fn discard(&mut self) {}
}
