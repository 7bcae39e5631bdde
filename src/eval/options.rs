//! The choices that one run is made under.

use super::chain::Chain;
use super::failure::Failure;
use super::fault::Fault;
use super::limits::Limits;
use crate::scope::{FreeNames, StaticEnv, resolve};
use crate::syntax::{Binder, Decl, Exp, Feature, Name, Number, Program, Var};

#[derive(Clone, Debug)]
pub struct Options {
    pub resolution: Resolution,
    /// The value of an unbound name, if that is not an error.
    pub unbound: Option<Number>,
    /// What may not be bound again, unless anything may.
    pub rebinding: Option<RejectedNames>,
    /// The ticks that a thread gets each time it starts running.
    pub time_slice: usize,
    pub limits: Limits,
}

#[derive(Clone, Copy, Debug)]
pub struct RejectedNames {
    pub duplicates: bool,
    pub shadowing: bool,
}

/// How a variable finds its binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// Lexical scope, by the addresses worked out before the run.
    ByAddress,
    /// Lexical scope, by searching for the name.
    ByName,
    /// A body runs in its caller's environment.
    Dynamic,
}

impl Options {
    /// The tree with its addresses, as the program's dialect runs it.
    pub fn prepare(&self, program: &Program, senv: StaticEnv) -> Result<Exp, Box<Failure>> {
        if program.language.has(Feature::Nameless) && self.unbound.is_none() {
            self.translate(program, senv)
        } else {
            resolved(program, senv, &FreeNames::Keep)
        }
    }

    /// The tree with an address for every variable, or else an error.
    pub fn translate(&self, program: &Program, senv: StaticEnv) -> Result<Exp, Box<Failure>> {
        resolved(program, senv, &self.unbound.clone().map_or(FreeNames::Refuse, FreeNames::Become))
    }

    /// The frame and the position at which a variable is found.
    pub fn locate<C: Chain>(&self, var: &Var, env: &C) -> Option<(C, usize)> {
        match var.address {
            Some(at) if at.is_local || self.resolution == Resolution::ByAddress => {
                Some((env.ancestor(at.depth)?.clone(), at.position as usize))
            }
            _ => env.find(&var.reference),
        }
    }

    /// Checks that a binder may make a frame that extends an environment.
    #[cold]
    pub fn admit_in(&self, binder: &Binder, env: &impl Chain) -> Result<(), Fault> {
        self.check_binder(binder, |name| env.declaration(name))
    }

    /// Checks that a binder may make its frame, given a way to find what is declared outside it.
    pub fn check_binder(&self, binder: &Binder, outer: impl Fn(&Name) -> Option<Decl>) -> Result<(), Fault> {
        let Some(rejected) = self.rebinding else { return Ok(()) };
        if rejected.duplicates
            && let Some((first, second)) = binder.duplicate()
        {
            let (new, old) = (binder.decls[second].clone(), binder.decls[first].clone());
            return Err(Fault::Rebinding { new, old, same_frame: true });
        }
        if rejected.shadowing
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
