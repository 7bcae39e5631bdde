//! The one table of commands, which feeds dispatch, `:help` and completion.

use std::sync::LazyLock;

use super::{Outcome, TOOLS, Tool, Workbench, examples, export, help, session, testing};
use crate::markup::listed;
use crate::report::{Diagnostic, nearest, quoted};
use crate::syntax::Goal;

pub(super) struct Command {
    pub name: &'static str,
    /// What follows the name, as help shows it.
    pub usage: &'static str,
    pub summary: &'static str,
    pub argument: Argument,
    /// Whether it goes into transcripts, and may stand in a loaded file.
    pub is_recorded: bool,
    pub action: Action,
}

/// What follows a command's name. It decides how that is completed, and whether it can go on for
/// more lines.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Argument {
    Other,
    Dialect,
    View,
    Setting,
    Topic,
    Example,
    File,
    Code(Goal),
}

pub(super) enum Action {
    Session(fn(&mut Workbench, &Entry) -> Outcome),
    Tool(&'static Tool),
}

/// One entry, and where in it the command's argument starts.
pub(super) struct Entry<'e> {
    pub text: &'e str,
    pub start: usize,
    pub origin: &'e Origin,
}

pub(super) enum Origin {
    Prompt,
    /// A file of entries, which is the `nesting`th being loaded.
    Script {
        name: String,
        lines_before: usize,
        nesting: usize,
    },
}

impl Entry<'_> {
    pub fn argument(&self) -> &str {
        self.text[self.start..].trim()
    }
}

pub(super) static COMMANDS: LazyLock<Vec<Command>> = LazyLock::new(|| {
    use Argument::*;
    let command = |name, usage, argument, action, summary| Command {
        name,
        usage,
        summary,
        argument,
        is_recorded: true,
        action: Action::Session(action),
    };
    let unrecorded = |command| Command { is_recorded: false, ..command };
    let mut commands = vec![
        command("lang", "[NAME]", Dialect, session::lang, "switch dialect, or list them"),
        command("env", "[N | ρN]", Other, session::env, "the bindings now, at step N, or of frame ρN"),
        command("let", "x = e", Code(Goal::Let), session::keep_let, "keep a binding for later entries"),
        command("letrec", "f(x) = e", Code(Goal::Letrec), session::keep_letrec, "keep a recursive procedure"),
        command(
            "trace",
            "[on | off | VIEW]",
            View,
            session::trace,
            "choose what an entry shows; alone, the last trace",
        ),
        command("load", "FILE", File, session::load, "run a program, or a file of entries"),
        command("set", "[NAME VALUE]", Setting, session::set, "change a setting, or list them"),
        command("reset", "", Other, session::reset, "forget the kept bindings"),
    ];
    commands.extend(TOOLS.iter().filter(|tool| tool.is_at_prompt).map(|tool| Command {
        name: tool.name,
        usage: "[PROGRAM]",
        summary: tool.summary,
        argument: Code(Goal::Expression),
        is_recorded: true,
        action: Action::Tool(tool),
    }));
    commands.extend([
        command("test", "PATH...", File, testing::command, testing::SUMMARY),
        unrecorded(command(
            "export",
            "FILE",
            File,
            export::export,
            "the last trace as .html, .tex, .json, .dot or .txt",
        )),
        unrecorded(command("save", "FILE", File, export::save, "write the transcript so far")),
        unrecorded(command("example", "[NAME]", Example, examples::command, "play a lesson, or list them")),
        command("help", "[TOPIC]", Topic, help::command, "this list, or a dialect, a command or a topic"),
        unrecorded(command("quit", "", Other, session::quit, "leave (so does Ctrl-D)")),
    ]);
    commands
});

impl Command {
    /// The command that an entry starts with, if it starts with a colon, and where its argument starts.
    pub fn parse(entry: &str) -> Option<Result<(&'static Command, usize), Diagnostic>> {
        let rest = entry.trim_start().strip_prefix(':')?;
        let name = rest.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        let start = entry.len() - rest.len() + name.len();
        Some(Self::named(name).map(|command| (command, start)))
    }

    /// The command of this name, or the only one that starts so.
    pub fn named(name: &str) -> Result<&'static Command, Diagnostic> {
        let lower = name.to_lowercase();
        let starting: Vec<&Command> =
            COMMANDS.iter().filter(|command| command.name.starts_with(&lower)).collect();
        let typed = quoted(&format!(":{name}"));
        match starting[..] {
            _ if let Some(exact) = starting.iter().find(|command| command.name == lower) => Ok(exact),
            [only] => Ok(only),
            [_, _, ..] if !name.is_empty() => {
                let names = listed(starting.iter().map(|command| format!("`:{}`", command.name)), "or");
                Err(Diagnostic::misuse(format!("{typed} could be {names}")))
            }
            _ => {
                let guess = nearest(name, COMMANDS.iter().map(|command| command.name))
                    .map(|name| format!("Did you mean `:{name}`? "));
                Err(Diagnostic::misuse(format!("there is no command {typed}"))
                    .hinting(guess.unwrap_or_default() + "`:help` lists them all."))
            }
        }
    }

    pub fn run(&self, bench: &mut Workbench, entry: &Entry) -> Outcome {
        let needs_argument = !self.usage.is_empty() && !self.usage.starts_with('[');
        if (needs_argument && entry.argument().is_empty())
            || (self.usage.is_empty() && !entry.argument().is_empty())
        {
            return Err(Diagnostic::misuse(format!("write `{}`", self.synopsis())).into());
        }
        match self.action {
            Action::Session(action) => action(bench, entry),
            Action::Tool(tool) => tool.run_entry(bench, entry),
        }
    }

    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.usage).trim_end().into()
    }
}

/// The one of some choices that a word names, in any letter case.
pub(super) fn choose<T>(
    what: &str,
    word: &str,
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T, Diagnostic> {
    let mut choices: Vec<_> = choices.into_iter().collect();
    if let Some(index) = choices.iter().position(|(name, _)| name.eq_ignore_ascii_case(word)) {
        return Ok(choices.swap_remove(index).1);
    }
    let names = || choices.iter().map(|(name, _)| *name);
    let hint = match nearest(word, names()) {
        Some(name) => format!("Did you mean `{name}`?"),
        None => format!("Choose {}.", listed(names().map(|name| format!("`{name}`")), "or")),
    };
    Err(Diagnostic::misuse(format!("there is no {what} {}", quoted(word))).hinting(hint))
}
