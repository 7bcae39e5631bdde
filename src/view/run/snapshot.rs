//! What the text and the DOT of an environment diagram show: the frames and the store at one stop.

use std::collections::HashSet;

use crate::eval::{Procedure, Value};
use crate::markup::{Style, Text, count, listed};
use crate::trace::{FrameId, StepId, Stop, Trace};
use crate::view::formatter::RunFormatter;
use crate::view::picture::Graph;

pub struct Diagram {
    pub step: StepId,
    pub current: FrameId,
    /// Oldest first.
    pub frames: Vec<DiagramFrame>,
    pub omitted: usize,
    pub cells: Vec<DiagramCell>,
    pub omitted_cells: usize,
}

pub struct DiagramCell {
    pub location: usize,
    pub contents: DiagramBinding,
    pub is_reachable: bool,
    pub is_written: bool,
}

pub struct DiagramFrame {
    pub id: FrameId,
    pub parent: Option<FrameId>,
    pub origin: String,
    pub bindings: Vec<DiagramBinding>,
    pub is_reachable: bool,
    /// Whether it is that of a call which a `raise` has left.
    pub is_thrown_away: bool,
}

#[derive(Default)]
pub struct DiagramBinding {
    pub text: Text,
    /// That of the closure that it is.
    pub body: Option<Text>,
    /// The frames that the closures in its value saved.
    pub saved: Vec<FrameId>,
    pub locations: Vec<usize>,
}

impl DiagramBinding {
    fn new(formatter: &RunFormatter, text: Text, value: &Value) -> Self {
        let body = if let Value::Proc(closure) = value {
            Some(formatter.printer(200).print(&closure.lambda().body))
        } else {
            None
        };
        Self { text, body, saved: formatter.saved_frames(value), locations: value.locations() }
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
        let (cells, omitted_cells) = DiagramCell::all_at(
            trace,
            stop,
            live.iter().filter_map(|&id| graph.location(trace, id)).collect(),
            most_frames,
        );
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
        Self {
            step,
            current: trace.frame_at(stop),
            frames: ids.into_iter().map(frame).collect(),
            omitted,
            cells,
            omitted_cells,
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

impl DiagramCell {
    /// Up to `most` cells, the reachable ones before the newest, and the number of the others.
    fn all_at(trace: &Trace, stop: Stop, reachable: Vec<usize>, most: usize) -> (Vec<Self>, usize) {
        let (formatter, time, written) =
            (RunFormatter::of(trace), trace.time_at(stop), trace.writes_at(stop));
        let (size, is_reachable) =
            (trace.history.size_at(time), HashSet::<usize>::from_iter(reachable.clone()));
        let others =
            trace.history.locations_at(time).rev().filter(|location| !is_reachable.contains(location));
        let cell = |location| {
            let contents = trace.history.contents(location, time)?;
            Some(Self {
                location,
                contents: DiagramBinding::new(
                    &formatter,
                    formatter.cell(location, " = ", contents),
                    contents,
                ),
                is_reachable: is_reachable.contains(&location),
                is_written: written.iter().any(|write| write.location == location),
            })
        };
        let mut cells = Vec::from_iter(reachable.into_iter().chain(others).take(most).filter_map(cell));
        cells.sort_by_key(|cell| cell.location);
        (cells, size.saturating_sub(most))
    }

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
