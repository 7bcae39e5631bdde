//! Getting the values of operands: on the spot where that can be done, and else by waiting.

use super::{Machine, Observer, Step, Waiting, in_place};
use crate::eval::env::Slots;
use crate::eval::primitives::{procedure, truth};
use crate::eval::{Env, Fault, Limit, Value};
use crate::syntax::Exp;

impl Machine<'_> {
    /// Sets an evaluation aside until `part` has a value.
    #[inline(always)]
    pub(super) fn wait(&mut self, expr: &Exp, done: usize, part: &Exp, env: &Env) -> Result<(), Fault> {
        // Simple parts are exempt, so that the limit falls in the same place when they are
        // evaluated in place.
        if self.waiting.len() >= self.budget.limits.depth && !part.is_simple() {
            return Err(Fault::Limit(Limit::Depth(self.budget.limits.depth)));
        }
        self.waiting.push(Waiting { expr: expr.clone(), env: env.clone(), done });
        Ok(())
    }

    /// The first operand that must be waited for. With none, all their values are on the stack.
    #[inline(always)]
    pub(super) fn next_operand<'e, O: Observer>(
        &mut self,
        rands: &'e [Exp],
        done: &mut usize,
        env: &Env,
    ) -> Option<&'e Exp> {
        while let Some(rand) = rands.get(*done) {
            let Some(value) = O::IN_PLACE.then(|| in_place::value(rand, env)).flatten() else {
                return Some(rand);
            };
            self.values.push(value);
            *done += 1;
        }
        None
    }

    /// The same for a call, whose operator must be a procedure before any operand is evaluated.
    #[inline(always)]
    pub(super) fn next_of_call<'e, O: Observer>(
        &mut self,
        rator: &'e Exp,
        rands: &'e [Exp],
        done: &mut usize,
        env: &Env,
    ) -> Result<Option<&'e Exp>, Fault> {
        if let Some(rator) = self.next_operand::<O>(std::slice::from_ref(rator), done, env) {
            return Ok(Some(rator));
        }
        procedure(&self.values[self.values.len() - *done])?;
        let mut rands_done = *done - 1;
        let next = self.next_operand::<O>(rands, &mut rands_done, env);
        *done = rands_done + 1;
        Ok(next)
    }

    /// The outcome of a test, unless it must be waited for. `part` is its number, for a report.
    #[inline(always)]
    pub(super) fn test<O: Observer>(
        &mut self,
        test: &Exp,
        evaluated: bool,
        part: usize,
        env: &Env,
    ) -> Result<Option<bool>, Fault> {
        if evaluated {
            return truth(&self.pop(), part).map(Some);
        }
        Ok(O::IN_PLACE.then(|| in_place::test(test, env)).flatten())
    }

    /// How a `cond` goes on after `done` tests, and how many it has done by then.
    pub(super) fn choose_clause<'e, O: Observer>(
        &mut self,
        clauses: &'e [(Exp, Exp)],
        done: usize,
        env: &Env,
    ) -> Result<(Step<'e>, usize), Fault> {
        for (index, (test, then)) in clauses.iter().enumerate().skip(done.saturating_sub(1)) {
            match self.test::<O>(test, index < done, 2 * index, env)? {
                None => return Ok((Step::Await(test), index)),
                Some(true) => return Ok((Step::Become(then), index)),
                Some(false) => {}
            }
        }
        Err(Fault::NoMatch)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Value {
        self.values.pop().unwrap_or_default()
    }

    /// The values of the last `count` operands, as the contents of a frame.
    #[inline(always)]
    pub(super) fn pop_slots(&mut self, count: usize) -> Slots {
        match count {
            1 => Slots::One(self.pop()),
            _ => Slots::of(self.values.drain(self.values.len() - count..)),
        }
    }
}
