//! Some frames of a large tree, with boxes that stand for the frames between and beside them.

use super::clock::Tick;
use super::lifetimes::MadeAndDead;
use super::node::{Node, NodeId, NodeKind, NodeRow};
use super::wording::Wording;
use crate::markup::{count, grouped};

/// The boxes of frames and of folds, each after its parent.
pub struct Folded {
    pub nodes: Vec<Node>,
    /// The frames that they stand for.
    pub count: MadeAndDead,
}

impl Folded {
    /// A fold is the way from one kept frame up to the next, or the other reachable frames that extend
    /// one. A bare scene has none of the second kind, and folds even a way of one frame.
    pub fn around(kept: &[NodeId], wording: Wording, tick: Tick, is_bare: bool) -> Self {
        let (run_index, ancestry) = (wording.run_index, &wording.run_index.ancestry);
        let (skeleton, is_dead) = (ancestry.skeleton(kept), |id| run_index.is_dead(id, tick));
        let (mut nodes, mut all) = (Vec::new(), MadeAndDead::default());
        // Each way down from a kept frame, as that frame and the first on the way.
        let mut ways = Vec::new();
        for &(id, above) in &skeleton {
            nodes.push((id, wording.node(id)));
            let oldest = ancestry.climb(id, |up| above.is_none_or(|above| up > above));
            let length = |top: NodeId| ancestry.depths[id] - ancestry.depths[top] + 1;
            all.made += length(oldest);
            all.dead +=
                if is_dead(id) { length(ancestry.climb(id, |up| up >= oldest && is_dead(up))) } else { 0 };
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
                    let node = fold(title, count(length(oldest) - 1, "frame"), above);
                    nodes.push((oldest, Node { id: Some(newest), ..node }));
                }
                None => {}
            }
        }
        for (id, child_frames) in
            skeleton.iter().filter_map(|(id, _)| Some((*id, run_index.child_frames_by_parent.get(id)?)))
        {
            let drawn = || ways.iter().filter(|&&(above, first)| above == id && !is_dead(first));
            let more = child_frames.counts.at(tick).live() - drawn().count();
            if !is_bare && more > 1 {
                let what = child_frames.origin.as_ref().and_then(|origin| origin.strip_prefix("call"));
                let what = what.map_or("frames".into(), |of| format!("calls{of}"));
                let place = drawn().map(|&(_, first)| first).min().unwrap_or(id);
                nodes.push((place, fold(format!("{} more", grouped(more)), what, Some(id))));
                all.made += more;
            }
        }
        nodes.sort_by_key(|&(place, _)| place);
        Self { nodes: nodes.into_iter().map(|(_, node)| node).collect(), count: all }
    }
}

fn fold(title: String, what: String, up: Option<NodeId>) -> Node {
    Node { kind: NodeKind::Fold, title, rows: vec![NodeRow::of(what)], up, ..Node::default() }
}
