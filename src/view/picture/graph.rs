//! The frames, the cells and the closures that a run makes, and which of them point at which.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::node::NodeId;
use crate::eval::{Closure, Env, Procedure, Value};
use crate::syntax::{ExprKind, Lambda};
use crate::trace::{FrameId, StepId, Stop, Trace};
use crate::view::formatter::RunFormatter;

pub struct Graph {
    pub cells: Range<NodeId>,
    closures: Vec<CodeValue>,
    /// Two closures with one text and one environment cannot be told apart, so they are one.
    ids: HashMap<(*const Lambda, Env), NodeId>,
    /// For each frame: what its bindings point at.
    contents: Vec<Vec<NodeId>>,
    /// For each frame: the closure whose call it is part of.
    callees: Vec<Option<NodeId>>,
    /// For each node: the frame that it extends or saved.
    pub ups: Vec<Option<NodeId>>,
}

/// A closure or a thunk.
pub struct CodeValue {
    pub lambda: Rc<Lambda>,
    pub is_thunk: bool,
}

pub enum GraphItem<'g> {
    Frame(FrameId),
    Location(usize),
    Code(&'g CodeValue),
}

impl Graph {
    pub fn of(trace: &Trace) -> Self {
        let (frames, history) = (trace.frames.count(), &trace.history);
        let cells = frames..frames + history.size_at(history.end());
        let mut graph = Self {
            ups: vec![None; cells.end],
            cells,
            closures: vec![],
            ids: HashMap::new(),
            contents: vec![vec![]; frames],
            callees: vec![None; frames],
        };
        for frame in trace.frames.ids() {
            graph.ups[frame.number()] = trace.frames.parent(frame).map(FrameId::number);
            for value in trace.frames[frame].values() {
                graph.add_closures(trace, &value);
                let pointers = graph.pointers(trace, &value);
                graph.contents[frame.number()].extend(pointers);
            }
        }
        let stored = history.initial.cells().iter().chain(history.writes.iter().map(|write| &write.contents));
        let procs = trace.steps.iter().filter(|step| matches!(step.expr.kind, ExprKind::Proc(_)));
        for value in stored.chain(procs.flat_map(|step| &step.value)) {
            graph.add_closures(trace, value);
        }
        for frame in trace.frames.ids() {
            let callee = trace.call_of(frame).and_then(|call| trace.operand(&trace[call], 0));
            let inherited = || graph.callees[graph.ups[frame.number()]?];
            graph.callees[frame.number()] =
                callee.and_then(|value| graph.pointers(trace, value).pop()).or_else(inherited);
        }
        graph
    }

    fn add_closures(&mut self, trace: &Trace, value: &Value) {
        let is_thunk = matches!(value, Value::Thunk(_));
        for closure in value.procedures() {
            let next = self.ups.len();
            if *self.ids.entry(identity(closure)).or_insert(next) == next {
                let formatter = RunFormatter::of(trace);
                let saved = trace.frames.id_of(&closure.saved_env).filter(|_| is_thunk || !formatter.dynamic);
                self.ups.push(saved.map(FrameId::number));
                self.closures.push(CodeValue { lambda: closure.lambda().clone(), is_thunk });
            }
        }
    }

    pub fn closures(&self) -> Range<NodeId> {
        self.cells.end..self.ups.len()
    }

    pub fn item(&self, trace: &Trace, id: NodeId) -> GraphItem<'_> {
        match (trace.frames.numbered(id), self.location(trace, id)) {
            (Some(frame), _) => GraphItem::Frame(frame),
            (_, Some(location)) => GraphItem::Location(location),
            _ => GraphItem::Code(&self.closures[id - self.cells.end]),
        }
    }

    pub fn cell(&self, trace: &Trace, location: usize) -> NodeId {
        let slot = trace.history.initial.locations().slot(location);
        self.cells.start + slot.expect("nothing in a trace names a location that was given back")
    }

    /// The location of a cell.
    pub fn location(&self, trace: &Trace, id: NodeId) -> Option<usize> {
        self.cells.contains(&id).then(|| trace.history.initial.locations().at(id - self.cells.start))
    }

    /// The cells and the closures that a value points at.
    pub fn pointers(&self, trace: &Trace, value: &Value) -> Vec<NodeId> {
        // The value of a run whose record was cut may name locations that were made after the cut.
        let is_recorded = |&location: &usize| trace.history.contents(location, trace.history.end()).is_some();
        let cells =
            value.locations().into_iter().filter(is_recorded).map(|location| self.cell(trace, location));
        let closures = value.procedures().into_iter().filter_map(|closure| self.ids.get(&identity(closure)));
        cells.chain(closures.copied()).collect()
    }

    /// What the bindings of a frame point at. Other nodes have none.
    pub fn contents(&self, id: NodeId) -> &[NodeId] {
        self.contents.get(id).map_or(&[], Vec::as_slice)
    }

    /// The closure that is being applied at a stop.
    pub fn callee_at(&self, trace: &Trace, stop: Stop) -> Option<NodeId> {
        self.callees[trace.frame_at(stop).number()]
    }

    pub fn written_at(&self, trace: &Trace, stop: Stop) -> Vec<NodeId> {
        trace.writes_at(stop).iter().map(|write| self.cell(trace, write.location)).collect()
    }

    /// What a stop itself has in hand.
    pub fn roots_at(&self, trace: &Trace, stop: Stop) -> Vec<NodeId> {
        let mut roots = vec![trace.frame_at(stop).number()];
        roots.extend(self.callee_at(trace, stop));
        // Kept bindings outlast the run.
        roots.extend(trace.frames.id_of(&trace.env).map(FrameId::number));
        roots.extend(self.written_at(trace, stop));
        roots.extend(trace.value_at(stop).iter().flat_map(|value| self.pointers(trace, value)));
        roots
    }

    /// What an evaluation holds while it waits for a child, with the values of its parts in some slots.
    pub fn held_for(&self, trace: &Trace, child: StepId, slots: Range<usize>) -> Vec<NodeId> {
        let waiter = &trace[trace[child].parent.unwrap_or(child)];
        let mut held = vec![trace[child].frame.number(), waiter.frame.number()];
        if waiter.expr.evaluation().holds_values() {
            let values = slots.filter_map(|slot| trace.operand(waiter, slot));
            held.extend(values.flat_map(|value| self.pointers(trace, value)));
        }
        held.extend(self.callees[waiter.frame.number()]);
        held
    }
}

fn identity(closure: &Closure) -> (*const Lambda, Env) {
    (Rc::as_ptr(closure.lambda()), closure.saved_env.clone())
}
