//! Which frames extend which, answered without walking a long chain.

use std::ops::Range;

use super::node::NodeId;

pub struct Ancestry {
    parents: Vec<Option<NodeId>>,
    /// An ancestor of each frame, 1, 3, 7, 15 or so on above it, as in a skew-binary list.
    jumps: Vec<NodeId>,
    pub depths: Vec<usize>,
    /// The places that each frame and those under it take, in a walk that visits a parent first.
    spans: Vec<Range<usize>>,
}

impl Ancestry {
    /// A frame must come after its parent.
    pub fn of(parents: &[Option<NodeId>]) -> Self {
        let count = parents.len();
        let mut sizes = vec![1; count];
        for (id, parent) in parents.iter().enumerate().rev() {
            parent.iter().for_each(|&parent| sizes[parent] += sizes[id]);
        }
        let (mut jumps, mut depths, mut spans) = (Vec::from_iter(0..count), vec![0; count], Vec::new());
        // The next free place under each frame, and last, that for a frame with no parent.
        let mut free = vec![0; count + 1];
        for (id, &parent) in parents.iter().enumerate() {
            let start = free[parent.unwrap_or(count)];
            (free[parent.unwrap_or(count)], free[id]) = (start + sizes[id], start + 1);
            spans.push(start..start + sizes[id]);
            if let Some(parent) = parent {
                let (near, far) = (jumps[parent], jumps[jumps[parent]]);
                let is_even = depths[parent] - depths[near] == depths[near] - depths[far];
                (depths[id], jumps[id]) = (depths[parent] + 1, if is_even { far } else { parent });
            }
        }
        Self { parents: parents.into(), jumps, depths, spans }
    }

    /// Whether a frame is part of another's environment.
    pub fn encloses(&self, outer: NodeId, inner: NodeId) -> bool {
        self.spans[outer].contains(&self.spans[inner].start)
    }

    /// Goes up from a frame for as long as a test holds, which must fail of all above one that fails it.
    pub fn climb(&self, mut id: NodeId, holds: impl Fn(NodeId) -> bool) -> NodeId {
        while let Some(parent) = self.parents[id].filter(|&parent| holds(parent)) {
            id = if holds(self.jumps[id]) { self.jumps[id] } else { parent };
        }
        id
    }

    /// Some frames, their roots, and those where their ways up meet. Each comes with the nearest of
    /// them above it.
    pub fn skeleton(&self, frames: &[NodeId]) -> Vec<(NodeId, Option<NodeId>)> {
        let in_order = |mut frames: Vec<NodeId>| {
            frames.sort_unstable_by_key(|&id| self.spans[id].start);
            frames.dedup();
            frames
        };
        let meeting = |first: NodeId, second: NodeId| {
            self.parents[self.climb(second, |above| !self.encloses(above, first))]
        };
        let frames = in_order(frames.iter().flat_map(|&id| [id, self.climb(id, |_| true)]).collect());
        let meetings = frames.windows(2).filter_map(|pair| meeting(pair[0], pair[1]));
        let all = in_order(meetings.chain(frames.iter().copied()).collect());
        let above = |index: usize| meeting(all[index.checked_sub(1)?], all[index]);
        (0..all.len()).map(|index| (all[index], above(index))).collect()
    }
}
