//! Trying out a hint in a session, without changing anything there.

use std::ops::ControlFlow;

use super::kept::Kept;
use crate::error_kind::ErrorKind;
use crate::eval::{Chain, Host, Purpose, Settings, Start, evaluate};
use crate::report::Trials;
use crate::syntax::{Language, Name, Program};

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

    fn run(&self, program: &Program) -> Result<(), ErrorKind> {
        let options = (self.kept)(program.language)
            .suited(self.settings.options(program.language.family(), Purpose::Hint));
        evaluate(program, self.start(program.language), &options, &mut Impatient(0), None)
            .map(drop)
            .map_err(|failure| failure.kind())
    }
}

/// Stops a run after some slow operations, such as those on big integers. It needs no clock, so a
/// hint is the same on every machine.
struct Impatient(usize);

impl Host for Impatient {
    fn poll(&mut self, _: usize) -> ControlFlow<()> {
        self.0 += 1;
        if self.0 > 500 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
