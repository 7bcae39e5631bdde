//! All that is worked out once about a run, so that no stop's picture has to go through it again.

use std::collections::HashMap;

use super::ancestry::Ancestry;
use super::clock::{Clock, NEVER, Tick};
use super::graph::Graph;
use super::lifetimes::{Lifetime, LifetimeCounts, lives};
use super::node::NodeId;
use crate::trace::{FrameId, StepId, Trace};
use crate::view::formatter::RunFormatter;

pub struct RunIndex {
    pub graph: Graph,
    pub clock: Clock,
    pub ancestry: Ancestry,
    pub lives: Vec<Lifetime>,
    pub frames: LifetimeCounts,
    pub closures: LifetimeCounts,
    /// For each frame that more than one extends.
    pub child_frames_by_parent: HashMap<NodeId, ChildFrames>,
    /// The frames of the calls that return, in the order in which they do.
    returns: Vec<(Tick, NodeId)>,
    /// For each step: the outermost child that an evaluation waits for meanwhile.
    outermost: Vec<Option<StepId>>,
}

/// The frames that extend one frame.
pub struct ChildFrames {
    pub counts: LifetimeCounts,
    /// What made them, if that is the same for all.
    pub origin: Option<String>,
}

impl RunIndex {
    pub fn of(trace: &Trace) -> Self {
        let (graph, clock) = (Graph::of(trace), Clock::of(trace));
        let lives = lives(trace, &graph, &clock);
        let returning =
            |frame: FrameId| Some((clock.return_of(trace, trace.body_in(frame)?), frame.number()));
        let mut returns =
            Vec::from_iter(trace.frames.ids().filter_map(returning).filter(|&(tick, _)| tick != NEVER));
        returns.sort_unstable();
        let mut outermost: Vec<Option<StepId>> = Vec::new();
        for step in &trace.steps {
            outermost.push(step.parent.and_then(|parent| outermost[parent.number() - 1]).or(step.awaited_as));
        }
        Self {
            ancestry: Ancestry::of(&graph.ups[..graph.cells.start]),
            frames: LifetimeCounts::of(trace.frames.ids().map(|frame| &lives[frame.number()])),
            closures: LifetimeCounts::of(&lives[graph.closures()]),
            child_frames_by_parent: child_frames_by_parent(trace, &lives),
            graph,
            clock,
            lives,
            returns,
            outermost,
        }
    }

    pub fn is_dead(&self, id: NodeId, tick: Tick) -> bool {
        self.lives[id].end <= tick
    }

    /// How many calls have returned by a stop.
    pub fn returned_by(&self, tick: Tick) -> usize {
        self.returns.partition_point(|&(then, _)| then <= tick)
    }

    /// The frames of the calls that return at a stop, oldest first.
    pub fn returning_at(&self, tick: Tick) -> impl DoubleEndedIterator<Item = NodeId> {
        let earlier = self.returns.partition_point(|&(then, _)| then < tick);
        self.returns[earlier..self.returned_by(tick)].iter().map(|&(_, frame)| frame)
    }

    pub fn is_returning(&self, frame: NodeId, tick: Tick) -> bool {
        self.returns.binary_search(&(tick, frame)).is_ok()
    }

    pub fn outermost_awaited(&self, step: StepId) -> Option<StepId> {
        self.outermost[step.number() - 1]
    }
}

fn child_frames_by_parent(trace: &Trace, lives: &[Lifetime]) -> HashMap<NodeId, ChildFrames> {
    let mut children =
        Vec::from_iter(trace.frames.ids().filter_map(|id| Some((trace.frames.parent(id)?, id))));
    children.sort_unstable();
    let child_frames = |children: &[(FrameId, FrameId)]| {
        let mut origins = children.iter().map(|&(_, child)| RunFormatter::of(trace).origin(child));
        let origin = origins.next().filter(|first| origins.all(|other| other == *first));
        let counts = LifetimeCounts::of(children.iter().map(|(_, child)| &lives[child.number()]));
        (children[0].0.number(), ChildFrames { counts, origin })
    };
    children.chunk_by(|a, b| a.0 == b.0).filter(|children| children.len() > 1).map(child_frames).collect()
}
