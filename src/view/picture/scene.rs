//! What is drawn. A short run has one scene, with all that it ever makes, so that nothing moves from
//! stop to stop. A long one has a scene for each stop, with what is near it and folds for the rest.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use super::graph::{Graph, Node, NodeId, Row, Sort};
use crate::markup::{count, grouped, shortened};
use crate::syntax::Kind;
use crate::trace::{Stop, Time, Trace};

/// The most boxes in the one scene of a short run, where a cell counts half, and the most writes.
const MOST_IN_ALL: usize = 44;
const MOST_WRITES: usize = 100;
/// How many of the nearest frames a long run shows, besides those that it must.
const NEAREST_FRAMES: usize = 6;
const MOST_CLOSURES: usize = 8;
const MOST_CELLS: usize = 20;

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
pub fn whole(graph: &Graph, trace: &Trace) -> Option<Scene> {
    let (frames, history) = (&trace.frames, &trace.history);
    let boxes = frames.ids().len() + graph.nodes.len() - frames.count() - history.size_at(history.end()) / 2;
    if boxes > MOST_IN_ALL || history.end() > MOST_WRITES {
        return None;
    }
    let numbered = |id: NodeId| (id, graph.nodes[id].clone());
    let mut others = BTreeMap::from_iter((frames.count()..graph.nodes.len()).map(numbered));
    fold_look_ups(graph, trace, &mut others);
    Some(assemble(frames.ids().map(|frame| numbered(frame.number())).collect(), &[], others))
}

/// Each look-up of a `letrec`'s name makes a cell that nothing points at. They share one box.
fn fold_look_ups(graph: &Graph, trace: &Trace, nodes: &mut BTreeMap<NodeId, Node>) {
    let made = trace
        .history
        .writes
        .iter()
        .filter(|write| write.is_new && matches!(trace[write.step].expr.kind, Kind::Var(_)));
    let cells = Vec::from_iter(made.map(|write| graph.cell(trace, write.location)));
    let starts = Vec::from_iter(cells.iter().filter_map(|id| Some(nodes.remove(id)?.rows[0].during.start)));
    let row = |(index, &start): (usize, &Time)| Row {
        during: start..starts.get(index + 1).copied().unwrap_or(Time::MAX),
        ..Row::of(count(index + 1, "letrec look-up"))
    };
    let fold = Node {
        sort: Sort::Cell,
        title: "@…".into(),
        rows: starts.iter().enumerate().map(row).collect(),
        ..Node::default()
    };
    nodes.extend(cells.first().map(|&first| (first, fold)));
}

pub fn around(graph: &Graph, trace: &Trace, stop: Stop, live: &[NodeId]) -> Scene {
    let frame_count = trace.frames.count();
    let frames = Vec::from_iter(live.iter().copied().filter(|&id| id < frame_count));
    let mut vital: Vec<NodeId> = graph.callee_at(trace, stop).into_iter().collect();
    vital.extend(trace.value_at(stop).iter().flat_map(|value| graph.pointers(trace, value)).take(2));
    vital.extend(trace.writes_at(stop).iter().take(2).map(|write| graph.cell(trace, write.location)));

    let mut kept: HashSet<NodeId> = frames.iter().take(NEAREST_FRAMES).copied().collect();
    kept.extend(trace.search_path(stop).last().map(|found| found.number()));
    kept.extend(vital.iter().filter_map(|&closure| graph.nodes[closure].up));
    // The innermost and the outermost of the evaluations that wait show how a recursion goes.
    let waiting: Vec<NodeId> =
        trace.awaited(trace.subject_of(stop)).map(|child| trace[child].frame.number()).collect();
    kept.extend(waiting.iter().take(2).chain(waiting.last()));
    let (shown, homes) = folded(graph, frames, kept);

    // What the newest frames point at comes first, and then what that points at.
    let pointers = |node: &Node| Vec::from_iter(node.rows.iter().flat_map(|row| row.pointers.clone()));
    let mut pending =
        VecDeque::from_iter(vital.iter().copied().chain(shown.values().rev().flat_map(pointers)));
    let (mut others, mut closures, mut cells) = (BTreeMap::new(), MOST_CLOSURES + vital.len(), MOST_CELLS);
    while let Some(id) = pending.pop_front() {
        let node = &graph.nodes[id];
        let room = if node.sort == Sort::Cell { &mut cells } else { &mut closures };
        if *room > 0 && !others.contains_key(&id) {
            *room -= 1;
            let node = match node.row_at(trace.time_at(stop)).filter(|_| node.sort == Sort::Cell) {
                Some(row) => Node {
                    sort: Sort::Cell,
                    title: node.title.clone(),
                    rows: vec![Row { during: 0..Time::MAX, ..row.clone() }],
                    ..Node::default()
                },
                None => node.clone(),
            };
            pending.extend(pointers(&node));
            others.insert(id, node);
        }
    }
    assemble(shown, &homes, others)
}

/// The frames to keep, and folds for the others. Also gives the fold that each of those is in.
fn folded(
    graph: &Graph,
    mut frames: Vec<NodeId>,
    mut kept: HashSet<NodeId>,
) -> (BTreeMap<NodeId, Node>, Vec<Option<NodeId>>) {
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
    (shown, fold_of)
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

/// Puts each frame under its parent, and each other box beside the first that points at it. A closure
/// that none does stands under its saved frame, and does not repeat a long body. `homes` has the
/// fold that a frame is in.
pub fn assemble(
    frames: BTreeMap<NodeId, Node>,
    homes: &[Option<NodeId>],
    mut others: BTreeMap<NodeId, Node>,
) -> Scene {
    let figure = |(id, node)| Figure { id, node, place: Place::Top };
    let mut figures = Vec::from_iter(frames.into_iter().map(figure));
    let mut holder = 0;
    while !others.is_empty() {
        if holder == figures.len() {
            figures.extend(others.pop_first().map(figure));
        }
        for (row, contents) in figures[holder].node.rows.clone().iter().enumerate() {
            let held = contents.pointers.iter().filter_map(|id| others.remove_entry(id));
            figures.extend(held.map(|held| Figure { place: Place::Beside(holder, row), ..figure(held) }));
        }
        holder += 1;
    }

    let indices: HashMap<NodeId, usize> =
        figures.iter().enumerate().map(|(index, figure)| (figure.id, index)).collect();
    let index_of = |id: NodeId| indices.get(&homes.get(id).copied().flatten().unwrap_or(id)).copied();
    for index in 0..figures.len() {
        let (earlier, [Figure { node, place, .. }, ..]) = figures.split_at_mut(index) else { break };
        node.up = node.up.and_then(index_of);
        for row in &mut node.rows {
            let had_pointers = !row.pointers.is_empty();
            row.pointers = row.pointers.iter().filter_map(|&id| index_of(id)).collect();
            if had_pointers && row.pointers.is_empty() && !row.text.contains(['<', '@']) {
                row.text += if row.text.is_empty() { "<…>" } else { " = <proc …>" };
            }
        }
        match (*place, node.sort) {
            (Place::Top, Sort::Frame | Sort::Fold) => {
                *place = node.up.filter(|&up| up < index).map_or(Place::Top, Place::Under)
            }
            _ if index == 0 => {}
            (Place::Top, Sort::Cell) => *place = Place::Beside(0, 0),
            (Place::Top, Sort::Closure) => {
                *place = Place::Under(node.up.unwrap_or(0));
                if earlier.iter().any(|other| other.node.title == node.title && other.node.rows == node.rows)
                {
                    let body = Vec::from_iter(node.rows.iter().map(|row| &*row.text)).join(" ");
                    node.rows = vec![Row::of(shortened(&body, 13))];
                }
            }
            _ => {}
        }
    }
    Scene { figures }
}
