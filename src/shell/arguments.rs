//! The command line's grammar, built from the tables of tools, dialects and settings.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, Command, ValueHint, value_parser};
use clap_complete::Shell;

use crate::commands::{
    CHECK_SUMMARY, Format, MARK_SUMMARY, PRACTICE_SUMMARY, PracticeRequest, TEST_SUMMARY, TOOLS, Tool,
};
use crate::course::practice::Topic;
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
    let test = Command::new("test").about(sentence(TEST_SUMMARY)).arg(paths.clone()).arg(format("test"));
    let practice = Command::new("practice").about(sentence(PRACTICE_SUMMARY)).args(
        PracticeRequest::FLAGS.map(|(name, value, summary)| {
            let flag = if name == "topic" {
                choice(name, Topic::ALL.map(Topic::name))
            } else {
                Arg::new(name).long(name)
            };
            flag.value_name(value).help(sentence(summary))
        }),
    );
    let practice = practice.arg(format("practice")).arg(switch("key").help("For LaTeX: fill in the answers"));
    let path = |name, value| Arg::new(name).value_name(value).value_parser(value_parser!(PathBuf));
    let teachers = path("teachers", "FILE")
        .long("program")
        .help("The teacher's program or sheet; a sheet about another is refused");
    let check = Command::new("check")
        .about(sentence(CHECK_SUMMARY))
        .arg(paths.clone().help("Sheets, and folders of them"))
        .arg(teachers)
        .arg(format("check"));
    let mark = Command::new("mark")
        .about(sentence(MARK_SUMMARY))
        .arg(path("tests", "TESTS").required(true).help("Tests, in any shape that `rho test` reads"));
    let mark = mark.arg(paths.help("Students' files, and folders of them")).arg(format("mark"));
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
        .subcommands([practice, check, mark])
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

/// The formats of a command that is not a tool. The default stands first.
pub fn formats_of(command: &str) -> &'static [Format] {
    use Format::*;
    match command {
        "test" => &[Text, Json],
        "practice" => &[Text, Json, Latex],
        "check" => &[Text, Json, Csv],
        "mark" => &[Text, Json, Csv, Gradescope],
        _ => &[],
    }
}

fn format(command: &str) -> Arg {
    choice("format", formats_of(command).iter().map(|format| format.name()))
        .value_name("FORMAT")
        .help("The form of the output")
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
