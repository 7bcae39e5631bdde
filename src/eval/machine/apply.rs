//! What happens once the operands have their values: a primitive, a binding or a call.

use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use super::{Machine, Next, Observer, in_place};
use crate::eval::env::Slots;
use crate::eval::primitives::{
    apply_primitive, check_arity, is_heavy, procedure, small_arithmetic, values_to_bind,
};
use crate::eval::{Closure, Env, Fault, Lookup, MAX_PRINTED, Value};
use crate::syntax::{Binder, Exp, Form, Lambda, Primitive};

impl Machine<'_> {
    /// Applies a primitive to the values on the stack.
    #[inline(always)]
    pub(super) fn primitive(
        &mut self,
        op: Primitive,
        count: usize,
        observer: &mut impl Observer,
    ) -> Result<Value, Fault> {
        if let (2, [.., Value::Int(a), Value::Int(b)]) = (count, &self.values[..])
            && let Some(int) = small_arithmetic(op, *a, *b)
        {
            std::mem::forget((self.values.pop(), self.values.pop())); // Integers need no dropping.
            return Ok(Value::Int(int));
        }
        self.any_primitive(op, count, observer)
    }

    #[inline(never)]
    fn any_primitive(
        &mut self,
        op: Primitive,
        count: usize,
        observer: &mut impl Observer,
    ) -> Result<Value, Fault> {
        let first = self.values.len() - count;
        let args = &self.values[first..];
        let value = apply_primitive(op, args)?;
        if let (Primitive::Print, [printed]) = (op, args) {
            let line = printed.show(MAX_PRINTED);
            observer.print(&line);
            self.budget.host.print(&line);
        }
        let heavy = op == Primitive::Print || is_heavy(args, &value);
        self.values.truncate(first);
        if heavy {
            self.budget.review(self.stack_bytes())?
        } else {
            self.budget.check_memory(self.stack_bytes())?
        }
        Ok(value)
    }

    /// The environment of the body of a `let`, whose operands' values are on the stack.
    #[inline(never)]
    pub(super) fn bind<O: Observer>(
        &mut self,
        binder: &Rc<Binder>,
        count: usize,
        env: &Env,
    ) -> Result<Env, Fault> {
        let slots = match binder.form {
            Form::Unpack | Form::Lete => {
                Slots::of(values_to_bind(binder, self.values.split_off(self.values.len() - count))?)
            }
            _ => self.pop_slots(count),
        };
        self.budget.check_memory(self.stack_bytes())?;
        self.extend::<O>(env, binder, slots)
    }

    /// Goes on with a call: to the next part that it must wait for, or into the procedure's body.
    #[inline(always)]
    pub(super) fn call<'e, O: Observer>(
        &mut self,
        rator: &'e Exp,
        rands: &'e [Exp],
        done: &mut usize,
        env: &Env,
    ) -> Result<ControlFlow<Next, &'e Exp>, Fault> {
        if O::IN_PLACE
            && *done == 0
            && let Some((lambda, saved_env, arg)) = in_place::call(rator, rands, env)
        {
            let callee = self.spares.extend(saved_env, &lambda.params, Slots::One(arg));
            return self.enter(lambda, callee).map(Break);
        }
        match self.next_of_call::<O>(rator, rands, done, env)? {
            Some(part) => Ok(Continue(part)),
            // Nearly every call has one operand, and gets a copy of the code that knows it.
            None if rands.len() == 1 => self.apply_procedure::<O>(1, env).map(Break),
            None => self.apply_procedure::<O>(rands.len(), env).map(Break),
        }
    }

    /// Calls the procedure that is on the stack under its arguments.
    #[inline(always)]
    fn apply_procedure<O: Observer>(&mut self, count: usize, caller: &Env) -> Result<Next, Fault> {
        let args = self.pop_slots(count);
        let rator = self.pop();
        let Closure { lambda, saved_env } = procedure(&rator)?;
        check_arity(lambda, count)?;
        let outer = if !O::IN_PLACE && self.rules.lookup == Lookup::Dynamic { caller } else { saved_env };
        let callee = self.extend::<O>(outer, &lambda.params, args)?;
        self.enter(lambda, callee)
    }

    #[inline(always)]
    fn enter(&mut self, lambda: &Lambda, callee: Env) -> Result<Next, Fault> {
        if self.budget.count_call(self.stack_bytes()) {
            self.review_call(&callee)?;
        }
        Ok(Next::Eval(lambda.body.clone(), callee))
    }
}
