//! A lesson or another transcript, played in a session of its own and cut into parts.

use serde_json::{Value as Json, json};

use super::console::Tab;
use super::draft::Draft;
use super::prompt::echo;
use super::shown;
use crate::commands::{Workbench, recorded_entries};
use crate::console::{MemoryFiles, Outcome};
use crate::eval::{MAX_PRINTED, Settings, Store};
use crate::report::Diagnostic;
use crate::session::{Session, is_blank};
use crate::syntax::{Language, Source};

/// Each part has some remarks, and then some entries. It ends with one that shows something.
pub fn play(transcript: &str, columns: usize, tab: &Tab) -> Outcome<Json> {
    let (mut console, files) = (tab.clone(), MemoryFiles::default());
    let mut bench =
        Workbench::new(Session::new(Language::default(), Settings::default()), &mut console, &files);
    tab.set_columns(columns);
    let (mut parts, mut pieces) = (Vec::new(), Vec::new());
    for entry in recorded_entries(&Source::new("the transcript", transcript))? {
        if !entry.is_empty() && !bench.is_in_a_mode() && is_blank(&entry, bench.context.session.language()) {
            pieces.push(json!({"remark": entry.trim_start_matches(['%', '/', ';', ' '])}));
            continue;
        }
        let echo = echo(&bench, &entry);
        bench.enter(&entry);
        if tab.is_stopped() {
            return Err(Diagnostic::usage_error("the transcript was stopped").into());
        }
        let output = tab.take_output();
        pieces.push(json!({"entry": shown::text(&echo.append(&output))}));
        if !output.is_empty() {
            parts.push(json!({"pieces": std::mem::take(&mut pieces), "draft": by_itself(&bench.context.session, &entry)}));
        }
    }
    parts.extend((!pieces.is_empty()).then(|| json!({"pieces": pieces})));
    Ok(parts.into())
}

/// An entry as a draft, if it is the program that has just run, and runs in the same way with nothing kept.
fn by_itself(session: &Session, entry: &str) -> Option<Draft> {
    let run = session.last_run().filter(|run| run.trace.program.source().text == entry.trim_end())?;
    let (program, start) = (&run.trace.program, run.settings.start(run.trace.program.language));
    let cells = |store: &Store| Vec::from_iter(store.cells().iter().map(|cell| cell.show(MAX_PRINTED)));
    let is_fresh = session.kept(program.language).definitions.is_empty()
        && cells(&start.store) == cells(&run.trace.history.initial);
    is_fresh.then(|| Draft::new(&entry[program.source().start..], program.language, &run.settings))
}
