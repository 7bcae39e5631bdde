//! The prompt: a loop that feeds entries to the workbench, from a terminal or from a pipe.

mod helper;
mod history;
mod pipe;
mod until;

use std::io::{self, IsTerminal};

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use self::helper::Helper;
use self::history::History;
pub use self::until::Until;
use crate::commands::{Entries, Status, Workbench, continuation_prompt};
use crate::markup::{Page, Style, Text};
use crate::report::Diagnostic;
use crate::shell::interrupt;

pub fn run(bench: &mut Workbench, until: Until, colour: bool) -> Status {
    if !io::stdin().is_terminal() {
        return pipe::run(bench, until);
    }
    converse(bench, until, colour).unwrap_or_else(|error| {
        bench
            .desk
            .screen
            .conclude(Err(Diagnostic::misuse(format!("cannot read the terminal: {error}")).into()))
    })
}

fn converse(bench: &mut Workbench, until: Until, colour: bool) -> rustyline::Result<Status> {
    interrupt::keep_alive();
    // The helper is in charge of colour. It runs without colour too, to clean what is pasted.
    let config = Config::builder()
        .max_history_size(history::REMEMBERED)?
        .completion_type(CompletionType::List)
        .color_mode(ColorMode::Enabled);
    let mut editor: Editor<Helper, DefaultHistory> = Editor::with_config(config.build())?;
    if until == Until::Quit {
        greet(bench);
    }
    let mut history = History::open(editor.history_mut(), bench.console());
    let mut entries = Entries::default();
    while !until.is_reached(bench) {
        if let Some(entry) = bench.next_entry(&mut entries) {
            if !bench.is_in_dialogue() && editor.add_history_entry(entry.trim_end())? {
                history.append(entry.trim_end(), bench.console());
            }
            interrupt::clear();
            if bench.enter(&entry) == Status::Interrupted {
                entries = Entries::default();
            }
            continue;
        }
        let prompt = if entries.is_empty() { bench.prompt() } else { continuation_prompt(&bench.prompt()) };
        editor.set_helper(Some(Helper::new(bench.vocabulary(), colour)));
        match editor.readline(&prompt) {
            Ok(text) => entries.add_block(&text),
            Err(ReadlineError::Interrupted) => {
                entries = Entries::default();
                if bench.is_asking() {
                    bench.leave_dialogue();
                }
            }
            Err(ReadlineError::Eof) if !entries.is_empty() => entries.add_line(""),
            Err(ReadlineError::Eof) if bench.is_in_dialogue() => bench.leave_dialogue(),
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                bench.console().report(&Diagnostic::misuse("that line was not UTF-8, so it is dropped"));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(Status::Done)
}

fn greet(bench: &mut Workbench) {
    let mut page = Page::new(bench.console().look());
    let example = bench.desk.session.dialect().first_example();
    let name = Text::styled(Style::Heading, concat!("rho ", env!("CARGO_PKG_VERSION"), "."));
    page.hanging(Text::new(), name.and(&Text::prose(format!(" Type `{example}` and press Enter."))));
    page.paragraph("`:help` lists the commands, `:example` has lessons, and Ctrl-D leaves.");
    bench.console().write(&page.into_text());
}
