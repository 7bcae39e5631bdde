//! What is known before a program is typed: the settings, and the types of the names that it starts with.

use std::rc::Rc;

use super::ty::Type;
use super::typing::{TypeError, Typing};
use crate::syntax::{Binder, Exp, Name};

/// The solved types of the kept bindings, oldest frame first. One that was kept unchecked may have none.
#[derive(Clone, Default)]
pub struct KeptTypes(Vec<KeptFrame>);

type KeptFrame = (Rc<Binder>, Rc<[Option<Type>]>);

#[derive(Clone, Copy)]
pub struct TypingContext<'p> {
    /// The starting environment, in which every name is an `int`.
    pub starting: &'p Binder,
    pub kept: &'p KeptTypes,
    pub unbound_is_zero: bool,
    pub is_polymorphic: bool,
    /// Whether the search is only for a hint, and so may do little work.
    pub has_small_budget: bool,
}

pub(super) enum OuterType<'p> {
    Int,
    Kept(&'p Type),
}

impl KeptTypes {
    /// Adds a frame that a definition made, given the typing of that definition if it has one.
    pub fn add(&mut self, binder: &Rc<Binder>, typing: Option<&Typing>) {
        let typing = typing.filter(|typing| typing.outcome.is_ok());
        let found = typing.and_then(|typing| Some((&typing.subst, typing.bindings_of(binder)?)));
        let ty = |position: usize| {
            found.and_then(|(subst, bindings)| subst.solved(&bindings.get(position)?.1.ty).ok())
        };
        self.0.push((binder.clone(), (0..binder.decls.len()).map(ty).collect()));
    }

    /// The types of a kept frame's names.
    pub fn of(&self, binder: &Rc<Binder>) -> Option<&[Option<Type>]> {
        self.0.iter().rfind(|(own, _)| Rc::ptr_eq(own, binder)).map(|(_, types)| &**types)
    }

    fn find(&self, name: &Name) -> Option<&Option<Type>> {
        self.0.iter().rev().find_map(|(binder, types)| Some(&types[binder.position(name)?]))
    }
}

impl TypingContext<'_> {
    /// Those that no kept binding hides.
    pub(super) fn starting_names(&self) -> impl Iterator<Item = &Name> {
        self.starting.names().filter(|name| self.kept.find(name).is_none())
    }

    /// The type of a variable that the program itself does not bind.
    pub(super) fn look_up(&self, var: &Exp) -> Result<OuterType<'_>, TypeError> {
        let name = var.name().ok_or_else(|| TypeError::Unbound(var.clone()))?;
        match self.kept.find(name) {
            Some(Some(ty)) => Ok(OuterType::Kept(ty)),
            Some(None) => Err(TypeError::Untyped(var.clone())),
            None if self.unbound_is_zero || self.starting.position(name).is_some() => Ok(OuterType::Int),
            None => Err(TypeError::Unbound(var.clone())),
        }
    }
}
