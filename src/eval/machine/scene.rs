//! What the machine can tell about a run that went wrong.

use super::Machine;
use crate::eval::limits::LAST_CALLS;
use crate::eval::{Env, Failure, Fault, Pending, Scene};
use crate::syntax::Exp;

impl Machine<'_> {
    /// Checks the limits at a call. Tail calls leave no record, so near a limit it keeps one.
    #[cold]
    pub(super) fn review_call(&mut self, callee: &Env) -> Result<(), Fault> {
        let stacks = self.stack_bytes();
        if self.budget.is_nearly_spent(stacks) {
            self.last_calls.push_back(callee.clone());
            self.last_calls.drain(..self.last_calls.len().saturating_sub(LAST_CALLS));
        } else {
            self.last_calls.clear();
        }
        self.budget.review(stacks)
    }

    #[cold]
    pub(super) fn failure(&mut self, fault: Fault, expr: &Exp, env: &Env) -> Box<Failure> {
        let calls = if self.last_calls.len() > 1 {
            self.last_calls.drain(..).collect()
        } else {
            self.unfinished_calls(env)
        };
        let scene = Scene {
            env: env.clone(),
            waiting: self.innermost_waiting(),
            waiting_count: self.waiting.len(),
            calls,
        };
        Box::new(Failure { fault, expr: expr.clone(), scene: Some(scene) })
    }

    fn unfinished_calls(&self, env: &Env) -> Vec<Env> {
        let envs = [env].into_iter().chain(self.waiting.iter().rev().take(200).map(|waiting| &waiting.env));
        let mut calls: Vec<Env> = envs.filter_map(Env::call).cloned().collect();
        calls.dedup();
        calls.truncate(LAST_CALLS);
        calls.reverse();
        calls
    }

    fn innermost_waiting(&self) -> Vec<Pending> {
        const SHOWN: usize = 3;
        let held =
            |waiting: &super::Waiting| if Pending::holds_values(&waiting.expr) { waiting.done } else { 0 };
        // The evaluation that failed may have left values of its own on top, so count from below.
        let mut end: usize = self.waiting.iter().map(held).sum();
        let pending = |waiting: &super::Waiting| {
            let values = self.values[end - held(waiting)..end].to_vec();
            end -= values.len();
            Pending { expr: waiting.expr.clone(), env: waiting.env.clone(), done: waiting.done, values }
        };
        self.waiting.iter().rev().take(SHOWN).map(pending).collect()
    }
}
