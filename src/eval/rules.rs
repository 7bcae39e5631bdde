//! The choices that one run is made under.

use super::{Failure, Fault, Limits};
use crate::scope::{FreeNames, StaticEnv, resolve};
use crate::syntax::{Binder, Decl, Exp, Feature, Name, Number, Program};

#[derive(Clone, Debug)]
pub struct Rules {
    pub lookup: Lookup,
    /// The value of an unbound name, if that is not an error.
    pub unbound: Option<Number>,
    pub reject_duplicates: bool,
    pub reject_shadowing: bool,
    pub limits: Limits,
}

/// How a variable finds its binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookup {
    /// Lexical scope, by the addresses worked out before the run.
    ByAddress,
    /// Lexical scope, by searching for the name.
    ByName,
    /// A body runs in its caller's environment.
    Dynamic,
    /// There is one environment, and a binding overwrites.
    Flat,
}

impl Rules {
    /// The tree with its addresses, as the program's dialect runs it.
    pub fn prepare(&self, program: &Program, senv: StaticEnv) -> Result<Exp, Box<Failure>> {
        if program.dialect.has(Feature::Nameless) && self.unbound.is_none() {
            self.translate(program, senv)
        } else {
            resolved(program, senv, &FreeNames::Keep)
        }
    }

    /// The tree with an address for every variable, or else an error.
    pub fn translate(&self, program: &Program, senv: StaticEnv) -> Result<Exp, Box<Failure>> {
        resolved(program, senv, &self.unbound.clone().map_or(FreeNames::Refuse, FreeNames::Become))
    }

    pub(super) fn rejects_rebinding(&self) -> bool {
        self.reject_duplicates || self.reject_shadowing
    }

    /// Checks that a binder may make its frame, given a way to find what is declared outside it.
    pub(super) fn admit(&self, binder: &Binder, outer: impl Fn(&Name) -> Option<Decl>) -> Result<(), Fault> {
        if self.reject_duplicates
            && let Some((first, second)) = binder.duplicate()
        {
            let (new, old) = (binder.decls[second].clone(), binder.decls[first].clone());
            return Err(Fault::Rebinding { new, old, same_frame: true });
        }
        if self.reject_shadowing
            && let Some((new, old)) =
                binder.decls.iter().find_map(|new| Some((new, outer(new.name.as_ref()?)?)))
        {
            return Err(Fault::Rebinding { new: new.clone(), old, same_frame: false });
        }
        Ok(())
    }
}

fn resolved(program: &Program, mut senv: StaticEnv, free: &FreeNames) -> Result<Exp, Box<Failure>> {
    resolve(&program.root, &mut senv, free).map_err(|var| Fault::Unbound.at(&var))
}
