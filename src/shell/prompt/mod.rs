//! The prompt: a loop that feeds entries to the workbench, from a terminal or from a pipe.

mod arrows;
mod editor;
mod helper;
mod history;
mod loop_end;
mod pipe;

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use rustyline::error::ReadlineError;

use self::editor::{Editor, LineRequest};
use self::history::History;
pub use self::loop_end::LoopEnd;
use crate::commands::Workbench;
use crate::console::transcript::continuation_prompt;
use crate::console::{Entries, Status};
use crate::markup::{Style, Text, TextBuffer};
use crate::report::Diagnostic;
use crate::shell::{interrupt, terminal};

const FASTER_THAN_TYPING: Duration = Duration::from_millis(15);

pub fn run(bench: &mut Workbench, until: LoopEnd, colour: bool) -> Status {
    if !io::stdin().is_terminal() {
        return pipe::run(bench, until);
    }
    converse(bench, until, colour).unwrap_or_else(|error| {
        bench
            .context
            .screen
            .report_outcome(Err(Diagnostic::usage_error(format!("cannot read the terminal: {error}")).into()))
    })
}

fn converse(bench: &mut Workbench, until: LoopEnd, colour: bool) -> rustyline::Result<Status> {
    interrupt::keep_alive();
    let mut editor = Editor::new(colour)?;
    if until == LoopEnd::Quit {
        greet(bench);
    }
    let mut history = History::open(
        |entry| {
            editor.remember(entry);
        },
        bench.console(),
    );
    let mut remember = |entry: &str, editor: &mut Editor, bench: &mut Workbench| {
        if editor.remember(entry.trim_end()) {
            history.append(entry.trim_end(), bench.console());
        }
    };
    let mut entries = bench.entries();
    while !until.is_reached(bench) {
        if !bench.is_in_a_mode() && entries.drop_remains(bench.context.session.language()) {
            bench.console().warn(&Text::styled(Style::Dim, "(taken as more of the entry that failed)\n"));
        }
        if let Some(entry) = bench.next_entry(&mut entries) {
            if !bench.is_in_a_mode() {
                remember(&entry, &mut editor, bench);
            }
            interrupt::clear();
            if bench.enter(&entry) == Status::Interrupted {
                entries = bench.entries();
            }
            if let Some(made) = bench.take_made_entry() {
                remember(&made, &mut editor, bench);
            }
            continue;
        }
        let request = line_request(bench, &entries);
        let asked = Instant::now();
        match editor.read(request) {
            // A Windows console does not mark a paste, but its lines come faster than anyone types.
            Ok(text) if cfg!(windows) && text.is_empty() && asked.elapsed() < FASTER_THAN_TYPING => {
                entries.attach_line("")
            }
            Ok(text) => {
                if bench.is_paging() && text.is_empty() {
                    terminal::erase_line_above();
                }
                entries.add_block(&text)
            }
            Err(ReadlineError::Interrupted) => {
                entries = bench.entries();
                if bench.is_asking() {
                    bench.leave_mode();
                }
            }
            Err(ReadlineError::Eof) if !entries.is_empty() => entries.add_line(""),
            Err(ReadlineError::Eof) if bench.is_in_a_mode() => bench.leave_mode(),
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                bench.console().report(&Diagnostic::usage_error("that line was not UTF-8, so it is dropped"));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(Status::Done)
}

fn line_request(bench: &Workbench, entries: &Entries) -> LineRequest {
    let awaited = (!entries.is_empty()).then(|| entries.awaited(bench.context.session.language()));
    LineRequest {
        prompt: if awaited.is_some() { continuation_prompt(&bench.prompt()) } else { bench.prompt() },
        fresh_prompt: bench.prompt(),
        awaited,
        is_stepping: bench.is_stepping(),
        vocabulary: bench.vocabulary(),
    }
}

fn greet(bench: &mut Workbench) {
    let mut out = TextBuffer::new(bench.console().render_options());
    let example = bench.context.session.dialect().first_example();
    let name = Text::styled(Style::Heading, concat!("rho ", env!("CARGO_PKG_VERSION"), "."));
    out.hanging(Text::new(), name.append(&Text::prose(format!(" Type `{example}` and press Enter."))));
    out.paragraph("`:help` lists the commands, `:example` has lessons, and Ctrl-D leaves.");
    if bench.context.session.settings().prelude.is_some() {
        out.paragraph("`:prelude` shows what your course's language starts with.");
    }
    bench.console().write(&out.into_text());
}
