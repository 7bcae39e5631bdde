//! Finding a program's type among the kept bindings, and explaining why it has none.

use std::rc::Rc;

use super::state::Session;
use super::trials::PollLimitHost;
use crate::eval::{Fault, Host, LimitPreset, NO_DYNAMIC_TYPES, Scoping, evaluate};
use crate::report::{Diagnostic, UnderOtherSettings, explain_type_error};
use crate::syntax::{Binder, BinderForm, Expr, Family, Feature, Goal, Language, Program};
use crate::types::{KeptType, Type, TypeError, TypePrinter, Typing, TypingContext};

/// Why the programs of a language have no types, if they have none.
fn lack_of_types(language: Language) -> Option<&'static str> {
    match language.family() {
        Family::Varlang => Some("every value there is a number"),
        _ if language.has(Feature::State) => Some("the book gives no types to locations and assignments"),
        _ if language.has(Feature::Exceptions) => Some("the book gives no types to `try` and `raise`"),
        _ if language.has(Feature::Nameless) => {
            Some("a type environment binds names, and its programs use addresses")
        }
        Family::Eopl => None,
    }
}

impl Session {
    /// What a language's programs are typed under, or else why they cannot be typed.
    pub fn typing_context(&self, language: Language) -> Result<TypingContext<'_>, Diagnostic> {
        if let Some(reason) = lack_of_types(language) {
            return Err(Diagnostic::usage_error(format!("`type` does not apply to {language}: {reason}"))
                .with_hint("It works in let, proc, letrec, multi, extended, checked and inferred."));
        }
        if self.settings().scoping == Scoping::Dynamic {
            return Err(Diagnostic::usage_error(format!("`type` {NO_DYNAMIC_TYPES}")));
        }
        Ok(self.kept(language).typing_context(self.settings()))
    }

    /// Searches for a program's type, whatever the setting `checking`.
    pub fn typing(&self, program: &Program) -> Result<Typing, Diagnostic> {
        Ok(Typing::of(program, &self.typing_context(program.language)?))
    }

    /// The same search, with its type or the report of why there is none. The host may stop it.
    pub fn find_type(
        &self,
        program: &Program,
        host: &mut dyn Host,
    ) -> Result<(Typing, Result<Type, Diagnostic>), Diagnostic> {
        let typing =
            Typing::unless_stopped(program, &self.typing_context(program.language)?, &mut || host.poll(0));
        let outcome = match typing.outcome {
            Err(TypeError::Interrupted) => None,
            // To explain an error may take as long again.
            _ => Some(self.type_in(&typing).cloned()).filter(|_| host.poll(0).is_continue()),
        };
        match outcome {
            Some(outcome) => Ok((typing, outcome)),
            None => Err(explain_type_error(&typing, &TypeError::Interrupted, &UnderOtherSettings::default())),
        }
    }

    /// What comes before a run. It gives the typing of a program that is checked, and has a type.
    pub fn check(&self, program: &Program, host: &mut dyn Host) -> Result<Option<Rc<Typing>>, Diagnostic> {
        if !self.settings().checks(program.language) {
            return Ok(None);
        }
        let (typing, outcome) = self.find_type(program, host)?;
        outcome.map(|_| Some(typing.into()))
    }

    /// A definition that is not checked is typed all the same if that is quick, since a later entry may ask.
    pub(super) fn typing_in_passing(&self, definition: &Program) -> Option<Rc<Typing>> {
        let typing_context = self.typing_context(definition.language.bindings_owner().into()).ok()?;
        let typing_context = TypingContext { has_small_budget: true, ..typing_context };
        (!Expr::has_addresses(&definition.root)).then(|| Typing::of(definition, &typing_context).into())
    }

    /// The type that was found, or the report of why there is none.
    pub fn type_in<'t>(&self, typing: &'t Typing) -> Result<&'t Type, Diagnostic> {
        typing.outcome.as_ref().map_err(|error| match error {
            TypeError::Unbound(var) => self.explain_at(true, &Fault::Unbound.at(var), &typing.program, None),
            _ if self.gives_advice => explain_type_error(typing, error, &self.otherwise(&typing.program)),
            _ => explain_type_error(typing, error, &UnderOtherSettings::default()),
        })
    }

    /// What tells the types of a frame's names, in a language that has types. It knows those of the starting
    /// environment, of the kept bindings and of the last run.
    pub fn types_of_names(&self, language: Language) -> impl Fn(&Rc<Binder>) -> Vec<Option<String>> {
        const MAX_CHARS: usize = 200;
        let typing = self.last_run().and_then(|run| run.typing.as_deref());
        let last = typing.map(|typing| (typing, TypePrinter::new(&typing.subst)));
        move |binder| match (binder.form, self.kept(language).types.of(binder)) {
            _ if !language.has(Feature::Types) => vec![],
            (BinderForm::Initial, None) => vec![Some("int".into()); binder.decls.len()],
            (_, Some(types)) => Vec::from_iter(types.iter().map(|ty| match ty {
                KeptType::Known(ty) => Some(ty.show(MAX_CHARS)),
                KeptType::TooLarge => Some("(too large to find)".into()),
                KeptType::None => None,
            })),
            (_, None) if let Some((typing, names)) = &last => {
                let bindings = typing.bindings_of(binder).into_iter().flatten();
                bindings.map(|(_, scheme)| Some(names.print(&scheme.ty, MAX_CHARS))).collect()
            }
            (_, None) => vec![],
        }
    }

    fn otherwise(&self, program: &Program) -> UnderOtherSettings {
        let kept = self.kept(program.language);
        let typing_context = kept.typing_context(self.settings());
        let polymorphic =
            || Typing::of(program, &TypingContext { is_polymorphic: true, ..typing_context }).outcome.ok();
        let options =
            kept.adjust_options(self.settings().options(program.language.family(), LimitPreset::Hint));
        let value = || evaluate(program, &kept.start, &options, &mut PollLimitHost::default(), None).ok();
        UnderOtherSettings {
            polymorphic_type: (!typing_context.is_polymorphic).then(polymorphic).flatten(),
            value: (Goal::of(&program.root) == Goal::Expression)
                .then(value)
                .flatten()
                .map(|(value, _)| value),
            is_checked: self.settings().checks(program.language),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::Session;
    use crate::error_kind::ErrorKind;
    use crate::eval::{Host, Settings};
    use crate::syntax::{Dialect, Goal, Source};

    /// Counts the times that it is asked, and always says to stop.
    struct Stopping(usize);

    impl Host for Stopping {
        fn poll(&mut self, _: usize) -> ControlFlow<()> {
            self.0 += 1;
            ControlFlow::Break(())
        }
    }

    #[test]
    fn a_host_stops_a_search_for_a_type_and_a_definition_that_makes_no_call() {
        let mut session = Session::new(Dialect::Inferred.into(), Settings::default());
        let growing = "let f = proc (g : ?) (g f) in ".repeat(2000);
        for text in [&format!("let f = 1 in {growing} 1"), "1", "-(1, zero?(1))"] {
            let program = session.program(&session.input(Source::new("", text), Dialect::Inferred));
            let mut host = Stopping(0);
            let stopped = program.and_then(|program| session.find_type(&program, &mut host)).err();
            assert_eq!((stopped.map(|report| report.kind), host.0), (Some(ErrorKind::Interrupted), 1));
        }
        let definition = session.input(Source::new("", "a = 1"), Dialect::Letrec);
        let stopped = session.define(&definition, Goal::Let, &mut Stopping(0)).err();
        assert_eq!(stopped.map(|report| report.kind), Some(ErrorKind::Interrupted));
        assert!(session.kept(definition.language).definitions.is_empty());
    }
}
