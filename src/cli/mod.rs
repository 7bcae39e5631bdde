//! The command line: a thin shell around the workbench.

mod arguments;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::ArgMatches;
use clap_complete::Shell;

use crate::eval::{SETTINGS, Settings};
use crate::markup::Text;
use crate::repl::{self, Until};
use crate::report::{Diagnostic, nearest};
use crate::syntax::{Dialect, MAX_SOURCE_BYTES};
use crate::terminal::{Colour, Terminal};
use crate::workbench::{
    Console, Input, Outcome, Request, Status, Stop, TOOLS, Tool, Workbench, read_program, read_source,
    replay_file, run_tests,
};

/// Runs the `rho` command with this process's arguments.
pub fn main() -> ExitCode {
    let matches = arguments::command().get_matches();
    let (name, arguments) = matches.subcommand().unwrap_or(("run", &matches));
    let is_session = matches.subcommand().is_none() && !has_program(&matches);
    let colour = match word(arguments, "color").map(str::to_lowercase).as_deref() {
        Some("always") => Colour::Always,
        Some("never") => Colour::Never,
        // Entries from a pipe are a script's, whatever the output is.
        _ if is_session && !io::stdin().is_terminal() => Colour::Never,
        _ => Colour::Auto,
    };
    let mut terminal = Terminal::new(colour, arguments.get_flag("ascii"), is_session);
    let invocation = Invocation { name, arguments, is_session, colour: colour.is_on_for(&io::stdout()) };
    let checked = if matches.subcommand().is_some() && has_program(&matches) {
        misplaced_program(name)
    } else {
        Ok(())
    };
    let mut status =
        checked.and_then(|()| invocation.run(&mut terminal)).unwrap_or_else(|Stop { status, report }| {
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
        if let Some(conflict) = settings.conflict_with(dialect) {
            return Err(Diagnostic::misuse(conflict).into());
        }
        if self.is_session {
            if arguments.contains_id("format") {
                return Err(
                    Diagnostic::misuse("`--format` needs a program: a FILE, `-` or `-e PROGRAM`").into()
                );
            }
            return Ok(repl::run(
                &mut Workbench::for_session(terminal, dialect, settings),
                Until::Quit,
                self.colour,
            ));
        }
        let bench = &mut Workbench::new(terminal, dialect, settings);
        match (self.name, file) {
            (name, _) if let Some(tool) = TOOLS.iter().find(|tool| tool.name == name) => {
                return self.run_tool(bench, tool, dialect);
            }
            ("replay", Some(file)) => replay_file(bench, file, arguments.get_flag("check"))?,
            ("test", _) => {
                let paths: Vec<PathBuf> =
                    arguments.get_many("paths").into_iter().flatten().cloned().collect();
                run_tests(bench, &paths, chosen, word(arguments, "only"))?;
            }
            _ => arguments
                .get_one::<Shell>("shell")
                .into_iter()
                .for_each(|&shell| bench.console().write(&completions(shell))),
        }
        Ok(Status::Done)
    }

    fn run_tool(&self, bench: &mut Workbench, tool: &Tool, dialect: Dialect) -> Outcome<Status> {
        let mut request = Request::default();
        for (flag, value) in
            tool.flags().filter_map(|flag| Some((flag, word(self.arguments, flag.describe().0)?)))
        {
            tool.set(&mut request, flag, value)?;
        }
        tool.run(bench, self.input(dialect), &request)?;
        Ok(if bench.is_stepping() { repl::run(bench, Until::StepperEnds, self.colour) } else { Status::Done })
    }

    fn input(&self, dialect: Dialect) -> Outcome<Input> {
        let source = match (
            self.arguments.get_one::<OsString>("program"),
            self.arguments.get_one::<PathBuf>("file"),
        ) {
            (Some(program), _) => read_source("program", program.as_encoded_bytes(), MAX_SOURCE_BYTES),
            (_, Some(path)) if path.as_os_str() != "-" => read_program(path).map_err(|mut stop| {
                let tool = nearest(&path.to_string_lossy(), TOOLS.iter().map(|tool| tool.name));
                stop.report.iter_mut().for_each(|report| {
                    report.hints.extend(tool.map(|tool| format!("Did you mean `rho {tool}`?")))
                });
                stop
            }),
            (_, None) if io::stdin().is_terminal() => {
                Err(Diagnostic::misuse("name a FILE, or write `-e PROGRAM`").into())
            }
            _ => read_source("stdin", io::stdin(), MAX_SOURCE_BYTES),
        };
        Ok(Input { source: source?, dialect })
    }
}

fn completions(shell: Shell) -> Text {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut arguments::command(), "rho", &mut script);
    Text::plain(String::from_utf8_lossy(&script))
}
