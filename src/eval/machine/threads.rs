//! Running several threads, as in section 5.5. Each has stacks of its own, and a switch swaps those.
//!
//! Threads have a loop of their own, around the same rules, so that the other dialects pay nothing for them.
//! The compiler makes every operand compound, so each value goes through that loop, which counts the ticks.

use std::mem::take;

use super::scheduler::{Resumption, Thread};
use super::{Machine, Next};
use crate::eval::code::Code;
use crate::eval::env::{Env, Value};
use crate::eval::fault::Fault;
use crate::eval::primitives::{check_arity, expval_to_mutex, expval_to_proc};
use crate::eval::stacks::{ExprInEnv, Stopped, WaitingCompound};
use crate::eval::threads::{
    ARGUMENT_OF_A_THREAD, Mutex, Pause, ThreadEvent, ThreadId, VALUE_OF_SIGNAL, VALUE_OF_SPAWN,
    VALUE_OF_WAIT, VALUE_OF_YIELD,
};
use crate::eval::value::Procedure;
use crate::syntax::ThreadOp;

impl Machine<'_> {
    /// The loop of [`Machine::run`], with a tick each time that a value is handed on.
    #[inline(never)]
    pub(super) fn run_threads(&mut self, program: &Code, env: Env) -> Result<Value, Stopped> {
        let (mut next, mut answer) = (self.enter_apart(program, env)?, Value::Empty);
        loop {
            let is_tick_due = take(&mut self.scheduler.is_tick_due) || matches!(next, Next::Return(_));
            match (self.scheduler.pause.take(), next) {
                (Some((pause, expr, env)), Next::Return(value)) => {
                    self.suspend(pause, Resumption::Finish(value, expr, env))
                }
                (_, due) if is_tick_due && !self.scheduler.take_tick() => {
                    self.suspend(Pause::OutOfTicks, Resumption::Tick(due))
                }
                (_, Next::Enter(code, env)) => {
                    next = self.go_on(WaitingCompound { code, env, done: 0 }, Value::Empty)?;
                    continue;
                }
                (_, Next::Return(value)) if let Some(waiting) = self.stacks.waiting.pop() => {
                    next = self.go_on(WaitingCompound { done: waiting.done + 1, ..waiting }, value)?;
                    continue;
                }
                (_, Next::Return(value)) => {
                    self.announce(ThreadEvent::Pauses(Pause::Ends));
                    if self.scheduler.running == ThreadId::MAIN {
                        answer = value;
                    }
                }
            }
            let Some(thread) = self.scheduler.next_thread() else { return self.conclude(answer) };
            next = self.resume(thread)?;
        }
    }

    fn go_on(
        &mut self,
        WaitingCompound { code, env, done }: WaitingCompound,
        last: Value,
    ) -> Result<Next, Stopped> {
        if self.budget.is_due(self.stacks.bytes()) {
            self.check_limits((&code.expr, &env))?;
        }
        self.advance(&code, env, done, last)
    }

    fn announce(&mut self, event: ThreadEvent) {
        self.notify(|observer| observer.on_event(event));
    }

    /// Puts the running thread at the back of a queue.
    fn suspend(&mut self, pause: Pause, resumption: Resumption) {
        self.announce(ThreadEvent::Pauses(pause));
        let (waiting, values) = (take(&mut self.stacks.waiting), take(&mut self.stacks.values));
        let thread = Thread::new(self.scheduler.running, waiting, values, resumption);
        match pause {
            Pause::Waits(mutex) => self.scheduler.block(thread, mutex),
            _ => self.scheduler.ready.push_back(thread),
        }
    }

    fn resume(&mut self, Thread { id, waiting, values, resumption, .. }: Thread) -> Result<Next, Stopped> {
        self.announce(ThreadEvent::Runs(id));
        (self.stacks.waiting, self.stacks.values) = (waiting, values);
        match resumption {
            Resumption::Start(procedure, spawn, env) => {
                self.stacks.values.push(procedure);
                let argument = self.located(Value::Int(ARGUMENT_OF_A_THREAD));
                self.call(1, argument, (&spawn, &env))
            }
            Resumption::Finish(value, ..) => Ok(self.finish(value)),
            Resumption::Tick(next) => {
                self.scheduler.is_tick_due = true;
                Ok(next)
            }
        }
    }

    /// No thread is ready. The run has the main thread's value, unless that thread is still blocked.
    fn conclude(&mut self, answer: Value) -> Result<Value, Stopped> {
        let Some(deadlock) = self.scheduler.deadlock() else { return Ok(answer) };
        let Some(Thread { id, waiting, values, resumption: Resumption::Finish(_, wait, env), .. }) =
            self.scheduler.blocked_main_thread()
        else {
            self.budget.host.threads_are_left_waiting(&deadlock);
            return Ok(answer);
        };
        (self.scheduler.running, self.stacks.waiting, self.stacks.values) = (id, waiting, values);
        self.stacks.stop(Fault::Deadlock(deadlock), (&wait, &env))
    }

    pub(super) fn primitive_on_threads(
        &mut self,
        op: ThreadOp,
        operand: Value,
        here @ (expr, env): ExprInEnv,
    ) -> Result<Next, Stopped> {
        let outcome = match op {
            ThreadOp::Spawn => self.spawn(operand, here),
            ThreadOp::Wait => expval_to_mutex(&operand).map(|mutex| self.wait(mutex, here)),
            ThreadOp::Signal => expval_to_mutex(&operand).map(|mutex| self.signal(mutex)),
            ThreadOp::Yield => Ok((Value::Int(VALUE_OF_YIELD), Some(Pause::Yields))),
            ThreadOp::Mutex => Ok((Value::Mutex(self.located(Value::Open).own_locations().start), None)),
        };
        match outcome {
            Ok((value, None)) => Ok(self.finish(value)),
            // The step gets its value only when the thread runs again.
            Ok((value, Some(pause))) => {
                self.scheduler.pause = Some((pause, expr.clone(), env.clone()));
                Ok(Next::Return(value))
            }
            Err(fault) => self.stacks.stop(fault, here),
        }
    }

    fn spawn(&mut self, procedure: Value, (expr, env): ExprInEnv) -> Result<(Value, Option<Pause>), Fault> {
        check_arity(&expval_to_proc(procedure.clone())?.lambda().params, 1)?;
        let thread = self.scheduler.spawn(Resumption::Start(procedure, expr.clone(), env.clone()));
        self.announce(ThreadEvent::Spawns(thread));
        Ok((Value::Int(VALUE_OF_SPAWN), None))
    }

    fn wait(&mut self, mutex: Mutex, (expr, _): ExprInEnv) -> (Value, Option<Pause>) {
        let is_closed = matches!(self.store[mutex], Value::Closed);
        if !is_closed {
            self.set_mutex(mutex, Value::Closed, ThreadEvent::Closes(mutex));
            self.scheduler.close(mutex, expr);
        }
        (Value::Int(VALUE_OF_WAIT), is_closed.then_some(Pause::Waits(mutex)))
    }

    fn signal(&mut self, mutex: Mutex) -> (Value, Option<Pause>) {
        match (self.scheduler.wake(mutex), &self.store[mutex]) {
            (Some(thread), _) => self.announce(ThreadEvent::Wakes(mutex, thread)),
            (None, Value::Closed) => self.set_mutex(mutex, Value::Open, ThreadEvent::Opens(mutex)),
            (None, _) => {}
        }
        (Value::Int(VALUE_OF_SIGNAL), None)
    }

    fn set_mutex(&mut self, mutex: Mutex, state: Value, event: ThreadEvent) {
        self.notify(|observer| observer.write(mutex..mutex + 1, &state));
        self.store.write(mutex, state);
        self.announce(event);
    }
}
