//! Simple expressions, evaluated on the spot when nobody watches.
//!
//! Only the commonest cases are here: small integers, variables and `proc`. For anything else,
//! errors included, the answer is `None` and the machine takes its ordinary steps. Nothing here has
//! an effect, so nothing is lost by trying.

use crate::eval::env::Slots;
use crate::eval::primitives::small_arithmetic;
use crate::eval::{Env, Value};
use crate::syntax::{Exp, Kind, Lambda, Number, Primitive, Var};

#[inline(always)]
pub fn value(expr: &Exp, env: &Env) -> Option<Value> {
    match &expr.kind {
        Kind::Var(var) => locate(var, env).map(|(frame, position)| frame.value(position)),
        Kind::Proc(lambda) => Some(Value::closure(lambda, env)),
        _ => integer(expr, env).map(Value::Int),
    }
}

#[inline(always)]
pub fn test(expr: &Exp, env: &Env) -> Option<bool> {
    let Kind::Prim { op, rands } = &expr.kind else { return None };
    match (op, &**rands) {
        (Primitive::IsZero, [rand]) => Some(integer(rand, env)? == 0),
        (Primitive::IsEqual, [a, b]) => Some(integer(a, env)? == integer(b, env)?),
        (Primitive::IsLess, [a, b]) | (Primitive::IsGreater, [b, a]) => {
            Some(integer(a, env)? < integer(b, env)?)
        }
        _ => None,
    }
}

/// A call of a variable on one simple operand: the procedure, and the environment for its body.
#[inline(always)]
pub fn call<'e>(rator: &Exp, rands: &[Exp], env: &'e Env) -> Option<(&'e Lambda, Env)> {
    let (Kind::Var(var), [rand]) = (&rator.kind, rands) else { return None };
    if !rand.is_simple() {
        return None;
    }
    let (frame, position) = locate(var, env)?;
    let (lambda, saved_env) =
        frame.procedure(position).filter(|(lambda, _)| lambda.params.decls.len() == 1)?;
    let arg = value(rand, env)?;
    Some((lambda, saved_env.clone().extend(&lambda.params, Slots::One(arg))))
}

#[inline(always)]
fn locate<'e>(var: &Var, env: &'e Env) -> Option<(&'e Env, usize)> {
    let address = var.address?;
    Some((env.ancestor(address.depth)?, address.position as usize))
}

#[inline(always)]
fn integer(expr: &Exp, env: &Env) -> Option<i64> {
    match &expr.kind {
        Kind::Const(Number::Int(int)) => Some(*int),
        Kind::Var(var) => {
            let (frame, position) = locate(var, env)?;
            if let Value::Int(int) = frame.stored(position)? { Some(*int) } else { None }
        }
        Kind::Prim { op, rands } if expr.is_simple() => arithmetic(*op, rands, env),
        _ => None,
    }
}

fn arithmetic(op: Primitive, rands: &[Exp], env: &Env) -> Option<i64> {
    match (op, rands) {
        (_, [a, b]) => small_arithmetic(op, integer(a, env)?, integer(b, env)?),
        (Primitive::Add1, [a]) => integer(a, env)?.checked_add(1),
        (Primitive::Sub1, [a]) => integer(a, env)?.checked_sub(1),
        _ => None,
    }
}
