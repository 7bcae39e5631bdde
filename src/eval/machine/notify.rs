//! Telling the observer, if there is one.

use super::Machine;
use crate::eval::code::{Compound, Simple, SimpleRule};
use crate::eval::env::{Env, Value};
use crate::eval::observer::Observer;
use crate::eval::stacks::{ExprInEnv, Stopped};

impl Machine<'_> {
    #[cold]
    pub(super) fn observed_simple(
        &mut self,
        code: &Simple,
        env: &Env,
        is_tail: bool,
    ) -> Result<Value, Stopped> {
        use SimpleRule::{Delay, Fetch, Location, Var};
        let is_a_step = !matches!(code.rule, Location(_) | Delay(_));
        if is_a_step {
            self.notify_step((&code.expr, env), is_tail);
        }
        if let Var(variable) | Fetch(variable) | Location(variable) = &code.rule
            && let Some((frame, position)) = self.options.locate(&variable.var, env)
        {
            self.notify(|observer| observer.found(&frame, position));
        }
        let value = self.simple_rule(code, env)?;
        self.notify(|observer| if is_a_step { observer.end(&value) } else { observer.pass(&value) });
        Ok(value)
    }

    #[inline(always)]
    pub(super) fn notify_compound(&mut self, code: &Compound, env: &Env, is_tail: bool) {
        if self.observer.is_some() {
            self.observed_compound(code, env, is_tail);
        }
    }

    #[cold]
    #[inline(never)]
    fn observed_compound(&mut self, code: &Compound, env: &Env, is_tail: bool) {
        if code.first_part == 0 {
            self.notify_step((&code.expr, env), is_tail);
        }
    }

    #[cold]
    pub(super) fn notify_step(&mut self, (expr, env): ExprInEnv, is_tail: bool) {
        self.observer.take_if(|observer| observer.begin(expr, env, is_tail).is_break());
    }

    #[inline(always)]
    pub(super) fn notify(&mut self, event: impl FnOnce(&mut dyn Observer)) {
        if let Some(observer) = &mut self.observer {
            event(*observer);
        }
    }
}
