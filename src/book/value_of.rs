//! The book's `value-of`, with a clause for each kind of expression. `rho compare` runs it as the row
//! `procedural`.
//!
//! `run` holds the store, and has the book's helpers, such as `extend_env`. A `binder` is the list of
//! names that a `let` or a `proc` declares.
//!
//! Rust has no tail calls. So where the book ends a rule with `(value-of body env)`, the rule here
//! ends with `Tail(body, env)`, and `run.value_of` goes on with that: the trampoline of section 5.2.

use std::rc::Rc;

use super::interpreter::Bounce::{self, Done, Tail};
use super::interpreter::{Env, Function, Interpreter, Result, Try, Value};
use super::ribs::RibContents;
use crate::eval::primitives::{expval_to_bool, expval_to_proc};
use crate::eval::{Fault, VALUE_OF_SET};
use crate::syntax::{Exp, ExprKind, Lambda, Passing, Primitive};

pub fn value_of(run: &mut Interpreter, exp: &Exp, env: &Env) -> Result<Bounce> {
    Ok(match &exp.kind {
        // LET, section 3.2
        ExprKind::Const(number) => Done(number.into()),
        // Where variables name locations, the last clause takes the place of this one.
        ExprKind::Var(_) if !run.variables_name_locations => Done(apply_env(run, env, exp)?),
        // `-` and `zero?`, and later `newref`, `deref`, `setref` and the operations on pairs and arrays.
        ExprKind::Prim { op, rands } => {
            let args = run.values_of(rands, env)?;
            Done(run.apply_primitive(*op, &args)?)
        }
        ExprKind::If { test, then, otherwise } => {
            let holds = expval_to_bool(&run.value_of(test, env)?)?;
            Tail(if holds { then.clone() } else { otherwise.clone() }, env.clone())
        }
        ExprKind::Let { binder, rands, body } => {
            let values = run.values_of(rands, env)?;
            Tail(body.clone(), run.extend_env(binder, values, env)?)
        }

        // PROC, section 3.3
        ExprKind::Proc(lambda) => Done(procedure(lambda, env)),
        ExprKind::Call { rator, rands } => {
            let rator = run.value_of(rator, env).and_then(|value| run.operator(value))?;
            let args = run.each(rands, |run, rand| value_of_operand(run, rand, run.passing, env))?;
            run.apply_procedure(&*expval_to_proc(rator)?, args)?
        }

        // LETREC, section 3.4
        ExprKind::Letrec { group, body } => Tail(body.clone(), run.extend_env_rec(group, env)?),

        // Exercises 3.12 and 3.17
        ExprKind::Cond { clauses } => {
            for (test, then) in clauses {
                if expval_to_bool(&run.value_of(test, env)?)? {
                    return Ok(Tail(then.clone(), env.clone()));
                }
            }
            Err(Fault::NoMatch)?
        }
        ExprKind::LetStar { bindings, body } => {
            let mut env = env.clone();
            for (binder, rhs) in bindings {
                let value = run.value_of(rhs, &env)?;
                env = run.extend_env(binder, vec![value], &env)?;
            }
            Tail(body.clone(), env)
        }

        // State, chapter 4. From section 4.3 on, `extend_env` binds each name to a location.
        ExprKind::Begin(parts) => {
            for part in &parts[..parts.len() - 1] {
                run.value_of(part, env)?;
            }
            Tail(parts[parts.len() - 1].clone(), env.clone())
        }
        ExprKind::Set { target, rhs } => {
            let location = location_of(run, env, target)?;
            let value = run.value_of(rhs, env)?;
            run.setref(location, value);
            Done(Value::Int(VALUE_OF_SET))
        }
        ExprKind::Var(_) => {
            let location = location_of(run, env, exp)?;
            match run.deref(location) {
                Value::Thunk(thunk) if run.passing == Passing::Need => {
                    let value = run.value_of_thunk(&thunk)?;
                    run.setref(location, value.clone());
                    Done(value)
                }
                Value::Thunk(thunk) => run.apply_procedure(&thunk, vec![])?,
                value => Done(value),
            }
        }

        // Exceptions, section 5.4. For the book's own way, and for threads, see `continuations/`.
        ExprKind::Try { body, binder, handler } => {
            let waiting = Try {
                body: body.clone(),
                binder: binder.clone(),
                handler: handler.clone(),
                env: env.clone(),
            };
            match run.value_of_body(waiting)? {
                Ok(value) => Done(value),
                Err(raised) => Tail(handler.clone(), run.extend_env(binder, vec![raised], env)?),
            }
        }
        ExprKind::Raise(rand) => {
            let value = run.value_of(rand, env)?;
            run.raise(value, |_| true)?
        }
        ExprKind::ConstList(numbers) => Done(Value::list(numbers.iter().map(Value::from))),
    })
}

/// A procedure is what it does when it is applied: it runs its body in the environment that it saved.
pub fn procedure(lambda: &Rc<Lambda>, saved_env: &Env) -> Value {
    let (params, body, env) = (lambda.params.clone(), lambda.body.clone(), saved_env.clone());
    Value::Proc(Function::new(lambda, saved_env, move |run, args| {
        Ok(Tail(body.clone(), run.extend_env(&params, args, &env)?))
    }))
}

/// Looking up a name of a `letrec` makes a new closure. It saves the `letrec`'s own frame, so that the
/// procedure can see itself.
fn apply_env(run: &mut Interpreter, env: &Env, var: &Exp) -> Result<Value> {
    let (frame, position) = run.search(env, var)?;
    Ok(match frame.contents() {
        RibContents::Values(values) => values[position].clone(),
        RibContents::Recursive(group) => procedure(&group.lambdas[position], &frame),
    })
}

/// The location that a variable names. The closure of a `letrec` has none, so `locate` makes one.
fn location_of(run: &mut Interpreter, env: &Env, var: &Exp) -> Result<usize> {
    apply_env(run, env, var).map(|denoted| run.locate(denoted))
}

/// The four ways to pass an operand, from section 4.5.
pub fn value_of_operand(run: &mut Interpreter, rand: &Exp, passing: Passing, env: &Env) -> Result<Value> {
    Ok(match (passing, &rand.kind) {
        (Passing::Value, _) => run.value_of(rand, env)?,
        (_, ExprKind::Var(_)) => Value::Ref(location_of(run, env, rand)?),
        (_, ExprKind::Prim { op: Primitive::ArrayRef, .. }) => {
            run.value_by(location_of_element, rand, env)?
        }
        (Passing::Reference, _) => Value::Ref(run.value_of(rand, env).map(|value| run.newref(value))?),
        (Passing::Name | Passing::Need, _) => Value::Ref(run.locate(thunk(rand, env))),
    })
}

/// Exercise 4.36: like a variable, an `arrayref` passes its location.
fn location_of_element(run: &mut Interpreter, arrayref: &Exp, env: &Env) -> Result<Bounce> {
    let args = run.values_of(&Vec::from_iter(arrayref.parts().into_iter().cloned()), env)?;
    Ok(Done(run.apply_primitive(Primitive::ArrayLocation, &args)?))
}

/// An operand that waits, with its environment, until its value is needed.
pub fn thunk(rand: &Exp, saved_env: &Env) -> Value {
    let (exp, env) = (rand.clone(), saved_env.clone());
    Value::Thunk(Function::new(&Lambda::thunk(rand), saved_env, move |_, _| {
        Ok(Tail(exp.clone(), env.clone()))
    }))
}
