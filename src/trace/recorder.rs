//! The observer that writes a trace.

use std::ops::ControlFlow;

use super::frames::Frames;
use super::history::{History, Write};
use super::ids::StepId;
use super::step::{Event, Passed, Step};
use crate::eval::{Charge, Env, MAX_PRINTED, Observer, Start, Value};
use crate::syntax::{Exp, Kind};

/// Further steps count against the memory limit, which then bounds a record that has no other.
const FREE_STEPS: usize = 10_000;

pub(super) struct Recorder {
    pub steps: Vec<Step>,
    pub events: Vec<Event>,
    pub frames: Frames,
    pub history: History,
    pub is_cut: bool,
    pub memory: Charge,
    max_steps: usize,
    /// The steps that have begun and not ended, outermost first.
    open: Vec<StepId>,
    /// Where the variable was found whose location is about to be passed.
    found: Option<(Env, usize)>,
}

impl Recorder {
    pub fn new(mut frames: Frames, Start { env, store }: &Start, max_steps: usize) -> Self {
        frames.add(env, None);
        Self {
            steps: vec![],
            events: vec![],
            frames,
            history: History::starting_with(store),
            is_cut: false,
            memory: Charge::default(),
            max_steps,
            open: vec![],
            found: None,
        }
    }

    fn current(&mut self) -> Option<&mut Step> {
        Some(&mut self.steps[self.open.last()?.0])
    }
}

impl Observer for Recorder {
    fn begin(&mut self, expr: &Exp, env: &Env, is_tail: bool) -> ControlFlow<()> {
        if self.steps.len() >= self.max_steps {
            self.is_cut = true;
            return ControlFlow::Break(());
        }
        let id = StepId(self.steps.len());
        let parent = self.open.last().copied();
        let is_tail = is_tail && parent.is_some();
        let (mut depth, mut slot, mut awaited_as) = (0, 0, None);
        if let Some(parent) = parent.map(|parent| &mut self.steps[parent.0]) {
            (depth, slot) =
                (parent.depth + usize::from(!is_tail), parent.children.len() + parent.passed.len());
            awaited_as = if is_tail { parent.awaited_as } else { Some(id) };
            parent.children.push(id);
        }
        let (expr, env, frame) = (expr.clone(), env.clone(), self.frames.add(env, Some(id)));
        if let Some(Kind::Call { rator, .. }) =
            parent.filter(|_| is_tail).map(|parent| &self.steps[parent.0].expr.kind)
        {
            self.frames.name_call(frame, rator.name());
        }
        self.steps.push(Step {
            expr,
            env,
            frame,
            depth,
            parent,
            slot,
            is_tail,
            awaited_as,
            children: vec![],
            value: None,
            found: None,
            passed: vec![],
            began: self.history.end(),
            ended: self.history.end(),
            writes: vec![],
        });
        self.events.push(Event::Begin(id));
        self.open.push(id);
        if self.steps.len() > FREE_STEPS {
            self.memory.add(2 * size_of::<Step>());
        }
        ControlFlow::Continue(())
    }

    fn found(&mut self, frame: &Env, position: usize) {
        self.found = Some((frame.clone(), position));
        if let Some(step) = self.current().filter(|step| !step.binds()) {
            step.found = Some((frame.clone(), position));
        }
    }

    fn end(&mut self, value: &Value) {
        self.found = None;
        while let Some(id) = self.open.pop() {
            (self.steps[id.0].value, self.steps[id.0].ended) = (Some(value.clone()), self.history.end());
            self.events.push(Event::End(id));
            if !self.steps[id.0].is_tail {
                break;
            }
        }
    }

    fn pass(&mut self, location: &Value) {
        let Some(&id) = self.open.last() else { return };
        let step = &mut self.steps[id.0];
        self.events.push(Event::Pass(id, step.passed.len()));
        let slot = step.children.len() + step.passed.len();
        step.passed.push(Passed { slot, location: location.clone(), found: self.found.take() });
    }

    fn write(&mut self, location: usize, contents: &Value) {
        let Some(&step) = self.open.last() else { return };
        self.steps[step.0].writes.push(self.history.end());
        self.events.push(Event::Write(self.history.end()));
        self.history.add(location, contents, step, StepId(self.steps.len()));
        if self.history.end() > FREE_STEPS {
            self.memory.add(3 * size_of::<Write>());
        }
    }

    fn print(&mut self, value: &Value) {
        let line = value.show(MAX_PRINTED);
        self.memory.add(line.len());
        self.events.push(Event::Print(line));
    }
}
