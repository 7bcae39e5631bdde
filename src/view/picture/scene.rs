//! What is drawn. A short run has one scene, with all that it ever makes, so that nothing moves from
//! stop to stop. A long one has a scene for each stop, with what is near it and folds for the rest.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::graph::{Graph, Node, NodeId, Row, Sort};
use crate::markup::{count, grouped, shortened};
use crate::trace::Stop;

/// The most frames and closures in the one scene of a short run.
const MOST_IN_ALL: usize = 44;
/// How many of the nearest frames a long run shows, besides those that it must.
const NEAREST_FRAMES: usize = 6;
const MOST_CLOSURES: usize = 8;

#[derive(Clone, Default, PartialEq)]
pub struct Scene {
    /// Each comes after the one that it stands under or beside.
    pub figures: Vec<Figure>,
}

#[derive(Clone, PartialEq)]
pub struct Figure {
    /// For a fold, its oldest frame.
    pub id: NodeId,
    /// Its pointers and its `up` are indices of figures.
    pub node: Node,
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Top,
    Under(usize),
    /// To the right of a figure, level with one of its rows if there is room.
    Beside(usize, usize),
}

/// The one scene of a run, if it is short.
pub fn whole(graph: &Graph) -> Option<Scene> {
    let frames = 0..graph.trace.frames.ids().len();
    (graph.nodes.len() <= MOST_IN_ALL).then(|| {
        let shown = frames.clone().map(|id| (id, graph.nodes[id].clone())).collect();
        assemble(graph, shown, &HashMap::new(), (frames.end..graph.nodes.len()).collect())
    })
}

pub fn around(graph: &Graph, stop: Stop, live: &[NodeId]) -> Scene {
    let trace = graph.trace;
    let frame_count = trace.frames.ids().len();
    let (frames, closures): (Vec<NodeId>, Vec<NodeId>) = live.iter().partition(|&&id| id < frame_count);
    let mut vital: Vec<NodeId> = graph.callee_at(stop).into_iter().collect();
    vital.extend(trace.value_at(stop).iter().flat_map(|value| graph.pointers(value)).take(2));

    let mut kept: HashSet<NodeId> = frames.iter().take(NEAREST_FRAMES).copied().collect();
    kept.extend(trace.search_path(stop).last().map(|found| found.number()));
    kept.extend(vital.iter().filter_map(|&closure| graph.nodes[closure].up));
    // The innermost and the outermost of the evaluations that wait show how a recursion goes.
    let waiting: Vec<NodeId> =
        trace.awaited(trace.subject_of(stop)).map(|child| trace[child].frame.number()).collect();
    kept.extend(waiting.iter().take(2).chain(waiting.last()));
    let (shown, homes) = folded(graph, frames, kept);

    let is_named =
        |id: &NodeId| shown.values().any(|frame| frame.rows.iter().any(|row| row.pointers.contains(id)));
    let named =
        closures.iter().take(200).filter(|id| !vital.contains(id) && is_named(id)).take(MOST_CLOSURES);
    let mut closures: Vec<NodeId> = named.chain(&vital).copied().collect();
    closures.sort_unstable();
    closures.dedup();
    assemble(graph, shown, &homes, closures)
}

/// The frames to keep, and folds for the others. Also gives the fold that each of those is in.
fn folded(
    graph: &Graph,
    mut frames: Vec<NodeId>,
    mut kept: HashSet<NodeId>,
) -> (BTreeMap<NodeId, Node>, HashMap<NodeId, NodeId>) {
    frames.sort_unstable();
    // For each frame, how many of its children lead to one that is kept. Where two do, it is kept too.
    let mut branches = vec![0; graph.nodes.len()];
    for &id in frames.iter().rev() {
        let up = graph.nodes[id].up;
        if branches[id] > 1 || up.is_none() {
            kept.insert(id);
        }
        if let Some(parent) = up.filter(|_| branches[id] > 0 || kept.contains(&id)) {
            branches[parent] += 1;
        }
    }
    // A fold is a stretch of the way from one kept frame to another, or all else that hangs from one.
    let (mut fold_of, mut members) = (vec![None; graph.nodes.len()], BTreeMap::<NodeId, Vec<NodeId>>::new());
    let mut aside = HashMap::new();
    for &id in frames.iter().filter(|id| !kept.contains(id)) {
        let parent = graph.nodes[id].up.unwrap_or(id);
        let first = fold_of[parent]
            .unwrap_or_else(|| if branches[id] > 0 { id } else { *aside.entry(parent).or_insert(id) });
        fold_of[id] = Some(first);
        members.entry(first).or_default().push(id);
    }
    let mut shown: BTreeMap<_, _> = kept.into_iter().map(|id| (id, graph.nodes[id].clone())).collect();
    shown.extend(members.iter().map(|(&first, members)| (first, fold(graph, members))));
    let pointed_at = shown.values().flat_map(|node| node.rows.iter().flat_map(|row| &row.pointers));
    let wanted = shown
        .values()
        .filter_map(|node| node.up)
        .chain(pointed_at.filter_map(|&closure| graph.nodes[closure].up));
    let homes = wanted.filter_map(|id| Some((id, fold_of[id]?))).collect();
    (shown, homes)
}

fn fold(graph: &Graph, members: &[NodeId]) -> Node {
    let (first, last) = (&graph.nodes[members[0]], &graph.nodes[members[members.len() - 1]]);
    let what = match first.subtitle.strip_prefix("call") {
        _ if members.len() == 1 => return first.clone(),
        Some(of) if members.iter().all(|&id| graph.nodes[id].subtitle == first.subtitle) => {
            format!("{} calls{of}", grouped(members.len()))
        }
        _ => count(members.len(), "frame"),
    };
    let title = format!("{} … {}", first.title, last.title);
    Node { sort: Sort::Fold, title, subtitle: String::new(), rows: vec![Row::of(what)], ..first.clone() }
}

/// Puts each frame under its parent, and each closure beside the first frame that names it. A closure
/// that none names stands under its saved frame, and does not repeat a long body.
fn assemble(
    graph: &Graph,
    frames: BTreeMap<NodeId, Node>,
    homes: &HashMap<NodeId, NodeId>,
    closures: Vec<NodeId>,
) -> Scene {
    let frame_count = frames.len();
    let nodes: Vec<(NodeId, Node)> =
        frames.into_iter().chain(closures.into_iter().map(|id| (id, graph.nodes[id].clone()))).collect();
    let indices: HashMap<NodeId, usize> =
        nodes.iter().enumerate().map(|(index, (id, _))| (*id, index)).collect();
    let mut figures: Vec<Figure> = Vec::new();
    for (id, mut node) in nodes {
        node.up = node.up.and_then(|up| indices.get(homes.get(&up).unwrap_or(&up)).copied());
        for row in &mut node.rows {
            let had_pointers = !row.pointers.is_empty();
            row.pointers = row.pointers.iter().filter_map(|id| indices.get(id).copied()).collect();
            if had_pointers && row.pointers.is_empty() && !row.text.contains('<') {
                row.text += " = <proc …>";
            }
        }
        let index = figures.len();
        let holder = figures.iter().enumerate().find_map(|(holder, figure)| {
            Some(Place::Beside(
                holder,
                figure.node.rows.iter().position(|row| row.pointers.contains(&index))?,
            ))
        });
        let place = match (index < frame_count, node.up) {
            (true, up) => up.map_or(Place::Top, Place::Under),
            (false, up) => holder.unwrap_or(Place::Under(up.unwrap_or(0))),
        };
        let is_like = |other: &Figure| other.node.title == node.title && other.node.rows == node.rows;
        if node.sort == Sort::Closure && holder.is_none() && figures.iter().any(is_like) {
            node.rows = vec![Row::of(shortened(
                &Vec::from_iter(node.rows.iter().map(|row| &*row.text)).join(" "),
                13,
            ))];
        }
        figures.push(Figure { id, node, place });
    }
    Scene { figures }
}
