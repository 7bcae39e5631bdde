//! What may follow `:help`, and what each such word shows.

use super::glossary::{self, GLOSSARY};
use super::{commands, dialects, lessons, subjects};
use crate::commands::command::Command;
use crate::commands::stepper;
use crate::console::{Context, Entry, Outcome, likely_meant, redirected};
use crate::eval::{SETTINGS, Setting, SettingKind, Settings};
use crate::markup::TextBuffer;
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Addition, Additions, Dialect, Language};
use crate::table::table;
use crate::view::run::View;

table! {
    /// The topics that are neither a dialect nor a command.
    pub enum Subject: &'static str {
        All => "all",
        Glossary => "glossary",
        Views => "views",
        Settings => "settings",
        Stepper => "stepper",
        Keys => "keys",
    }
}

#[derive(Clone, Copy)]
enum Topic<'c> {
    /// Its grammar, with some forms added besides those of the settings.
    Dialect(Dialect, Additions),
    Setting(&'static Setting),
    Subject(Subject),
    Command(&'c Command),
}

/// Every name of a topic or of a term, each once.
pub fn topics(commands: &[Command]) -> Vec<&'static str> {
    let mut names = Vec::from_iter(Dialect::ALL.map(Dialect::name));
    names.extend(Subject::ALL.map(Subject::row));
    names.extend(commands.iter().map(|command| command.name));
    names.extend(GLOSSARY.iter().flat_map(|term| term.spellings()));
    names.sort_unstable();
    names.dedup();
    names
}

/// A word may be both a term of the glossary and a topic. Then it gets both.
pub fn command(context: &mut Context, entry: &Entry, commands: &[Command]) -> Outcome {
    let (word, session) = (entry.argument(), &context.session);
    if word.is_empty() {
        context.screen.show(|out| commands::overview(session.dialect(), commands, out));
        return Ok(());
    }
    let (term, topic) = (glossary::find(word), Topic::named(word, session.dialect(), commands));
    if term.is_none() && topic.is_none() {
        return Err(no_such_topic(word, commands).into());
    }
    context.screen.show(|out| {
        if let Some(term) = term {
            term.show(out);
        }
        if let Some(topic) = topic {
            if term.is_some() {
                out.blank();
            }
            topic.show(session.settings(), commands, out);
        }
    });
    Ok(())
}

fn no_such_topic(word: &str, commands: &[Command]) -> Diagnostic {
    let word = word.trim_start_matches(':');
    let hint = match likely_meant(word, &topics(commands)) {
        Some(name) => format!("Did you mean `{name}`?"),
        None => {
            "`:help all` lists the commands, `:help glossary` rho's words, and `:lang` the dialects.".into()
        }
    };
    let report = Diagnostic::usage_error(format!("there is no topic {}", quoted(word))).with_hint(hint);
    redirected(lessons::pointing_to_a_lesson(report, word), word)
}

impl<'c> Topic<'c> {
    /// A colon picks the command, where a dialect has the same name. Settings and views are each described
    /// together, and a reserved word in the current dialect, or else in the first that has it.
    fn named(word: &str, current: Dialect, commands: &'c [Command]) -> Option<Self> {
        let name = word.trim_start_matches(':').to_lowercase();
        let command = commands.iter().find(|command| command.name == name).map(Self::Command);
        match Dialect::named(&name) {
            Some(dialect) if command.is_none() || !word.starts_with(':') => {
                Some(Self::Dialect(dialect, Additions::NONE))
            }
            _ if command.is_some() => command,
            _ if let Some(subject) = Subject::ALL.into_iter().find(|subject| subject.row() == name) => {
                Some(Self::Subject(subject))
            }
            _ if let Some(setting) = SETTINGS.iter().find(|setting| setting.name == name) => {
                let has_its_own = setting.values == SettingKind::Additions;
                Some(if has_its_own { Self::Setting(setting) } else { Self::Subject(Subject::Settings) })
            }
            _ if View::ALL.iter().any(|view| view.name() == name) => Some(Self::Subject(Subject::Views)),
            _ => [Additions::NONE, Addition::Arrays.into()].into_iter().find_map(|additions| {
                let reserves = |&dialect: &Dialect| {
                    Language::from(dialect).with(additions).reserved().any(|(own, _)| own == name)
                };
                Some(Self::Dialect([current].into_iter().chain(Dialect::ALL).find(reserves)?, additions))
            }),
        }
    }

    fn show(self, settings: &Settings, commands: &[Command], out: &mut TextBuffer) {
        match self {
            Self::Dialect(dialect, additions) => {
                dialects::grammar(settings.language(dialect).with(additions), out)
            }
            Self::Setting(setting) => subjects::settings(std::slice::from_ref(setting), settings, out),
            Self::Subject(Subject::All) => {
                commands::all(commands, out);
                let others = Subject::ALL.into_iter().filter(|&subject| subject != Subject::All);
                let others = Vec::from_iter(others.map(|subject| format!("`:help {}`", subject.row())));
                out.paragraph(format!("More: `:help DIALECT` for a grammar, {}.", others.join(", ")));
            }
            Self::Subject(Subject::Glossary) => glossary::show(out),
            Self::Subject(Subject::Views) => subjects::views(out),
            Self::Subject(Subject::Settings) => subjects::settings(&SETTINGS, settings, out),
            Self::Subject(Subject::Stepper) => stepper::help(out),
            Self::Subject(Subject::Keys) => subjects::keys(out),
            Self::Command(command) => {
                commands::one(command, out);
                let subject = match command.name {
                    "trace" => Subject::Views,
                    "set" => Subject::Settings,
                    "step" => Subject::Stepper,
                    "type" => {
                        out.blank();
                        return subjects::type_views(out);
                    }
                    _ => return,
                };
                out.blank();
                Self::Subject(subject).show(settings, commands, out);
            }
        }
    }
}
