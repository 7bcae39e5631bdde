//! The frames, the cells and the closures that a run makes, and which of them point at which.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use crate::eval::{Closure, Env, Procedure, Value};
use crate::markup::{Text, count, shortened};
use crate::syntax::{Kind, Lambda};
use crate::trace::{FrameId, StepId, Stop, Time, Trace};
use crate::view::speller::Speller;

const MOST_POINTERS: usize = 4;

/// The frames come first, under their own numbers, and then the cells of the store.
pub type NodeId = usize;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sort {
    #[default]
    Frame,
    /// Or a thunk.
    Closure,
    /// Its rows are its contents at different times, and it shows one.
    Cell,
    /// It stands for several frames.
    Fold,
}

#[derive(Clone, Default, PartialEq)]
pub struct Node {
    pub sort: Sort,
    pub title: String,
    pub subtitle: String,
    pub rows: Vec<Row>,
    /// The frame that a frame extends, or that a closure saved.
    pub up: Option<NodeId>,
    /// The step from which it exists, unless it was there before the run.
    pub born: Option<StepId>,
}

#[derive(Clone, PartialEq)]
pub struct Row {
    pub text: String,
    pub pointers: Vec<NodeId>,
    pub during: Range<Time>,
}

impl Node {
    /// The line of its box that a row stands on.
    pub fn line_of(&self, row: usize) -> usize {
        if self.sort == Sort::Cell { 0 } else { row + 1 }
    }

    /// The row that a cell shows at a time, if it exists by then.
    pub fn row_at(&self, time: Time) -> Option<&Row> {
        self.rows[..self.rows.partition_point(|row| row.during.start <= time)].last()
    }
}

impl Row {
    pub fn of(text: impl Into<String>) -> Self {
        Self { text: text.into(), pointers: vec![], during: 0..Time::MAX }
    }
}

pub struct Graph {
    pub nodes: Vec<Node>,
    /// Two closures with one text and one environment cannot be told apart, so they are one.
    closures: HashMap<(*const Lambda, Env), NodeId>,
    /// For each frame: the closures in all its bindings, also those past its last row.
    contents: Vec<Vec<NodeId>>,
    /// For each frame: the closure whose call it is part of.
    callees: Vec<Option<NodeId>>,
    /// For each step: the closures that its parent holds while it waits for it.
    held: Vec<Vec<NodeId>>,
}

impl Graph {
    pub const MOST_ROWS: usize = 12;

    pub fn of(trace: &Trace) -> Self {
        let frames = trace.frames.count();
        let mut graph = Self {
            nodes: vec![Node::default(); frames + trace.history.size_at(trace.history.end())],
            closures: HashMap::new(),
            contents: vec![vec![]; frames],
            callees: vec![None; frames],
            held: vec![],
        };
        for frame in trace.frames.ids() {
            graph.add_frame(trace, frame);
        }
        for (location, contents) in trace.history.initial.iter() {
            graph.add_contents(trace, location, contents, 0, None);
        }
        for (write, time) in trace.history.writes.iter().zip(1..) {
            graph.add_contents(trace, write.location, &write.contents, time, Some(write.next));
        }
        for id in trace.step_ids() {
            let step = &trace[id];
            if let (Kind::Proc(_), Some(value)) = (&step.expr.kind, &step.value) {
                graph.add_value(trace, value, Some(id));
            }
            let values = trace
                .pending(id, 64)
                .filter(|_| !step.is_tail)
                .map(|pending| pending.values)
                .unwrap_or_default();
            graph.held.push(values.iter().flat_map(|value| graph.pointers(trace, value)).collect());
        }
        for frame in trace.frames.ids() {
            let callee = trace.call_of(frame).and_then(|call| trace.operand(&trace[call], 0));
            let inherited = || graph.callees[trace.frames.parent(frame)?.number()];
            graph.callees[frame.number()] =
                callee.and_then(|value| graph.pointers(trace, value).pop()).or_else(inherited);
        }
        graph
    }

    fn add_frame(&mut self, trace: &Trace, id: FrameId) {
        let (speller, env, born) = (Speller::of(trace), &trace.frames[id], trace.frames.first_step(id));
        let (mut rows, mut contents) = (Vec::new(), Vec::new());
        for (position, (name, value)) in env.bindings().enumerate() {
            let mut pointers = self.add_value(trace, &value, born);
            contents.extend(&pointers);
            pointers.truncate(MOST_POINTERS);
            if position < Self::MOST_ROWS {
                let text = if let Value::Proc(_) = value {
                    speller.name(name, "")
                } else {
                    speller.name(name, " = ").and(&speller.brief(&value))
                };
                rows.push(Row { text: shortened(text.as_str(), 44), pointers, during: 0..Time::MAX });
            }
        }
        match env.binder().decls.len() {
            0 => rows.push(Row::of("empty")),
            all if all > Self::MOST_ROWS => {
                rows.push(Row::of(format!("and {}", count(all - Self::MOST_ROWS, "more binding"))))
            }
            _ => {}
        }
        let up = trace.frames.parent(id).map(FrameId::number);
        self.nodes[id.number()] =
            Node { sort: Sort::Frame, title: id.to_string(), subtitle: speller.origin(id), rows, up, born };
        self.contents[id.number()] = contents;
    }

    /// Adds what a location holds from a time on.
    fn add_contents(
        &mut self,
        trace: &Trace,
        location: usize,
        contents: &Value,
        time: Time,
        born: Option<StepId>,
    ) {
        let text = if contents.as_code().is_some() {
            String::new()
        } else {
            Speller::of(trace).brief(contents).as_str().into()
        };
        let mut pointers = self.add_value(trace, contents, born);
        pointers.truncate(MOST_POINTERS);
        let id = self.cell(trace, location);
        let cell = &mut self.nodes[id];
        (cell.sort, cell.title) = (Sort::Cell, format!("@{location}"));
        cell.rows.last_mut().into_iter().for_each(|row| row.during.end = time);
        cell.rows.push(Row { text, pointers, during: time..Time::MAX });
    }

    pub fn cell(&self, trace: &Trace, location: usize) -> NodeId {
        let slot = trace.history.initial.locations().slot(location);
        trace.frames.count() + slot.expect("nothing in a trace names a location that was given back")
    }

    /// The location of a cell.
    pub fn location(&self, trace: &Trace, id: NodeId) -> Option<usize> {
        (self.nodes[id].sort == Sort::Cell)
            .then(|| trace.history.initial.locations().at(id - trace.frames.count()))
    }

    fn cells_in(&self, trace: &Trace, value: &Value) -> impl Iterator<Item = NodeId> {
        // The value of a run whose record was cut may name locations that were made after the cut.
        let history = &trace.history;
        let is_recorded = |&location: &usize| history.contents(location, history.end()).is_some();
        value.locations().into_iter().filter(is_recorded).map(|location| self.cell(trace, location))
    }

    /// Adds the closures in a value, which exist by some step. Gives all that it points at.
    fn add_value(&mut self, trace: &Trace, value: &Value, born: Option<StepId>) -> Vec<NodeId> {
        let mut ids = Vec::from_iter(self.cells_in(trace, value));
        for closure in value.procedures() {
            let id = *self.closures.entry(identity(closure)).or_insert(self.nodes.len());
            match self.nodes.get_mut(id) {
                Some(known) => known.born = known.born.min(born),
                None => self
                    .nodes
                    .push(Node { born, ..self.closure(trace, closure, matches!(value, Value::Thunk(_))) }),
            }
            ids.push(id);
        }
        ids
    }

    fn closure(&self, trace: &Trace, closure: &Closure, is_thunk: bool) -> Node {
        let (speller, lambda) = (Speller::of(trace), closure.lambda());
        let params = if speller.has_names() { lambda.show_params(24) } else { String::new() };
        Node {
            sort: Sort::Closure,
            title: if is_thunk { "thunk".into() } else { format!("proc {params}").trim_end().into() },
            rows: folded(&speller.printer(120).print(&lambda.body)).into_iter().map(Row::of).collect(),
            up: trace
                .frames
                .id_of(&closure.saved_env)
                .filter(|_| is_thunk || !speller.dynamic)
                .map(FrameId::number),
            ..Node::default()
        }
    }

    /// The closures and the cells that a value points at.
    pub fn pointers(&self, trace: &Trace, value: &Value) -> Vec<NodeId> {
        value
            .procedures()
            .into_iter()
            .filter_map(|closure| self.closures.get(&identity(closure)).copied())
            .chain(self.cells_in(trace, value))
            .collect()
    }

    /// The closure that is being applied at a stop.
    pub fn callee_at(&self, trace: &Trace, stop: Stop) -> Option<NodeId> {
        self.callees[trace.frame_at(stop).number()]
    }

    /// What the rest of the run could still use, and the closures being applied, nearest to the stop first.
    pub fn live_at(&self, trace: &Trace, stop: Stop) -> Vec<NodeId> {
        let mut roots = vec![trace.frame_at(stop).number()];
        roots.extend(self.callee_at(trace, stop));
        // Kept bindings outlast the run.
        roots.extend(trace.frames.id_of(&trace.env).map(FrameId::number));
        roots.extend(trace.writes_at(stop).iter().map(|write| self.cell(trace, write.location)));
        roots.extend(trace.value_at(stop).iter().flat_map(|value| self.pointers(trace, value)));
        for child in trace.awaited(trace.subject_of(stop)) {
            let frame = trace[trace[child].parent.unwrap_or(child)].frame.number();
            roots.extend(
                [trace[child].frame.number(), frame]
                    .iter()
                    .chain(&self.held[child.number() - 1])
                    .chain(&self.callees[frame]),
            );
        }
        let (mut is_live, mut live) = (vec![false; self.nodes.len()], Vec::new());
        let mut pending: Vec<NodeId> = roots.into_iter().rev().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_live[id], true) {
                live.push(id);
                if let Some(location) = self.location(trace, id) {
                    let contents = trace.history.contents(location, trace.time_at(stop));
                    pending.extend(contents.iter().flat_map(|contents| self.pointers(trace, contents)));
                }
                pending.extend(self.contents.get(id).into_iter().flatten().rev().chain(&self.nodes[id].up));
            }
        }
        live
    }
}

fn identity(closure: &Closure) -> (*const Lambda, Env) {
    (Rc::as_ptr(closure.lambda()), closure.saved_env.clone())
}

/// A body on a few lines, broken before a keyword where that can be.
fn folded(body: &Text) -> Vec<String> {
    const WIDTH: usize = 34;
    let mut lines: Vec<String> = Vec::new();
    let marked =
        body.as_str().replace(" else ", "\nelse ").replace(" in ", "\nin ").replace(" then ", "\nthen ");
    for clause in marked.split('\n') {
        match lines.last_mut() {
            Some(last) if last.len() + clause.len() < WIDTH => *last += &format!(" {clause}"),
            _ => lines.extend(Text::plain(clause).wrapped(WIDTH).iter().map(|line| line.as_str().into())),
        }
    }
    lines
}
