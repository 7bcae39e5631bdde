//! The command line: a thin shell around the workbench.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::ArgMatches;
use clap::error::ContextKind;
use clap_complete::Shell;

use super::arguments;
use super::colour::Colour;
use super::disk::Disk;
use super::not_a_program;
use super::prompt::{self, LoopEnd};
use super::replay::replay_file;
use super::terminal::Terminal;
use crate::commands::{TOOLS, Workbench, tool_named};
use crate::console::flags::{CHECK, Flag, LANG};
use crate::console::{
    Abort, Console, Outcome, Overrides, PrintMode, Request, Screen, Status, ToolAction, prelude_text,
    read_file, read_source, session_under,
};
use crate::error_kind::ErrorKind;
use crate::eval::{SETTINGS, Setting};
use crate::markup::{Text, nearest};
use crate::report::{Diagnostic, check_additions};
use crate::session::{Input, Session};
use crate::stack;
use crate::syntax::{Dialect, Language, MAX_SOURCE_BYTES};

/// Runs the `rho` command with this process's arguments.
pub fn main() -> ExitCode {
    stack::with_large_stack(run)
}

fn run() -> ExitCode {
    let words: Vec<OsString> = std::env::args_os().collect();
    let chosen = Colour::chosen(&words);
    let matches = match arguments::command().try_get_matches_from(words) {
        Ok(matches) => matches,
        Err(complaint) if let Some(report) = unknown_dialect(&complaint) => {
            Terminal::new(chosen, false, false).report(&report);
            return ExitCode::from(Status::Misused as u8);
        }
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
        terminal.report(&Diagnostic::usage_error(format!("cannot write the output: {error}")));
        status = Status::Misused;
    } else if terminal.is_closed() {
        status = Status::Done;
    }
    ExitCode::from(status as u8)
}

/// clap would propose the dialect that is spelt most alike, as `call-by-name` is to `call-by-value`.
fn unknown_dialect(complaint: &clap::Error) -> Option<Diagnostic> {
    let (flag, value) = (complaint.get(ContextKind::InvalidArg)?, complaint.get(ContextKind::InvalidValue)?);
    let (is_lang, value) = (flag.to_string().starts_with("--lang"), value.to_string());
    LANG.set(&mut Request::default(), &value).err().filter(|_| is_lang && !value.is_empty())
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
    arguments.contains_id("file") || arguments.contains_id(arguments::EXPRESSION)
}

fn misplaced_program(tool: &str) -> Outcome {
    Err(Diagnostic::usage_error(format!("the tool comes first: write `rho {tool} FILE`")).into())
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
        let tool = tool_named(self.name);
        let own_flags =
            tool.map_or(if self.name == "replay" { &[CHECK][..] } else { &[] }, |tool| tool.flags);
        let mut request = self.request(own_flags)?;
        let file = arguments.try_get_one::<PathBuf>("file").ok().flatten();
        let programs = arguments.try_get_many::<PathBuf>(arguments::PROGRAMS).ok().flatten();
        request.paths.extend(programs.into_iter().flatten().cloned());
        let session = self.session(&mut request, file, terminal)?;
        let language = session.language();
        if self.is_session {
            if arguments.contains_id("format") {
                return Err(Diagnostic::usage_error(
                    "`--format` needs a program: a FILE, `-` or `-e PROGRAM`",
                )
                .into());
            }
            return Ok(prompt::run(
                &mut Workbench::new(session, terminal, &Disk).recording(),
                LoopEnd::Quit,
                self.colour,
            ));
        }
        let bench = &mut Workbench::new(session, terminal, &Disk);
        match (tool, file) {
            (Some(tool), _) => {
                if let ToolAction::Paths(_, paths) = tool.work {
                    request.paths.extend(
                        paths
                            .iter()
                            .filter_map(|(name, _)| arguments.get_many(name))
                            .flatten()
                            .map(PathBuf::clone),
                    );
                }
                let mut read = None;
                let outcome =
                    bench.run_tool(tool, &request, || Ok(read.insert(self.input(language)?).clone()));
                let file = file.map(PathBuf::as_path).filter(|path| path.as_os_str() != "-");
                outcome.map_err(|abort| match &read {
                    Some(input) => {
                        not_a_program::explained(abort, input, file, bench.context.session.settings())
                    }
                    None => abort,
                })?;
            }
            (None, Some(file)) => replay_file(&mut bench.context, file, request.is_check)?,
            (None, None) => {
                if let Some(&shell) = arguments.get_one::<Shell>("shell") {
                    bench.console().write(&completions(shell));
                }
            }
        }
        // The prompt opens for as long as the stepper or a round of practice lasts.
        Ok(if bench.is_in_a_mode() {
            prompt::run(bench, LoopEnd::ModesEnd, self.colour)
        } else {
            Status::Done
        })
    }

    /// The session that the flags and the prelude ask for. A dialect that the prelude names goes into the request.
    fn session(
        &self,
        request: &mut Request,
        file: Option<&PathBuf>,
        terminal: &mut Terminal,
    ) -> Outcome<Session> {
        let flagged =
            |setting: &'static Setting| Some((setting, word(self.arguments, setting.name)?.to_owned()));
        let overrides = Overrides {
            dialect: request.dialect,
            usual_dialect: file.and_then(|file| Dialect::of_file(file)).unwrap_or_default(),
            settings: SETTINGS.iter().filter_map(flagged).collect(),
            keeps_limits: false,
        };
        let path = self.arguments.get_one::<PathBuf>("prelude");
        let prelude =
            path.map(|path| read_file(&Disk, path, MAX_SOURCE_BYTES)).transpose().map_err(Abort::from);
        let misused = |abort: Abort| Abort { status: Status::Misused, ..abort };
        let (dialect, settings) = overrides.over(prelude.map_err(misused)?.as_ref())?;
        let language = settings.language(dialect);
        if let Some(conflict) = settings.conflict_with(language) {
            return Err(Diagnostic::usage_error(conflict).into());
        }
        if settings.prelude.as_ref().is_some_and(|prelude| prelude.names_its_dialect) {
            request.dialect = Some(dialect);
        }
        // A tool that reads many files finds each one's dialect later.
        let reads_many = tool_named(self.name)
            .is_some_and(|tool| matches!(tool.work, ToolAction::Paths(..)) || !request.paths.is_empty());
        let mut screen = Screen::new(terminal);
        match check_additions(&settings, dialect) {
            _ if reads_many && request.dialect.is_none() => {}
            Err(report) if word(self.arguments, "with").is_none() => screen.warn_of([report.title + "."]),
            checked => checked?,
        }
        let mut start = |session: Session| {
            let session = session.interrupted_by(super::interrupt::is_requested);
            screen.with_host(PrintMode::Dropped, |host| session.run_prelude(host)).0.map(|()| session)
        };
        let session = start(Session::new(language, settings)).map_err(|report| match report.kind {
            ErrorKind::Interrupted => report.into(),
            _ => misused(report.into()),
        })?;
        // The prompt takes the prelude as its transcript carries it, so that a replay cites the same places.
        let carried = session.settings().prelude.as_deref().filter(|_| self.is_session).map(prelude_text);
        Ok(carried.and_then(|text| session_under(text, &session).and_then(start).ok()).unwrap_or(session))
    }

    fn request(&self, own_flags: &[Flag]) -> Result<Request, Diagnostic> {
        let mut request = Request::default();
        match (self.early_format, own_flags.iter().find(|flag| flag.name == "format")) {
            (Some(format), Some(flag)) => flag.set(&mut request, format)?,
            // Text is the one format of a tool that has no such flag.
            (Some(format), None)
                if tool_named(self.name).is_none() || !format.eq_ignore_ascii_case("text") =>
            {
                return Err(Diagnostic::usage_error(format!("`rho {}` has no `--format`", self.name)));
            }
            _ => {}
        }
        for flag in own_flags.iter().chain([&LANG]) {
            for value in self.arguments.get_raw(flag.name).into_iter().flatten() {
                flag.set(&mut request, value)?;
            }
        }
        Ok(request)
    }

    fn input(&self, language: Language) -> Outcome<Input> {
        let source = match (
            self.arguments.get_one::<OsString>(arguments::EXPRESSION),
            self.arguments.get_one::<PathBuf>("file"),
        ) {
            (Some(program), _) => read_source("program", program.as_encoded_bytes(), MAX_SOURCE_BYTES)?,
            (_, Some(path)) if path.as_os_str() != "-" => {
                read_file(&Disk, path, MAX_SOURCE_BYTES).map_err(|unread| {
                    let mut abort = Abort::from(unread);
                    let tool = nearest(&path.to_string_lossy(), TOOLS.iter().map(|tool| tool.name));
                    if let (Some(report), Some(tool)) = (&mut abort.report, tool) {
                        report.hint(format!("Did you mean `rho {tool}`?"));
                    }
                    abort
                })?
            }
            (_, None) if io::stdin().is_terminal() => {
                return Err(Diagnostic::usage_error("name a FILE, or write `-e PROGRAM`").into());
            }
            _ => read_source("stdin", io::stdin(), MAX_SOURCE_BYTES)?,
        };
        Ok(Input { source, language })
    }
}

fn completions(shell: Shell) -> Text {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut arguments::command(), "rho", &mut script);
    Text::plain(String::from_utf8_lossy(&script))
}
