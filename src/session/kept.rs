//! The bindings and the store that are kept from one entry to the next.

use std::collections::HashSet;
use std::rc::Rc;

use crate::eval::{Chain, Env, Options, Resolution, Settings, Settled, Start, Store, Value};
use crate::layered_map::LayeredMap;
use crate::syntax::{Binder, BinderForm, Exp, Language};
use crate::trace::Frames;
use crate::types::{KeptTypes, Typing, TypingContext};

/// A copy shares nearly all that it holds, so one is cheap however long the session has been.
#[derive(Clone)]
pub struct KeptBindings {
    pub start: Start,
    /// That of the frame which the setting `init` gives.
    starting: Rc<Binder>,
    pub frames: Frames,
    /// By their numbers, oldest first.
    pub definitions: LayeredMap<usize, Exp>,
    /// How many of those a prelude made, if one has run.
    pub prelude_definitions: Option<usize>,
    pub types: KeptTypes,
    /// Whether some kept procedure may sit in an environment of another shape than its addresses
    /// were worked out for. Dynamic scope does that.
    has_stale_addresses: bool,
    /// Whether the bindings reach each of the frames, and each location of the store.
    is_trimmed: bool,
}

impl KeptBindings {
    pub fn new(settings: &Settings, language: Language) -> Self {
        let (start, mut frames) = (settings.start(language), Frames::default());
        frames.keep(&start.env);
        let (definitions, types) = Default::default();
        let starting = start.env.binder().clone();
        Self {
            start,
            starting,
            frames,
            definitions,
            prelude_definitions: None,
            types,
            has_stale_addresses: false,
            is_trimmed: true,
        }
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
            starting: &self.starting,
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
        self.definitions.insert(self.definition_count(), definition.clone());
        self.start.env = env;
    }

    fn definition_count(&self) -> usize {
        self.definitions.in_order().next_back().map_or(0, |(last, _)| last + 1)
    }

    pub fn note_end_of_prelude(&mut self) {
        self.prelude_definitions = Some(self.definition_count());
    }

    pub fn has_own_definitions(&self) -> bool {
        self.definition_count() > self.prelude_definitions.unwrap_or(0)
    }

    /// Makes one starting frame of all the bindings, unless a value has code in it. They stand in the order in which
    /// they were made, or else newest first, as addresses count them.
    pub fn join_plain_frames(&mut self, is_newest_first: bool) {
        let (env, store) = (&self.start.env, &self.start.store);
        let is_plain = |value: &Value| value.procedures().is_empty();
        if !env.frames().flat_map(Env::values).all(|value| is_plain(&value))
            || !store.cells().iter().all(is_plain)
        {
            return;
        }
        let (mut seen, mut frames) = (HashSet::new(), Vec::new());
        for frame in env.frames() {
            let is_seen = |&position: &usize| is_newest_first || seen.insert(frame.binder().name(position));
            let mut visible = Vec::from_iter(frame.binder().lookup_order().filter(is_seen));
            visible.sort_unstable();
            frames.push(Vec::from_iter(visible.into_iter().map(|position| (frame, position))));
        }
        if !is_newest_first {
            frames.reverse();
        }
        let places = frames.concat();
        let decls = places.iter().map(|&(frame, position)| frame.binder().decls[position].clone());
        let binder = Binder::new(BinderForm::Initial, Vec::from_iter(decls));
        self.types.add_again(&binder);
        self.start.env = Env::new(&binder, places.iter().map(|&(frame, at)| frame.value(at)).collect(), None);
        self.frames = Frames::default();
        self.frames.keep(&self.start.env);
        self.is_trimmed = false;
    }

    pub fn newest_definitions_first(&self) -> impl Iterator<Item = &Exp> {
        self.definitions.in_order().rev().map(|(_, definition)| definition)
    }

    pub fn has_the_definitions_of(&self, other: &Self) -> bool {
        let last = |kept: &Self| kept.newest_definitions_first().next().map(Rc::as_ptr);
        last(self) == last(other)
    }

    /// Takes on as much as its bindings reach of the store that a run left, under some way of finding names.
    pub fn adopt_store(&mut self, mut store: Store, resolution: Resolution) {
        let earlier = &self.start.store;
        let (old_slots, changed) = (earlier.cells().len(), store.slots_changed_since(earlier));
        // All that was reached still is, unless something that led on to more has been overwritten.
        let has_only_grown = self.is_trimmed && !changed.iter().any(|&slot| leads_on(&earlier.cells()[slot]));
        let new_contents = if store.next_location() == 0 {
            vec![]
        } else if has_only_grown {
            let has_frame = &|frame: &Env| self.frames.id_of(frame).is_some();
            store.trim_to(&self.start.env, &Settled { slots: old_slots, changed: &changed, has_frame });
            Vec::from_iter(
                changed.iter().map(|&slot| &store.cells()[slot]).chain(&store.cells()[old_slots..]),
            )
        } else {
            self.frames.retain(&store.trim_to(&self.start.env, &Settled::NOTHING));
            self.is_trimmed = true;
            Vec::from_iter(store.cells())
        };
        for closure in new_contents.into_iter().flat_map(Value::procedures) {
            self.frames.add(&closure.saved_env, None);
        }
        self.has_stale_addresses |= resolution == Resolution::Dynamic
            && (!self.definitions.is_empty()
                || store.cells().iter().any(|contents| !contents.procedures().is_empty()));
        self.frames.keep(&self.start.env);
        self.start.store = store.into();
    }

    /// Puts the same values on top of the starting environment of new settings. Their closures keep
    /// the frames that they saved, and those keep their numbers.
    pub fn restart(&mut self, settings: &Settings, language: Language) {
        let kept: Vec<&Env> =
            self.start.env.frames().filter(|frame| !Rc::ptr_eq(frame.binder(), &self.starting)).collect();
        let mut env = settings.starting_env(language, Rc::make_mut(&mut self.start.store));
        self.starting = env.binder().clone();
        for frame in kept.into_iter().rev() {
            env = Env::new(frame.binder(), frame.values().collect(), Some(env));
        }
        self.frames.add(&env, None);
        (self.start.env, self.is_trimmed) = (env, false);
    }
}

/// Whether a value may reach a frame or a location.
fn leads_on(value: &Value) -> bool {
    matches!(value, Value::Pair(_)) || value.as_code().is_some() || !value.own_locations().is_empty()
}
