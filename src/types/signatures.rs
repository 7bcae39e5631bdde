//! The types that are given and not found: those of annotations and of the primitives.

use super::ty::{Origin, Shape, Type};
use crate::stack::deeper;
use crate::syntax::{Annotated, Annotation, Exp, Primitive};

/// The book's `otype->type`. `unknown` gives the type of a `?`, or of a variable.
pub fn annotated(
    annotation: &Annotation,
    origin: &Origin,
    unknown: &mut dyn FnMut(&Annotated) -> Type,
) -> Type {
    let shape = match annotation.kind {
        Annotated::Int => Shape::Int,
        Annotated::Bool => Shape::Bool,
        Annotated::Proc => Shape::Proc,
        Annotated::List => Shape::List,
        Annotated::Unknown | Annotated::Variable(_) => return unknown(&annotation.kind),
    };
    let parts = annotation.parts.iter().map(|part| deeper(|| annotated(part, origin, unknown)));
    Type::new(shape, parts.collect(), origin.clone())
}

/// The types that a primitive needs of its operands in `exp`, and the type of its result.
pub fn signature(
    op: Primitive,
    exp: &Exp,
    rands: &[Exp],
    fresh: impl FnOnce(Origin) -> Type,
) -> (Vec<Type>, Type) {
    use Primitive::*;
    let operand = |index: usize| rands.get(index).unwrap_or(exp).clone();
    let needed = |index| Origin::Needed { by: exp.clone(), of: operand(index) };
    let ints = || (0..op.arity().unwrap_or(0)).map(|index| Type::int(needed(index))).collect();
    let made = Origin::Expression(exp.clone());
    match op {
        Subtract | Add | Multiply | Divide | Add1 | Sub1 | Minus => (ints(), Type::int(made)),
        IsZero | IsEqual | IsGreater | IsLess => (ints(), Type::bool(made)),
        Print => (vec![fresh(needed(0))], Type::int(made)),
        List | EmptyList => {
            let t = fresh(Origin::Elements(exp.clone()));
            (vec![t.clone(); rands.len()], Type::list(&t, made))
        }
        Cons => {
            let t = fresh(Origin::Elements(exp.clone()));
            (vec![t.clone(), Type::list(&t, needed(1))], Type::list(&t, made))
        }
        Car | Cdr | IsNull | IsNullList => {
            let t = fresh(Origin::Elements(operand(0)));
            let list = Type::list(&t, needed(0));
            match op {
                Car => (vec![list], t),
                Cdr => (vec![list], Type::list(&t, made)),
                _ => (vec![list], Type::bool(made)),
            }
        }
        Dec | NewRef | Deref | SetRef | NewPair | Left | Right | SetLeft | SetRight | Spawn | Yield
        | Mutex | Wait | Signal => {
            unreachable!("no dialect that has types has `{}`", op.text())
        }
    }
}
