//! One scene for all the stops of a short run, with all that it ever makes, so that nothing moves.

use super::clock::{NEVER, Tick};
use super::fit::Fit;
use super::geometry::Room;
use super::node::{Node, NodeId, Row, Sort};
use super::run_index::Survey;
use super::scene::Scene;
use super::wording::{Detail, Wording};
use crate::markup::count;
use crate::syntax::Kind;
use crate::trace::{FrameId, Trace};

/// No room holds more boxes than these, nor is a run with more writes a short one.
const MOST_BOXES: usize = 80;
const MOST_WRITES: usize = 100;

/// There is none if it could not be read in the room.
pub fn fit(trace: &Trace, survey: &Survey, room: Room) -> Option<Fit> {
    let others = || survey.graph.cells.start..survey.graph.ups.len();
    let is_short =
        trace.frames.ids().len() + others().len() <= MOST_BOXES && trace.history.end() <= MOST_WRITES;
    let details = [Detail::FULL, Detail::LOW, Detail::NARROW, Detail::BRIEF];
    let scene = move |detail| {
        let (wording, look_ups) = (Wording { trace, survey, detail, only: None }, look_ups(trace, survey));
        let frames = trace.frames.ids().map(FrameId::number).map(|id| wording.node(id));
        let others = others().filter(|id| !look_ups.contains(id)).map(|id| wording.node(id));
        Scene::of(frames.collect(), others.chain(shared_cell(survey, &look_ups)).collect()).without_repeats()
    };
    let offers = details.into_iter().filter(|_| is_short).map(|detail| (detail.worth, move || scene(detail)));
    Fit::best(offers, room).filter(|fit| fit.is_legible)
}

/// Each look-up of a `letrec`'s name makes a cell that nothing points at.
fn look_ups(trace: &Trace, survey: &Survey) -> Vec<NodeId> {
    let writes = trace.history.writes.iter();
    let made = writes.filter(|write| write.is_new && matches!(trace[write.step].expr.kind, Kind::Var(_)));
    let is_bound =
        |cell: &NodeId| (0..survey.graph.cells.start).any(|id| survey.graph.contents(id).contains(cell));
    made.map(|write| survey.graph.cell(trace, write.location)).filter(|cell| !is_bound(cell)).collect()
}

/// One box for those cells, which counts them.
fn shared_cell(survey: &Survey, cells: &[NodeId]) -> Option<Node> {
    let start = |index: usize| -> Tick { cells.get(index).map_or(NEVER, |&cell| survey.lives[cell].start) };
    let row =
        |index| Row { during: start(index)..start(index + 1), ..Row::of(count(index + 1, "letrec look-up")) };
    let rows = Vec::from_iter((0..cells.len()).map(row));
    (!rows.is_empty()).then(|| Node {
        sort: Sort::Cell,
        title: "@…".into(),
        rows,
        born: start(0),
        ..Node::default()
    })
}
