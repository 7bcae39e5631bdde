//! Types as text, cut where their room ends.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;

use super::substitution::{Moment, Substitution};
use super::ty::{Origin, Shape, Type};
use crate::markup::shortened;
use crate::syntax::Name;

/// The characters of a program's type that are printed.
pub const LONGEST_TYPE: usize = 10_000;

/// Writes types, and names each variable when it is first written.
pub struct Names<'s> {
    subst: &'s Substitution,
    manner: Manner,
    given: RefCell<Given>,
}

#[derive(Clone, Copy)]
enum Manner {
    Numbered,
    ByHand { first: usize },
    AsInts,
}

#[derive(Default)]
struct Given {
    names: HashMap<Type, String>,
    in_order: Vec<Type>,
    numbered: usize,
    namesakes: HashMap<Name, usize>,
}

enum Piece<'t> {
    Type(&'t Type),
    Sign(&'static str),
}

impl<'s> Names<'s> {
    /// `t1`, `t2`, and so on.
    pub fn new(subst: &'s Substitution) -> Self {
        Self { subst, manner: Manner::Numbered, given: RefCell::default() }
    }

    /// `t_x` for a name, and for the others `t` with the numbers from `first` on.
    pub fn by_hand(subst: &'s Substitution, first: usize) -> Self {
        Self { manner: Manner::ByHand { first }, ..Self::new(subst) }
    }

    /// `int` for every variable, as a program has no way to name one.
    pub fn as_ints(subst: &'s Substitution) -> Self {
        Self { manner: Manner::AsInts, ..Self::new(subst) }
    }

    pub fn spell(&self, ty: &Type, room: usize) -> String {
        self.spell_at(ty, self.subst.now(), room)
    }

    /// A type as it was known at some moment.
    pub fn spell_at(&self, ty: &Type, moment: Moment, room: usize) -> String {
        self.spell_noting(ty, moment, room, &mut |_| ())
    }

    /// The same, and tells of each variable that it writes.
    pub fn spell_noting(
        &self,
        ty: &Type,
        moment: Moment,
        room: usize,
        note: &mut dyn FnMut(&Type),
    ) -> String {
        let (mut text, mut pending) = (String::new(), vec![Piece::Type(ty)]);
        while let Some(piece) = pending.pop() {
            if text.len() >= room {
                return text + "…";
            }
            let ty = match piece {
                Piece::Type(ty) => self.subst.head_at(ty, moment),
                Piece::Sign(sign) => {
                    text += sign;
                    continue;
                }
            };
            match (ty.shape(), ty.parts()) {
                (Shape::Proc, [params @ .., result]) => {
                    text += if params.is_empty() { "(-> " } else { "(" };
                    pending.extend([Piece::Sign(")"), Piece::Type(result)]);
                    for (index, param) in params.iter().enumerate().take(room).rev() {
                        let sign = if index + 1 == params.len() { " -> " } else { " * " };
                        pending.extend([Piece::Sign(sign), Piece::Type(param)]);
                    }
                }
                (Shape::List, [element]) => pending.extend([Piece::Type(element), Piece::Sign("listof ")]),
                (Shape::Int, _) => text += "int",
                (Shape::Bool, _) => text += "bool",
                _ => {
                    note(ty);
                    text += &self.name(ty);
                }
            }
        }
        text
    }

    pub fn name(&self, variable: &Type) -> String {
        let Given { names, in_order, numbered, namesakes } = &mut *self.given.borrow_mut();
        let new = || {
            in_order.push(variable.clone());
            if let (Manner::ByHand { .. }, Origin::Name(decl)) = (self.manner, variable.origin())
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
            match self.manner {
                Manner::Numbered => format!("t{numbered}"),
                Manner::ByHand { first } => format!("t{}", first + *numbered - 1),
                Manner::AsInts => "int".into(),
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
    pub fn show(&self, room: usize) -> String {
        Names::new(&Substitution::default()).spell(self, room)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.show(LONGEST_TYPE))
    }
}
