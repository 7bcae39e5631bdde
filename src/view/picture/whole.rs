//! One scene for all the stops of a short run, with all that it ever makes, so that nothing moves.

use super::clock::{NEVER, Tick};
use super::fit::Fit;
use super::geometry::Viewport;
use super::node::{Node, NodeId, NodeKind, NodeRow};
use super::run_index::RunIndex;
use super::scene::Scene;
use super::wording::{Detail, Wording};
use crate::markup::count;
use crate::syntax::ExprKind;
use crate::trace::{FrameId, Trace};

/// No viewport holds more boxes than these, nor is a run with more writes a short one.
const MOST_BOXES: usize = 80;
const MOST_WRITES: usize = 100;

/// There is none if it could not be read in the viewport.
pub fn fit(trace: &Trace, run_index: &RunIndex, viewport: Viewport) -> Option<Fit> {
    let others = || run_index.graph.cells.start..run_index.graph.ups.len();
    let is_short = trace.frames.ids().take(MOST_BOXES + 1).count() + others().len() <= MOST_BOXES
        && trace.history.end() <= MOST_WRITES;
    let details = [Detail::FULL, Detail::LOW, Detail::NARROW, Detail::BRIEF];
    let scene = move |detail| {
        let wording = Wording { trace, run_index, detail, first: 0, last: run_index.clock.stops.len() - 1 };
        let look_ups = look_ups(trace, run_index);
        let frames = Vec::from_iter(trace.frames.ids().map(FrameId::number).map(|id| wording.node(id)));
        let others = others().filter(|id| !look_ups.contains(id)).map(|id| wording.node_beside(&frames, id));
        let others = others.chain(shared_cell(run_index, &look_ups)).collect();
        Scene::of(frames, others).without_repeats()
    };
    let offers = details.into_iter().filter(|_| is_short).map(|detail| (detail.worth, move || scene(detail)));
    Fit::best(offers, viewport).filter(|fit| fit.is_legible)
}

/// Each look-up of a `letrec`'s name makes a cell that nothing points at.
fn look_ups(trace: &Trace, run_index: &RunIndex) -> Vec<NodeId> {
    let writes = trace.history.writes.iter();
    let made = writes.filter(|write| write.is_new && matches!(trace[write.step].expr.kind, ExprKind::Var(_)));
    let is_bound = |cell: &NodeId| {
        (0..run_index.graph.cells.start).any(|id| run_index.graph.contents(id).contains(cell))
    };
    made.filter_map(|write| run_index.graph.node_at(write.location)).filter(|cell| !is_bound(cell)).collect()
}

/// One box for those cells, which counts them.
fn shared_cell(run_index: &RunIndex, cells: &[NodeId]) -> Option<Node> {
    let start =
        |index: usize| -> Tick { cells.get(index).map_or(NEVER, |&cell| run_index.lives[cell].start) };
    let row = |index| NodeRow {
        during: start(index)..start(index + 1),
        ..NodeRow::of(count(index + 1, "letrec look-up"))
    };
    let rows = Vec::from_iter((0..cells.len()).map(row));
    (!rows.is_empty()).then(|| Node {
        kind: NodeKind::Cell,
        title: "@…".into(),
        rows,
        born: start(0),
        ..Node::default()
    })
}
