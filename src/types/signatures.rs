//! The types that are given and not found: those of annotations and of the primitives.

use super::ty::{Type, TypeKind, TypeOrigin};
use crate::stack::deeper;
use crate::syntax::{Annotated, Annotation, Exp, Primitive};

/// The book's `otype->type`. `unknown` gives the type of a `?`, or of a variable.
pub fn annotated(
    annotation: &Annotation,
    origin: &TypeOrigin,
    unknown: &mut dyn FnMut(&Annotated) -> Type,
) -> Type {
    let shape = match annotation.kind {
        Annotated::Int => TypeKind::Int,
        Annotated::Bool => TypeKind::Bool,
        Annotated::Proc => TypeKind::Proc,
        Annotated::List => TypeKind::List,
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
    fresh: impl FnOnce(TypeOrigin) -> Type,
) -> (Vec<Type>, Type) {
    use Primitive::*;
    let operand = |index: usize| rands.get(index).unwrap_or(exp).clone();
    let needed = |index| TypeOrigin::Needed { by: exp.clone(), of: operand(index) };
    let ints = || (0..op.arity().unwrap_or(0)).map(|index| Type::int(needed(index))).collect();
    let made = TypeOrigin::Expression(exp.clone());
    match op {
        Subtract | Add | Multiply | Divide | Add1 | Sub1 | Minus => (ints(), Type::int(made)),
        IsZero | IsEqual | IsGreater | IsLess => (ints(), Type::bool(made)),
        Print => (vec![fresh(needed(0))], Type::int(made)),
        List | EmptyList => {
            let t = fresh(TypeOrigin::Elements(exp.clone()));
            (vec![t.clone(); rands.len()], Type::list(&t, made))
        }
        Cons => {
            let t = fresh(TypeOrigin::Elements(exp.clone()));
            (vec![t.clone(), Type::list(&t, needed(1))], Type::list(&t, made))
        }
        Car | Cdr | IsNull | IsNullList => {
            let t = fresh(TypeOrigin::Elements(operand(0)));
            let list = Type::list(&t, needed(0));
            match op {
                Car => (vec![list], t),
                Cdr => (vec![list], Type::list(&t, made)),
                _ => (vec![list], Type::bool(made)),
            }
        }
        _ => unreachable!("no dialect that has types has `{}`", op.text()),
    }
}
