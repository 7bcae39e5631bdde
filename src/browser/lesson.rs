//! A lesson or another transcript, played in a session of its own and cut into parts.

use serde::Serialize;

use super::console::BrowserConsole;
use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::prompt::echo;
use crate::commands::{Workbench, recorded_entries};
use crate::console::{MemoryFiles, Outcome};
use crate::eval::{MAX_PRINTED, Settings, Store};
use crate::report::Diagnostic;
use crate::session::{Session, is_blank};
use crate::syntax::{Language, Source};

/// Some remarks, and then some entries, up to one that has output.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct LessonPart {
    pieces: Vec<LessonPiece>,
    /// Its last entry, if that can be run in the editor. It is left out of a last part that has no output.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "protocol", ts(optional))]
    draft: Option<Option<ProgramDraft>>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
enum LessonPiece {
    Remark(String),
    /// An entry with its prompt and its output.
    Entry(StyledText),
}

pub fn play(transcript: &str, columns: usize, console: &BrowserConsole) -> Outcome<Vec<LessonPart>> {
    let (mut lent_console, files) = (console.clone(), MemoryFiles::default());
    let mut workbench =
        Workbench::new(Session::new(Language::default(), Settings::default()), &mut lent_console, &files);
    console.set_columns(columns);
    let (mut parts, mut pieces) = (Vec::new(), Vec::new());
    for entry in recorded_entries(&Source::new("the transcript", transcript))? {
        if !entry.is_empty()
            && !workbench.is_in_a_mode()
            && is_blank(&entry, workbench.context.session.language())
        {
            pieces.push(LessonPiece::Remark(entry.trim_start_matches(['%', '/', ';', ' ']).into()));
            continue;
        }
        let echo = echo(&workbench, &entry);
        workbench.enter(&entry);
        if console.is_stopped() {
            return Err(Diagnostic::usage_error("the transcript was stopped").into());
        }
        let output = console.take_output();
        pieces.push(LessonPiece::Entry(StyledText::of(&echo.append(&output))));
        if !output.is_empty() {
            let draft = Some(standalone_draft(&workbench.context.session, &entry));
            parts.push(LessonPart { pieces: std::mem::take(&mut pieces), draft });
        }
    }
    parts.extend((!pieces.is_empty()).then_some(LessonPart { pieces, draft: None }));
    Ok(parts)
}

/// An entry as a draft, if it is the program that has just run, and runs in the same way with nothing kept.
fn standalone_draft(session: &Session, entry: &str) -> Option<ProgramDraft> {
    let run = session.last_run().filter(|run| run.trace.program.source().text == entry.trim_end())?;
    let (program, start) = (&run.trace.program, run.settings.start(run.trace.program.language));
    let cells = |store: &Store| Vec::from_iter(store.cells().iter().map(|cell| cell.show(MAX_PRINTED)));
    let is_fresh = session.kept(program.language).definitions.is_empty()
        && cells(&start.store) == cells(&run.trace.history.initial);
    is_fresh.then(|| ProgramDraft::new(&entry[program.source().start..], program.language, &run.settings))
}
