//! An update that another thread's assignment could cut into, though in this run none did.
//!
//! One event *happens before* another if a chain leads from it to the other: within a thread, from a `spawn`
//! to its thread, from a `signal` to the next `wait`, or from the setting of a flag to a read of it. No switch
//! of threads can swap two such events. Vector clocks keep track of that order.

use std::collections::{BTreeMap, HashMap};

use crate::eval::threads::{Pause, ThreadEvent, ThreadId};
use crate::syntax::{Exp, ExprKind};
use crate::trace::{Event, StepId, Trace};

/// A read, and the `set` that is made from it, with no `yield()` between the two.
pub struct UnguardedUpdate {
    pub read: Exp,
    pub set: Exp,
}

/// For each thread, the index of its latest event that happens before some moment.
#[derive(Clone, Default)]
struct VectorClock(BTreeMap<ThreadId, usize>);

impl VectorClock {
    fn join(&mut self, other: &Self) {
        for (&thread, &event) in &other.0 {
            self.0.entry(thread).and_modify(|own| *own = event.max(*own)).or_insert(event);
        }
    }

    fn is_after(&self, thread: ThreadId, event: usize) -> bool {
        self.0.get(&thread).is_some_and(|&known| known >= event)
    }
}

/// A `set`, with the index of its event. It has a read if a `yield()` could be added between the two.
#[derive(Clone, Copy)]
struct Assignment {
    set: StepId,
    event: usize,
    read: Option<StepId>,
}

pub(super) fn unguarded_update(trace: &Trace) -> Option<UnguardedUpdate> {
    let mut clocks = vec![VectorClock::default(); trace.threads.len()];
    let mut last_yields = vec![0; trace.threads.len()];
    // By the location of a mutex or a flag: the clock of the thread that last opened it or set it.
    let mut published = HashMap::<usize, VectorClock>::new();
    // By location: the latest assignment of each thread.
    let mut assignments = HashMap::<usize, BTreeMap<ThreadId, Assignment>>::new();
    for (index, (thread, event)) in trace.events_by_thread().enumerate() {
        let clock = &mut clocks[thread.0];
        clock.0.insert(thread, index);
        let (step, location) = match *event {
            Event::End(step) if let Some(location) = trace.location_of(step) => (step, location),
            Event::Thread(event, _) => {
                match event {
                    ThreadEvent::Spawns(other) | ThreadEvent::Wakes(_, other) => {
                        let own = clock.clone();
                        clocks[other.0].join(&own);
                    }
                    ThreadEvent::Opens(mutex) => drop(published.insert(mutex, clock.clone())),
                    ThreadEvent::Closes(mutex) => {
                        published.get(&mutex).into_iter().for_each(|other| clock.join(other))
                    }
                    ThreadEvent::Pauses(Pause::Yields) => last_yields[thread.0] = index,
                    ThreadEvent::Pauses(_) | ThreadEvent::Runs(_) => {}
                }
                continue;
            }
            _ => continue,
        };
        if !matches!(trace[step].expr.kind, ExprKind::Set { .. }) {
            published.get(&location).into_iter().for_each(|other| clock.join(other));
            continue;
        }
        // A flag is set to a value that is not made from its own.
        let read = trace.read_behind(step);
        match read {
            None => published.insert(location, clock.clone()),
            Some(_) => published.remove(&location),
        };
        let read = read.filter(|&read| trace[read].first_event > last_yields[thread.0]);
        let (own, others) =
            (Assignment { set: step, event: index, read }, assignments.entry(location).or_default());
        let unordered = others.iter().filter(|&(&other, earlier)| !clock.is_after(other, earlier.event));
        let mut pairs = unordered.flat_map(|(_, &earlier)| [earlier, own]);
        if let Some((read, set)) = pairs.find_map(|Assignment { read, set, .. }| Some((read?, set))) {
            return Some(UnguardedUpdate { read: trace[read].expr.clone(), set: trace[set].expr.clone() });
        }
        others.insert(thread, own);
    }
    None
}
