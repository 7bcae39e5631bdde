//! The words in the box of a frame, a cell, an array or a closure.

use super::blocks::Block;
use super::clock::{NEVER, Tick};
use super::excerpt::ArrayExcerpt;
use super::graph::{CodeValue, GraphItem};
use super::node::{Column, Node, NodeId, NodeKind, NodeRow};
use super::run_index::RunIndex;
use crate::eval::Value;
use crate::markup::{Text, count, shortened};
use crate::syntax::BinderForm;
use crate::trace::{FrameId, Trace};
use crate::view::formatter::RunFormatter;

pub const MOST_ROWS: usize = 12;
const MOST_POINTERS: usize = 4;
const MAX_ROW_CHARS: usize = 44;
pub const MAX_CELL_CHARS: usize = 20;

/// How much room the words may take.
#[derive(Clone, Copy, PartialEq)]
pub struct Detail {
    /// The characters in a line of a closure's body, and its lines.
    body: (usize, usize),
    /// Whether the starting frame has its bindings on one line.
    has_flat_start: bool,
    /// The most cells of an array that is drawn whole, and whether each has its location beside its index.
    array: (usize, bool),
    /// What a picture in these words is worth, beside one in the fullest with type of the same size.
    pub worth: f32,
}

impl Detail {
    pub const FULL: Self = Self { body: (34, 6), has_flat_start: false, array: (16, true), worth: 1.0 };
    pub const LOW: Self = Self { body: (44, 4), has_flat_start: true, array: (16, false), worth: 0.97 };
    pub const NARROW: Self = Self { body: (22, 5), has_flat_start: true, array: (10, false), worth: 0.94 };
    pub const BRIEF: Self = Self { body: (16, 1), has_flat_start: true, array: (3, false), worth: 0.76 };
}

#[derive(Clone, Copy)]
pub struct Wording<'r> {
    pub trace: &'r Trace,
    pub run_index: &'r RunIndex,
    pub detail: Detail,
    /// The first and the last of the stops that the boxes serve for.
    pub first: Tick,
    pub last: Tick,
}

impl Wording<'_> {
    pub fn node(self, id: NodeId) -> Node {
        self.node_beside(&[], id)
    }

    /// An array shows the cells that some frames point at.
    pub fn node_beside(self, frames: &[Node], id: NodeId) -> Node {
        let node = match self.run_index.graph.item(self.trace, id) {
            GraphItem::Frame(frame) => self.frame(frame),
            GraphItem::Block(block) if block.is_array => self.array(block, frames),
            GraphItem::Block(block) => self.cell(block.locations.start),
            GraphItem::Code(code) => self.closure(code),
        };
        Node { id: Some(id), up: self.run_index.graph.ups[id], born: self.run_index.lives[id].start, ..node }
    }

    fn frame(self, id: FrameId) -> Node {
        let (formatter, env) = (RunFormatter::of(self.trace), &self.trace.frames[id]);
        let binding = |(name, value)| self.row(formatter.name(name, ""), formatter.name(name, " = "), &value);
        let mut rows = Vec::from_iter(env.bindings().take(MOST_ROWS).map(binding));
        match env.binder().decls.len() {
            0 => rows.push(NodeRow::of("empty")),
            all if all > MOST_ROWS => {
                rows.push(NodeRow::of(format!("and {}", count(all - MOST_ROWS, "more binding"))))
            }
            _ => {}
        }
        let is_flat = self.detail.has_flat_start
            && env.binder().form == BinderForm::Initial
            && rows.iter().all(|row| row.pointers.is_empty())
            && rows.iter().map(|row| row.text.len()).sum::<usize>() < MAX_ROW_CHARS / 2;
        let (title, subtitle) = (id.to_string(), formatter.origin(id));
        Node { title, subtitle, rows, is_flat, result: self.result(id), ..Node::default() }
    }

    /// A frame that serves for several stops keeps a line for its value, whether or not one will come.
    fn result(self, frame: FrameId) -> Vec<NodeRow> {
        let Some(body) = self.trace.body_in(frame) else { return vec![] };
        let tick = self.run_index.clock.return_of(self.trace, body);
        let returned = (tick <= self.last).then(|| {
            let text = match &self.trace[body].value {
                Some(value) => format!("returned {}", RunFormatter::of(self.trace).brief(value).as_str()),
                None => "thrown away".into(),
            };
            NodeRow { during: tick..NEVER, ..NodeRow::of(shortened(&text, MAX_ROW_CHARS)) }
        });
        let is_awaited = self.first < self.last && self.first < tick;
        let awaited = is_awaited.then(|| NodeRow { during: 0..tick, ..NodeRow::of("returns ?") });
        awaited.into_iter().chain(returned).collect()
    }

    fn row(self, label: Text, lead: Text, value: &Value) -> NodeRow {
        let mut pointers = self.run_index.graph.pointers(value);
        pointers.truncate(MOST_POINTERS);
        let has_a_box = value.as_code().is_some() || matches!(value, Value::Array(_));
        NodeRow {
            label: has_a_box.then(|| shortened(label.as_str(), MAX_ROW_CHARS)),
            location: if let Value::Ref(location) = *value { Some(location) } else { None },
            pointers,
            ..NodeRow::of(shortened(
                lead.append(&RunFormatter::of(self.trace).brief(value)).as_str(),
                MAX_ROW_CHARS,
            ))
        }
    }

    fn cell(self, location: usize) -> Node {
        let (history, clock) = (&self.trace.history, &self.run_index.clock);
        let times = clock.times[self.first]..=clock.times[self.last];
        let is_change = |&time: &usize| {
            time == *times.start() || history.writes[time - 1].locations().contains(&location)
        };
        let mut rows: Vec<NodeRow> = Vec::new();
        for time in times.clone().filter(is_change) {
            let Some(contents) = history.contents(location, time) else { continue };
            let start = clock.first_with(time);
            rows.last_mut().into_iter().for_each(|earlier| earlier.during.end = start);
            rows.push(NodeRow { during: start..NEVER, ..self.row(Text::new(), Text::new(), contents) });
        }
        Node { kind: NodeKind::Cell, title: format!("@{location}"), rows, ..Node::default() }
    }

    fn array(self, block: &Block, frames: &[Node]) -> Node {
        let (times, (most, has_locations)) = (&self.run_index.clock.times, self.detail.array);
        let pointed =
            Vec::from_iter(frames.iter().rev().flat_map(|frame| &frame.rows).filter_map(|row| row.location));
        let excerpt = ArrayExcerpt::of(block, times[self.first]..=times[self.last], &pointed, most);
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        for location in excerpt.columns() {
            let (start, is_pointed_at) = (rows.len(), location.is_some_and(|it| pointed.contains(&it)));
            let cell = location.map(|location| self.cell(location));
            let cell = cell.unwrap_or_else(|| Node { rows: vec![NodeRow::of("…")], ..Node::default() });
            rows.extend(
                cell.rows
                    .into_iter()
                    .map(|row| NodeRow { text: shortened(&row.text, MAX_CELL_CHARS), ..row }),
            );
            let title =
                location.map_or("…".into(), |location| (location - block.locations.start).to_string());
            let subtitle = if has_locations || is_pointed_at { cell.title } else { String::new() };
            columns.push(Column { location, title, subtitle, rows: start..rows.len(), is_pointed_at });
        }
        Node {
            kind: NodeKind::Array,
            title: "array".into(),
            subtitle: excerpt.caption(),
            rows,
            columns,
            ..Node::default()
        }
    }

    fn closure(self, CodeValue { lambda, is_thunk }: &CodeValue) -> Node {
        let (formatter, (width, most)) = (RunFormatter::of(self.trace), self.detail.body);
        let params = if formatter.has_names() { lambda.show_params(24) } else { String::new() };
        let mut lines = broken(&formatter.printer(120).print(&lambda.body), width);
        if lines.len() > most {
            let rest = lines.split_off(most - 1).join(" ");
            lines.push(shortened(&rest, width));
        }
        Node {
            kind: NodeKind::Closure,
            title: if *is_thunk { "thunk".into() } else { format!("proc {params}").trim_end().into() },
            rows: lines.into_iter().map(NodeRow::of).collect(),
            ..Node::default()
        }
    }
}

/// A body on a few lines, broken before a keyword where that can be.
fn broken(body: &Text, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let marked = body
        .as_str()
        .replace(" else ", "\nelse ")
        .replace(" in ", "\nin ")
        .replace(" then ", "\nthen ")
        .replace("; ", ";\n");
    for clause in marked.split('\n') {
        match lines.last_mut() {
            Some(last) if last.len() + clause.len() < width => *last += &format!(" {clause}"),
            _ => lines.extend(Text::plain(clause).wrapped(width).iter().map(|line| line.as_str().into())),
        }
    }
    lines
}
