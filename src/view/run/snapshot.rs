//! What the text and the DOT of an environment diagram show: the frames and the store at one stop.

use std::collections::HashSet;
use std::iter::successors;
use std::ops::Range;

use crate::eval::{Procedure, Value};
use crate::markup::{Style, Text, count, listed};
use crate::trace::{FrameId, StepId, Stop, Time, Trace};
use crate::view::formatter::RunFormatter;
use crate::view::picture::{ArrayExcerpt, Graph, MAX_CELL_CHARS};

/// A longer array is drawn in part.
const MOST_CELLS_IN_A_ROW: usize = 16;

pub struct Diagram {
    pub step: StepId,
    pub current: FrameId,
    /// Oldest first.
    pub frames: Vec<DiagramFrame>,
    pub omitted: usize,
    pub cells: Vec<DiagramCell>,
    pub arrays: Vec<DiagramArray>,
    /// The locations that are in none of those.
    pub omitted_cells: usize,
}

#[derive(Clone)]
pub struct DiagramCell {
    pub location: usize,
    pub contents: DiagramBinding,
    pub is_reachable: bool,
    pub is_written: bool,
}

#[derive(Clone)]
pub struct DiagramArray {
    pub excerpt: ArrayExcerpt,
    /// Those of the excerpt. Their texts are their contents alone.
    pub cells: Vec<DiagramCell>,
    pub is_reachable: bool,
}

/// What an arrow into the store ends at.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pointee {
    Cell(usize),
    /// The whole array that starts at a location.
    Array(usize),
}

#[derive(Clone)]
pub struct DiagramFrame {
    pub id: FrameId,
    pub parent: Option<FrameId>,
    pub origin: String,
    pub bindings: Vec<DiagramBinding>,
    pub is_reachable: bool,
    /// Whether it is that of a call which a `raise` has left.
    pub is_thrown_away: bool,
}

#[derive(Clone, Default)]
pub struct DiagramBinding {
    pub text: Text,
    /// That of the closure that it is.
    pub body: Option<Text>,
    /// The frames that the closures in its value saved.
    pub saved: Vec<FrameId>,
    pub pointees: Vec<Pointee>,
}

impl DiagramBinding {
    fn new(formatter: &RunFormatter, text: Text, value: &Value) -> Self {
        let body = if let Value::Proc(closure) = value {
            Some(formatter.printer(200).print(&closure.lambda().body))
        } else {
            None
        };
        let pointees = |part: &Value| match part {
            Value::Array(locations) => vec![Pointee::Array(locations.start)],
            _ => part.own_locations().map(Pointee::Cell).collect(),
        };
        Self {
            text,
            body,
            saved: formatter.saved_frames(value),
            pointees: value.parts().flat_map(pointees).collect(),
        }
    }

    fn all_in(formatter: &RunFormatter, frame: FrameId) -> impl Iterator<Item = Self> {
        formatter
            .bindings(frame, " = ")
            .zip(formatter.frames[frame].bindings())
            .map(|(text, (_, value))| Self::new(formatter, text, &value))
    }
}

impl Diagram {
    /// The frames made up to a step. Of too many, it keeps the reachable ones and then the newest.
    pub fn at(trace: &Trace, stop: Stop, most_frames: usize, most_bindings: usize) -> Self {
        let formatter = RunFormatter::of(trace);
        let step = stop.now;
        let graph = Graph::of(trace);
        let live = graph.live_at(trace, stop);
        let reachable: Vec<FrameId> = live.iter().filter_map(|&id| trace.frames.numbered(id)).collect();
        let is_reachable: HashSet<FrameId> = reachable.iter().copied().collect();
        let is_garbage =
            |id: &FrameId| !is_reachable.contains(id) && trace.frames.first_step(*id) <= Some(step);
        let mut ids: Vec<FrameId> =
            reachable.into_iter().chain(trace.frames.ids().rev().filter(is_garbage)).collect();
        let omitted = ids.len().saturating_sub(most_frames);
        ids.truncate(most_frames);
        ids.sort_unstable();
        let frame = |id| {
            let env = &trace.frames[id];
            let mut bindings: Vec<_> = DiagramBinding::all_in(&formatter, id).take(most_bindings).collect();
            let note = match env.binder().decls.len() - bindings.len() {
                0 => bindings.is_empty().then(|| "empty".into()),
                more => Some(format!("and {}", count(more, "more binding"))),
            };
            bindings.extend(note.map(|note| DiagramBinding {
                text: Text::styled(Style::Dim, note),
                ..DiagramBinding::default()
            }));
            DiagramFrame {
                id,
                parent: trace.frames.parent(id),
                origin: formatter.origin(id),
                bindings,
                is_reachable: is_reachable.contains(&id),
                is_thrown_away: trace.body_in(id).is_some_and(|body| trace.is_thrown_away_at(body, stop)),
            }
        };
        let mut diagram = Self {
            step,
            current: trace.frame_at(stop),
            frames: ids.into_iter().map(frame).collect(),
            omitted,
            cells: vec![],
            arrays: vec![],
            omitted_cells: trace.history.size_at(trace.time_at(stop)),
        };
        diagram.add_store(trace, stop, &graph, &live, most_frames);
        diagram
    }

    /// Adds up to `most` cells and arrays, the reachable ones before the newest.
    fn add_store(&mut self, trace: &Trace, stop: Stop, graph: &Graph, live: &[usize], most: usize) {
        let (formatter, time, written) =
            (RunFormatter::of(trace), trace.time_at(stop), trace.writes_at(stop));
        let cell = |location, is_reachable, text: &dyn Fn(&Value) -> Text| {
            let contents = trace.history.contents(location, time)?;
            Some(DiagramCell {
                location,
                contents: DiagramBinding::new(&formatter, text(contents), contents),
                is_reachable,
                is_written: written.iter().any(|write| write.locations().contains(&location)),
            })
        };
        let pointees =
            self.frames.iter().rev().flat_map(|frame| &frame.bindings).flat_map(|binding| &binding.pointees);
        let pointed = Vec::from_iter(
            pointees.filter_map(|&it| if let Pointee::Cell(at) = it { Some(at) } else { None }),
        );
        let mut chosen = Vec::from_iter(blocks_by_importance(trace, time, graph, live).take(most));
        chosen.sort_by_key(|(locations, _)| locations.start);
        for (Range { start, end }, is_reachable) in chosen {
            self.omitted_cells = self.omitted_cells.saturating_sub(end - start);
            match graph.block_at(start).filter(|block| block.is_array) {
                Some(array) => {
                    let excerpt = ArrayExcerpt::of(array, time..=time, &pointed, MOST_CELLS_IN_A_ROW);
                    let text = |contents: &Value| formatter.value(contents, MAX_CELL_CHARS);
                    let cells = excerpt
                        .drawn
                        .iter()
                        .filter_map(|&location| cell(location, is_reachable, &text))
                        .collect();
                    self.arrays.push(DiagramArray { excerpt, cells, is_reachable });
                }
                None => self
                    .cells
                    .extend(cell(start, is_reachable, &|contents| formatter.cell(start, " = ", contents))),
            }
        }
    }

    pub fn omission(&self) -> Option<String> {
        let omitted = [(self.omitted, "more frame"), (self.omitted_cells, "more location")];
        let omitted = listed(
            omitted.into_iter().filter(|&(number, _)| number > 0).map(|(number, what)| count(number, what)),
            "and",
        );
        (!omitted.is_empty()).then(|| format!("{omitted} not drawn."))
    }
}

/// The locations of each cell and array, and whether it is reachable. Those that are come first, then the newest.
fn blocks_by_importance(
    trace: &Trace,
    time: Time,
    graph: &Graph,
    live: &[usize],
) -> impl Iterator<Item = (Range<usize>, bool)> {
    let reachable = Vec::from_iter(live.iter().filter_map(|&id| Some(graph.block(id)?.locations.clone())));
    let is_reachable = HashSet::<Range<usize>>::from_iter(reachable.clone());
    let block_in = move |slot: usize| {
        let location = trace.history.initial.locations().at(slot);
        graph.block_at(location).map_or(location..location + 1, |block| block.locations.clone())
    };
    let last_slots = successors(trace.history.size_at(time).checked_sub(1), move |&slot| {
        slot.checked_sub(block_in(slot).len())
    });
    let others = last_slots.map(block_in).filter(move |block| !is_reachable.contains(block));
    reachable.into_iter().map(|block| (block, true)).chain(others.map(|block| (block, false)))
}

impl DiagramArray {
    pub fn cell(&self, location: usize) -> Option<&DiagramCell> {
        self.cells.iter().find(|cell| cell.location == location)
    }

    pub fn title(&self) -> String {
        format!("array, {}", self.excerpt.caption())
    }
}

impl DiagramCell {
    /// How it stands, if that needs saying.
    pub fn caption(&self) -> &'static str {
        match (self.is_written, self.is_reachable) {
            (true, _) => "  just written",
            (_, false) => "  unreachable",
            _ => "",
        }
    }
}

impl DiagramFrame {
    /// What made it, and how it stands.
    pub fn caption(&self, current: FrameId) -> String {
        let standing = match (self.id == current, self.is_reachable) {
            (true, _) => ", current",
            (_, false) => ", unreachable",
            _ => "",
        };
        format!("{}{}{standing}", self.origin, if self.is_thrown_away { ", thrown away" } else { "" })
    }
}
