//! The bindings that a prelude gives a session to start with.
//!
//! Dialects that keep their bindings apart each run the prelude for themselves, when they are first used.

use std::rc::Rc;

use super::input::Input;
use super::kept::KeptBindings;
use super::state::Session;
use crate::error_kind::ErrorKind;
use crate::eval::{Host, Init, NullHost, Prelude, PreludeDefinition, Settings};
use crate::markup::Text;
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Feature, Language, Source};

impl Session {
    /// The bindings that some dialects start with. They have none of a prelude's if it does not run in any of them.
    pub(super) fn starting_bindings(settings: &Settings, bindings_owner: Dialect) -> Rc<KeptBindings> {
        let of_prelude =
            |prelude| Self::bindings_of_prelude(prelude, settings, bindings_owner, &mut NullHost).ok();
        let of_init = || KeptBindings::new(settings, bindings_owner.into()).into();
        settings.prelude.as_deref().and_then(of_prelude).unwrap_or_else(of_init)
    }

    /// The same bindings, after a change of the setting `init`.
    pub(super) fn restarted(
        kept: &Rc<KeptBindings>,
        settings: &Settings,
        bindings_owner: Dialect,
    ) -> Rc<KeptBindings> {
        if !kept.has_own_definitions() {
            return Self::starting_bindings(settings, bindings_owner);
        }
        let mut kept = kept.clone();
        Rc::make_mut(&mut kept).restart(settings, bindings_owner.into());
        kept
    }

    /// The definitions that were written for these dialects run as they would at the prompt. If there are none, all are
    /// read in the first of these dialects that can run them.
    pub(super) fn bindings_of_prelude(
        prelude: &Prelude,
        settings: &Settings,
        bindings_owner: Dialect,
        host: &mut dyn Host,
    ) -> Result<Rc<KeptBindings>, Diagnostic> {
        let is_owned = |dialect: &Dialect| Language::from(*dialect).bindings_owner() == bindings_owner;
        let own = Vec::from_iter(
            prelude.definitions.iter().filter(|it| is_owned(&it.dialect)).map(|it| (it, it.dialect)),
        );
        let mut run_each =
            |definitions: &[_]| run_definitions(prelude, definitions, settings, bindings_owner, host);
        if !own.is_empty() {
            return run_each(&own);
        }
        let mut first_report = None;
        for dialect in [prelude.dialect].into_iter().chain(Dialect::ALL).filter(is_owned) {
            match run_each(&Vec::from_iter(prelude.definitions.iter().map(|it| (it, dialect)))) {
                // A run that has been stopped would be as slow in the next dialect.
                Err(report) if !matches!(report.kind, ErrorKind::Limit | ErrorKind::Interrupted) => {
                    first_report.get_or_insert(report);
                }
                outcome => return outcome,
            }
        }
        Err(first_report.expect("the owner is one of its own dialects"))
    }
}

fn run_definitions(
    prelude: &Prelude,
    definitions: &[(&PreludeDefinition, Dialect)],
    settings: &Settings,
    bindings_owner: Dialect,
    host: &mut dyn Host,
) -> Result<Rc<KeptBindings>, Diagnostic> {
    let mut session = Session::new(bindings_owner.into(), Settings::default());
    for &(definition, dialect) in definitions {
        session.take_settings(definition.settings.clone());
        let input = Input {
            source: Source::part(&prelude.name, &definition.entry, definition.start, definition.lines_before),
            language: definition.settings.language(dialect),
        };
        session.define(&input, definition.goal, host).map_err(|mut report| {
            if report.labels.is_empty() {
                report = report.with_label(&input.source.span(input.source.line(1)), "in this definition");
            }
            report.facts.push(("in", Text::plain(format!("the prelude, read as {dialect}"))));
            Diagnostic { fix: None, ..report }
        })?;
    }
    session.take_settings(settings.without_prelude());
    let mut kept = session.kept(bindings_owner.into()).clone();
    let own = Rc::make_mut(&mut kept);
    own.note_end_of_prelude();
    if settings.init == Init::Empty {
        own.join_plain_frames(Language::from(prelude.dialect).has(Feature::Nameless));
    }
    Ok(kept)
}
