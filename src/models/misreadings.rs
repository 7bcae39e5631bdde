//! How students misread a program. Each misreading is the procedural model with one rule changed.

use std::collections::HashMap;

use super::procedural::{Env, Reading};
use crate::eval::Chain;
use crate::syntax::{Binder, Decl, Dialect, Exp, Expr, Form, Kind, Name, Reference};

pub struct Misreading {
    pub name: &'static str,
    /// What the student believes.
    pub belief: &'static str,
    pub(super) applies_to: fn(Dialect) -> bool,
    pub(super) reading: fn() -> Box<dyn Reading>,
}

pub static MISREADINGS: [Misreading; 3] = [
    Misreading {
        name: "dynamic",
        belief: "a body sees its caller's environment",
        applies_to: |_| true,
        reading: || Box::new(Dynamic),
    },
    Misreading {
        name: "flat",
        belief: "there is one environment, and a binding overwrites",
        applies_to: |_| true,
        reading: || Box::new(Flat::default()),
    },
    Misreading {
        name: "sequential",
        belief: "a let's right-hand sides see the earlier ones",
        applies_to: Dialect::has_wide_frames,
        reading: || Box::new(Sequential),
    },
];

/// The reading with no rule changed.
pub(super) struct Truth;

impl Reading for Truth {}

struct Dynamic;

impl Reading for Dynamic {
    fn env_of_call<'e>(&self, _saved_env: &'e Env, caller: &'e Env) -> &'e Env {
        caller
    }
}

#[derive(Default)]
struct Flat {
    newest: HashMap<Name, (Env, usize)>,
}

impl Reading for Flat {
    fn made(&mut self, frame: &Env) {
        for position in frame.declared().lookup_order().rev() {
            if let Some(name) = frame.declared().name(position) {
                self.newest.insert(name.clone(), (frame.clone(), position));
            }
        }
    }

    fn find(&self, reference: &Reference, env: &Env) -> Option<(Env, usize)> {
        match reference {
            Reference::Named(name) => self.newest.get(name).cloned(),
            Reference::Numbered(_) => env.find(reference),
        }
    }
}

struct Sequential;

impl Reading for Sequential {
    /// Takes a `let` for a `let*`.
    fn reread(&self, expr: &Exp) -> Exp {
        match &expr.kind {
            Kind::Let { binder, rands, body }
                if rands.len() > 1 && matches!(binder.form, Form::Let | Form::VarlangLet | Form::Lets) =>
            {
                let alone = |decl: &Decl| Binder::new(Form::LetStar, [decl.clone()]);
                let bindings = binder.decls.iter().map(alone).zip(rands.iter().cloned()).collect();
                Expr::new(Kind::LetStar { bindings, body: body.clone() }, expr.span.clone())
            }
            _ => expr.clone(),
        }
    }
}
