//! The machine's stacks, and what they can tell about a run that went wrong.

use std::collections::VecDeque;
use std::rc::Rc;

use super::code::Compound;
use super::env::{Env, Value};
use super::failure::{Failure, Pending, StateAtFailure};
use super::fault::Fault;
use super::limits::LAST_CALLS;
use super::store::Store;
use super::threads::ThreadId;
use crate::syntax::Exp;

#[derive(Default)]
pub(super) struct Stacks {
    /// Each waits for the value of its next operand.
    pub waiting: Vec<WaitingCompound>,
    /// The values of the operands that have been evaluated and not yet used.
    pub values: Vec<Value>,
    /// The frames of the latest calls, kept only when a limit is near: tail calls leave no trace.
    last_calls: VecDeque<Env>,
    /// Once the run has stopped: why and where,
    stop: Option<(Fault, Exp, Env)>,
    /// and the simple expressions around that place, innermost first.
    unfinished: Vec<Pending>,
}

/// An evaluation that has the values of its first `done` operands.
pub(super) struct WaitingCompound {
    pub code: Rc<Compound>,
    pub env: Env,
    pub done: usize,
}

/// What the machine does next.
pub(super) enum Next {
    Enter(Rc<Compound>, Env),
    Return(Value),
}

/// An expression, and the environment that it is being evaluated in.
pub(super) type ExprInEnv<'p> = (&'p Exp, &'p Env);

/// Proof that [`Stacks::stop`] has been told why. It has no size, so results travel in registers.
pub(super) struct Stopped(());

impl Stacks {
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.waiting[..]) + size_of_val(&self.values[..])
    }

    /// Takes out the value that lies under `count` others.
    #[inline(always)]
    pub fn remove_under(&mut self, count: usize) -> Value {
        let mut carried = self.values.pop().unwrap_or_default();
        for place in self.values.iter_mut().rev().take(count) {
            carried = std::mem::replace(place, carried);
        }
        carried
    }

    /// The values of `count` operands, given that of the last.
    pub fn take_operands(&mut self, count: usize, last: Value) -> Vec<Value> {
        if count > 0 {
            self.values.push(last);
        }
        self.values.split_off(self.values.len() - count)
    }

    /// Throws away all but the oldest `kept` of the evaluations that wait, with their values.
    pub fn unwind_to(&mut self, kept: usize) {
        let held: usize = self.waiting.drain(kept..).map(|waiting| waiting.done).sum();
        self.values.truncate(self.values.len() - held);
    }

    /// Ends the run with a fault.
    #[inline(always)]
    pub fn stop<T>(&mut self, fault: Fault, here: ExprInEnv) -> Result<T, Stopped> {
        self.note_stop(fault, here);
        Err(Stopped(()))
    }

    #[cold]
    fn note_stop(&mut self, fault: Fault, (expr, env): ExprInEnv) {
        self.stop = Some((fault, expr.clone(), env.clone()));
    }

    #[cold]
    pub fn note_unfinished(&mut self, (expr, env): ExprInEnv, first_value: Option<Value>) {
        let values = Vec::from_iter(first_value);
        let awaited = expr.operand(values.len()).cloned();
        self.unfinished.push(Pending { expr: expr.clone(), env: env.clone(), awaited, values });
    }

    #[cold]
    pub fn note_call(&mut self, callee: &Env, is_near_a_limit: bool) {
        self.last_calls.push_back(callee.clone());
        let kept = if is_near_a_limit { LAST_CALLS } else { 0 };
        self.last_calls.drain(..self.last_calls.len().saturating_sub(kept));
    }

    pub fn into_failure(
        mut self,
        Stopped(()): Stopped,
        store: Store,
        thread: Option<ThreadId>,
    ) -> Box<Failure> {
        const WAITING_SHOWN: usize = 3;
        let (fault, expr, env) = self.stop.take().expect("only `stop` makes a `Stopped`");
        let calls = match fault {
            Fault::Uncaught(_) => self.unfinished_calls(&env, usize::MAX),
            _ if self.last_calls.len() > 1 => self.last_calls.drain(..).collect(),
            _ => self.unfinished_calls(&env, LAST_CALLS),
        };
        let waiting_count = self.unfinished.len() + self.waiting.len();
        let waiting = std::mem::take(&mut self.unfinished).into_iter().chain(self.pending());
        let state = StateAtFailure {
            env,
            store,
            waiting: waiting.take(WAITING_SHOWN).collect(),
            waiting_count,
            calls,
        };
        Box::new(Failure { fault, expr, thread, state: Some(state) })
    }

    fn unfinished_calls(&self, env: &Env, most: usize) -> Vec<Env> {
        let envs = [env].into_iter().chain(
            self.waiting.iter().rev().take(StateAtFailure::SEARCHED_FOR_CALLS).map(|waiting| &waiting.env),
        );
        let mut calls: Vec<Env> = envs.filter_map(Env::call).cloned().collect();
        calls.dedup();
        calls.truncate(most);
        calls.reverse();
        calls
    }

    /// The waiting evaluations with their values, innermost first.
    fn pending(&self) -> impl Iterator<Item = Pending> {
        // The evaluation that failed may have left values of its own on top, so count from below.
        let mut end: usize = self.waiting.iter().map(|waiting| waiting.done).sum();
        self.waiting.iter().rev().map(move |WaitingCompound { code, env, done }| {
            let values = self.values[end - done..end].to_vec();
            end -= done;
            let awaited = code.expr.parts().get(code.first_part + done).copied().cloned();
            Pending { expr: code.expr.clone(), env: env.clone(), awaited, values }
        })
    }
}
