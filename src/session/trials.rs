//! Trying out a hint in a session, without changing anything there.

use std::ops::ControlFlow;

use super::kept::Kept;

use crate::eval::{Chain, Failure, Host, Purpose, Settings, Start, Value, evaluate};
use crate::fixes::Trials;
use crate::syntax::{Language, Name, Program};
use crate::types::Premises;

pub(super) struct SessionTrials<'s> {
    pub settings: &'s Settings,
    pub kept: &'s dyn Fn(Language) -> &'s Kept,
    /// The one dialect and the environment of a step, for what is typed in the stepper.
    pub at_step: Option<(Language, &'s Start)>,
    /// A name that was unbound where it was used, whatever binds it by now.
    pub unbound: Option<&'s Name>,
}

impl SessionTrials<'_> {
    fn start(&self, language: Language) -> &Start {
        self.at_step.map_or(&(self.kept)(language).start, |(_, start)| start)
    }
}

impl Trials for SessionTrials<'_> {
    fn allows(&self, language: Language) -> bool {
        self.at_step.is_none() && self.settings.conflict_with(language).is_none()
    }

    fn names(&self, language: Language) -> Vec<Name> {
        let names = self.start(language).env.frames().take(1000).flat_map(|frame| frame.binder().names());
        names.filter(|&name| Some(name) != self.unbound).cloned().collect()
    }

    /// Dialects that keep their bindings apart agree only on a name of the starting environment, and
    /// only while nothing has been assigned to it.
    fn changes_meaning(&self, name: &Name, from: Language, to: Language) -> bool {
        let starting_value = |language: Language| {
            let Start { env, store } = self.start(language);
            let (frame, position) = env.search(name)?;
            Some(match frame.value(position) {
                _ if frame.parent().is_some() => None,
                Value::Ref(location) => Some(store[location].show(100)),
                value => Some(value.show(100)),
            })
        };
        from.home() != to.home()
            && match (starting_value(from), starting_value(to)) {
                (Some(None), _) | (_, Some(None)) => true,
                (old, new) => old.is_some() && old != new,
            }
    }

    fn premises(&self, language: Language) -> Option<Premises<'_>> {
        let premises = || Premises { is_hurried: true, ..(self.kept)(language).premises(self.settings) };
        self.at_step.is_none().then(premises)
    }

    fn checks(&self, language: Language) -> bool {
        self.settings.checks(language)
    }

    fn run(&self, program: &Program) -> Result<(), Box<Failure>> {
        let options = (self.kept)(program.language)
            .suited(self.settings.options(program.language.family(), Purpose::Hint));
        evaluate(program, self.start(program.language), &options, &mut Impatient::default(), None).map(drop)
    }
}

/// Stops a run after some slow operations, such as those on big integers. It needs no clock, so a
/// hint is the same on every machine.
#[derive(Default)]
pub(super) struct Impatient(usize);

impl Host for Impatient {
    fn poll(&mut self, _: usize) -> ControlFlow<()> {
        self.0 += 1;
        if self.0 > 500 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
