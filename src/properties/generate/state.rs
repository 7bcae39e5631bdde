//! The forms of chapter 4.

use super::{Generator, Type};
use crate::syntax::Feature;

impl Generator<'_> {
    pub(super) fn has_mutables(&self) -> bool {
        self.language.has(Feature::References) || self.language.has(Feature::MutablePairs)
    }

    /// An expression that changes the store.
    pub(super) fn assignment(&mut self, size: usize) -> String {
        if self.language.has(Feature::Arrays) && self.below(2) == 0 {
            return format!("arrayset({}, {})", self.element(size), self.expr(Type::Int, size));
        }
        if self.language.has(Feature::References) {
            return format!("setref({}, {})", self.expr(Type::Mutable, size), self.expr(Type::Int, size));
        }
        if self.has_mutables() && self.below(3) == 0 {
            let form = self.pick(&["setleft P = V", "setright P = V", "setleft(P, V)", "setright(P, V)"]);
            return form
                .replace('V', &self.expr(Type::Int, size))
                .replace('P', &self.expr(Type::Mutable, size));
        }
        let kind = self.pick(&[Type::Int, Type::Int, Type::Int, Type::Function]);
        match self.variable(kind) {
            Some(name) => format!("set {name} = {}", self.expr(kind, size)),
            None => self.expr(Type::Int, size),
        }
    }

    /// An array and an index, which is now and then outside it.
    fn element(&mut self, size: usize) -> String {
        let index = if self.below(24) == 1 { self.pick(&["2", "-1", "x"]) } else { self.pick(&["0", "1"]) };
        format!("{}, {index}", self.variable(Type::Array).unwrap_or_else(|| self.expr(Type::Array, size)))
    }

    pub(super) fn on_arrays(&mut self, wanted: Type, turn: usize, size: usize) -> Option<String> {
        Some(match (wanted, turn) {
            _ if !self.language.has(Feature::Arrays) => return None,
            (Type::Array, _) => format!("newarray({}, {})", self.pick(&[2, 3]), self.expr(Type::Int, size)),
            (Type::Int, 1..) if self.below(2) == 0 => match self.below(6) {
                0 => format!("arraylength({})", self.expr(Type::Array, size)),
                // The element changes only where an operand passes its location.
                1 | 2 if self.language.has(Feature::Assignment) => {
                    let (array, new) = (self.expr(Type::Array, size), self.expr(Type::Int, 0));
                    format!(
                        "let a = {array} in begin (proc (d) set d = -(d, {new}) arrayref(a, 1)); arrayref(a, 1) end"
                    )
                }
                _ => format!("arrayref({})", self.element(size)),
            },
            _ => return None,
        })
    }
}
