//! A bounded record of one run, which every view reads.

mod frames;
mod recorder;

use std::fmt;
use std::ops::Index;

pub use frames::{FrameId, Frames};

use crate::eval::{Charge, Env, Failure, Host, Pending, Rules, Value, evaluate};
use crate::syntax::{Exp, Kind, Program};

pub struct Trace {
    pub program: Program,
    pub rules: Rules,
    /// In the order in which they began.
    pub steps: Vec<Step>,
    pub events: Vec<Event>,
    pub frames: Frames,
    /// Whether the run went on after the last step recorded.
    pub is_cut: bool,
    pub outcome: Result<Value, Box<Failure>>,
    _memory: Charge,
}

/// It displays as the step's number, which counts from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StepId(usize);

/// One call of the book's `value-of`.
pub struct Step {
    pub expr: Exp,
    pub env: Env,
    pub frame: FrameId,
    /// The evaluations waiting.
    pub depth: usize,
    pub parent: Option<StepId>,
    /// Which of its parent's children it is.
    pub slot: usize,
    /// Whether its value is its parent's.
    pub is_tail: bool,
    /// The nearest step that waits for its value, and the child that this step stands in for.
    pub awaited_as: Option<StepId>,
    pub children: Vec<StepId>,
    /// Missing if the run failed, or the record ended, before there was one.
    pub value: Option<Value>,
    /// For a variable: the frame and the position at which it was found.
    pub found: Option<(Env, usize)>,
}

pub enum Event {
    Begin(StepId),
    /// The step has its value. One in tail position ends just before its parent.
    End(StepId),
    Print(String),
}

impl Trace {
    /// Runs a program and records up to `max_steps`. `frames` are those that have numbers already.
    pub fn record(
        program: &Program,
        env: &Env,
        rules: Rules,
        frames: Frames,
        max_steps: usize,
        host: &mut dyn Host,
    ) -> Self {
        let mut recorder = recorder::Recorder::new(frames, env, max_steps);
        let outcome = evaluate(program, env, &rules, host, &mut recorder);
        let recorder::Recorder { steps, events, frames, is_cut, memory, .. } = recorder;
        Self { program: program.clone(), rules, steps, events, frames, is_cut, outcome, _memory: memory }
    }

    pub fn step_ids(&self) -> impl DoubleEndedIterator<Item = StepId> + ExactSizeIterator + use<> {
        (0..self.steps.len()).map(StepId)
    }

    pub fn last_step(&self) -> Option<StepId> {
        self.step_ids().next_back()
    }

    /// The frame in which a step found its variable. A `lets` has left none to look up.
    pub fn found_in(&self, step: StepId) -> Option<FrameId> {
        let (frame, _) = self[step].found.as_ref().filter(|_| !self[step].is_constant())?;
        self.frames.id_of(frame)
    }

    pub fn step_numbered(&self, number: usize) -> Option<StepId> {
        (1..=self.steps.len()).contains(&number).then(|| StepId(number - 1))
    }

    pub fn tail_of(&self, step: StepId) -> Option<StepId> {
        self[step].children.last().copied().filter(|&last| self[last].is_tail)
    }

    /// For each evaluation that waits during a step, innermost first: the child that it waits for.
    pub fn awaited(&self, step: StepId) -> impl Iterator<Item = StepId> {
        std::iter::successors(self[step].awaited_as, |&child| self[self[child].parent?].awaited_as)
    }

    /// The evaluation that waits for a child, with the values of up to `most` earlier children.
    pub fn pending(&self, child: StepId, most: usize) -> Option<Pending> {
        let (parent, done) = (&self[self[child].parent?], self[child].slot);
        let held = if Pending::holds_values(&parent.expr) { done.min(most) } else { 0 };
        let values =
            parent.children[..held].iter().filter_map(|&operand| self[operand].value.clone()).collect();
        Some(Pending { expr: parent.expr.clone(), env: parent.env.clone(), done, values })
    }

    /// Whether a step is the first in its environment, and that was made during this run.
    pub fn enters_new_frame(&self, step: StepId) -> bool {
        self.frames.first_step(self[step].frame) == Some(step)
    }
}

impl Step {
    /// Whether it is a constant, as written or after the substitution of a `lets`.
    pub fn is_constant(&self) -> bool {
        matches!(self.expr.kind, Kind::Const(_))
            || self.found.as_ref().is_some_and(|(frame, _)| frame.is_substitution())
    }

    /// Whether it has a value with no step inside it.
    pub fn is_leaf(&self) -> bool {
        matches!(self.expr.kind, Kind::Const(_) | Kind::Var(_) | Kind::Proc(_))
    }
}

impl StepId {
    pub fn number(self) -> usize {
        self.0 + 1
    }
}

impl fmt::Display for StepId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.number().fmt(f)
    }
}

impl Index<StepId> for Trace {
    type Output = Step;

    fn index(&self, id: StepId) -> &Step {
        &self.steps[id.0]
    }
}
