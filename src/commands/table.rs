//! The one table of commands, which feeds dispatch, `:help` and completion.

use std::sync::LazyLock;

use super::command::{Action, Argument, Command};
use super::desk::Sequel;
use super::tools::TOOLS;
use super::{bindings, export, files, help, testing};
use crate::markup::listed;
use crate::report::{Diagnostic, nearest, quoted};
use crate::syntax::Goal;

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
        command("lang", "[NAME]", Dialect, bindings::lang, "switch dialect, or list them"),
        command("env", "[N | ρN]", Other, bindings::env, "the bindings now, at step N, or of frame ρN"),
        command("let", "x = e", Code(Goal::Let), bindings::keep_let, "keep a binding for later entries"),
        command(
            "letrec",
            "f(x) = e",
            Code(Goal::Letrec),
            bindings::keep_letrec,
            "keep a recursive procedure",
        ),
        command(
            "trace",
            "[on | off | VIEW]",
            View,
            bindings::trace,
            "choose what an entry shows; alone, the last trace",
        ),
        command("load", "FILE", File, files::load, "run a program, or a file of entries"),
        command("set", "[NAME VALUE]", Setting, bindings::set, "change a setting, or list them"),
        command("reset", "", Other, bindings::reset, "forget the kept bindings"),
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
        unrecorded(command("example", "[NAME]", Example, help::example, "play a lesson, or list them")),
        command(
            "help",
            "[TOPIC]",
            Topic,
            |desk, entry| help::command(desk, entry, &COMMANDS),
            "this list, or a dialect, a command or a topic",
        ),
        unrecorded(command("quit", "", Other, |desk, _| desk.then(Sequel::Quit), "leave (so does Ctrl-D)")),
    ]);
    commands
});

/// The command that an entry starts with, if it starts with a colon, and where its argument starts.
pub fn parse(entry: &str) -> Option<Result<(&'static Command, usize), Diagnostic>> {
    let rest = entry.trim_start().strip_prefix(':')?;
    let name = rest.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let start = entry.len() - rest.len() + name.len();
    Some(named(name).map(|command| (command, start)))
}

/// The command of this name, or the only one that starts so.
fn named(name: &str) -> Result<&'static Command, Diagnostic> {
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
