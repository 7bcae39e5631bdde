//! What the primitives do with values. This is all the meaning that the models have in common.

use std::borrow::Cow;
use std::sync::LazyLock;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::value::{Pair, Procedure};
use super::{Fault, Limit, Type, Value};
use crate::syntax::{Binder, Form, Lambda, MAX_DIGITS, Primitive};

/// Applies a primitive to its arguments. Writing what `print` prints is left to the caller.
pub fn apply_primitive<P: Procedure>(op: Primitive, args: &[Value<P>]) -> Result<Value<P>, Fault> {
    use Primitive::*;
    use Value::{Empty, Int, Real};
    let int = |part: usize| integer(&args[part], part);
    Ok(match (op, args) {
        (Dec, [Real(key), Real(stored)]) => Value::real(stored.get() - key.get()),
        (_, [Real(first), rest @ ..]) => Value::real(fold_reals(op, first.get(), rest)),
        (_, [Int(a), Int(b)]) if let Some(int) = small_arithmetic(op, *a, *b) => Int(int),
        (Subtract, [_, _]) => bounded(&*int(0)? - &*int(1)?)?,
        (Add, [_, _]) => bounded(&*int(0)? + &*int(1)?)?,
        (Multiply, [_, _]) => bounded(&*int(0)? * &*int(1)?)?,
        (Divide, [_, _]) => match (int(0)?, int(1)?) {
            (_, divisor) if divisor.is_zero() => return Err(Fault::DivisionByZero),
            (dividend, divisor) => Value::integer(&*dividend / &*divisor),
        },
        (Add1, [_]) => bounded(&*int(0)? + 1)?,
        (Sub1, [_]) => bounded(&*int(0)? - 1)?,
        (Minus, [_]) => Value::integer(-&*int(0)?),
        (IsZero, [_]) => Value::boolean(int(0)?.is_zero()),
        (IsEqual, [_, _]) => Value::boolean(int(0)? == int(1)?),
        (IsGreater, [_, _]) => Value::boolean(int(0)? > int(1)?),
        (IsLess, [_, _]) => Value::boolean(int(0)? < int(1)?),
        (Cons, [car, cdr]) => Value::cons(car.clone(), cdr.clone()),
        (Car, [list]) => pair(list)?.car.clone(),
        (Cdr, [list]) => pair(list)?.cdr.clone(),
        (IsNull, [value]) => Value::boolean(matches!(value, Empty)),
        (List | EmptyList, _) => {
            args.iter().rev().fold(Empty, |rest, first| Value::cons(first.clone(), rest))
        }
        (Print, [_]) => Int(1),
        _ => {
            return Err(Fault::Arity {
                expected: op.arity().unwrap_or(0),
                given: args.len(),
                params: vec![],
            });
        }
    })
}

/// The arithmetic that most programs spend their time on, unless it overflows.
#[inline]
pub fn small_arithmetic(op: Primitive, a: i64, b: i64) -> Option<i64> {
    match op {
        Primitive::Subtract => a.checked_sub(b),
        Primitive::Add => a.checked_add(b),
        Primitive::Multiply => a.checked_mul(b),
        _ => None,
    }
}

/// Varlang's operators. It has no values but reals, so there is nothing to check.
fn fold_reals<P: Procedure>(op: Primitive, first: f64, rest: &[Value<P>]) -> f64 {
    let reals =
        rest.iter().filter_map(|value| if let Value::Real(real) = value { Some(real.get()) } else { None });
    reals.fold(first, |so_far, next| match op {
        Primitive::Add => so_far + next,
        Primitive::Subtract => so_far - next,
        Primitive::Multiply => so_far * next,
        _ => so_far / next,
    })
}

/// The book's `expval->num`.
fn integer<P: Procedure>(value: &Value<P>, part: usize) -> Result<Cow<'_, IBig>, Fault> {
    match value {
        Value::Int(int) => Ok(Cow::Owned((*int).into())),
        Value::Big(big) => Ok(Cow::Borrowed(&big.integer)),
        _ => Err(Fault::wrong_type(Type::Number, value, part)),
    }
}

/// The book's `expval->bool`.
#[inline]
pub fn truth<P: Procedure>(value: &Value<P>, part: usize) -> Result<bool, Fault> {
    match value {
        Value::True => Ok(true),
        Value::False => Ok(false),
        _ => Err(Fault::wrong_type(Type::Boolean, value, part)),
    }
}

/// The book's `expval->proc`.
#[inline]
pub fn procedure<P: Procedure>(rator: &Value<P>) -> Result<&P, Fault> {
    match rator {
        Value::Proc(procedure) => Ok(procedure),
        _ => Err(Fault::wrong_type(Type::Procedure, rator, 0)),
    }
}

fn pair<P: Procedure>(value: &Value<P>) -> Result<&Pair<P>, Fault> {
    match value {
        Value::Pair(pair) => Ok(pair),
        _ => Err(Fault::wrong_type(Type::Pair, value, 0)),
    }
}

#[inline]
pub fn check_arity(lambda: &Lambda, given: usize) -> Result<(), Fault> {
    let params = &lambda.params.decls;
    if params.len() == given {
        return Ok(());
    }
    Err(Fault::Arity { expected: params.len(), given, params: params.to_vec() })
}

fn bounded<P: Procedure>(integer: IBig) -> Result<Value<P>, Fault> {
    const SURELY_FEW_ENOUGH_BITS: usize = (MAX_DIGITS as f64 * std::f64::consts::LOG2_10) as usize - 1;
    static TOO_BIG: LazyLock<UBig> = LazyLock::new(|| UBig::from(10u8).pow(MAX_DIGITS));
    if integer.bit_len() > SURELY_FEW_ENOUGH_BITS && (&integer).unsigned_abs() >= *TOO_BIG {
        return Err(Fault::Limit(Limit::Digits));
    }
    Ok(Value::integer(integer))
}

/// The values that a `let`-like form binds, given the values of its operands.
pub fn values_to_bind<P: Procedure>(binder: &Binder, args: Vec<Value<P>>) -> Result<Vec<Value<P>>, Fault> {
    match (binder.form, &args[..]) {
        (Form::Unpack, [list]) => elements(list, binder.decls.len()),
        (Form::Lete, [key, plain @ ..]) => {
            plain.iter().map(|value| apply_primitive(Primitive::Add, &[value.clone(), key.clone()])).collect()
        }
        _ => Ok(args),
    }
}

fn elements<P: Procedure>(list: &Value<P>, expected: usize) -> Result<Vec<Value<P>>, Fault> {
    let mut elements = Vec::new();
    let mut rest = list;
    while let Value::Pair(pair) = rest {
        elements.push(pair.car.clone());
        rest = &pair.cdr;
    }
    match rest {
        Value::Empty if elements.len() == expected => Ok(elements),
        Value::Empty => Err(Fault::Arity { expected, given: elements.len(), params: vec![] }),
        _ => Err(Fault::wrong_type(Type::List, list, 0)),
    }
}

/// Whether a primitive may have taken long, or much memory, over these values.
pub fn is_heavy<P: Procedure>(args: &[Value<P>], result: &Value<P>) -> bool {
    args.len() > 2 || args.iter().chain([result]).any(|value| matches!(value, Value::Big(_)))
}
