//! A run and its record, and the questions that views ask of it.

use std::ops::Index;
use std::rc::Rc;

use super::frames::Frames;
use super::history::StoreHistory;
use super::ids::{FrameId, StepId};
use super::recorder::Recorder;
use super::step::{Event, Step, ThreadRecord};
use crate::error_kind::ErrorKind;
use crate::eval::threads::ThreadId;
use crate::eval::{Env, Failure, Fault, Limit, MemoryCharge, Observer, Options, Pending, Start, Value};
use crate::syntax::{BinderForm, Feature, Program};

pub struct Trace {
    pub program: Program,
    /// The environment that it started in.
    pub env: Env,
    pub options: Options,
    pub max_steps: usize,
    /// In the order in which they began.
    pub steps: Vec<Step>,
    pub events: Vec<Event>,
    pub frames: Rc<Frames>,
    pub history: Rc<StoreHistory>,
    /// By their numbers. In most dialects there is only the main one.
    pub threads: Vec<ThreadRecord>,
    /// The one that was running where the record ends.
    pub last_running: ThreadId,
    /// Whether the run went on after the last step recorded.
    pub is_cut: bool,
    pub outcome: Result<Value, Box<Failure>>,
    _memory: MemoryCharge,
}

impl Trace {
    /// Records what any evaluator tells its observer. `frames` are those that have numbers already.
    pub fn of(
        program: &Program,
        start: &Start,
        options: &Options,
        frames: Frames,
        max_steps: usize,
        run: impl FnOnce(&mut dyn Observer) -> Result<Value, Box<Failure>>,
    ) -> Self {
        let mut recorder = Recorder::new(frames, start, max_steps);
        let outcome = run(&mut recorder);
        let Recorder { steps, events, frames, history, threads, running, is_cut, memory, .. } = recorder;
        Self {
            program: program.clone(),
            env: start.env.clone(),
            history: history.into(),
            options: options.clone(),
            max_steps,
            steps,
            events,
            frames: frames.into(),
            threads,
            last_running: running,
            is_cut,
            outcome,
            _memory: memory,
        }
    }

    /// Whether another run would end in the same way, as one that the clock or the user stopped would not.
    pub fn is_repeatable(&self) -> bool {
        !self
            .outcome
            .as_ref()
            .is_err_and(|failure| matches!(failure.fault, Fault::Interrupted | Fault::Limit(Limit::Time(_))))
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

    /// What a step got for one of its parts: a child's value, or a location that was passed.
    pub fn operand<'t>(&'t self, step: &'t Step, slot: usize) -> Option<&'t Value> {
        match step.passed.binary_search_by_key(&slot, |passed| passed.slot) {
            Ok(index) => Some(&step.passed[index].location),
            Err(passed) => self[*step.children.get(slot - passed)?].value.as_ref(),
        }
    }

    pub fn has_store(&self) -> bool {
        self.program.language.has(Feature::State)
    }

    pub fn has_threads(&self) -> bool {
        self.program.language.has(Feature::Threads)
    }

    /// A step, and those that it is inside.
    pub fn enclosing(&self, step: StepId) -> impl Iterator<Item = StepId> {
        std::iter::successors(Some(step), |&step| self[step].parent)
    }

    /// The evaluation that waits for a child, with the values of up to `most` earlier children.
    pub fn pending(&self, child: StepId, most: usize) -> Option<Pending> {
        let (parent, done) = (&self[self[child].parent?], self[child].slot);
        let held = if parent.expr.evaluation().holds_values() { done.min(most) } else { 0 };
        let values = (0..held).filter_map(|slot| self.operand(parent, slot).cloned()).collect();
        let awaited = Some(self[child].expr.clone());
        Some(Pending { expr: parent.expr.clone(), env: parent.env.clone(), awaited, values })
    }

    /// The step that made a frame, if one did during this run. For a thread's first, it is the `spawn`.
    pub fn maker_of(&self, frame: FrameId) -> Option<StepId> {
        let first = &self[self.frames.first_step(frame)?];
        first.parent.or(self.threads[first.thread.0].spawned_by)
    }

    /// The first step of a body, if a frame is that of a call which this run made.
    pub fn body_in(&self, frame: FrameId) -> Option<StepId> {
        self.call_of(frame).and(self.frames.first_step(frame))
    }

    /// The step that made the frame of a call.
    pub fn call_of(&self, frame: FrameId) -> Option<StepId> {
        self.maker_of(frame).filter(|_| self.frames[frame].binder().form == BinderForm::Params)
    }

    /// The frames that the program's constructs made, in order, after the starting ones. A misreading
    /// may invent others for a call's frame to extend, and those are left out.
    pub fn frames_made(&self) -> Vec<FrameId> {
        let is_invented = |frame: FrameId| {
            let first = self.frames.first_step(frame).map(|step| &self[step]);
            first.is_some_and(|step| step.frame != frame && step.env.binder().form == BinderForm::Params)
        };
        self.frames.ids().filter(|&frame| !is_invented(frame)).collect()
    }

    /// The value, or the kind of error.
    pub fn summary(&self) -> Result<&Value, ErrorKind> {
        self.outcome.as_ref().map_err(|failure| failure.kind())
    }

    /// Whether the run came to its end, and all of it is recorded.
    pub fn is_whole(&self) -> bool {
        !self.is_cut && !matches!(self.summary(), Err(ErrorKind::Limit | ErrorKind::Interrupted))
    }

    /// Whether a step is the first in its environment, and that was made during this run.
    pub fn enters_new_frame(&self, step: StepId) -> bool {
        self.frames.first_step(self[step].frame) == Some(step)
    }
}

impl Index<StepId> for Trace {
    type Output = Step;

    fn index(&self, id: StepId) -> &Step {
        &self.steps[id.0]
    }
}
