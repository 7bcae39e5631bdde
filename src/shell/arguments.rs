//! The command line's grammar, built from the tables of tools, dialects and settings.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};
use clap_complete::Shell;

use crate::commands::{TEST_SUMMARY, TOOLS, Tool};
use crate::eval::{SETTINGS, Setting, Values};
use crate::syntax::Dialect;

pub fn command() -> Command {
    let everywhere = [
        choice("lang", Dialect::ALL.map(Dialect::name))
            .value_name("NAME")
            .help("The dialect; else the file's ending names it, else letrec"),
        choice("color", ["auto", "always", "never"]).value_name("WHEN").help("When to use colour"),
        switch("ascii").help("Draw with ASCII alone"),
    ];
    let settings = SETTINGS.iter().map(|setting| setting_flag(setting).help_heading("Settings"));
    let paths = Arg::new("paths")
        .value_name("PATH")
        .required(true)
        .num_args(1..)
        .value_parser(value_parser!(PathBuf));
    let test = Command::new("test")
        .about(sentence(TEST_SUMMARY))
        .arg(paths)
        .arg(choice("format", ["text", "json"]).value_name("FORMAT").help("The form of the output"));
    let replay = Command::new("replay")
        .about("Run a transcript again")
        .arg(file().required(true).help("The transcript, or - for standard input"));
    let shell = Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell));
    // With no tool named, a program is run.
    with_tool_arguments(Command::new("rho"), &TOOLS[0])
        .version(env!("CARGO_PKG_VERSION"))
        .about("A workbench for LET, PROC, LETREC and Varlang. With no program, it opens the prompt.")
        .override_usage("rho [OPTIONS]\n       rho [TOOL] [FILE | - | -e PROGRAM] [OPTIONS]")
        .subcommand_help_heading("Tools")
        .args_override_self(true)
        .args(everywhere.into_iter().chain(settings).map(|flag| flag.global(true)))
        .subcommands(
            TOOLS
                .iter()
                .map(|tool| with_tool_arguments(Command::new(tool.name).about(sentence(tool.summary)), tool)),
        )
        .subcommand(
            test.arg(Arg::new("only").long("only").value_name("NAME").help("Run only the test of this name")),
        )
        .subcommand(replay.arg(switch("check").help("Fail, with a diff, where the output differs")))
        .subcommand(Command::new("completions").about("Print completions for a shell").arg(shell))
}

fn with_tool_arguments(command: Command, tool: &Tool) -> Command {
    let program =
        Arg::new("program").short('e').value_name("PROGRAM").allow_hyphen_values(true).conflicts_with("file");
    let flags = tool.flags().map(|flag| {
        let (name, value, summary) = flag.describe();
        let choices = tool.choices(flag);
        if flag.is_switch() {
            let switch = Arg::new(name).long(name).action(ArgAction::Set).num_args(0);
            return switch.default_missing_value("").help(sentence(summary));
        }
        let flag = if choices.is_empty() {
            Arg::new(name).long(name).allow_hyphen_values(true)
        } else {
            choice(name, choices)
        };
        flag.value_name(value).help(sentence(summary))
    });
    command
        .arg(file().help("The program's file, or - for standard input"))
        .arg(program.value_parser(value_parser!(OsString)).help("The program itself"))
        .args(flags)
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
        Values::OneOf(choices) => choice(setting.name, choices.iter().copied()).value_name("VALUE"),
        Values::Limit => Arg::new(setting.name).long(setting.name).value_name("N"),
        Values::Seconds => Arg::new(setting.name).long(setting.name).value_name("SECONDS"),
    };
    flag.help(setting.description())
}

fn sentence(summary: &str) -> String {
    summary[..1].to_uppercase() + &summary[1..]
}
