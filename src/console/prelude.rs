//! Reading a prelude: a text of `:lang`, `:set`, `:let` and `:letrec` entries.

use std::rc::Rc;

use super::arguments::{choose, dialect_named};
use super::entries::{Entries, EntryKind};
use crate::eval::{Prelude, PreludeDefinition, SETTINGS, Setting, Settings};
use crate::report::Diagnostic;
use crate::session::{Session, is_blank};
use crate::syntax::{Dialect, Goal, Source, Token, lex, split_lines};

/// What reports call a prelude that has no file.
pub const PRELUDE_NAME: &str = "the prelude";

/// What flags, a link's fields or a sheet's head say. It wins over a prelude.
#[derive(Default)]
pub struct Overrides {
    pub dialect: Option<Dialect>,
    /// The dialect if neither this nor a prelude names one.
    pub usual_dialect: Dialect,
    pub settings: Vec<(&'static Setting, String)>,
    /// Whether a prelude's limits are passed over, as they must be in a text that a stranger has written.
    pub keeps_limits: bool,
}

impl Overrides {
    /// The dialect and the settings that these come to, with a prelude if there is one. None of its definitions
    /// is run yet: `Session::run_prelude` does that.
    pub fn over(&self, prelude: Option<&Rc<Source>>) -> Result<(Dialect, Settings), Diagnostic> {
        let (dialect, settings) =
            (self.dialect.unwrap_or(self.usual_dialect), self.applied_to(Settings::default())?);
        let Some(source) = prelude else { return Ok((dialect, settings)) };
        let mut prelude = Prelude {
            name: source.name.clone(),
            definitions: vec![],
            dialect,
            settings,
            names_its_dialect: self.dialect.is_some(),
        };
        self.read(source, &mut prelude).map_err(|report| report.noting_encoding(source))?;
        prelude.dialect = self.dialect.unwrap_or(prelude.dialect);
        prelude.settings = self.applied_to(prelude.settings)?;
        Ok((prelude.dialect, Settings::of_prelude(prelude.into())))
    }

    fn applied_to(&self, mut settings: Settings) -> Result<Settings, Diagnostic> {
        for (setting, value) in &self.settings {
            setting.set(&mut settings, value).map_err(Diagnostic::usage_error)?;
        }
        Ok(settings)
    }

    fn read(&self, source: &Source, prelude: &mut Prelude) -> Result<(), Diagnostic> {
        let mut entries = Entries::new(kind_of_entry);
        entries.add_block(&source.text);
        entries.close();
        loop {
            let language = prelude.settings.language(prelude.dialect);
            // A comment that stands before the `:lang` may be in that dialect's style.
            let is_comment =
                |line: &str| is_blank(line, language) || line.trim_start().starts_with(['%', '/']);
            while entries.peek_line().is_some_and(|line| is_comment(line) && !line.contains("/*")) {
                entries.next_line();
            }
            let lines_before = source.lines_before + entries.lines_taken();
            let Some(entry) = entries.next(language) else { return Ok(()) };
            if !is_blank(&entry, language) {
                self.enter(entry.trim_end(), lines_before, prelude).map_err(|report| {
                    let own = Source::part(&source.name, entry.trim_end(), 0, lines_before);
                    report.with_label(&own.span(own.line(1)), "in the prelude")
                })?;
            }
        }
    }

    fn enter(&self, entry: &str, lines_before: usize, prelude: &mut Prelude) -> Result<(), Diagnostic> {
        let argument = |start: usize| entry[start..].split(['%', ';']).next().unwrap_or_default().trim();
        match kind_of_entry(entry) {
            EntryKind::Lang(start) => {
                (prelude.dialect, prelude.names_its_dialect) = (dialect_named(argument(start))?, true);
            }
            EntryKind::Set(start) => {
                let Some((name, value)) = argument(start).split_once([' ', '\t', '=']) else {
                    return Err(Diagnostic::usage_error("write `:set NAME VALUE`"));
                };
                let setting =
                    choose("setting", name, SETTINGS.iter().map(|setting| (setting.name, setting)))?;
                if setting.changes_meaning() || !self.keeps_limits {
                    let value = value.trim_start_matches([' ', '\t', '=']);
                    setting.set(&mut prelude.settings, value).map_err(Diagnostic::usage_error)?;
                }
            }
            EntryKind::Definition(goal, start) => prelude.definitions.push(PreludeDefinition {
                entry: entry.into(),
                goal,
                start,
                lines_before,
                dialect: prelude.dialect,
                settings: prelude.settings.clone(),
            }),
            _ => {
                let report = Diagnostic::usage_error(
                    "a prelude has only `:lang`, `:set`, `:let` and `:letrec` entries",
                );
                return Err(report.with_hint("To give every program a name, write `:let NAME = EXPRESSION`."));
            }
        }
        Ok(())
    }
}

/// A prelude's four commands are written in full.
fn kind_of_entry(entry: &str) -> EntryKind {
    let Some(rest) = entry.trim_start().strip_prefix(':') else { return EntryKind::Program };
    let name = rest.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let start = entry.len() - rest.len() + name.len();
    match &*name.to_lowercase() {
        "lang" => EntryKind::Lang(start),
        "set" => EntryKind::Set(start),
        "let" => EntryKind::Definition(Goal::Let, start),
        "letrec" => EntryKind::Definition(Goal::Letrec, start),
        // A typed parameter may have its colon at the start of a line.
        "" => EntryKind::UnknownCommand,
        _ => EntryKind::OtherCommand,
    }
}

/// Entries that say all that a prelude says with no flags, but for limits and comments. A link, a sheet and a
/// transcript carry these.
pub fn prelude_text(prelude: &Prelude) -> String {
    let (mut lines, mut dialect, mut settings) = (Vec::new(), None, &Settings::default());
    let places = prelude.definitions.iter().map(|it| (it.dialect, &it.settings, Some(bare_entry(it))));
    for (own_dialect, own_settings, entry) in places.chain([(prelude.dialect, &prelude.settings, None)]) {
        lines.extend((dialect != Some(own_dialect)).then(|| format!(":lang {own_dialect}")));
        let changes = own_settings.choices_since(settings);
        lines.extend(changes.into_iter().map(|(name, value)| format!(":set {name} {value}")).chain(entry));
        (dialect, settings) = (Some(own_dialect), own_settings);
    }
    lines.join("\n")
}

/// A definition without its comments, and without the indent that all its lines have.
pub fn bare_entry(PreludeDefinition { entry, start, dialect, settings, .. }: &PreludeDefinition) -> String {
    let (mut text, words) = (entry.clone(), lex(&entry[*start..], settings.language(*dialect)));
    for comment in words.iter().rev().filter(|word| word.token == Token::Comment) {
        text.replace_range(start + comment.range.start..start + comment.range.end, " ");
    }
    let indent = &entry[..entry.len() - entry.trim_start().len()];
    let lines = split_lines(&text).map(|line| line.strip_prefix(indent).unwrap_or(line).trim_end());
    Vec::from_iter(lines.filter(|line| !line.is_empty())).join("\n")
}

/// A session under the prelude that a transcript carries, with the limits of another. Its definitions are not run yet.
pub fn session_under(prelude_text: String, other: &Session) -> Result<Session, Diagnostic> {
    let overrides = Overrides { usual_dialect: other.dialect(), keeps_limits: true, ..Overrides::default() };
    let (dialect, mut settings) = overrides.over(Some(&Source::new(PRELUDE_NAME, prelude_text)))?;
    settings.take_limits_of(other.settings());
    let mut session = Session::new(settings.language(dialect), settings);
    session.switch(session.language())?;
    Ok(session)
}

/// The entry that gives a new session a prelude. It is on one line, with the text as a string of JSON.
pub fn prelude_entry(prelude: &Prelude) -> String {
    format!(":prelude {}", serde_json::Value::from(prelude_text(prelude)))
}
