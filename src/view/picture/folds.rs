//! Some frames of a large tree, with boxes that stand for the frames between and beside them.

use super::clock::Tick;
use super::lifetimes::MadeAndDead;
use super::node::{Node, NodeId, NodeKind, NodeRow};
use super::run_index::RunIndex;
use super::wording::Wording;
use crate::markup::{count, grouped};

/// The boxes of frames and of folds, each after its parent.
pub struct Folded {
    pub nodes: Vec<Node>,
    /// The chains of frames that they stand for, each as its newest and its oldest.
    chains: Vec<(NodeId, NodeId)>,
    /// How many other frames they stand for, all reachable.
    siblings: usize,
}

impl Folded {
    /// A fold is the way from one kept frame up to the next, or the other reachable frames that extend
    /// one. A bare scene has none of the second kind, and folds even a way of one frame. Nor has a scene
    /// for several stops, in which their number could change.
    pub fn around(kept: &[NodeId], wording: Wording, is_bare: bool) -> Self {
        let (run_index, ancestry, tick) = (wording.run_index, &wording.run_index.ancestry, wording.first);
        let (skeleton, is_dead) = (ancestry.skeleton(kept), |id| run_index.is_dead(id, tick));
        let (mut nodes, mut chains, mut siblings) = (Vec::new(), Vec::new(), 0);
        // Each way down from a kept frame, as that frame and the first on the way.
        let mut ways = Vec::new();
        for &(id, above) in &skeleton {
            nodes.push((id, wording.node(id)));
            let oldest = ancestry.climb(id, |up| above.is_none_or(|above| up > above));
            chains.push((id, oldest));
            ways.extend(above.map(|above| (above, oldest)));
            match run_index.graph.ups[id].filter(|_| oldest != id) {
                Some(newest) if newest == oldest && !is_bare => nodes.push((oldest, wording.node(oldest))),
                Some(newest) => {
                    let name = |id| {
                        wording.trace.frames.numbered(id).map_or(String::new(), |frame| frame.to_string())
                    };
                    let title = if newest == oldest {
                        name(oldest)
                    } else {
                        format!("{} … {}", name(oldest), name(newest))
                    };
                    let node =
                        fold(title, count(ancestry.depths[id] - ancestry.depths[oldest], "frame"), above);
                    nodes.push((oldest, Node { id: Some(newest), ..node }));
                }
                None => {}
            }
        }
        let parents = skeleton.iter().filter(|_| !is_bare && wording.first == wording.last);
        for (id, child_frames) in
            parents.filter_map(|(id, _)| Some((*id, run_index.child_frames_by_parent.get(id)?)))
        {
            let drawn = || ways.iter().filter(|&&(above, first)| above == id && !is_dead(first));
            let more = child_frames.counts.at(tick).live() - drawn().count();
            if more > 1 {
                let what = child_frames.origin.as_ref().and_then(|origin| origin.strip_prefix("call"));
                let what = what.map_or("frames".into(), |of| format!("calls{of}"));
                let place = drawn().map(|&(_, first)| first).min().unwrap_or(id);
                nodes.push((place, fold(format!("{} more", grouped(more)), what, Some(id))));
                siblings += more;
            }
        }
        nodes.sort_by_key(|&(place, _)| place);
        Self { nodes: nodes.into_iter().map(|(_, node)| node).collect(), chains, siblings }
    }

    /// The frames that the boxes stand for at a stop.
    pub fn count_at(&self, run_index: &RunIndex, tick: Tick) -> MadeAndDead {
        let ancestry = &run_index.ancestry;
        // Those that are not yet made, or no longer reached, are at the new end of their chain.
        let count = |holds: &dyn Fn(NodeId) -> bool| -> usize {
            let length = |&(newest, oldest): &(NodeId, NodeId)| {
                let top = ancestry.climb(newest, |up| up >= oldest && holds(up));
                ancestry.depths[newest] - ancestry.depths[top] + 1
            };
            self.chains.iter().filter(|&&(newest, _)| holds(newest)).map(length).sum()
        };
        MadeAndDead {
            made: self.siblings + count(&|_| true) - count(&|id| tick < run_index.lives[id].start),
            dead: count(&|id| run_index.is_dead(id, tick)),
        }
    }
}

fn fold(title: String, what: String, up: Option<NodeId>) -> Node {
    Node { kind: NodeKind::Fold, title, rows: vec![NodeRow::of(what)], up, ..Node::default() }
}
