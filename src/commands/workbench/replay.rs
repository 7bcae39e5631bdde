//! Running a transcript's entries again.

use std::rc::Rc;

use super::Workbench;
use crate::commands::table::{self, ParsedEntry};
use crate::console::{Abort, Console, Files, Outcome, SilentConsole, Status, transcript};
use crate::session::Session;
use crate::syntax::{Language, Source, split_lines};

/// The entries of a transcript, each with its lines there, less any that would write a file or leave.
pub fn recorded_exchanges(source: &Rc<Source>) -> Outcome<Vec<(String, String)>> {
    let exchanges = transcript::read(source)?.into_iter();
    Ok(exchanges
        .filter_map(|exchange| Some((exchange.entry?, exchange.lines)))
        .filter(|(entry, _)| !matches!(table::parse(entry), Some(Ok((command, _))) if !command.is_recorded))
        .collect())
}

impl Workbench<'_> {
    /// Runs a transcript's entries in a new session. Gives its text as it was, and as it is now.
    pub fn replay(
        source: &Rc<Source>,
        front: &mut dyn Console,
        files: &dyn Files,
    ) -> Outcome<(String, String)> {
        let mut console = SilentConsole(front);
        let mut bench =
            Workbench::new(Session::new(Language::default(), Default::default()), &mut console, files);
        bench.context.screen.start_transcript(String::new());
        let (mut old, mut new) = (String::new(), String::new());
        for transcript::Exchange { entry, lines } in transcript::read(source)? {
            old += &lines;
            // An entry that would write a file is passed over, and keeps the lines that it had.
            let Some(entry) = entry.as_deref().map(ParsedEntry::new).filter(|entry| bench.is_recorded(entry))
            else {
                new += &lines;
                continue;
            };
            if bench.enter_parsed(entry) == Status::Interrupted {
                return Err(Abort::silent(Status::Interrupted));
            }
            new.extend(
                split_lines(&bench.context.screen.take_transcript()).flat_map(|line| [line.trim_end(), "\n"]),
            );
        }
        Ok((old, new))
    }
}
