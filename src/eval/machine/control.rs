//! The rules of chapter 5. The stack of evaluations that wait is the book's continuation.

use super::{Machine, Next};
use crate::eval::code::{Code, Compound, ControlRule, Rule, StoreRule};
use crate::eval::env::{Env, Value};
use crate::eval::fault::Fault;
use crate::eval::stacks::{ExprInEnv, Stopped};
use crate::syntax::Passing;

impl Machine<'_> {
    /// `last` is the value of the last operand, and those of the others are on the stack.
    #[inline(never)]
    pub(super) fn control_rule(
        &mut self,
        rule: &ControlRule,
        code: &Compound,
        env: Env,
        last: Value,
    ) -> Result<Next, Stopped> {
        let here = (&code.expr, &env);
        match rule {
            ControlRule::Call if self.passing_mode.is_some() => {
                self.store_rule(&StoreRule::Call(Passing::Value), code, env, last)
            }
            ControlRule::Call => self.call(code.operands.len() - 1, last, here),
            // The body has a value, so the handler is not needed.
            ControlRule::Try { .. } => Ok(self.finish(last)),
            ControlRule::Raise => self.apply_handler(last, here),
            ControlRule::OnThreads(op) => self.primitive_on_threads(*op, last, here),
            ControlRule::Tick(code) => {
                self.scheduler.is_tick_due = true;
                Ok(Next::Enter(code.clone(), env))
            }
            ControlRule::ReturnSimple(simple) => self.nested(simple, &env).map(Next::Return),
        }
    }

    /// Applies the procedure that lies under its `count` arguments.
    #[inline(never)]
    pub(super) fn call(&mut self, count: usize, last: Value, here: ExprInEnv) -> Result<Next, Stopped> {
        let (closure, callee) = self.apply_procedure(count, last, here)?;
        self.enter_apart(&closure.code.body, callee)
    }

    /// [`Self::enter`] is copied into each place that calls it. These rules share one copy.
    #[inline(never)]
    pub(super) fn enter_apart(&mut self, code: &Code, env: Env) -> Result<Next, Stopped> {
        self.enter(code, env)
    }

    /// Gives the current step its value.
    pub(super) fn finish(&mut self, value: Value) -> Next {
        self.notify(|observer| observer.end(&value));
        Next::Return(value)
    }

    /// Throws away all that waits inside the nearest `try`, and runs its handler in its place.
    fn apply_handler(&mut self, raised: Value, here: ExprInEnv) -> Result<Next, Stopped> {
        self.notify(|observer| observer.raise());
        for index in (0..self.stacks.waiting.len()).rev() {
            let (code, env) = (self.stacks.waiting[index].code.clone(), &self.stacks.waiting[index].env);
            if let Rule::Control(ControlRule::Try { layout, handler }) = &code.rule {
                let env = env.clone();
                for _ in index..self.stacks.waiting.len() {
                    self.notify(|observer| observer.discard());
                }
                self.stacks.unwind_to(index);
                self.check_binder(layout, &env, (&code.expr, &env))?;
                return self.enter_apart(handler, Env::with_layout(layout, vec![], raised, Some(env)));
            }
        }
        self.stacks.stop(Fault::uncaught(&raised), here)
    }
}
