//! What is known before a program is typed: the settings, and the types of the names that it starts with.

use std::rc::Rc;

use super::ty::Type;
use super::typing::{TypeError, Typing};
use crate::layered_map::LayeredMap;
use crate::syntax::{Binder, Exp, Name};

/// The solved types of the kept bindings.
#[derive(Clone, Default)]
pub struct KeptTypes {
    /// That of the newest binding of each name.
    by_name: LayeredMap<Name, KeptType>,
    /// Each binder is held too, so that no other can come to have its address.
    by_binder: LayeredMap<*const Binder, (Rc<Binder>, Rc<[KeptType]>)>,
}

#[derive(Clone)]
pub enum KeptType {
    Known(Type),
    /// It was kept unchecked, and has no type.
    None,
    /// The search reached the limit on work, so it may have one or not.
    TooLarge,
}

#[derive(Clone, Copy)]
pub struct TypingContext<'p> {
    /// The starting environment, in which every name is an `int`.
    pub starting: &'p Binder,
    pub kept: &'p KeptTypes,
    pub unbound_is_zero: bool,
    pub is_polymorphic: bool,
    /// Whether nobody has asked for the search, as for a hint, so that it may do little work.
    pub has_small_budget: bool,
}

pub(super) enum OuterType<'p> {
    Int,
    Kept(&'p Type),
}

impl KeptTypes {
    /// Adds a frame that a definition made, given the typing of that definition if it has one.
    pub fn add(&mut self, binder: &Rc<Binder>, typing: Option<&Typing>) {
        let found =
            typing.map(|typing| (typing, typing.outcome.as_ref().map(|_| typing.bindings_of(binder))));
        let ty = |position: usize| match found {
            Some((typing, Ok(Some(bindings)))) if let Some((_, scheme)) = bindings.get(position) => {
                typing.subst.solved(&scheme.ty).map_or(KeptType::TooLarge, KeptType::Known)
            }
            Some((_, Err(TypeError::TooLarge))) => KeptType::TooLarge,
            _ => KeptType::None,
        };
        let types = Rc::<[_]>::from_iter((0..binder.decls.len()).map(ty));
        for position in binder.lookup_order().rev() {
            if let Some(name) = binder.name(position) {
                self.by_name.insert(name.clone(), types[position].clone());
            }
        }
        self.by_binder.insert(Rc::as_ptr(binder), (binder.clone(), types));
    }

    /// Adds a frame that binds some of the kept names to the same values.
    pub fn add_again(&mut self, binder: &Rc<Binder>) {
        let types =
            binder.names().map(|name| self.by_name.get(name).cloned().unwrap_or(KeptType::None)).collect();
        self.by_binder.insert(Rc::as_ptr(binder), (binder.clone(), types));
    }

    /// The types of a kept frame's names.
    pub fn of(&self, binder: &Rc<Binder>) -> Option<&[KeptType]> {
        self.by_binder.get(&Rc::as_ptr(binder)).map(|(_, types)| &**types)
    }
}

impl TypingContext<'_> {
    /// Those that no kept binding hides.
    pub(super) fn starting_names(&self) -> impl Iterator<Item = &Name> {
        self.starting.names().filter(|name| self.kept.by_name.get(name).is_none())
    }

    /// The type of a variable that the program itself does not bind.
    pub(super) fn look_up(&self, var: &Exp) -> Result<OuterType<'_>, TypeError> {
        let name = var.name().ok_or_else(|| TypeError::Unbound(var.clone()))?;
        match self.kept.by_name.get(name) {
            Some(KeptType::Known(ty)) => Ok(OuterType::Kept(ty)),
            Some(KeptType::None) => Err(TypeError::Untyped(var.clone())),
            Some(KeptType::TooLarge) => Err(TypeError::TooLarge),
            None if self.unbound_is_zero || self.starting.position(name).is_some() => Ok(OuterType::Int),
            None => Err(TypeError::Unbound(var.clone())),
        }
    }
}
