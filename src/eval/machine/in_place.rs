//! Simple expressions, evaluated on the spot when nobody watches.
//!
//! Only the commonest cases are here: small integers, variables and `proc`. For anything else,
//! errors included, the answer is `None` and the machine takes its ordinary steps. Nothing here has
//! an effect, so nothing is lost by trying.

use super::Observer;
use crate::eval::primitives::small_arithmetic;
use crate::eval::{Env, Value};
use crate::syntax::{Address, Exp, Kind, Lambda, Number, Primitive, Shape};

#[inline(always)]
pub fn value(expr: &Exp, env: &Env) -> Option<Value> {
    match expr.shape {
        Shape::Compound => None,
        Shape::Offset(at, offset) => variable(at, env)?.checked_add(offset).map(Value::Int),
        Shape::Variable(at) => Some(env.ancestor(at.depth)?.value(at.position as usize)),
        _ if let Kind::Const(Number::Int(int)) = expr.kind => Some(Value::Int(int)),
        _ => other_value(expr, env),
    }
}

#[inline(never)]
fn other_value(expr: &Exp, env: &Env) -> Option<Value> {
    match &expr.kind {
        Kind::Proc(lambda) => Some(Value::closure(lambda, env)),
        _ => integer(expr, env).map(Value::Int),
    }
}

/// The value of an expression such as `-(n, 1)` in tail position.
#[inline(always)]
pub fn offset<O: Observer>(expr: &Exp, env: &Env) -> Option<Value> {
    if O::IN_PLACE && matches!(expr.shape, Shape::Offset(..)) { value(expr, env) } else { None }
}

#[inline(always)]
pub fn test(expr: &Exp, env: &Env) -> Option<bool> {
    match expr.shape {
        Shape::Equals(at, int) => Some(variable(at, env)? == int),
        _ => other_test(expr, env),
    }
}

fn other_test(expr: &Exp, env: &Env) -> Option<bool> {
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

/// A call of a variable on one simple operand: the procedure, its saved environment and the argument.
#[inline(always)]
pub fn call<'e>(rator: &Exp, rands: &[Exp], env: &'e Env) -> Option<(&'e Lambda, &'e Env, Value)> {
    let (Shape::Variable(at), [rand]) = (rator.shape, rands) else { return None };
    let arg = value(rand, env)?;
    let (lambda, saved_env) = env.ancestor(at.depth)?.procedure(at.position as usize)?;
    (lambda.params.decls.len() == 1).then_some((lambda, saved_env, arg))
}

#[inline(always)]
fn variable(at: Address, env: &Env) -> Option<i64> {
    env.ancestor(at.depth)?.small_integer(at.position as usize)
}

fn integer(expr: &Exp, env: &Env) -> Option<i64> {
    match (expr.shape, &expr.kind) {
        (Shape::Integer(int), _) => Some(int),
        (Shape::Variable(at), _) => variable(at, env),
        (Shape::Offset(at, offset), _) => variable(at, env)?.checked_add(offset),
        (Shape::Simple(_), Kind::Prim { op, rands }) if let [a, b] = &**rands => {
            small_arithmetic(*op, integer(a, env)?, integer(b, env)?)
        }
        _ => None,
    }
}
