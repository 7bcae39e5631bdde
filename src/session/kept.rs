//! The bindings and the store that are kept from one entry to the next.

use std::rc::Rc;

use crate::eval::{Chain, Closure, Env, Options, Resolution, Settings, Start, Store};
use crate::syntax::{Exp, Language};
use crate::trace::Frames;
use crate::types::{KeptTypes, Typing, TypingContext};

#[derive(Clone)]
pub struct KeptBindings {
    pub start: Start,
    pub frames: Frames,
    /// Oldest first.
    pub definitions: Vec<Exp>,
    pub types: KeptTypes,
    /// Whether some kept procedure may sit in an environment of another shape than its addresses
    /// were worked out for. Dynamic scope does that.
    has_stale_addresses: bool,
}

impl KeptBindings {
    pub fn new(settings: &Settings, language: Language) -> Self {
        let (start, mut frames) = (settings.start(language), Frames::default());
        frames.keep(&start.env);
        Self { start, frames, definitions: vec![], types: KeptTypes::default(), has_stale_addresses: false }
    }

    /// The rules, made safe for these bindings.
    pub fn adjust_options(&self, options: Options) -> Options {
        match options.resolution {
            Resolution::ByAddress if self.has_stale_addresses => {
                Options { resolution: Resolution::ByName, ..options }
            }
            _ => options,
        }
    }

    /// What a program that starts from these bindings is typed under.
    pub fn typing_context(&self, settings: &Settings) -> TypingContext<'_> {
        TypingContext {
            starting: self.start.env.frames().last().unwrap_or(&self.start.env).binder(),
            kept: &self.types,
            unbound_is_zero: settings.unbound_is_zero,
            is_polymorphic: settings.is_polymorphic,
            has_small_budget: false,
        }
    }

    /// Takes on the environment that a definition made, and the types that were found for it.
    pub fn extend(&mut self, definition: &Exp, env: Env, typing: Option<&Typing>) {
        let new = Vec::from_iter(env.frames().take_while(|&frame| *frame != self.start.env));
        new.into_iter().rev().for_each(|frame| self.types.add(frame.binder(), typing));
        self.definitions.push(definition.clone());
        self.start.env = env;
    }

    pub fn has_the_definitions_of(&self, other: &Self) -> bool {
        let last = |kept: &Self| kept.definitions.last().map(Rc::as_ptr);
        last(self) == last(other)
    }

    /// Takes on as much as its bindings reach of the store that a run left, under some way of finding names.
    pub fn adopt_store(&mut self, mut store: Store, resolution: Resolution) {
        if store.next_location() > 0 {
            self.frames.retain(&store.trim_to(&self.start.env));
        }
        let closures: Vec<&Closure> =
            store.cells().iter().flat_map(|contents| contents.procedures()).collect();
        self.has_stale_addresses |=
            resolution == Resolution::Dynamic && !(closures.is_empty() && self.definitions.is_empty());
        for closure in closures {
            self.frames.add(&closure.saved_env, None);
        }
        self.frames.keep(&self.start.env);
        self.start.store = store.into();
    }

    /// Puts the same values on top of the starting environment of new settings. Their closures keep
    /// the frames that they saved, and those keep their numbers.
    pub fn restart(&mut self, settings: &Settings, language: Language) {
        if self.definitions.is_empty() {
            *self = Self::new(settings, language);
            return;
        }
        let kept: Vec<&Env> = self.start.env.frames().filter(|frame| frame.parent().is_some()).collect();
        let mut env = settings.starting_env(language, Rc::make_mut(&mut self.start.store));
        for frame in kept.into_iter().rev() {
            env = Env::new(frame.binder(), frame.values().collect(), Some(env));
        }
        self.frames.add(&env, None);
        self.start.env = env;
    }
}
