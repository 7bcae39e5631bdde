//! The bindings that `:let` and `:letrec` keep from one entry to the next.

use crate::eval::{Chain, Env, Lookup, Rules, Settings};
use crate::syntax::{Exp, Family};
use crate::trace::Frames;

#[derive(Clone)]
pub struct Kept {
    pub env: Env,
    pub frames: Frames,
    /// Oldest first.
    pub definitions: Vec<Exp>,
    /// Whether some kept procedure may sit in an environment of another shape than its addresses
    /// were worked out for. Dynamic scope does that.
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

    /// Takes on the environment that a definition made under some way of finding names.
    pub fn extend(&mut self, definition: &Exp, env: Env, lookup: Lookup) {
        self.has_stale_addresses |= lookup == Lookup::Dynamic;
        self.definitions.push(definition.clone());
        self.frames.keep(&env);
        self.env = env;
    }

    /// Puts the same values on top of the starting environment of new settings. Their closures keep
    /// the frames that they saved, and those keep their numbers.
    pub fn restart(&mut self, settings: &Settings, family: Family) {
        if self.definitions.is_empty() {
            *self = Self::new(settings, family);
            return;
        }
        let kept: Vec<&Env> = self.env.frames().filter(|frame| frame.parent().is_some()).collect();
        let mut env = settings.starting_env(family);
        for frame in kept.into_iter().rev() {
            env = Env::new(frame.binder(), frame.values().collect(), Some(env));
        }
        self.frames.add(&env, None);
        self.env = env;
    }
}
