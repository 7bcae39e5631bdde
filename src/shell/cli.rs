//! The command line: a thin shell around the workbench.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ArgMatches;
use clap_complete::Shell;

use super::arguments;
use super::colour::Colour;
use super::disk::Disk;
use super::prompt::{self, Until};
use super::replay::replay_file;
use super::terminal::Terminal;
use crate::commands::{
    Abort, Console, Flag, Format, Outcome, PracticeRequest, Request, Status, TOOLS, TestRequest, Tool,
    Workbench, check_sheets, mark_files, read_file, read_source, run_tests,
};
use crate::eval::{SETTINGS, Settings};
use crate::markup::{Text, nearest};
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Dialect, Language, MAX_SOURCE_BYTES};

/// Runs the `rho` command with this process's arguments.
pub fn main() -> ExitCode {
    let words: Vec<OsString> = std::env::args_os().collect();
    let chosen = Colour::chosen(&words);
    let matches = match arguments::command().try_get_matches_from(words) {
        Ok(matches) => matches,
        Err(complaint) => return complain(&complaint, chosen),
    };
    let (name, arguments) = matches.subcommand().unwrap_or(("run", &matches));
    let is_session = matches.subcommand().is_none() && !has_program(&matches);
    // Entries from a pipe are a script's, whatever the output is.
    let colour = if chosen == Colour::Auto && is_session && !io::stdin().is_terminal() {
        Colour::Never
    } else {
        chosen
    };
    let mut terminal = Terminal::new(colour, arguments.get_flag("ascii"), is_session);
    let invocation = Invocation {
        name,
        arguments,
        early_format: word(&matches, "format").filter(|_| matches.subcommand().is_some()),
        is_session,
        colour: colour.is_on_for(&io::stdin()),
    };
    let checked = if matches.subcommand().is_some() && has_program(&matches) {
        misplaced_program(name)
    } else {
        Ok(())
    };
    let mut status =
        checked.and_then(|()| invocation.run(&mut terminal)).unwrap_or_else(|Abort { status, report }| {
            if let Some(report) = report {
                terminal.report(&report);
            }
            status
        });
    if let Some(error) = terminal.write_error() {
        terminal.report(&Diagnostic::misuse(format!("cannot write the output: {error}")));
        status = Status::Misused;
    } else if terminal.is_closed() {
        status = Status::Done;
    }
    ExitCode::from(status as u8)
}

/// Prints clap's help, version or complaint.
fn complain(complaint: &clap::Error, colour: Colour) -> ExitCode {
    let text = |is_coloured| {
        if is_coloured { complaint.render().ansi().to_string() } else { complaint.render().to_string() }
    };
    // There is nowhere left to report a failure to write.
    let _ = match complaint.use_stderr() {
        true => io::stderr().write_all(text(colour.is_on_for(&io::stderr())).as_bytes()),
        false => io::stdout().write_all(text(colour.is_on_for(&io::stdout())).as_bytes()),
    };
    ExitCode::from(complaint.exit_code() as u8)
}

fn word<'m>(arguments: &'m ArgMatches, name: &str) -> Option<&'m str> {
    arguments.get_one::<String>(name).map(|word| &**word)
}

fn has_program(arguments: &ArgMatches) -> bool {
    arguments.contains_id("file") || arguments.contains_id("program")
}

fn misplaced_program(tool: &str) -> Outcome {
    Err(Diagnostic::misuse(format!("the tool comes first: write `rho {tool} FILE`")).into())
}

struct Invocation<'m> {
    name: &'m str,
    arguments: &'m ArgMatches,
    /// A `--format` that stands before the tool's name.
    early_format: Option<&'m str>,
    is_session: bool,
    colour: bool,
}

impl Invocation<'_> {
    fn run(&self, terminal: &mut Terminal) -> Outcome<Status> {
        let arguments = self.arguments;
        let chosen = word(arguments, "lang").and_then(Dialect::named);
        let file = arguments.try_get_one::<PathBuf>("file").ok().flatten();
        let dialect = chosen.or_else(|| Dialect::of_file(file?)).unwrap_or_default();
        let mut settings = Settings::default();
        for (setting, value) in
            SETTINGS.iter().filter_map(|setting| Some((setting, word(arguments, setting.name)?)))
        {
            setting.set(&mut settings, value).map_err(Diagnostic::misuse)?;
        }
        let language = settings.language(dialect);
        if let Some(conflict) = settings.conflict_with(language) {
            return Err(Diagnostic::misuse(conflict).into());
        }
        let session = Session::new(language, settings);
        if self.is_session {
            if arguments.contains_id("format") {
                return Err(
                    Diagnostic::misuse("`--format` needs a program: a FILE, `-` or `-e PROGRAM`").into()
                );
            }
            return Ok(prompt::run(
                &mut Workbench::new(session, terminal, &Disk).recording(),
                Until::Quit,
                self.colour,
            ));
        }
        let bench = &mut Workbench::new(session, terminal, &Disk);
        match (self.name, file) {
            (name, _) if let Some(tool) = TOOLS.iter().find(|tool| tool.name == name) => {
                return self.run_tool(bench, tool, language);
            }
            (name @ ("replay" | "completions"), _) if self.early_format.is_some() => {
                return Err(Diagnostic::misuse(format!("`rho {name}` has no `--format`")).into());
            }
            ("replay", Some(file)) => replay_file(&mut bench.desk, file, arguments.get_flag("check"))?,
            ("test", _) => {
                let request =
                    TestRequest { dialect: chosen, only: word(arguments, "only"), format: self.format() };
                run_tests(&mut bench.desk, &self.paths(), &request)?;
            }
            ("check", _) => {
                check_sheets(&mut bench.desk, &self.paths(), self.path("teachers"), chosen, self.format())?
            }
            ("mark", _) if let Some(tests) = self.path("tests") => {
                mark_files(&mut bench.desk, tests, &self.paths(), chosen, self.format())?
            }
            ("practice", _) => {
                let mut request = PracticeRequest::default();
                for (flag, ..) in PracticeRequest::FLAGS {
                    word(arguments, flag).map_or(Ok(()), |value| request.set(flag, value))?;
                }
                bench.practise(&request, self.format(), arguments.get_flag("key"))?;
                return Ok(self.converse(bench));
            }
            _ => arguments
                .get_one::<Shell>("shell")
                .into_iter()
                .for_each(|&shell| bench.console().write(&completions(shell))),
        }
        Ok(Status::Done)
    }

    fn run_tool(&self, bench: &mut Workbench, tool: &Tool, language: Language) -> Outcome<Status> {
        let mut request = Request::default();
        if let Some(format) = self.early_format {
            tool.set(&mut request, Flag::Format, format)?;
        }
        for (flag, value) in
            tool.flags().filter_map(|flag| Some((flag, word(self.arguments, flag.describe().0)?)))
        {
            tool.set(&mut request, flag, value)?;
        }
        bench.run_tool(tool, self.input(language), &request)?;
        Ok(self.converse(bench))
    }

    /// Opens the prompt for as long as the stepper or a round of practice lasts.
    fn converse(&self, bench: &mut Workbench) -> Status {
        if bench.is_in_dialogue() {
            prompt::run(bench, Until::DialogueEnds, self.colour)
        } else {
            Status::Done
        }
    }

    fn format(&self) -> Format {
        let named = word(self.arguments, "format").or(self.early_format).unwrap_or_default();
        arguments::formats_of(self.name)
            .iter()
            .copied()
            .find(|format| format.name().eq_ignore_ascii_case(named))
            .unwrap_or_default()
    }

    fn path(&self, name: &str) -> Option<&Path> {
        self.arguments.get_one::<PathBuf>(name).map(PathBuf::as_path)
    }

    fn paths(&self) -> Vec<PathBuf> {
        self.arguments.get_many("paths").into_iter().flatten().cloned().collect()
    }

    fn input(&self, language: Language) -> Outcome<Input> {
        let source = match (
            self.arguments.get_one::<OsString>("program"),
            self.arguments.get_one::<PathBuf>("file"),
        ) {
            (Some(program), _) => read_source("program", program.as_encoded_bytes(), MAX_SOURCE_BYTES),
            (_, Some(path)) if path.as_os_str() != "-" => {
                read_file(&Disk, path, MAX_SOURCE_BYTES).map_err(|mut stop| {
                    let tool = nearest(&path.to_string_lossy(), TOOLS.iter().map(|tool| tool.name));
                    stop.report.iter_mut().for_each(|report| {
                        report.hints.extend(tool.map(|tool| format!("Did you mean `rho {tool}`?")))
                    });
                    stop
                })
            }
            (_, None) if io::stdin().is_terminal() => {
                Err(Diagnostic::misuse("name a FILE, or write `-e PROGRAM`").into())
            }
            _ => read_source("stdin", io::stdin(), MAX_SOURCE_BYTES),
        };
        Ok(Input { source: source?, language })
    }
}

fn completions(shell: Shell) -> Text {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut arguments::command(), "rho", &mut script);
    Text::plain(String::from_utf8_lossy(&script))
}
