//! The one table of commands, which feeds dispatch, `:help` and completion.

use std::sync::LazyLock;

use super::command::{Argument, Command, CommandAction, Purpose};
use super::tools::tool_named;
use super::{bindings, env, export, help, near_misses, prelude};
use crate::console::flags::read_flags;
use crate::console::{Context, Entry, EntryKind, FollowUp, Outcome, Request, ToolAction, path_in, read_file};
use crate::markup::listed;
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Dialect, Goal, MAX_SOURCE_BYTES, split_lines};

pub(super) static COMMANDS: LazyLock<Vec<Command>> = LazyLock::new(|| {
    use Argument::*;
    use CommandAction::{Plain, WithFollowUp};
    use Purpose::*;
    let command = |name, usage, argument, action, summary| Command {
        name,
        usage,
        summary,
        purpose: None,
        argument,
        is_recorded: true,
        may_be_loaded: true,
        generation: 0,
        action,
    };
    let tool = |name, usage, argument| {
        let tool = tool_named(name).expect("a tool of that name");
        command(name, usage, argument, CommandAction::Tool(tool), tool.summary)
    };
    let on_a_program = |name| tool(name, "[PROGRAM]", Code(Goal::Expression));
    let typed_only = |command| Command { may_be_loaded: false, ..command };
    let unrecorded = |command| Command { is_recorded: false, ..typed_only(command) };
    let later = |command| Command { generation: 1, ..command };
    let to = |purpose, command| Command { purpose: Some(purpose), ..command };
    // `:help` has this order, so what the first week needs comes first.
    vec![
        to(
            Learn,
            unrecorded(command(
                "example",
                "[NAME]",
                Example,
                WithFollowUp(help::example),
                "play a lesson, or list them",
            )),
        ),
        to(
            Inspect,
            command(
                "env",
                "[NAME | N | ρN]",
                Other,
                Plain(env::command),
                "the bindings now, of a name, at step N, or in ρN",
            ),
        ),
        to(Inspect, on_a_program("step")),
        to(Learn, later(typed_only(tool("practice", "[TOPIC...]", Practice)))),
        to(Write, command("lang", "[NAME]", Dialect, Plain(bindings::lang), "switch dialect, or list them")),
        to(
            Write,
            command(
                "let",
                "x = e",
                Code(Goal::Let),
                Plain(bindings::keep_let),
                "keep a binding for later entries",
            ),
        ),
        to(
            Write,
            command(
                "letrec",
                "f(x) = e",
                Code(Goal::Letrec),
                Plain(bindings::keep_letrec),
                "keep a recursive procedure",
            ),
        ),
        to(
            Write,
            later(command(
                "fix",
                "",
                Other,
                WithFollowUp(|_, _| Ok(FollowUp::Fix)),
                "run what the last report proposed",
            )),
        ),
        command("reset", "", Other, Plain(bindings::reset), "forget the kept bindings and assignments"),
        to(
            Inspect,
            command(
                "trace",
                "[on | off | VIEW]",
                View,
                Plain(bindings::trace),
                "choose what an entry shows; alone, the last trace",
            ),
        ),
        to(Inspect, on_a_program("diagram")),
        on_a_program("scopes"),
        on_a_program("compare"),
        to(Write, command("load", "FILE", File, WithFollowUp(load), "run a program, or a file of entries")),
        command(
            "set",
            "[NAME VALUE]",
            Setting,
            Plain(|context, entry| bindings::set(context, entry, &COMMANDS)),
            "change a setting, or list them",
        ),
        Command {
            generation: 4,
            ..typed_only(command(
                "prelude",
                "[TEXT]",
                Other,
                Plain(prelude::command),
                "what your course's language starts with",
            ))
        },
        later(command("store", "[N]", Other, Plain(bindings::store), "the store now, or at step N")),
        on_a_program("tokens"),
        on_a_program("ast"),
        on_a_program("derive"),
        on_a_program("nameless"),
        Command { generation: 2, ..on_a_program("type") },
        Command { generation: 3, ..on_a_program("schedules") },
        tool("test", "PATH...", File),
        unrecorded(command(
            "export",
            "FILE",
            File,
            WithFollowUp(export::export),
            "the last trace as .html .svg .tex .dot .json .txt",
        )),
        to(
            Finish,
            unrecorded(command(
                "save",
                "FILE",
                File,
                WithFollowUp(export::save),
                "write the transcript so far",
            )),
        ),
        to(
            Learn,
            command(
                "help",
                "[WORD]",
                Topic,
                Plain(|context, entry| help::command(context, entry, &COMMANDS)),
                "explain a word such as `frame`, or a command",
            ),
        ),
        to(
            Finish,
            unrecorded(command(
                "quit",
                "",
                Other,
                WithFollowUp(|_, _| Ok(FollowUp::Quit)),
                "leave (so do :exit and Ctrl-D)",
            )),
        ),
    ]
});

/// An entry, with the command that it starts with.
pub(super) struct ParsedEntry<'t> {
    pub text: &'t str,
    pub command: Option<Result<(&'static Command, usize), Diagnostic>>,
}

impl<'t> ParsedEntry<'t> {
    pub fn new(text: &'t str) -> Self {
        let text = text.trim_end();
        Self { text, command: parse(text) }
    }
}

/// The command that an entry starts with, if it starts with a colon, and where its argument starts.
pub fn parse(entry: &str) -> Option<Result<(&'static Command, usize), Diagnostic>> {
    let rest = entry.trim_start().strip_prefix(':')?;
    let name = rest.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let start = entry.len() - rest.len() + name.len();
    Some(named(name, rest).map(|command| (command, start)))
}

pub fn kind_of_entry(entry: &str) -> EntryKind {
    let (command, start) = match parse(entry) {
        None => return EntryKind::Program,
        Some(Err(_)) => return EntryKind::UnknownCommand,
        Some(Ok(found)) => found,
    };
    match (&command.action, command.argument) {
        (CommandAction::Tool(tool), _) if matches!(tool.work, ToolAction::Program(_)) => {
            let program =
                read_flags(tool.flags, &entry[start..], &mut Request::default()).unwrap_or_default();
            EntryKind::ToolOnProgram(entry.len() - program.len())
        }
        (CommandAction::Plain(_), Argument::Code(goal)) => EntryKind::Definition(goal, start),
        (_, Argument::Dialect) => EntryKind::Lang(start),
        (_, Argument::Setting) => EntryKind::Set(start),
        _ if command.name == "load" => EntryKind::Load(start),
        _ if !entry[start..].trim().is_empty() => EntryKind::OtherCommand,
        _ if command.name == "fix" => EntryKind::Fix,
        _ if command.name == "reset" => EntryKind::Reset,
        _ if command.name == "quit" => EntryKind::Quit,
        _ => EntryKind::OtherCommand,
    }
}

/// The full name of the command that an entry starts with.
pub fn command_name(entry: &str) -> Option<&'static str> {
    Some(parse(entry)?.ok()?.0.name)
}

/// Whether some line of a text starts with a command, which makes it a file of entries.
pub fn has_commands(text: &str) -> bool {
    split_lines(text).any(|line| kind_of_entry(line).is_command())
}

/// The name of an entry's command if that reads files, and whether it takes several.
pub fn reading_command(entry: &str) -> Option<(&'static str, bool)> {
    let (command, _) = parse(entry)?.ok()?;
    (command.argument == Argument::File && command.is_recorded)
        .then_some((command.name, command.usage.ends_with("...")))
}

/// The command of this name, or the only one that starts so. `words` are all that follows the colon.
fn named(name: &str, words: &str) -> Result<&'static Command, Diagnostic> {
    let lower = Some(name.to_lowercase()).filter(|name| name != "exit").unwrap_or_else(|| "quit".into());
    let starting: Vec<&Command> =
        COMMANDS.iter().filter(|command| command.name.starts_with(&lower)).collect();
    let generation = starting.iter().map(|command| command.generation).min();
    let oldest: Vec<&Command> =
        starting.iter().copied().filter(|command| Some(command.generation) == generation).collect();
    let typed = quoted(&format!(":{name}"));
    match starting[..] {
        _ if let Some(exact) = starting.iter().find(|command| command.name == lower) => Ok(exact),
        [only] => Ok(only),
        _ if let [only] = oldest[..]
            && !name.is_empty() =>
        {
            Ok(only)
        }
        [_, _, ..] if !name.is_empty() => {
            let names = listed(starting.iter().map(|command| format!("`:{}`", command.name)), "or");
            Err(Diagnostic::usage_error(format!("{typed} could be {names}")))
        }
        _ => Err(near_misses::unknown_command(name, words, &COMMANDS)),
    }
}

/// `:load`, in the dialect that the file's ending names.
fn load(context: &mut Context, entry: &Entry) -> Outcome<FollowUp> {
    let path = path_in(entry.argument(), context.files);
    let source = read_file(context.files, &path, MAX_SOURCE_BYTES)?;
    let dialect = Dialect::of_file(&path).unwrap_or(context.session.dialect());
    Ok(FollowUp::Load(context.session.input(source, dialect)))
}
