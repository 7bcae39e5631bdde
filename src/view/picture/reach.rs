//! What is in use at one stop, found by following pointers from it.

use super::clock::Clock;
use super::graph::Graph;
use super::lifetimes::lives;
use super::node::NodeId;
use crate::trace::{Stop, Trace};

impl Graph {
    /// What the rest of the run could still use, and the closures being applied, nearest to the stop first.
    pub fn live_at(&self, trace: &Trace, stop: Stop) -> Vec<NodeId> {
        let mut pending = self.roots_at(trace, stop);
        for child in trace.awaited(trace.subject_of(stop)) {
            pending.extend(self.held_for(trace, child, 0..trace[child].slot));
        }
        // What the other threads hold is known only from the whole run.
        if trace.threads.len() > 1 {
            let clock = Clock::of(trace);
            let (tick, lives) = (clock.tick(stop), lives(trace, self, &clock));
            pending.extend((0..lives.len()).filter(|&id| lives[id].contains(&tick)));
        }
        pending.reverse();
        let (mut is_live, mut live) = (vec![false; self.ups.len()], Vec::new());
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_live[id], true) {
                live.push(id);
                pending.extend(self.stored(trace, id, trace.time_at(stop)).flatten());
                pending.extend(self.contents(id).iter().rev().chain(&self.ups[id]));
            }
        }
        live
    }
}
