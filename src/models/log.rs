//! What a run of the procedural model notes down, so that two readings can be compared.

use super::ribs::Ribs;
use crate::eval::{Chain, ExpVal, Procedure};
use crate::syntax::{Decl, Exp};

pub const LOOKUPS_COMPARED: usize = 100_000;

pub struct Log<P: Procedure> {
    /// The first look-ups, of variables and in the store.
    pub lookups: Vec<Lookup>,
    /// The frames in the order in which they were made, if they are wanted.
    pub frames: Option<Vec<Ribs<P>>>,
}

pub struct Lookup {
    pub expr: Exp,
    /// There is none for an unbound name.
    pub found: Option<Sighting>,
}

/// What one look-up found.
#[derive(Clone)]
pub struct Sighting {
    /// There is none for a look-up in the store.
    pub decl: Option<Decl>,
    pub value: String,
    /// The frames that it passed, if they are few and the binding is in its environment.
    pub depth: Option<usize>,
}

impl<P: Procedure> Log<P> {
    pub fn new(frames: Option<Vec<Ribs<P>>>) -> Self {
        Self { lookups: vec![], frames }
    }

    pub fn note(&mut self, var: &Exp, env: &Ribs<P>, found: Option<(Ribs<P>, usize)>, value: &ExpVal<P>) {
        const FEW: usize = 16;
        self.add(var, || {
            let (frame, position) = found?;
            let depth = env.frames().take(FEW).position(|passed| passed.id() == frame.id());
            Some(Sighting {
                decl: Some(frame.declared().decls[position].clone()),
                value: shown(value),
                depth,
            })
        });
    }

    pub fn note_contents(&mut self, expr: &Exp, value: &ExpVal<P>) {
        self.add(expr, || Some(Sighting { decl: None, value: shown(value), depth: None }));
    }

    pub fn note_frame(&mut self, frame: &Ribs<P>) {
        if let Some(frames) = &mut self.frames {
            frames.push(frame.clone());
        }
    }

    fn add(&mut self, expr: &Exp, found: impl FnOnce() -> Option<Sighting>) {
        if self.lookups.len() < LOOKUPS_COMPARED {
            self.lookups.push(Lookup { expr: expr.clone(), found: found() });
        }
    }
}

/// Two readings may number their locations differently and still agree.
fn shown<P: Procedure>(value: &ExpVal<P>) -> String {
    if value.own_locations().is_empty() { value.show(30) } else { value.type_of().noun().into() }
}
