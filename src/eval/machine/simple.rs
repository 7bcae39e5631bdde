//! The rules of the simple expressions, which recurse as the book's do.

use super::Machine;
use crate::eval::chain::Chain;
use crate::eval::code::{Simple, SimpleRule, Variable};
use crate::eval::env::{Closure, Env, Slot, Value};
use crate::eval::fault::Fault;
use crate::eval::options::Resolution;
use crate::eval::primitives::{apply_primitive, apply_quickly, is_heavy};
use crate::eval::show::MAX_PRINTED;
use crate::eval::stacks::{ExprInEnv, Stopped};
use crate::syntax::{Needs, Number, Primitive};

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn value_of(&mut self, code: &Simple, env: &Env, is_tail: bool) -> Result<Value, Stopped> {
        if self.observer.is_some() {
            self.observed_simple(code, env, is_tail)
        } else {
            self.simple_rule(code, env)
        }
    }

    #[inline(always)]
    pub(super) fn simple_rule(&mut self, code: &Simple, env: &Env) -> Result<Value, Stopped> {
        let here = (&code.expr, env);
        match &code.rule {
            SimpleRule::Int(int) => Ok(Value::Int(*int)),
            SimpleRule::Number(number) => Ok(number.into()),
            SimpleRule::List(numbers) => self.constant_list(numbers, here),
            SimpleRule::Var(variable) => self.apply_env(variable, here),
            SimpleRule::Fetch(variable) => self.fetch(variable, here),
            SimpleRule::Location(variable) => self.location_of(variable, here).map(Value::Ref),
            SimpleRule::Delay(rand) => Ok(self.located(Value::Thunk(Closure::new(rand, env)))),
            SimpleRule::Proc(procedure) => Ok(Value::Proc(Closure::new(procedure, env))),
            SimpleRule::Nullary(op) => self.any_primitive(*op, &[], here),
            SimpleRule::Unary(op, rand) => {
                let value =
                    self.operand(rand, env).inspect_err(|_| self.stacks.note_unfinished(here, None))?;
                self.primitive(*op, [value], here)
            }
            SimpleRule::Binary(op, rands) => {
                let left =
                    self.operand(&rands[0], env).inspect_err(|_| self.stacks.note_unfinished(here, None))?;
                match self.operand(&rands[1], env) {
                    Ok(right) => self.primitive(*op, [left, right], here),
                    Err(stopped) => {
                        self.stacks.note_unfinished(here, Some(left));
                        Err(stopped)
                    }
                }
            }
        }
    }

    /// A long one takes much memory, with no call.
    #[cold]
    fn constant_list(&mut self, numbers: &[Number], here: ExprInEnv) -> Result<Value, Stopped> {
        let list = Value::list(numbers.iter().map(Value::from));
        self.check_limits(here).map(|()| list)
    }

    /// [`Self::value_of`] an operand. Half of all expressions are leaves, and they take no call.
    #[inline(always)]
    fn operand(&mut self, code: &Simple, env: &Env) -> Result<Value, Stopped> {
        match (&code.rule, &self.observer) {
            (SimpleRule::Int(int), None) => Ok(Value::Int(*int)),
            (SimpleRule::Var(variable), None) => self.apply_env(variable, (&code.expr, env)),
            _ => self.nested(code, env),
        }
    }

    #[inline(never)]
    pub(super) fn nested(&mut self, code: &Simple, env: &Env) -> Result<Value, Stopped> {
        self.value_of(code, env, false)
    }

    #[inline(always)]
    pub(super) fn apply_env(
        &mut self,
        variable: &Variable,
        here @ (_, env): ExprInEnv,
    ) -> Result<Value, Stopped> {
        match (variable.depth < self.short_walk).then(|| env.near_ancestor(variable.depth)).flatten() {
            Some(frame) => Ok(self.value_in(frame, variable)),
            None => self.search_env(variable, here),
        }
    }

    #[inline(always)]
    fn value_in(&mut self, frame: &Env, variable: &Variable) -> Value {
        match frame.slot(variable.position as usize) {
            Slot::Value(value) => value.clone(),
            Slot::Recursive(code) => Value::Proc(self.frame_pool.closure(code, frame)),
        }
    }

    /// Finds a variable that is far away, or whose address leads nowhere or may not hold.
    #[cold]
    fn search_env(&mut self, variable: &Variable, here @ (_, env): ExprInEnv) -> Result<Value, Stopped> {
        if self.options.resolution == Resolution::ByAddress
            && let Some(frame) = env.ancestor(variable.depth)
        {
            return Ok(self.value_in(frame, variable));
        }
        match (self.options.locate(&variable.var, env), &self.options.unbound) {
            (Some((frame, position)), _) => Ok(frame.value(position)),
            (None, Some(number)) => Ok(number.into()),
            (None, None) => self.stacks.stop(Fault::Unbound, here),
        }
    }

    #[inline(always)]
    pub(super) fn primitive_of_stack(
        &mut self,
        op: Primitive,
        count: usize,
        last: Value,
        here: ExprInEnv,
    ) -> Result<Value, Stopped> {
        match count {
            1 => self.primitive(op, [last], here),
            2 => {
                let first = self.stacks.remove_under(0);
                self.primitive(op, [first, last], here)
            }
            _ => {
                let args = self.stacks.take_operands(count, last);
                self.any_primitive(op, &args, here)
            }
        }
    }

    #[inline(always)]
    fn primitive<const N: usize>(
        &mut self,
        op: Primitive,
        args: [Value; N],
        here: ExprInEnv,
    ) -> Result<Value, Stopped> {
        apply_quickly(op, args).or_else(|args| self.any_primitive(op, &args, here))
    }

    #[inline(never)]
    fn any_primitive(&mut self, op: Primitive, args: &[Value], here: ExprInEnv) -> Result<Value, Stopped> {
        if let Needs::Store(op) = op.needs() {
            return self.primitive_on_store(op, args, here);
        }
        let value = apply_primitive(op, args).or_else(|fault| self.stacks.stop(fault, here))?;
        if let (Primitive::Print, [printed]) = (op, args) {
            self.notify(|observer| observer.print(printed));
            self.budget.host.print(&|| printed.show(MAX_PRINTED));
        }
        if is_heavy(op, args, &value) {
            self.check_limits(here)?;
        }
        Ok(value)
    }
}
