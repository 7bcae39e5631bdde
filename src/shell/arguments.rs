//! The command line's grammar, built from the tables of tools, dialects and settings.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};
use clap_complete::Shell;

use crate::commands::{TOOLS, tool_named};
use crate::console::flags::{CHECK, COMMAND, Flag, FlagValue, LANG, REFERENCE};
use crate::console::{Tool, ToolAction};
use crate::eval::{SETTINGS, Setting, SettingKind};

pub fn command() -> Command {
    let everywhere =
        [
            flag(&LANG),
            Arg::new("prelude").long("prelude").value_name("FILE").value_parser(value_parser!(PathBuf)).help(
                "A course's language, as :lang, :set, :let and :letrec entries; other flags win over it",
            ),
            choice("color", ["auto", "always", "never"]).value_name("WHEN").help("When to use colour"),
            switch("ascii").help("Draw with ASCII alone"),
        ];
    let settings = SETTINGS.iter().map(|setting| setting_flag(setting).help_heading("Settings"));
    let replay = Command::new("replay")
        .about("Run a transcript again")
        .arg(file().required(true).help("The transcript, or - for standard input"));
    let shell = Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell));
    // With no tool named, a program is run.
    with_tool_arguments(Command::new("rho"), tool_named("run").expect("a tool of that name"))
        .version(env!("CARGO_PKG_VERSION"))
        .about("A workbench for LET, PROC, LETREC, their dialects with a store, exceptions, threads or types, and Varlang. With no program, it opens the prompt.")
        .override_usage("rho [OPTIONS]\n       rho [TOOL] [FILE | - | -e PROGRAM] [OPTIONS]")
        .subcommand_help_heading("Tools")
        .args_override_self(true)
        .args(everywhere.into_iter().chain(settings).map(|flag| flag.global(true)))
        .subcommands(
            TOOLS.iter()
                .map(|tool| with_tool_arguments(Command::new(tool.name).about(sentence(tool.summary)), tool)),
        )
        .subcommand(replay.arg(flag(&CHECK)))
        .subcommand(Command::new("completions").about("Print completions for a shell").arg(shell))
}

/// The name under which clap keeps the text of `-e`.
pub const EXPRESSION: &str = "expression";

/// The same for the files that follow a tool which needs none.
pub const PROGRAMS: &str = "programs";

fn with_tool_arguments(command: Command, tool: &Tool) -> Command {
    let operands = match tool.work {
        ToolAction::Program(_) | ToolAction::AnyText(_) => {
            let program =
                Arg::new(EXPRESSION).short('e').value_name("PROGRAM").value_parser(value_parser!(OsString));
            vec![
                file().help("The program's file, or - for standard input"),
                program.allow_hyphen_values(true).conflicts_with("file").help("The program itself"),
            ]
        }
        ToolAction::Paths(_, paths) => {
            let path = |(number, &(name, summary)): (usize, &(&'static str, &str))| {
                let path = Arg::new(name).value_parser(value_parser!(PathBuf)).help(sentence(summary));
                let path = match tool.flags.iter().any(|flag| flag.name == COMMAND.name) {
                    true => path
                        .required_unless_present_any([COMMAND.name, REFERENCE.name])
                        .conflicts_with(COMMAND.name),
                    false => path.required(true),
                };
                if number == paths.len() { path.num_args(1..) } else { path }
            };
            (1..).zip(paths).map(path).collect()
        }
        ToolAction::Flags(..) => {
            let programs = Arg::new(PROGRAMS).value_name("FILE").value_parser(value_parser!(PathBuf));
            vec![programs.num_args(1..).help("Programs of your own, to ask about on a printed sheet")]
        }
    };
    // Every command has `--lang` already.
    command.args(operands).args(tool.flags.iter().filter(|own| own.name != LANG.name).map(flag))
}

fn flag(flag: &Flag) -> Arg {
    let argument = Arg::new(flag.name).long(flag.name);
    let argument = match flag.takes {
        FlagValue::Nothing(_) => argument.action(ArgAction::Set).num_args(0).default_missing_value(""),
        FlagValue::Number(_) | FlagValue::Seconds(_) | FlagValue::Text(_) => {
            argument.value_name(flag.value).allow_hyphen_values(true)
        }
        FlagValue::Repeated(_) if !flag.choices().is_empty() => choice(flag.name, flag.choices())
            .value_name(flag.value)
            .value_delimiter(',')
            .action(ArgAction::Append),
        FlagValue::Repeated(_) => {
            argument.value_name(flag.value).allow_hyphen_values(true).action(ArgAction::Append)
        }
        FlagValue::Path(_) => argument.value_name(flag.value).value_parser(value_parser!(PathBuf)),
        FlagValue::OneOf(..) | FlagValue::Format(_) => {
            choice(flag.name, flag.choices()).value_name(flag.value)
        }
    };
    argument.help(sentence(flag.summary))
}

fn file() -> Arg {
    Arg::new("file").value_name("FILE").value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
}

fn switch(name: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue)
}

fn choice(name: &'static str, choices: impl IntoIterator<Item = &'static str>) -> Arg {
    Arg::new(name).long(name).ignore_case(true).value_parser(PossibleValuesParser::new(choices))
}

fn setting_flag(setting: &Setting) -> Arg {
    let flag = match setting.values {
        SettingKind::OneOf(choices) => choice(setting.name, choices.iter().copied()).value_name("VALUE"),
        SettingKind::Ticks | SettingKind::Limit => Arg::new(setting.name).long(setting.name).value_name("N"),
        SettingKind::Additions => {
            let help = format!("{}: {}", setting.description(), setting.words().join(", "));
            return Arg::new(setting.name).long(setting.name).value_name("NAMES").help(help);
        }
        SettingKind::Seconds => Arg::new(setting.name).long(setting.name).value_name("SECONDS"),
    };
    flag.help(setting.description())
}

fn sentence(summary: &str) -> String {
    summary[..1].to_uppercase() + &summary[1..]
}
