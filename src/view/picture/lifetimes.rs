//! From which stop each thing exists, and from which nothing reaches it.
//!
//! What has become unreachable stays so. One pass over the run therefore answers for every stop: a
//! thing lives as long as the longest-lived thing that points at it, or as long as that pointer does.

use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use super::blocks::Block;
use super::clock::{Clock, NEVER, Tick};
use super::graph::Graph;
use super::node::NodeId;
use crate::syntax::ExprKind;
use crate::trace::{StepId, Stop, Trace};

pub type Lifetime = Range<Tick>;

/// For each cell or array: what it points at, and during which stops.
type CellTargets = Vec<Vec<(NodeId, Lifetime)>>;

/// The lifetime of each node.
pub fn lives(trace: &Trace, graph: &Graph, clock: &Clock) -> Vec<Lifetime> {
    let stored = stored(trace, graph, clock);
    let (births, deaths) = (births(trace, graph, clock, &stored), deaths(trace, graph, clock, &stored));
    births.into_iter().zip(deaths).map(|(birth, death)| birth..death.max(birth)).collect()
}

fn stored(trace: &Trace, graph: &Graph, clock: &Clock) -> CellTargets {
    let history = &trace.history;
    let (mut stored, mut ends) = (vec![vec![]; graph.cells.len()], HashMap::new());
    let mut add = |id: NodeId, location: usize, contents, start| {
        let during = start..ends.insert(location, start).unwrap_or(NEVER);
        let targets = graph.pointers(contents).into_iter().map(|target| (target, during.clone()));
        stored[id - graph.cells.start].extend(targets);
    };
    let samples = |id: NodeId| graph.block(id).map_or(&[][..], |block| &block.samples);
    for (index, write) in history.writes.iter().enumerate().rev() {
        let Some(id) = graph.node_at(write.location) else { continue };
        let before = |end: usize| samples(id).partition_point(|&location| location < end);
        for &location in &samples(id)[before(write.location)..before(write.locations().end)] {
            add(id, location, &write.contents, clock.first_with(index + 1));
        }
    }
    for id in graph.cells.clone() {
        for &location in samples(id) {
            history.initial.get(location).into_iter().for_each(|contents| add(id, location, contents, 0));
        }
    }
    stored
}

fn births(trace: &Trace, graph: &Graph, clock: &Clock, stored: &CellTargets) -> Vec<Tick> {
    let mut births = vec![NEVER; graph.ups.len()];
    let mut exists = |id: NodeId, tick: Tick| births[id] = births[id].min(tick);
    for frame in trace.frames.ids() {
        let tick = trace.frames.first_step(frame).map_or(0, |step| clock.tick(Stop::at(step)));
        exists(frame.number(), tick);
        graph.contents(frame.number()).iter().for_each(|&id| exists(id, tick));
    }
    let is_kept = |block: &Block| trace.history.initial.get(block.locations.start).is_some();
    graph.cells.clone().filter(|&id| graph.block(id).is_some_and(is_kept)).for_each(|id| exists(id, 0));
    for (write, time) in trace.history.writes.iter().zip(1..) {
        graph.node_at(write.location).into_iter().for_each(|id| exists(id, clock.first_with(time)));
    }
    stored.iter().flatten().for_each(|(id, during)| exists(*id, during.start));
    for step in trace.step_ids() {
        if let (ExprKind::Proc(_), Some(value)) = (&trace[step].expr.kind, &trace[step].value) {
            graph.pointers(value).into_iter().for_each(|id| exists(id, clock.tick(Stop::at(step))));
        }
    }
    births
}

fn deaths(trace: &Trace, graph: &Graph, clock: &Clock, stored: &CellTargets) -> Vec<Tick> {
    let mut deaths = rooted_until(trace, graph, clock);
    // The longest-lived come first, so each death is final by the time that it is passed on.
    let mut pending = BinaryHeap::from_iter(deaths.iter().copied().zip(0..).filter(|&(death, _)| death > 0));
    while let Some((death, id)) = pending.pop() {
        if death < deaths[id] {
            continue;
        }
        let always = graph.contents(id).iter().chain(&graph.ups[id]).map(|&target| (target, death));
        let held = id.checked_sub(graph.cells.start).and_then(|cell| stored.get(cell)).into_iter().flatten();
        let awhile = held.filter(|(_, during)| during.start < death);
        for (target, until) in always.chain(awhile.map(|(target, during)| (*target, during.end.min(death)))) {
            if until > deaths[target] {
                deaths[target] = until;
                pending.push((until, target));
            }
        }
    }
    deaths
}

/// For each node: the stop after the last at which an evaluation has it in hand.
fn rooted_until(trace: &Trace, graph: &Graph, clock: &Clock) -> Vec<Tick> {
    let mut roots = Roots { nodes: vec![0; graph.ups.len()], steps: vec![0; trace.steps.len()] };
    roots.add_those_of_each_stop(trace, graph, clock);
    if trace.threads.len() > 1 {
        roots.add_unfinished_threads(trace, graph, clock.stops.len());
    }
    roots.add_waiting_steps(trace, graph);
    roots.nodes
}

/// Until which stop each node is in hand, and each step goes on.
struct Roots {
    nodes: Vec<Tick>,
    steps: Vec<Tick>,
}

impl Roots {
    fn add_those_of_each_stop(&mut self, trace: &Trace, graph: &Graph, clock: &Clock) {
        for (&stop, after) in clock.stops.iter().zip(1..) {
            graph.roots_at(trace, stop).into_iter().for_each(|id| self.nodes[id] = after);
            self.steps[trace.subject_of(stop).number() - 1] = after;
        }
    }

    /// A thread that has not ended when the record does still holds all that it would go on with.
    fn add_unfinished_threads(&mut self, trace: &Trace, graph: &Graph, end: Tick) {
        let has_no_value = |step: StepId| trace[step].value.is_none();
        for thread in trace.threads.iter().filter(|thread| thread.root.is_none_or(has_no_value)) {
            let Some(latest) = thread.latest.or(thread.spawned_by) else { continue };
            // One that has not started has only the procedure that its `spawn` was given.
            let innermost =
                thread.root.and_then(|_| trace.enclosing(latest).find(|&step| has_no_value(step)));
            let children = &trace[innermost.unwrap_or(latest)].children;
            for value in children.iter().filter_map(|&child| trace[child].value.as_ref()) {
                graph.pointers(value).into_iter().for_each(|id| self.nodes[id] = end);
            }
            if let Some(step) = innermost {
                self.nodes[trace[step].frame.number()] = end;
                self.steps[step.number() - 1] = end;
            }
        }
    }

    /// A step lasts as long as its children. Only the last child that it waits for need hold its values.
    fn add_waiting_steps(&mut self, trace: &Trace, graph: &Graph) {
        let mut has_waited = vec![false; trace.steps.len()];
        for child in trace.step_ids().rev() {
            let Some(parent) = trace[child].parent.map(|parent| parent.number() - 1) else { continue };
            let end = self.steps[child.number() - 1];
            self.steps[parent] = self.steps[parent].max(end);
            if !trace[child].is_tail {
                let slots =
                    if std::mem::replace(&mut has_waited[parent], true) { 0 } else { trace[child].slot };
                for id in graph.held_for(trace, child, 0..slots) {
                    self.nodes[id] = self.nodes[id].max(end);
                }
            }
        }
    }
}

/// Counts a group of things at any stop.
#[derive(Default)]
pub struct LifetimeCounts {
    births: Vec<Tick>,
    deaths: Vec<Tick>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct MadeAndDead {
    pub made: usize,
    pub dead: usize,
}

impl LifetimeCounts {
    pub fn of<'l>(lives: impl IntoIterator<Item = &'l Lifetime>) -> Self {
        let (mut births, mut deaths): (Vec<_>, Vec<_>) =
            lives.into_iter().map(|life| (life.start, life.end)).unzip();
        births.sort_unstable();
        deaths.sort_unstable();
        Self { births, deaths }
    }

    pub fn at(&self, tick: Tick) -> MadeAndDead {
        let by_now = |ticks: &[Tick]| ticks.partition_point(|&then| then <= tick);
        MadeAndDead { made: by_now(&self.births), dead: by_now(&self.deaths) }
    }
}

impl MadeAndDead {
    pub fn live(self) -> usize {
        self.made - self.dead
    }
}
