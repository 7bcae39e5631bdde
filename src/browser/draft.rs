//! A program's text with its dialect, its settings and any prelude, as the page holds and stores it.
//!
//! As in a file for `:load`, entries may come before the program, to make the bindings that it needs.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use crate::commands::{has_commands, kind_of_entry};
use crate::console::{Entries, EntryKind, Overrides, PRELUDE_NAME, choose, dialect_named, prelude_text};
use crate::error_kind::ErrorKind;
use crate::eval::{Host, SETTINGS, Setting, Settings};
use crate::report::Diagnostic;
use crate::session::{Input, Session, is_blank};
use crate::syntax::{Dialect, Language, MAX_SOURCE_BYTES, Source};

/// The name of each source that is in the editor.
pub const SOURCE_NAME: &str = "program";

#[derive(Clone, Default, Deserialize, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct ProgramDraft {
    pub text: String,
    pub lang: String,
    /// Those that have been changed, as `:set` names them. They and `lang` win over the prelude, as flags do.
    pub settings: BTreeMap<String, String>,
    /// Its text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "protocol", ts(optional))]
    pub prelude: Option<String>,
}

impl ProgramDraft {
    pub fn new(text: &str, language: Language, settings: &Settings) -> Self {
        let settings = settings.clone().allowing(language);
        let prelude = settings.prelude.as_deref();
        let is_changed = |setting: &&Setting| match prelude {
            Some(prelude) if setting.changes_meaning() => {
                setting.get(&settings) != setting.get(&prelude.settings)
            }
            _ => setting.is_changed(&settings),
        };
        let changed = SETTINGS.iter().filter(is_changed);
        Self {
            text: text.into(),
            lang: language.to_string(),
            settings: changed.map(|setting| (setting.name.into(), setting.get(&settings))).collect(),
            prelude: prelude.map(prelude_text),
        }
    }

    /// They hold the prelude, which has been read but not run.
    pub fn settings(&self) -> Result<Settings, Diagnostic> {
        Ok(self.read_prelude(Some(dialect_named(&self.lang)?))?.1)
    }

    /// The same draft in the dialect that its prelude names, if that can be read and names one.
    pub fn in_dialect_of_prelude(self) -> Self {
        match self.read_prelude(None) {
            Ok((dialect, _)) => Self { lang: dialect.name().into(), ..self },
            Err(_) => self,
        }
    }

    fn read_prelude(&self, dialect: Option<Dialect>) -> Result<(Dialect, Settings), Diagnostic> {
        let usual_dialect = dialect_named(&self.lang)?;
        let mut overrides = Overrides { dialect, usual_dialect, settings: vec![], keeps_limits: true };
        for (name, value) in &self.settings {
            let setting = choose("setting", name, SETTINGS.iter().map(|setting| (setting.name, setting)))?;
            overrides.settings.push((setting, value.clone()));
        }
        if self.prelude.as_ref().is_some_and(|text| text.len() > MAX_SOURCE_BYTES) {
            return Err(Diagnostic::usage_error(format!(
                "the prelude is longer than {} MiB",
                MAX_SOURCE_BYTES >> 20
            )));
        }
        overrides.over(self.prelude.as_ref().map(|text| Source::new(PRELUDE_NAME, text)).as_ref())
    }

    pub fn language(&self) -> Result<Language, Diagnostic> {
        let settings = self.settings()?;
        let language = settings.language(dialect_named(&self.lang)?);
        settings
            .conflict_with(language)
            .map_or(Ok(language), |conflict| Err(Diagnostic::usage_error(conflict)))
    }

    pub fn has_earlier_entries(&self) -> bool {
        self.text.len() <= MAX_SOURCE_BYTES && has_commands(&self.text)
    }

    /// A new session in which only the prelude has run.
    pub fn start_session(&self, host: &mut dyn Host) -> Result<Session, Diagnostic> {
        let session = Session::new(self.language()?, self.settings()?);
        session.run_prelude(host)?;
        Ok(session)
    }

    /// What keeps a session from starting, if that is quickly seen.
    pub fn mistake_at_start(&self) -> Option<Diagnostic> {
        self.start_session(&mut QuickHost::default())
            .err()
            .filter(|report| report.kind != ErrorKind::Interrupted)
    }

    /// A sentence on a part of the setting `with` that the dialect cannot have.
    pub fn lost_addition(&self) -> Option<String> {
        Some(self.settings().ok()?.addition_lost_on(dialect_named(&self.lang).ok()?)? + ".")
    }

    /// A new session in which any earlier entries have been made, and the program as that session's input.
    /// It gives up on entries that are slow.
    pub fn to_session(&self) -> Result<(Session, Input), Diagnostic> {
        self.to_session_with(&mut QuickHost::default())
    }

    /// The same, for as long as a host lets it go on.
    pub fn to_session_with(&self, host: &mut dyn Host) -> Result<(Session, Input), Diagnostic> {
        let mut session = self.start_session(host)?;
        let language = self.language()?;
        if !self.has_earlier_entries() {
            return Ok((session, Input { source: Source::new(SOURCE_NAME, &self.text), language }));
        }
        let mut entries = self.entries(language).peekable();
        while let Some((kind, input)) = entries.next() {
            let refusal = |title| {
                let first_line = input.source.span(input.source.line(1));
                Diagnostic::usage_error(title).with_label(&first_line, "here")
            };
            match (kind, entries.peek()) {
                (EntryKind::Program, None) => return Ok((session, input)),
                (EntryKind::Program, Some(_)) => {
                    let program = session.program(&input)?;
                    session.enter(&program, host)?.outcome()?;
                }
                (EntryKind::Definition(goal, _), next) => {
                    session.define(&input, goal, host)?;
                    if next.is_none() {
                        return Err(refusal("no program follows this definition")
                            .with_hint("Write the program on a line of its own, below the definitions."));
                    }
                }
                _ => {
                    return Err(refusal("the editor takes no commands but `:let` and `:letrec`")
                        .with_hint("The other commands work in Prompt."));
                }
            }
        }
        Err(Diagnostic::usage_error("there is no program"))
    }

    pub fn entries(&self, language: Language) -> impl Iterator<Item = (EntryKind, Input)> {
        let mut entries = Entries::new(kind_of_entry);
        entries.add_block(&self.text);
        entries.close();
        let all = std::iter::from_fn(move || {
            let text = entries.next(language)?;
            let (kind, lines_before) =
                (kind_of_entry(&text), entries.lines_taken() - text.split('\n').count());
            let start = if let EntryKind::Definition(_, start) = kind { start } else { 0 };
            Some((kind, Input { source: Source::part(SOURCE_NAME, text, start, lines_before), language }))
        });
        all.filter(move |(_, input)| !is_blank(&input.source.text, language))
    }
}

/// Stops after some hundred thousand calls in all, which take no time that can be felt.
#[derive(Default)]
pub struct QuickHost {
    polls: usize,
}

impl Host for QuickHost {
    fn poll(&mut self, _: usize) -> ControlFlow<()> {
        self.polls += 1;
        if self.polls > 1000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
