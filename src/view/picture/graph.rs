//! The frames, the cells, the arrays and the closures that a run makes, and which of them point at which.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::blocks::{Block, blocks, index_of, stored_values};
use super::node::NodeId;
use crate::eval::{Closure, Env, Procedure, Value};
use crate::syntax::{ExprKind, Lambda};
use crate::trace::{FrameId, StepId, Stop, Time, Trace};
use crate::view::formatter::RunFormatter;

pub struct Graph {
    /// The lone cells and the arrays.
    pub cells: Range<NodeId>,
    blocks: Vec<Block>,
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
    Block(&'g Block),
    Code(&'g CodeValue),
}

impl Graph {
    pub fn of(trace: &Trace) -> Self {
        let (frames, blocks) = (trace.frames.count(), blocks(trace));
        let cells = frames..frames + blocks.len();
        let mut graph = Self {
            ups: vec![None; cells.end],
            cells,
            blocks,
            closures: vec![],
            ids: HashMap::new(),
            contents: vec![vec![]; frames],
            callees: vec![None; frames],
        };
        for frame in trace.frames.ids() {
            graph.ups[frame.number()] = trace.frames.parent(frame).map(FrameId::number);
            for value in trace.frames[frame].values() {
                graph.add_closures(trace, &value);
                let pointers = graph.pointers(&value);
                graph.contents[frame.number()].extend(pointers);
            }
        }

        let procs = trace.steps.iter().filter(|step| matches!(step.expr.kind, ExprKind::Proc(_)));
        for value in stored_values(trace).chain(procs.flat_map(|step| &step.value)) {
            graph.add_closures(trace, value);
        }
        for frame in trace.frames.ids() {
            let callee = trace.call_of(frame).and_then(|call| trace.operand(&trace[call], 0));
            let inherited = || graph.callees[graph.ups[frame.number()]?];
            graph.callees[frame.number()] =
                callee.and_then(|value| graph.pointers(value).pop()).or_else(inherited);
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
        match (trace.frames.numbered(id), self.block(id)) {
            (Some(frame), _) => GraphItem::Frame(frame),
            (_, Some(block)) => GraphItem::Block(block),
            _ => GraphItem::Code(&self.closures[id - self.cells.end]),
        }
    }

    /// The cell or the array that has a location. One that was made after the record was cut has none.
    pub fn node_at(&self, location: usize) -> Option<NodeId> {
        Some(self.cells.start + index_of(&self.blocks, |block| &block.locations, location)?)
    }

    pub fn block(&self, id: NodeId) -> Option<&Block> {
        self.blocks.get(id.checked_sub(self.cells.start)?)
    }

    pub fn block_at(&self, location: usize) -> Option<&Block> {
        self.block(self.node_at(location)?)
    }

    /// What a cell or an array points at, at a time, for each of its samples. Other nodes store nothing.
    pub fn stored(&self, trace: &Trace, id: NodeId, time: Time) -> impl Iterator<Item = Vec<NodeId>> {
        let samples = self.block(id).into_iter().flat_map(|block| &block.samples);
        let held = samples.filter_map(move |&location| trace.history.contents(location, time));
        held.map(|contents| self.pointers(contents))
    }

    /// The cells, the arrays and the closures that a value points at.
    pub fn pointers(&self, value: &Value) -> Vec<NodeId> {
        // The first location of an array stands for them all.
        let locations =
            |part: &Value| part.own_locations().take(if let Value::Array(_) = part { 1 } else { usize::MAX });
        let cells = value.parts().flat_map(locations).filter_map(|location| self.node_at(location));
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
        trace.writes_at(stop).iter().filter_map(|write| self.node_at(write.location)).collect()
    }

    /// What a stop itself has in hand.
    pub fn roots_at(&self, trace: &Trace, stop: Stop) -> Vec<NodeId> {
        let mut roots = vec![trace.frame_at(stop).number()];
        roots.extend(self.callee_at(trace, stop));
        // Kept bindings outlast the run.
        roots.extend(trace.frames.id_of(&trace.env).map(FrameId::number));
        roots.extend(self.written_at(trace, stop));
        roots.extend(trace.value_at(stop).iter().flat_map(|value| self.pointers(value)));
        roots
    }

    /// What an evaluation holds while it waits for a child, with the values of its parts in some slots.
    pub fn held_for(&self, trace: &Trace, child: StepId, slots: Range<usize>) -> Vec<NodeId> {
        let waiter = &trace[trace[child].parent.unwrap_or(child)];
        let mut held = vec![trace[child].frame.number(), waiter.frame.number()];
        if waiter.expr.evaluation().holds_values() {
            let values = slots.filter_map(|slot| trace.operand(waiter, slot));
            held.extend(values.flat_map(|value| self.pointers(value)));
        }
        held.extend(self.callees[waiter.frame.number()]);
        held
    }
}

fn identity(closure: &Closure) -> (*const Lambda, Env) {
    (Rc::as_ptr(closure.lambda()), closure.saved_env.clone())
}
