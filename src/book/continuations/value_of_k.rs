//! The book's `value-of/k` and `apply-cont`, from section 5.1 to section 5.5.
//!
//! Neither ever waits for the other: all that is left to do is in `cont`. Rust has no tail calls, so
//! each ends by giving a [`Bounce`] that says which to call next. That is the trampoline of section 5.2.

use std::rc::Rc;
use std::vec::IntoIter;

use super::cont::ContFrame::*;
use super::cont::{Cont, Operands, each_of};
use super::procedure::{Env, Proc, Value};
use super::run::Bounce::{self, ApplyCont, ValueOf};
use super::run::{ContRun, Result};
use super::threads;
use crate::eval::Fault;
use crate::eval::primitives::{check_arity, expval_to_bool, expval_to_proc};
use crate::syntax::{Binder, Exp, ExprKind, Lambda, Needs, Passing, Primitive};

pub fn value_of_k(run: &mut ContRun, exp: &Exp, env: Env, cont: Cont) -> Result<Bounce> {
    Ok(match &exp.kind {
        // Section 5.1
        ExprKind::Const(number) => ApplyCont(cont, number.into()),
        ExprKind::Var(_) if run.passing.is_none() => ApplyCont(cont, run.apply_env(&env, exp)?),
        ExprKind::Proc(lambda) => ApplyCont(cont, Value::Proc(Proc::new(lambda, &env))),
        ExprKind::Letrec { group, body } => ValueOf(body.clone(), run.extend_env_rec(group, &env)?, cont),
        ExprKind::Prim { op, rands } => primitive(run, *op, Operands::new(rands, &env), cont)?,
        ExprKind::If { test, then, otherwise } => {
            let frame = IfTest { then: then.clone(), otherwise: otherwise.clone(), env: env.clone() };
            ValueOf(test.clone(), env, run.extend_cont(frame, cont)?)
        }
        ExprKind::Let { binder, rands, body } => {
            let first = let_exp(run, binder.clone(), body.clone(), Operands::new(rands, &env), cont)?;
            threads::as_a_call(run, first)?
        }
        ExprKind::Call { rator, rands } => {
            let frame = Rator { operands: Operands::new(rands, &env) };
            ValueOf(rator.clone(), env, run.extend_cont(frame, cont)?)
        }

        // Section 5.4
        ExprKind::Try { body, binder, handler } => {
            let frame = Try { binder: binder.clone(), handler: handler.clone(), env: env.clone() };
            ValueOf(body.clone(), env, run.extend_cont(frame, cont)?)
        }
        ExprKind::Raise(rand) => ValueOf(rand.clone(), env, run.extend_cont(Raise1, cont)?),

        // Section 5.5, and exercises 5.9 to 5.11
        ExprKind::ConstList(numbers) => ApplyCont(cont, Value::list(numbers.iter().map(Value::from))),
        ExprKind::Begin(parts) => begin(run, each_of(parts), env, cont)?,
        ExprKind::Set { target, rhs } => {
            let location = run.location_of(&env, target)?;
            ValueOf(rhs.clone(), env, run.extend_cont(SetRhs { location }, cont)?)
        }
        ExprKind::Var(_) => {
            let location = run.location_of(&env, exp)?;
            match run.store[location].clone() {
                Value::Thunk(thunk) => force(run, &thunk, location, cont)?,
                value => ApplyCont(cont, value),
            }
        }

        // Exercises 3.12 and 3.17
        ExprKind::Cond { clauses } => cond(run, each_of(clauses), env, cont)?,
        ExprKind::LetStar { bindings, body } => let_star(run, each_of(bindings), body.clone(), env, cont)?,
    })
}

pub fn apply_cont(run: &mut ContRun, mut cont: Cont, value: Value) -> Result<Bounce> {
    let Some(frame) = run.innermost_frame(&mut cont) else { return Ok(Bounce::End(value)) };
    Ok(match frame {
        // Section 5.1
        Prim { op, operands } => primitive(run, op, operands.with(value), cont)?,
        IfTest { then, otherwise, env } => {
            ValueOf(if expval_to_bool(&value)? { then } else { otherwise }, env, cont)
        }
        LetExp { binder, body, operands } => let_exp(run, binder, body, operands.with(value), cont)?,
        Rator { operands } => call(run, run.operator(value)?, operands, cont)?,
        Rand { rator, operands } => {
            let is_by_reference = run.passing == Some(Passing::Reference);
            let operands = operands.with(if is_by_reference { run.located(value) } else { value });
            call(run, rator, operands, cont)?
        }

        // Section 5.4
        Try { .. } => ApplyCont(cont, value),
        Raise1 => apply_handler(run, value, cont)?,

        // Section 5.5, and exercises 5.9 to 5.11
        Start { exp, env } => ValueOf(exp, env, cont),
        Begin { rest, env } => begin(run, rest, env, cont)?,
        SetRhs { location } => {
            run.store.write(location, value);
            ApplyCont(cont, Value::Int(run.value_of_set))
        }
        Thunk { location } => {
            run.store.write(location, value.clone());
            ApplyCont(cont, value)
        }

        // Exercises 3.12 and 3.17
        CondTest { then, env, .. } if expval_to_bool(&value)? => ValueOf(then, env, cont),
        CondTest { rest, env, .. } => cond(run, rest, env, cont)?,
        LetStarExp { binder, rest, body, env } => {
            let env = run.extend_env(&binder, vec![value], &env)?;
            let_star(run, rest, body, env, cont)?
        }
    })
}

/// The book's `apply-procedure/k`. The body gets the call's own continuation, so a call adds nothing to it.
pub fn apply_procedure_k(run: &mut ContRun, proc: &Proc, args: Vec<Value>, cont: Cont) -> Result<Bounce> {
    check_arity(&proc.lambda.params, args.len())?;
    let env = run.extend_env(&proc.lambda.params, args, &proc.saved_env)?;
    run.budget.count_call();
    Ok(ValueOf(proc.lambda.body.clone(), env, cont))
}

/// Drops frames until it comes to a `try-cont`. The handler runs in that `try`'s continuation.
fn apply_handler(run: &mut ContRun, value: Value, mut cont: Cont) -> Result<Bounce> {
    while let Some((frame, _)) = cont.pop() {
        if let Try { binder, handler, env } = frame {
            return Ok(ValueOf(handler, run.extend_env(&binder, vec![value], &env)?, cont));
        }
    }
    Err(Fault::uncaught(&value))
}

// The book has one operand, or two. Here there may be any number, so each of these functions either
// starts on the next part of its expression, or finds that there is none and finishes.

fn primitive(run: &mut ContRun, op: Primitive, mut operands: Operands, cont: Cont) -> Result<Bounce> {
    Ok(match operands.rest.next() {
        Some(rand) => ValueOf(rand, operands.env.clone(), run.extend_cont(Prim { op, operands }, cont)?),
        None if let Needs::Scheduler(op) = op.needs() => {
            threads::apply_primitive(run, op, operands.values.pop(), cont)?
        }
        None => ApplyCont(cont, run.apply_primitive(op, &operands.values)?),
    })
}

fn let_exp(
    run: &mut ContRun,
    binder: Rc<Binder>,
    body: Exp,
    mut operands: Operands,
    cont: Cont,
) -> Result<Bounce> {
    let env = operands.env.clone();
    Ok(match operands.rest.next() {
        Some(rhs) => ValueOf(rhs, env, run.extend_cont(LetExp { binder, body, operands }, cont)?),
        None => ValueOf(body, run.extend_env(&binder, operands.values, &env)?, cont),
    })
}

/// Under the ways of section 4.5, some operands are passed without being evaluated.
fn call(run: &mut ContRun, rator: Value, mut operands: Operands, cont: Cont) -> Result<Bounce> {
    let env = operands.env.clone();
    while let Some(rand) = operands.rest.next() {
        operands.values.push(match (run.passing.unwrap_or(Passing::Value), &rand.kind) {
            (way, ExprKind::Var(_)) if way != Passing::Value => Value::Ref(run.location_of(&env, &rand)?),
            // Exercise 4.36
            (way, ExprKind::Prim { op: Primitive::ArrayRef, rands }) if way != Passing::Value => {
                let cont = run.extend_cont(Rand { rator, operands }, cont)?;
                run.here = rand.clone();
                return primitive(run, Primitive::ArrayLocation, Operands::new(rands, &env), cont);
            }
            (way, _) if way.is_lazy() => run.located(Value::Thunk(Proc::new(&Lambda::thunk(&rand), &env))),
            _ => return Ok(ValueOf(rand, env, run.extend_cont(Rand { rator, operands }, cont)?)),
        });
    }
    apply_procedure_k(run, &*expval_to_proc(rator)?, operands.values, cont)
}

fn force(run: &mut ContRun, thunk: &Proc, location: usize, mut cont: Cont) -> Result<Bounce> {
    if run.passing == Some(Passing::Need) {
        cont = run.extend_cont(Thunk { location }, cont)?;
    }
    run.budget.count_call();
    Ok(ValueOf(thunk.lambda.body.clone(), thunk.saved_env.clone(), cont))
}

fn begin(run: &mut ContRun, mut rest: IntoIter<Exp>, env: Env, cont: Cont) -> Result<Bounce> {
    let part = rest.next().expect("a `begin` has a part, and waits for none but the last");
    if rest.as_slice().is_empty() {
        return Ok(ValueOf(part, env, cont));
    }
    let cont = run.extend_cont(Begin { rest, env: env.clone() }, cont)?;
    threads::as_a_call(run, ValueOf(part, env, cont))
}

fn cond(run: &mut ContRun, mut rest: IntoIter<(Exp, Exp)>, env: Env, cont: Cont) -> Result<Bounce> {
    let (test, then) = rest.next().ok_or(Fault::NoMatch)?;
    Ok(ValueOf(test, env.clone(), run.extend_cont(CondTest { then, rest, env }, cont)?))
}

fn let_star(
    run: &mut ContRun,
    mut rest: IntoIter<(Rc<Binder>, Exp)>,
    body: Exp,
    env: Env,
    cont: Cont,
) -> Result<Bounce> {
    let Some((binder, rhs)) = rest.next() else { return Ok(ValueOf(body, env, cont)) };
    let cont = run.extend_cont(LetStarExp { binder, rest, body, env: env.clone() }, cont)?;
    threads::as_a_call(run, ValueOf(rhs, env, cont))
}
