//! The book's `value-of`, less all that courses do differently. A program that has the same value under each
//! of these readings depends on none of those things.

use crate::book::Bounce::{self, Done, Tail};
use crate::book::{Env, Interpreter, Reading, Result, Value, procedure, value_of, value_of_operand};
use crate::eval::primitives::expval_to_proc;
use crate::eval::{Fault, Procedure, Resolution};
use crate::syntax::{BinderForm, Exp, ExprKind, Needs, Primitive, StoreOp};

/// What `set` and its like give here. No program can make it in another way.
const UNSPECIFIED: Value = Value::Open;
/// Numbers stay this small, since an interpreter in another language may have 32 bits for them.
const LARGEST: i64 = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
enum Order {
    OfTheBook,
    OperatorLast,
    /// But for `-`, whose order the book's rule gives.
    RightToLeft,
}

/// The first has the book's order of evaluation.
pub fn readings() -> [Reading; 3] {
    [
        Reading {
            value_of: |run, exp, env| strict(run, exp, env, Order::OfTheBook),
            ..Reading::of_the_book()
        },
        Reading {
            value_of: |run, exp, env| strict(run, exp, env, Order::OperatorLast),
            ..Reading::of_the_book()
        },
        Reading {
            value_of: |run, exp, env| strict(run, exp, env, Order::RightToLeft),
            ..Reading::of_the_book()
        },
    ]
}

fn strict(run: &mut Interpreter, exp: &Exp, env: &Env, order: Order) -> Result<Bounce> {
    let is_reversed = order == Order::RightToLeft;
    Ok(match &exp.kind {
        ExprKind::Prim { op, rands } => {
            let is_reversed = is_reversed && *op != Primitive::Subtract;
            let args =
                each(run, rands, is_reversed, |run, rand| run.value_of(rand, env).and_then(specified))?;
            require(is_agreed(*op, &args))?;
            let value = run.apply_primitive(*op, &args)?;
            require(!matches!(value, Value::Int(int) if int.abs() > LARGEST))?;
            Done(if matches!(op.needs(), Needs::Store(StoreOp::Write(_))) { UNSPECIFIED } else { value })
        }
        ExprKind::Let { binder, rands, body } if binder.form == BinderForm::Let => {
            let values = each(run, rands, is_reversed, |run, rand| run.value_of(rand, env))?;
            Tail(body.clone(), run.extend_env(binder, values, env)?)
        }
        ExprKind::Call { rator, rands } => {
            let first = (order == Order::OfTheBook).then(|| run.value_of(rator, env)).transpose()?;
            let operand = |run: &mut Interpreter, rand: &Exp| {
                value_of_operand(run, rand, run.passing, env).and_then(specified)
            };
            let args = each(run, rands, is_reversed, operand)?;
            let mut proc = expval_to_proc(first.map_or_else(|| run.value_of(rator, env), Ok)?)?;
            if run.options.resolution == Resolution::Dynamic {
                proc = expval_to_proc(procedure(proc.lambda(), env))?;
            }
            run.apply_procedure(&proc, args)?
        }
        ExprKind::Set { .. } => value_of(run, exp, env).map(|_| Done(UNSPECIFIED))?,
        _ => value_of(run, exp, env)?,
    })
}

fn each(
    run: &mut Interpreter,
    rands: &[Exp],
    is_reversed: bool,
    value_of: impl FnMut(&mut Interpreter, &Exp) -> Result<Value>,
) -> Result<Vec<Value>> {
    if !is_reversed {
        return run.each(rands, value_of);
    }
    let values = run.each(&Vec::from_iter(rands.iter().rev().cloned()), value_of)?;
    Ok(values.into_iter().rev().collect())
}

/// Whether every course gives a primitive the same meaning on these operands.
fn is_agreed(op: Primitive, args: &[Value]) -> bool {
    match (op, args) {
        (Primitive::Divide, [Value::Int(dividend), Value::Int(divisor)]) => {
            dividend.checked_rem(*divisor) == Some(0)
        }
        (Primitive::IsNull, [list]) | (Primitive::Cons, [_, list]) => list.elements().is_some(),
        _ => true,
    }
}

fn specified(value: Value) -> Result<Value> {
    require(!value.is_same_as(&UNSPECIFIED)).map(|()| value)
}

/// Which error it is does not matter, since the program is then left out.
fn require(holds: bool) -> Result<()> {
    if holds { Ok(()) } else { Err(Fault::NoMatch.into()) }
}
