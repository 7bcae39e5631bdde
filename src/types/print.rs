//! Types as text, cut at a given length.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;

use super::substitution::{Substitution, SubstitutionTime};
use super::ty::{Type, TypeKind, TypeOrigin};
use crate::markup::shortened;
use crate::syntax::Name;

/// The characters of a program's type that are printed.
pub const LONGEST_TYPE: usize = 10_000;

/// Writes types, and names each variable when it is first written.
pub struct TypePrinter<'s> {
    subst: &'s Substitution,
    mode: VariableNaming,
    given: RefCell<GivenNames>,
}

#[derive(Clone, Copy)]
enum VariableNaming {
    Numbered,
    ByHand { first: usize },
    AsInts,
}

#[derive(Default)]
struct GivenNames {
    names: HashMap<Type, String>,
    in_order: Vec<Type>,
    numbered: usize,
    namesakes: HashMap<Name, usize>,
}

enum TypePiece<'t> {
    Type(&'t Type),
    Sign(&'static str),
}

impl<'s> TypePrinter<'s> {
    /// `t1`, `t2`, and so on.
    pub fn new(subst: &'s Substitution) -> Self {
        Self { subst, mode: VariableNaming::Numbered, given: RefCell::default() }
    }

    /// `t_x` for a name, and for the others `t` with the numbers from `first` on.
    pub fn by_hand(subst: &'s Substitution, first: usize) -> Self {
        Self { mode: VariableNaming::ByHand { first }, ..Self::new(subst) }
    }

    /// `int` for every variable, as a program has no way to name one.
    pub fn as_ints(subst: &'s Substitution) -> Self {
        Self { mode: VariableNaming::AsInts, ..Self::new(subst) }
    }

    pub fn print(&self, ty: &Type, max_chars: usize) -> String {
        self.print_at(ty, self.subst.now(), max_chars)
    }

    /// A type as it was known at some moment.
    pub fn print_at(&self, ty: &Type, moment: SubstitutionTime, max_chars: usize) -> String {
        self.print_noting(ty, moment, max_chars, &mut |_| ())
    }

    /// The same, and tells of each variable that it writes.
    pub fn print_noting(
        &self,
        ty: &Type,
        moment: SubstitutionTime,
        max_chars: usize,
        note: &mut dyn FnMut(&Type),
    ) -> String {
        let (mut text, mut pending) = (String::new(), vec![TypePiece::Type(ty)]);
        while let Some(piece) = pending.pop() {
            if text.len() >= max_chars {
                return text + "…";
            }
            let ty = match piece {
                TypePiece::Type(ty) => self.subst.head_at(ty, moment),
                TypePiece::Sign(sign) => {
                    text += sign;
                    continue;
                }
            };
            match (ty.shape(), ty.parts()) {
                (TypeKind::Proc, [params @ .., result]) => {
                    text += if params.is_empty() { "(-> " } else { "(" };
                    pending.extend([TypePiece::Sign(")"), TypePiece::Type(result)]);
                    for (index, param) in params.iter().enumerate().take(max_chars).rev() {
                        let sign = if index + 1 == params.len() { " -> " } else { " * " };
                        pending.extend([TypePiece::Sign(sign), TypePiece::Type(param)]);
                    }
                }
                (TypeKind::List, [element]) => {
                    pending.extend([TypePiece::Type(element), TypePiece::Sign("listof ")])
                }
                (TypeKind::Int, _) => text += "int",
                (TypeKind::Bool, _) => text += "bool",
                _ => {
                    note(ty);
                    text += &self.name(ty);
                }
            }
        }
        text
    }

    pub fn name(&self, variable: &Type) -> String {
        let GivenNames { names, in_order, numbered, namesakes } = &mut *self.given.borrow_mut();
        let new = || {
            in_order.push(variable.clone());
            if let (VariableNaming::ByHand { .. }, TypeOrigin::Name(decl)) = (self.mode, variable.origin())
                && let Some(owner) = &decl.name
            {
                let owner = shortened(owner, 30);
                let count = namesakes.entry(Name::from(&*owner)).and_modify(|count| *count += 1).or_default();
                return match *count {
                    0..=2 => format!("t_{owner}{}", "'".repeat(*count)),
                    count => format!("t_{owner}'{count}"),
                };
            }
            *numbered += 1;
            match self.mode {
                VariableNaming::Numbered => format!("t{numbered}"),
                VariableNaming::ByHand { first } => format!("t{}", first + *numbered - 1),
                VariableNaming::AsInts => "int".into(),
            }
        };
        names.entry(variable.clone()).or_insert_with(new).clone()
    }

    pub fn has_named(&self, variable: &Type) -> bool {
        self.given.borrow().names.contains_key(variable)
    }

    /// The variables that have been written so far.
    pub fn named(&self) -> Vec<Type> {
        self.given.borrow().in_order.clone()
    }
}

impl Type {
    /// A solved type, with its variables as `t1`, `t2`, … in the order in which they appear.
    pub fn show(&self, max_chars: usize) -> String {
        TypePrinter::new(&Substitution::default()).print(self, max_chars)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.show(LONGEST_TYPE))
    }
}
