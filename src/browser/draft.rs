//! A program's text with its dialect and its settings, as the page holds and stores it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::console::{choose, dialect_named};
use crate::eval::{SETTINGS, Settings};
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Language, Source};

#[derive(Deserialize, Serialize)]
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

    /// A new session for it, and its text as that session's input.
    pub fn to_session(&self) -> Result<(Session, Input), Diagnostic> {
        let settings = self.settings()?;
        let language = settings.language(dialect_named(&self.lang)?);
        if let Some(conflict) = settings.conflict_with(language) {
            return Err(Diagnostic::usage_error(conflict));
        }
        Ok((Session::new(language, settings), Input { source: Source::new("program", &self.text), language }))
    }
}
