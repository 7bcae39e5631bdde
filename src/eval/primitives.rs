//! What the primitives do with values. This is all the meaning that the models have in common.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::LazyLock;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::fault::{Fault, Limit};
use super::value::{ExpVal, Pair, Procedure, ValueKind};
use crate::syntax::{Binder, BinderForm, MAX_DIGITS, Primitive};

/// Applies a primitive to its arguments. Writing what `print` prints is left to the caller.
pub fn apply_primitive<P: Procedure>(op: Primitive, args: &[ExpVal<P>]) -> Result<ExpVal<P>, Fault> {
    use ExpVal::{Empty, Int, Real};
    use Primitive::*;
    let int = |part: usize| integer(&args[part], part);
    Ok(match (op, args) {
        (Dec, [Real(key), Real(stored)]) => ExpVal::real(stored.get() - key.get()),
        (_, [Real(first), rest @ ..]) => ExpVal::real(fold_reals(op, first.get(), rest)),
        (Subtract, [_, _]) => bounded(&*int(0)? - &*int(1)?)?,
        (Add, [_, _]) => bounded(&*int(0)? + &*int(1)?)?,
        (Multiply, [_, _]) => bounded(&*int(0)? * &*int(1)?)?,
        (Divide, [_, _]) => match (int(0)?, int(1)?) {
            (_, divisor) if divisor.is_zero() => return Err(Fault::DivisionByZero),
            (dividend, divisor) => ExpVal::integer(&*dividend / &*divisor),
        },
        (Add1, [_]) => bounded(&*int(0)? + 1)?,
        (Sub1, [_]) => bounded(&*int(0)? - 1)?,
        (Minus, [_]) => ExpVal::integer(-&*int(0)?),
        (IsZero, [_]) => ExpVal::boolean(int(0)?.is_zero()),
        (IsEqual, [_, _]) => ExpVal::boolean(int(0)? == int(1)?),
        (IsGreater, [_, _]) => ExpVal::boolean(int(0)? > int(1)?),
        (IsLess, [_, _]) => ExpVal::boolean(int(0)? < int(1)?),
        (Cons, [car, cdr]) => ExpVal::cons(car.clone(), cdr.clone()),
        (Car, [list]) => pair(list)?.car.clone(),
        (Cdr, [list]) => pair(list)?.cdr.clone(),
        (IsNull, [value]) => ExpVal::boolean(matches!(value, Empty)),
        (IsNullList, [value @ (Empty | ExpVal::Pair(_))]) => ExpVal::boolean(matches!(value, Empty)),
        (IsNullList, [other]) => return Err(Fault::wrong_type(ValueKind::List, other, 0)),
        (List | EmptyList, _) => ExpVal::list(args.iter().cloned()),
        (Print, [_]) => Int(1),
        // The store and the scheduler apply their own primitives, so this one has the wrong number of operands.
        _ => {
            return Err(Fault::Arity {
                expected: op.arity().unwrap_or(0),
                given: args.len(),
                params: vec![],
            });
        }
    })
}

/// The same where a primitive takes a moment and cannot fail: on lists, and on integers that fit in
/// a word, if the result does too. In any other case the arguments are given back.
#[inline(always)]
pub fn apply_quickly<P: Procedure, const N: usize>(
    op: Primitive,
    args: [ExpVal<P>; N],
) -> Result<ExpVal<P>, [ExpVal<P>; N]> {
    use ExpVal::Int;
    use Primitive::*;
    let result = match (&args[..], op) {
        (&[Int(a), Int(b)], Subtract) => a.checked_sub(b).map(Int),
        (&[Int(a), Int(b)], Add) => a.checked_add(b).map(Int),
        (&[Int(a), Int(b)], Multiply) => a.checked_mul(b).map(Int),
        (&[Int(a), Int(b)], Divide) => a.checked_div(b).map(Int),
        (&[Int(a), Int(b)], IsEqual) => Some(ExpVal::boolean(a == b)),
        (&[Int(a), Int(b)], IsGreater) => Some(ExpVal::boolean(a > b)),
        (&[Int(a), Int(b)], IsLess) => Some(ExpVal::boolean(a < b)),
        (&[Int(a)], IsZero) => Some(ExpVal::boolean(a == 0)),
        (&[Int(a)], Add1) => a.checked_add(1).map(Int),
        (&[Int(a)], Sub1) => a.checked_sub(1).map(Int),
        (&[Int(a)], Minus) => a.checked_neg().map(Int),
        ([ExpVal::Pair(pair)], Car) => return Ok(pair.car.clone()),
        ([ExpVal::Pair(pair)], Cdr) => return Ok(pair.cdr.clone()),
        ([value], IsNull) => return Ok(ExpVal::boolean(matches!(value, ExpVal::Empty))),
        _ => None,
    };
    let Some(value) = result else { return Err(args) };
    std::mem::forget(args); // Small integers need no dropping.
    Ok(value)
}

/// Varlang's operators. It has no values but reals, so there is nothing to check.
fn fold_reals<P: Procedure>(op: Primitive, first: f64, rest: &[ExpVal<P>]) -> f64 {
    let reals =
        rest.iter().filter_map(|value| if let ExpVal::Real(real) = value { Some(real.get()) } else { None });
    reals.fold(first, |so_far, next| match op {
        Primitive::Add => so_far + next,
        Primitive::Subtract => so_far - next,
        Primitive::Multiply => so_far * next,
        _ => so_far / next,
    })
}

/// The book's `expval->num`.
pub(super) fn integer<P: Procedure>(value: &ExpVal<P>, part: usize) -> Result<Cow<'_, IBig>, Fault> {
    match value {
        ExpVal::Int(int) => Ok(Cow::Owned((*int).into())),
        ExpVal::Big(big) => Ok(Cow::Borrowed(&big.integer)),
        _ => Err(Fault::wrong_type(ValueKind::Number, value, part)),
    }
}

/// The book's `expval->bool`.
#[inline]
pub fn expval_to_bool<P: Procedure>(value: &ExpVal<P>) -> Result<bool, Fault> {
    match value {
        ExpVal::True => Ok(true),
        ExpVal::False => Ok(false),
        _ => Err(Fault::wrong_type(ValueKind::Boolean, value, 0)),
    }
}

/// The book's `expval->proc`.
#[inline]
pub fn expval_to_proc<P: Procedure>(rator: ExpVal<P>) -> Result<Rc<P>, Fault> {
    rator.into_procedure().map_err(|other| Fault::wrong_type(ValueKind::Procedure, &other, 0))
}

/// The book's `expval->mutex`. It gives the mutex's location.
pub fn expval_to_mutex<P: Procedure>(value: &ExpVal<P>) -> Result<usize, Fault> {
    match *value {
        ExpVal::Mutex(location) => Ok(location),
        _ => Err(Fault::wrong_type(ValueKind::Mutex, value, 0)),
    }
}

fn pair<P: Procedure>(value: &ExpVal<P>) -> Result<&Pair<P>, Fault> {
    match value {
        ExpVal::Pair(pair) => Ok(pair),
        _ => Err(Fault::wrong_type(ValueKind::Pair, value, 0)),
    }
}

#[inline]
pub fn check_arity(params: &Binder, given: usize) -> Result<(), Fault> {
    if params.decls.len() == given { Ok(()) } else { Err(Fault::wrong_arity(params, given)) }
}

fn bounded<P: Procedure>(integer: IBig) -> Result<ExpVal<P>, Fault> {
    const SURELY_FEW_ENOUGH_BITS: usize = (MAX_DIGITS as f64 * std::f64::consts::LOG2_10) as usize - 1;
    static TOO_BIG: LazyLock<UBig> = LazyLock::new(|| UBig::from(10u8).pow(MAX_DIGITS));
    if integer.bit_len() > SURELY_FEW_ENOUGH_BITS && (&integer).unsigned_abs() >= *TOO_BIG {
        return Err(Fault::Limit(Limit::Digits));
    }
    Ok(ExpVal::integer(integer))
}

/// The values that a `let`-like form binds, given the values of its operands.
pub fn values_to_bind<P: Procedure>(binder: &Binder, args: Vec<ExpVal<P>>) -> Result<Vec<ExpVal<P>>, Fault> {
    match (binder.form, &args[..]) {
        (BinderForm::Unpack, [list]) => elements(list, binder.decls.len()),
        (BinderForm::Lete, [key, plain @ ..]) => {
            plain.iter().map(|value| apply_primitive(Primitive::Add, &[value.clone(), key.clone()])).collect()
        }
        _ => Ok(args),
    }
}

fn elements<P: Procedure>(list: &ExpVal<P>, expected: usize) -> Result<Vec<ExpVal<P>>, Fault> {
    match list.elements() {
        Some(elements) if elements.len() == expected => Ok(elements.into_iter().cloned().collect()),
        Some(elements) => Err(Fault::Arity { expected, given: elements.len(), params: vec![] }),
        None => Err(Fault::wrong_type(ValueKind::List, list, 0)),
    }
}

/// Whether a primitive may have taken long, or much memory, over these values.
pub fn is_heavy<P: Procedure>(op: Primitive, args: &[ExpVal<P>], result: &ExpVal<P>) -> bool {
    op == Primitive::Print
        || args.len() > 2
        || args.iter().chain([result]).any(|value| matches!(value, ExpVal::Big(_)))
}

#[cfg(test)]
mod tests {
    use super::{Fault, Primitive, apply_primitive};
    use crate::eval::Value;
    use crate::syntax::Needs;

    #[test]
    fn every_primitive_that_needs_nothing_has_a_rule() {
        for op in Primitive::ALL.into_iter().filter(|op| op.needs() == Needs::Nothing) {
            let one = if op == Primitive::Dec { Value::real(1.0) } else { Value::Int(1) };
            let outcome = apply_primitive(op, &vec![one; op.arity().unwrap_or(1)]);
            assert!(!matches!(outcome, Err(Fault::Arity { .. })), "{op:?}");
        }
    }
}
