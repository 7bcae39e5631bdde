//! Trying out a hint in a session, without changing anything there.

use std::ops::ControlFlow;

use super::kept::KeptBindings;

use crate::eval::{Chain, Failure, Host, LimitPreset, Procedure, Scoping, Settings, Start, Value, evaluate};
use crate::fixes::TrialRunner;
use crate::scope::analyse;
use crate::syntax::{Feature, Lambda, Language, Name, Program};
use crate::types::TypingContext;

pub(super) struct SessionTrialRunner<'s> {
    pub settings: &'s Settings,
    pub kept: &'s dyn Fn(Language) -> &'s KeptBindings,
    /// The one dialect and the environment of a step, for what is typed in the stepper.
    pub at_step: Option<(Language, &'s Start)>,
    /// A name that was unbound where it was used, whatever binds it by now.
    pub unbound: Option<&'s Name>,
    pub is_interrupted: fn() -> bool,
}

impl SessionTrialRunner<'_> {
    fn start(&self, language: Language) -> &Start {
        self.at_step.map_or(&(self.kept)(language).start, |(_, start)| start)
    }
}

impl TrialRunner for SessionTrialRunner<'_> {
    fn allows(&self, language: Language) -> bool {
        self.at_step.is_none() && self.settings.conflict_with(language).is_none()
    }

    fn has_a_prelude(&self) -> bool {
        self.settings.prelude.is_some()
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
        from.bindings_owner() != to.bindings_owner()
            && match (starting_value(from), starting_value(to)) {
                (Some(None), _) | (_, Some(None)) => true,
                (old, new) => old.is_some() && old != new,
            }
    }

    fn typing_context(&self, language: Language) -> Option<TypingContext<'_>> {
        let typing_context = || TypingContext {
            has_small_budget: true,
            ..(self.kept)(language).typing_context(self.settings)
        };
        self.at_step.is_none().then(typing_context)
    }

    fn checks(&self, language: Language) -> bool {
        self.settings.checks(language)
    }

    fn is_kept(&self, name: &Name, language: Language) -> bool {
        self.start(language).env.search(name).is_some_and(|(frame, _)| frame.parent().is_some())
    }

    fn ignores_its_operand(&self, name: &Name, language: Language) -> bool {
        let Start { env, store } = self.start(language);
        let value = env.search(name).map(|(frame, position)| match frame.value(position) {
            Value::Ref(location) if language.has(Feature::Assignment) => store[location].clone(),
            value => value,
        });
        let Some(Value::Proc(closure)) = value else { return false };
        let Lambda { params, body } = &**closure.lambda();
        params.decls.len() == 1
            && params.name(0).is_some_and(|param| !analyse(body).free_names().contains(param))
    }

    fn is_interrupted(&self) -> bool {
        (self.is_interrupted)()
    }

    fn has_dynamic_scope(&self) -> bool {
        self.settings.scoping == Scoping::Dynamic
    }

    fn run(&self, program: &Program) -> Result<Value, Box<Failure>> {
        let options = (self.kept)(program.language)
            .adjust_options(self.settings.options(program.language.family(), LimitPreset::Hint));
        let mut host = PollLimitHost { is_interrupted: self.is_interrupted, ..PollLimitHost::default() };
        evaluate(program, self.start(program.language), &options, &mut host, None).map(|(value, _)| value)
    }
}

/// Stops a run after some slow operations, such as those on big integers. It needs no clock, so a
/// hint is the same on every machine.
pub struct PollLimitHost {
    polls_left: usize,
    is_interrupted: fn() -> bool,
}

impl PollLimitHost {
    pub fn after(polls: usize) -> Self {
        Self { polls_left: polls, is_interrupted: || false }
    }
}

impl Default for PollLimitHost {
    fn default() -> Self {
        Self::after(500)
    }
}

impl Host for PollLimitHost {
    fn poll(&mut self, _: usize) -> ControlFlow<()> {
        let is_over = self.polls_left == 0 || (self.is_interrupted)();
        self.polls_left = self.polls_left.saturating_sub(1);
        if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[cfg(test)]
mod tests {
    use crate::eval::Settings;
    use crate::session::Session;
    use crate::syntax::{Dialect, Source};

    #[test]
    fn a_search_that_is_interrupted_offers_no_fix() {
        let has_a_fix = |is_interrupted| {
            let mut session =
                Session::new(Dialect::Let.into(), Settings::default()).interrupted_by(is_interrupted);
            session.reset();
            let input = session.input(Source::new("test", "1 + 2"), Dialect::Let);
            session.program(&input).expect_err("a syntax error").fix.is_some()
        };
        assert!(has_a_fix(|| false) && !has_a_fix(|| true));
    }
}
