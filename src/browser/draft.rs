//! A program's text with its dialect and its settings, as the page holds and stores it.
//!
//! As in a file for `:load`, entries may come before the program, to make the bindings that it needs.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use crate::commands::{has_commands, kind_of_entry};
use crate::console::{Entries, EntryKind, choose, dialect_named};
use crate::eval::{Host, SETTINGS, Settings};
use crate::report::Diagnostic;
use crate::session::{Input, Session, is_blank};
use crate::syntax::{Language, MAX_SOURCE_BYTES, Source};

/// The name of each source that is in the editor.
pub const SOURCE_NAME: &str = "program";

#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct ProgramDraft {
    pub text: String,
    pub lang: String,
    /// Those that have been changed, as `:set` names them.
    pub settings: BTreeMap<String, String>,
}

impl ProgramDraft {
    pub fn new(text: &str, language: Language, settings: &Settings) -> Self {
        let settings = settings.clone().allowing(language);
        let changed = SETTINGS.iter().filter(|setting| setting.is_changed(&settings));
        let settings = changed.map(|setting| (setting.name.into(), setting.get(&settings))).collect();
        Self { text: text.into(), lang: language.to_string(), settings }
    }

    pub fn settings(&self) -> Result<Settings, Diagnostic> {
        let mut settings = Settings::default();
        for (name, value) in &self.settings {
            let setting = choose("setting", name, SETTINGS.iter().map(|setting| (setting.name, setting)))?;
            setting.set(&mut settings, value).map_err(Diagnostic::usage_error)?;
        }
        Ok(settings)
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

    /// A new session in which any earlier entries have been made, and the program as that session's input.
    /// It gives up on entries that are slow.
    pub fn to_session(&self) -> Result<(Session, Input), Diagnostic> {
        self.to_session_with(&mut QuickHost::default())
    }

    /// The same, for as long as a host lets it go on.
    pub fn to_session_with(&self, host: &mut dyn Host) -> Result<(Session, Input), Diagnostic> {
        let language = self.language()?;
        let mut session = Session::new(language, self.settings()?);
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
