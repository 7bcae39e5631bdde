//! Scenes for one stop, or for a few in a row, where the whole run does not fit: what is near those stops,
//! folds for the frames between, and a note that counts all else.

use std::collections::{HashSet, VecDeque};
use std::iter::successors;
use std::ops::RangeInclusive;

use super::clock::{NEVER, Tick};
use super::fit::Fit;
use super::folds::Folded;
use super::geometry::Viewport;
use super::lifetimes::MadeAndDead;
use super::node::{Node, NodeId, NodeKind, NodeRow};
use super::run_index::RunIndex;
use super::scene::Scene;
use super::wording::{Detail, MOST_ROWS, Wording};
use crate::eval::Value;
use crate::markup::count;
use crate::syntax::ExprKind;
use crate::trace::{FrameId, StepId, Stop, Time, Trace};

/// With up to this many frames in use, a scene tries to show them all. With more, only a few.
const ALL_FRAMES: usize = 20;
const FEW_FRAMES: usize = 6;

/// How many frames, closures and cells a scene may have besides those that it must.
#[derive(Clone, Copy)]
struct SceneBudget {
    frames: usize,
    closures: usize,
    cells: usize,
}

const MOST_CLOSURES: usize = 8;
/// A closure that has no box is written in its binding. A picture is then worth this much of one with boxes.
const WORTH_OF_WRITTEN: f32 = 0.88;
/// Frames and cells are left out only where nothing else makes a picture legible, and then by these steps.
const FRAMES_AND_CELLS: [(usize, usize); 8] =
    [(ALL_FRAMES, 20), (12, 14), (9, 10), (7, 8), (6, 7), (3, 4), (0, 3), (0, 0)];

/// All that the scenes of a stop depend on, so stops with one focus have one picture.
#[derive(PartialEq)]
pub struct Focus {
    required_frames: Vec<NodeId>,
    required_others: Vec<NodeId>,
    /// The frames worth showing, the most so first.
    wanted: Vec<NodeId>,
    frames: MadeAndDead,
    closures: usize,
    returned: usize,
    time: Time,
}

impl Focus {
    pub fn at(trace: &Trace, run_index: &RunIndex, stop: Stop) -> Self {
        let (tick, time) = (run_index.clock.tick(stop), trace.time_at(stop));
        let frames = run_index.frames.at(tick);
        let most = if frames.live() <= ALL_FRAMES { ALL_FRAMES } else { FEW_FRAMES };
        let required_others = closures_and_cells_in_use(trace, run_index, stop);
        Self {
            required_frames: frames_in_use(trace, run_index, stop, &required_others),
            required_others,
            wanted: frames_from(trace, run_index, time, nodes_near(trace, run_index, stop, most), most),
            frames,
            closures: run_index.closures.at(tick).made,
            returned: run_index.returned_by(tick),
            time,
        }
    }

    /// What the first of some stops wants, and all that any of them requires.
    pub fn during(trace: &Trace, run_index: &RunIndex, ticks: RangeInclusive<Tick>) -> Self {
        let at = |tick: Tick| Self::at(trace, run_index, run_index.clock.stops[tick]);
        let (mut all, later) = (at(*ticks.start()), ticks.start() + 1..=*ticks.end());
        for focus in later.clone().map(at) {
            all.required_frames.extend(focus.required_frames);
            all.required_others.extend(focus.required_others);
        }
        // A fold is drawn from the first stop on, so it may hold no frame that is made later.
        let frames = trace.frames.ids().map(FrameId::number);
        all.required_frames.extend(frames.filter(|&id| later.contains(&run_index.lives[id].start)));
        all
    }

    /// The fullest scene that can be read in a viewport, or else the barest.
    pub fn fit(
        &self,
        trace: &Trace,
        run_index: &RunIndex,
        ticks: RangeInclusive<Tick>,
        viewport: Viewport,
    ) -> Fit {
        let (first, last) = ticks.into_inner();
        let styles = [
            (Detail::FULL, MOST_CLOSURES),
            (Detail::NARROW, MOST_CLOSURES),
            (Detail::NARROW, 0),
            (Detail::BRIEF, 0),
        ];
        let mut fit = None;
        for (frames, cells) in FRAMES_AND_CELLS {
            let offers = styles.into_iter().filter(|&(_, closures)| closures == 0 || frames == ALL_FRAMES);
            let offers = offers.map(|(detail, closures)| {
                let wording = Wording { trace, run_index, detail, first, last };
                let worth = detail.worth * if closures == 0 { WORTH_OF_WRITTEN } else { 1.0 };
                (worth, move || self.scene(wording, SceneBudget { frames, closures, cells }))
            });
            fit = Fit::best(offers, viewport);
            if fit.as_ref().is_some_and(|fit| fit.is_legible) {
                break;
            }
        }
        fit.expect("every stop has a scene")
    }

    fn scene(&self, wording: Wording, budget: SceneBudget) -> Scene {
        let kept =
            Vec::from_iter(self.wanted.iter().take(budget.frames).chain(&self.required_frames).copied());
        let folded = Folded::around(&kept, wording, budget.frames == 0);
        let others = self.others(&folded.nodes, wording, budget);
        let note_at = |tick: Tick| {
            // A scene for one stop also serves for the others that have its focus.
            let during = if wording.first == wording.last { 0..NEVER } else { tick..tick + 1 };
            Some(NodeRow { during, ..NodeRow::of(note(wording, tick, &folded, &others)?) })
        };
        Scene {
            notes: (wording.first..=wording.last).filter_map(note_at).collect(),
            ..Scene::of(folded.nodes, others)
        }
    }

    /// The closures and the cells: what the newest frames point at first, and then what that points at.
    fn others(&self, frames: &[Node], wording: Wording, mut left: SceneBudget) -> Vec<Node> {
        let graph = &wording.run_index.graph;
        let is_drawn = |id| frames.iter().any(|frame| frame.kind == NodeKind::Frame && frame.id == Some(id));
        // Several stops may use many closures, so a scene for them can leave even those without boxes.
        let boxes_closures = left.closures > 0 || wording.first == wording.last;
        let mut pending = VecDeque::from(self.required_others.clone());
        pending.extend(frames.iter().rev().flat_map(Node::pointers));
        let mut others: Vec<Node> = Vec::new();
        while let Some(id) = pending.pop_front() {
            let places = if graph.cells.contains(&id) { &mut left.cells } else { &mut left.closures };
            let is_required =
                self.required_others.contains(&id) && (boxes_closures || graph.cells.contains(&id));
            let is_welcome = is_required || (*places > 0 && graph.ups[id].is_none_or(is_drawn));
            if is_welcome && others.iter().all(|other| other.id != Some(id)) {
                *places = places.saturating_sub(1);
                others.push(wording.node_beside(frames, id));
                pending.extend(others[others.len() - 1].pointers());
            }
        }
        others.sort_by_key(|other| other.id);
        others
    }
}

/// Counts what has been made by a stop and is in no box.
fn note(
    Wording { trace, run_index, .. }: Wording,
    tick: Tick,
    folded: &Folded,
    others: &[Node],
) -> Option<String> {
    let others = || others.iter().filter(|other| other.born <= tick);
    let rows =
        folded.nodes.iter().filter(|node| node.born <= tick).chain(others()).flat_map(|node| &node.rows);
    let written = rows.filter(|row| row.during.contains(&tick)).flat_map(|row| row.pointers.clone());
    let named = HashSet::<NodeId>::from_iter(written.chain(others().filter_map(|other| other.id)));
    let closures = named.iter().filter(|id| run_index.graph.closures().contains(id)).count();
    let cells = others().map(Node::cells).sum::<usize>();
    let (frames, drawn) = (run_index.frames.at(tick), folded.count_at(run_index, tick));
    let missing = [
        (frames.live() - drawn.live(), "reachable frame"),
        (frames.dead - drawn.dead, "unreachable frame"),
        (run_index.closures.at(tick).made.saturating_sub(closures), "closure"),
        (trace.history.size_at(run_index.clock.times[tick]) - cells, "location"),
    ];
    let missing =
        missing.into_iter().filter(|&(number, _)| number > 0).map(|(number, what)| count(number, what));
    Some(Vec::from_iter(missing))
        .filter(|all| !all.is_empty())
        .map(|all| format!("Not drawn: {}", all.join(", ")))
}

/// The closure that is being called, the one that has just been made, and the cells just written or looked up.
fn closures_and_cells_in_use(trace: &Trace, run_index: &RunIndex, stop: Stop) -> Vec<NodeId> {
    let (graph, subject) = (&run_index.graph, &trace[trace.subject_of(stop)]);
    let made = trace.value_at(stop).filter(|_| matches!(subject.expr.kind, ExprKind::Proc(_)));
    let mut nodes = Vec::from_iter(graph.callee_at(trace, stop));
    nodes.extend(made.iter().flat_map(|closure| graph.pointers(closure)));
    nodes.extend(graph.written_at(trace, stop).into_iter().take(MOST_ROWS));
    if let Some((frame, position)) = trace.found_at(stop).and(trace[stop.step].found.as_ref())
        && let Value::Ref(location) = frame.value(*position)
    {
        nodes.extend(graph.node_at(location));
    }
    nodes
}

/// The current frame, the one where a look-up ends, those that some closures saved, and the first and the
/// last of those that return.
fn frames_in_use(trace: &Trace, run_index: &RunIndex, stop: Stop, closures: &[NodeId]) -> Vec<NodeId> {
    let (graph, tick) = (&run_index.graph, run_index.clock.tick(stop));
    let mut frames = vec![trace.frame_at(stop).number()];
    // The top of a tree is always drawn, so a look-up that ends there changes nothing.
    frames
        .extend(trace.found_at(stop).map(|found| found.number()).filter(|&found| graph.ups[found].is_some()));
    frames.extend(closures.iter().filter_map(|&closure| graph.ups[closure]));
    frames.extend(run_index.returning_at(tick).take(1).chain(run_index.returning_at(tick).next_back()));
    frames.sort_unstable();
    frames.dedup();
    frames
}

/// Where the search for frames worth showing starts, the most useful first.
fn nodes_near(trace: &Trace, run_index: &RunIndex, stop: Stop, most: usize) -> Vec<NodeId> {
    let (graph, subject) = (&run_index.graph, trace.subject_of(stop));
    let frame_of = |step: StepId| trace[step].frame.number();
    let current = frame_of(subject);
    let mut waiting =
        Vec::from_iter(trace.awaited(subject).take(4 * most).map(frame_of).filter(|&frame| frame != current));
    waiting.dedup();
    let held = |child| graph.held_for(trace, child, 0..trace[child].slot.min(MOST_ROWS));

    let mut near = Vec::from_iter(successors(Some(current), |&id| graph.ups[id]).take(4));
    // The innermost and the outermost of the evaluations that wait show how a recursion goes.
    near.extend(waiting.iter().take(2));
    near.extend(run_index.outermost_awaited(subject).map(frame_of));
    near.extend(waiting.get(2));
    near.extend(run_index.returning_at(run_index.clock.tick(stop)).take(FEW_FRAMES));
    near.extend(waiting);
    near.extend(graph.roots_at(trace, stop).into_iter().take(MOST_ROWS));
    near.extend(trace.awaited(subject).take(most).flat_map(held));
    near
}

/// The first frames that some things lead to, breadth first. The search is short however large the run.
fn frames_from(
    trace: &Trace,
    run_index: &RunIndex,
    time: Time,
    start: Vec<NodeId>,
    most: usize,
) -> Vec<NodeId> {
    let graph = &run_index.graph;
    let (mut pending, mut seen, mut frames) = (VecDeque::from(start), HashSet::new(), Vec::new());
    while let Some(id) = pending.pop_front().filter(|_| frames.len() < most && seen.len() < 8 * most) {
        if seen.insert(id) {
            frames.extend((id < graph.cells.start).then_some(id));
            pending.extend(graph.ups[id].iter().chain(graph.contents(id).iter().take(MOST_ROWS)));
            pending.extend(graph.stored(trace, id, time).take(MOST_ROWS).flatten());
        }
    }
    frames
}
