//! The rules of chapter 4, which use the store.
//!
//! The compiler chooses these rules only in a dialect with a store, so the others pay nothing for them.
//! A run works on a copy of the store, which is why a failed entry changes nothing.

use super::{Machine, Next};
use crate::eval::code::{Code, Compound, StoreRule, Variable};
use crate::eval::env::{Env, Value};
use crate::eval::fault::{Fault, Limit};
use crate::eval::stacks::{ExprInEnv, Stopped, WaitingCompound};
use crate::syntax::StoreOp;

impl Machine<'_> {
    /// `last` is the value of the last operand, and those of the others are on the stack.
    #[inline(never)]
    pub(super) fn store_rule(
        &mut self,
        rule: &StoreRule,
        code: &Compound,
        env: Env,
        last: Value,
    ) -> Result<Next, Stopped> {
        let here = (&code.expr, &env);
        let value = match rule {
            // Each argument that is still a value goes into a new location, from left to right.
            StoreRule::Call(_) => {
                let count = code.operands.len() - 1;
                for index in self.stacks.values.len() - count.saturating_sub(1)..self.stacks.values.len() {
                    let value = std::mem::take(&mut self.stacks.values[index]);
                    self.stacks.values[index] = self.located(value);
                }
                let last = if count == 0 { last } else { self.located(last) };
                let (closure, callee) = self.apply_procedure(count, last, here)?;
                self.frame_pool.recycle(env);
                return self.enter(&closure.code.recompiled_for(self.passing_mode).body, callee);
            }
            StoreRule::Assign => {
                self.assign(last);
                Value::Int(self.value_of_set)
            }
            StoreRule::Memoize => {
                self.assign(last.clone());
                last
            }
            StoreRule::Force { location, then } => {
                let location = self.value_of(location, &env, false)?;
                match self.store[location.own_locations().start].clone() {
                    Value::Thunk(thunk) => {
                        // Thunks that force others can take very long with no call, so each counts as one.
                        self.budget.count_call();
                        if self.budget.is_due(self.stacks.bytes()) {
                            self.check_limits(here)?;
                        }
                        let (operand, saved_env) =
                            (&thunk.code.recompiled_for(self.passing_mode).body, thunk.saved_env.clone());
                        // By name the operand is in tail position. By need, its value is waited for.
                        let Some(then) = then else { return self.enter(operand, saved_env) };
                        if self.stacks.waiting.len() >= self.options.limits.depth {
                            return self
                                .stacks
                                .stop(Fault::Limit(Limit::Depth(self.options.limits.depth)), here);
                        }
                        self.stacks.values.push(location);
                        self.stacks.waiting.push(WaitingCompound { code: then.clone(), env, done: 1 });
                        return self.enter_awaited(operand, saved_env);
                    }
                    value => value,
                }
            }
        };
        self.notify(|observer| observer.end(&value));
        self.frame_pool.recycle(env);
        Ok(Next::Return(value))
    }

    /// Starts on an expression that an evaluation waits for.
    fn enter_awaited(&mut self, code: &Code, env: Env) -> Result<Next, Stopped> {
        match code {
            Code::Simple(simple) => self.value_of(simple, &env, false).map(Next::Return),
            Code::Compound(code) => {
                self.notify_compound(code, &env, false);
                Ok(Next::Enter(code.clone(), env))
            }
        }
    }

    /// Writes to the location that is on top of the stack.
    fn assign(&mut self, contents: Value) {
        if let Some(Value::Ref(location)) = self.stacks.values.pop() {
            self.notify(|observer| observer.write(location..location + 1, &contents));
            self.store.write(location, contents);
        }
    }

    /// A location as it is, and any other value in a new one. Where variables name locations, no
    /// expression has a location for its value.
    #[inline(never)]
    pub(super) fn located(&mut self, value: Value) -> Value {
        if let Value::Ref(_) = value {
            return value;
        }
        let location = self.store.next_location();
        self.notify(|observer| observer.write(location..location + 1, &value));
        Value::Ref(self.store.allocate(value))
    }

    /// As in the book, each look-up of a `letrec`'s name makes a location for its closure.
    #[inline(never)]
    pub(super) fn location_of(&mut self, variable: &Variable, here: ExprInEnv) -> Result<usize, Stopped> {
        let denoted = self.apply_env(variable, here)?;
        Ok(self.located(denoted).own_locations().start)
    }

    #[inline(never)]
    pub(super) fn fetch(&mut self, variable: &Variable, here: ExprInEnv) -> Result<Value, Stopped> {
        self.location_of(variable, here).map(|location| self.store[location].clone())
    }

    #[inline(never)]
    pub(super) fn primitive_on_store(
        &mut self,
        op: StoreOp,
        args: &[Value],
        here: ExprInEnv,
    ) -> Result<Value, Stopped> {
        let on_write = |locations, contents: &Value| {
            if let Some(observer) = &mut self.observer {
                observer.write(locations, contents);
            }
        };
        self.store.apply(op, args, &self.budget, on_write).or_else(|fault| self.stacks.stop(fault, here))
    }
}
