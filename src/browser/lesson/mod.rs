//! A lesson or another transcript, played in a session of its own and cut into parts.

mod programs;

use serde::Serialize;

use self::programs::EarlierEntries;
use super::console::BrowserConsole;
use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::prompt::echo;
use crate::commands::{Workbench, kind_of_entry, reading_command, recorded_exchanges};
use crate::console::transcript::picked_out;
use crate::console::{EntryKind, MemoryFiles, Outcome, Status};
use crate::eval::Settings;
use crate::report::Diagnostic;
use crate::session::{Session, is_blank};
use crate::syntax::{Language, Source};

const FILE_IS_MISSING: &str = "The next entry reads a file that is not here. From there on, this is the text \
    as it was saved, and nothing is run.";
const BINDINGS_ARE_MISSING: &str = "This program is not in the editor, since rho cannot make its bindings \
    there. To use them, press Go on at the prompt.";

/// Some remarks and entries, up to one that shows something of a program.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct LessonPart {
    pieces: Vec<LessonPiece>,
    /// That program, after the entries that it needs. Each part of rho's own lessons has one.
    draft: Option<ProgramDraft>,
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
    // `:diagram` and its like are about the program before them.
    let (mut earlier, mut draft) = (EarlierEntries::default(), None);
    let mut exchanges = recorded_exchanges(&Source::new("the transcript", transcript))?.into_iter();
    while let Some((entry, lines)) = exchanges.next() {
        let (session, is_reply) = (&workbench.context.session, workbench.is_in_a_mode());
        if !entry.is_empty() && !is_reply && is_blank(&entry, session.language()) {
            pieces.push(LessonPiece::Remark(entry.trim_start_matches(['%', '/', ';', ' ']).into()));
            continue;
        }
        if reading_command(&entry).is_some() {
            let rest = lines + &String::from_iter(exchanges.map(|(_, lines)| lines));
            workbench.console().write(&picked_out(&rest));
            let saved = LessonPiece::Entry(StyledText::of(&console.take_output()));
            pieces.extend([LessonPiece::Remark(FILE_IS_MISSING.into()), saved]);
            draft = None;
            break;
        }
        let kind = kind_of_entry(&entry);
        let program = match kind {
            EntryKind::Program if !is_reply => entry.trim_end(),
            EntryKind::ToolOnProgram(start) if !is_reply => entry[start..].trim(),
            _ => "",
        };
        if !program.is_empty() {
            draft = earlier.draft_of(program, session);
        }
        let lacks_bindings = !program.is_empty() && draft.is_none();
        let echo = echo(&workbench, &entry);
        let status = workbench.enter(&entry);
        if console.is_stopped() {
            return Err(Diagnostic::usage_error("the transcript was stopped").into());
        }
        let fixed = workbench.take_made_entry();
        if status == Status::Done && !is_reply {
            earlier.note(fixed.as_ref().unwrap_or(&entry), &workbench.context.session);
        }
        let changes_the_session =
            matches!(kind, EntryKind::Definition(..) | EntryKind::Lang(_) | EntryKind::Set(_));
        let is_practising = workbench.is_in_a_mode() && !workbench.is_stepping();
        if changes_the_session || is_practising || fixed.is_some() {
            draft = None;
        }
        let output = console.take_output();
        pieces.push(LessonPiece::Entry(StyledText::of(&echo.append(&output))));
        if lacks_bindings {
            pieces.push(LessonPiece::Remark(BINDINGS_ARE_MISSING.into()));
        }
        if !output.is_empty() && (draft.is_some() || !program.is_empty()) {
            parts.push(LessonPart { pieces: std::mem::take(&mut pieces), draft: draft.clone() });
        }
    }
    // Last remarks and a `quit` are no part of their own.
    match parts.last_mut() {
        Some(last) if draft.is_some() => last.pieces.append(&mut pieces),
        _ => parts.extend((!pieces.is_empty()).then_some(LessonPart { pieces, draft: None })),
    }
    Ok(parts)
}
