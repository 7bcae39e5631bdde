//! The bindings that `:let` and `:letrec` keep from one entry to the next.

use std::collections::HashSet;

use crate::eval::{Env, Lookup, Rules, Settings};
use crate::scope::analyse;
use crate::syntax::{Exp, Expr, Family, Name, Program};
use crate::trace::Frames;

#[derive(Clone)]
pub(super) struct Kept {
    pub env: Env,
    pub frames: Frames,
    /// Oldest first.
    pub definitions: Vec<Exp>,
    /// Whether some kept procedure may sit in an environment of another shape than its addresses
    /// were worked out for. Dynamic scope does that, and so does a change of starting environment.
    has_stale_addresses: bool,
}

impl Kept {
    pub fn new(settings: &Settings, family: Family) -> Self {
        let (env, mut frames) = (settings.starting_env(family), Frames::default());
        frames.keep(&env);
        Self { env, frames, definitions: vec![], has_stale_addresses: false }
    }

    /// The rules, made safe for these bindings.
    pub fn suited(&self, rules: Rules) -> Rules {
        match rules.lookup {
            Lookup::ByAddress if self.has_stale_addresses => Rules { lookup: Lookup::ByName, ..rules },
            _ => rules,
        }
    }

    /// Takes on the environment that a definition made under some rules.
    pub fn extend(&mut self, definition: &Exp, env: Env, rules: &Rules) {
        self.has_stale_addresses |= rules.lookup == Lookup::Dynamic;
        self.definitions.push(definition.clone());
        self.frames.keep(&env);
        self.env = env;
    }

    /// Puts the same bindings on top of the starting environment of new settings.
    pub fn restart(&mut self, settings: &Settings, family: Family) {
        let env = self.env.moved_onto(settings.starting_env(family));
        let definitions = std::mem::take(&mut self.definitions);
        let mut frames = Frames::default();
        frames.add(&env, None);
        *self = Self { env, frames, has_stale_addresses: !definitions.is_empty(), definitions };
    }

    /// A program inside the definitions that it could depend on, under any reading of scope.
    pub fn around(&self, program: &Program) -> Program {
        if self.definitions.is_empty() {
            return program.clone();
        }
        let mut wanted = Wanted::default();
        wanted.add(&program.root);
        let mut is_needed = vec![false; self.definitions.len()];
        // Dynamic scope can reach later definitions too, so go back and forth until none is added.
        let mut others: Vec<usize> = (0..is_needed.len()).collect();
        loop {
            others.reverse();
            let before = others.len();
            for &index in &others {
                if wanted.includes(&self.definitions[index]) {
                    is_needed[index] = true;
                    wanted.add(&self.definitions[index]);
                }
            }
            others.retain(|&index| !is_needed[index]);
            if others.len() == before {
                break;
            }
        }
        let needed = self.definitions.iter().zip(is_needed).filter(|(_, is_needed)| *is_needed);
        let root = needed.rev().fold(program.root.clone(), |body, (definition, _)| {
            let mut parts: Vec<Exp> = definition.parts().into_iter().cloned().collect();
            parts.pop();
            definition.with_parts([parts, vec![body]].concat())
        });
        Program { root, ..*program }
    }
}

#[derive(Default)]
struct Wanted {
    names: HashSet<Name>,
    /// An address counts every binding, so all must stay.
    everything: bool,
}

impl Wanted {
    fn add(&mut self, root: &Exp) {
        self.everything |= Expr::has_addresses(root);
        self.names.extend(analyse(root).free_names().into_iter().cloned());
    }

    fn includes(&self, definition: &Exp) -> bool {
        self.everything
            || definition
                .binders()
                .take(1)
                .flat_map(|binder| binder.names())
                .any(|name| self.names.contains(name))
    }
}
