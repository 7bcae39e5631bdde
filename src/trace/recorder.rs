//! The observer that writes a trace.

use std::ops::{ControlFlow, Range};

use super::frames::Frames;
use super::history::{StoreHistory, Write};
use super::ids::StepId;
use super::step::{Event, PassedOperand, Step, ThreadRecord};
use crate::eval::threads::{ThreadEvent, ThreadId};
use crate::eval::{Env, MAX_PRINTED, MemoryCharge, Observer, Start, Value};
use crate::syntax::{Exp, ExprKind};

/// Further steps count against the memory limit, which then bounds a record that has no other.
const FREE_STEPS: usize = 10_000;

pub(super) struct Recorder {
    pub steps: Vec<Step>,
    pub events: Vec<Event>,
    pub frames: Frames,
    pub history: StoreHistory,
    pub threads: Vec<ThreadRecord>,
    pub running: ThreadId,
    pub is_cut: bool,
    pub memory: MemoryCharge,
    max_steps: usize,
    /// The steps of the running thread that have begun and not ended, outermost first.
    open: Vec<StepId>,
    /// The same for each thread, while it is not running.
    suspended: Vec<Vec<StepId>>,
    last_raise: Option<StepId>,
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
            history: StoreHistory::starting_with(store),
            threads: vec![ThreadRecord { spawned_by: None, root: None, latest: None }],
            running: ThreadId::MAIN,
            is_cut: false,
            memory: MemoryCharge::default(),
            max_steps,
            open: vec![],
            suspended: vec![vec![]],
            last_raise: None,
            found: None,
        }
    }

    fn current(&mut self) -> Option<&mut Step> {
        Some(&mut self.steps[self.open.last()?.0])
    }

    /// Closes the current step and those whose tail it is, each with an event.
    fn close(&mut self, event: fn(StepId) -> Event, mut settle: impl FnMut(&mut Step)) {
        while let Some(id) = self.open.pop() {
            let step = &mut self.steps[id.0];
            (step.ended, step.last_event) = (self.history.end(), Some(self.events.len()));
            settle(step);
            self.events.push(event(id));
            if !step.is_tail {
                break;
            }
        }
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
        if let Some(ExprKind::Call { rator, .. }) =
            parent.filter(|_| is_tail).map(|parent| &self.steps[parent.0].expr.kind)
        {
            self.frames.name_call(frame, rator.name());
        }
        self.steps.push(Step {
            expr,
            env,
            frame,
            thread: self.running,
            depth,
            parent,
            slot,
            is_tail,
            awaited_as,
            children: vec![],
            value: None,
            thrown_by: None,
            first_event: self.events.len(),
            last_event: None,
            found: None,
            passed: vec![],
            began: self.history.end(),
            ended: self.history.end(),
            writes: vec![],
        });
        self.events.push(Event::Begin(id));
        self.open.push(id);
        let thread = &mut self.threads[self.running.0];
        (thread.root, thread.latest) = (thread.root.or(Some(id)), Some(id));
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
        self.close(Event::End, |step| step.value = Some(value.clone()));
    }

    fn pass(&mut self, location: &Value) {
        let Some(&id) = self.open.last() else { return };
        let step = &mut self.steps[id.0];
        self.events.push(Event::Pass(id, step.passed.len()));
        let slot = step.children.len() + step.passed.len();
        step.passed.push(PassedOperand { slot, location: location.clone(), found: self.found.take() });
    }

    fn write(&mut self, locations: Range<usize>, contents: &Value) {
        // A thread makes the location of its parameter before its first step.
        let Some(step) = self.open.last().copied().or(self.threads[self.running.0].spawned_by) else {
            return;
        };
        let index = self.history.end();
        self.current().into_iter().for_each(|step| step.writes.push(index));
        self.events.push(Event::Write(index));
        self.history.add(locations, contents, step, StepId(self.steps.len()));
        if self.history.end() > FREE_STEPS {
            self.memory.add(3 * size_of::<Write>());
        }
    }

    fn print(&mut self, value: &Value) {
        let line = value.show(MAX_PRINTED);
        self.memory.add(line.len());
        self.events.push(Event::Print(line));
    }

    fn raise(&mut self) {
        self.last_raise = self.open.last().copied();
        self.events.extend(self.last_raise.map(Event::Raise));
    }

    fn discard(&mut self) {
        let raise = self.last_raise;
        self.close(Event::Discard, |step| step.thrown_by = raise);
    }

    fn on_event(&mut self, event: ThreadEvent) {
        let current = self.open.last().copied();
        self.events.push(Event::Thread(event, current));
        match event {
            ThreadEvent::Spawns(_) => {
                self.threads.push(ThreadRecord { spawned_by: current, root: None, latest: None });
                self.suspended.push(vec![]);
            }
            ThreadEvent::Runs(thread) => {
                self.suspended[self.running.0] = std::mem::take(&mut self.open);
                (self.running, self.open) = (thread, std::mem::take(&mut self.suspended[thread.0]));
            }
            _ => {}
        }
    }
}
