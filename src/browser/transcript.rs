//! The transcript of a session in a page. It needs no other file, and says in comments what it leaves out.

use serde::Serialize;

use super::console::BrowserConsole;
use crate::commands::{
    EntryContext, LoadedEntry, Workbench, command_name, reading_command, recorded_exchanges,
};
use crate::console::transcript::{exchange, opening, prompt};
use crate::console::{MemoryFiles, Outcome, usage_error};
use crate::eval::Settings;
use crate::session::is_blank;
use crate::syntax::{Dialect, Source, split_lines};

/// Why an entry is not in a transcript.
#[derive(Clone, Copy)]
pub enum Omission {
    NotRepeatable,
    NotRunAgain,
    NeedsFiles,
    KeptNothing,
    LoadedInAMode,
}

impl Omission {
    fn reason(self) -> &'static str {
        match self {
            Self::NotRepeatable => "a replay could not repeat it",
            Self::NotRunAgain => "it was stopped, or was not run again",
            Self::NeedsFiles => "it needs other files",
            Self::KeptNothing => "it failed, and kept nothing",
            Self::LoadedInAMode => "it was loaded in the stepper or in a round",
        }
    }
}

pub struct StandaloneTranscript {
    text: String,
    /// The dialect that a replay of the text ends in. After a file in another dialect, it is not the session's.
    dialect: Dialect,
    /// The last byte at which no mode is open, and the dialect there. A mode would take a comment for a reply.
    comment_place: (usize, Dialect),
    /// Whether the text differs from what was entered, so that only a replay can give its output.
    is_edited: bool,
}

impl Default for StandaloneTranscript {
    fn default() -> Self {
        let dialect = Dialect::default();
        let text = opening(dialect, &Settings::default());
        Self { comment_place: (text.len(), dialect), text, dialect, is_edited: false }
    }
}

/// What starts a comment that runs to the end of its line.
pub fn comment_sign(dialect: Dialect) -> &'static str {
    if is_blank("% a remark", dialect.into()) { "%" } else { "//" }
}

/// An entry without its output. A replay adds that, and puts any settings into the prompt.
fn bare_exchange(dialect: Dialect, entry: &str) -> String {
    exchange(&prompt(dialect, &Settings::default()), &Vec::from_iter(split_lines(entry)).join("\n"), "")
}

impl StandaloneTranscript {
    /// Adds an entry with its output, which has left the session in `dialect_after`.
    pub fn add(&mut self, entry: &str, exchange: &str, context: EntryContext, dialect_after: Dialect) {
        // A tool that is given no program works on the last one, in that one's dialect.
        let stays = context.is_in_a_mode || context.is_about_the_last_program;
        if !stays {
            self.switch_to(context.dialect);
        }
        self.move_comment_place(context);
        self.text += exchange;
        if !stays || dialect_after != context.dialect || command_name(entry) == Some("lang") {
            self.dialect = dialect_after;
        }
    }

    /// Adds an entry that the user did not type.
    pub fn add_made(&mut self, entry: &str, context: EntryContext, dialect_after: Dialect) {
        self.is_edited = true;
        self.add(entry, &bare_exchange(context.dialect, entry), context, dialect_after);
    }

    /// Puts what a `:load` ran in its place.
    pub fn add_loaded(&mut self, load: &str, context: EntryContext, mut loaded: Vec<LoadedEntry>) {
        loaded.retain(|entry| command_name(&entry.text) != Some("load"));
        if loaded.is_empty() {
            return self.leave_out(load, context, Omission::KeptNothing);
        }
        self.comment(context, &format!("In the place of `{load}`, what it ran:"));
        for LoadedEntry { text, context, dialect_after } in loaded {
            if reading_command(&text).is_some() {
                self.leave_out(&text, context, Omission::NeedsFiles);
            } else if context.is_in_a_mode && command_name(&text).is_none() {
                self.leave_out(&text, context, Omission::LoadedInAMode);
            } else {
                self.add_made(&text, context, dialect_after);
            }
        }
    }

    pub fn leave_out(&mut self, entry: &str, context: EntryContext, omission: Omission) {
        let lines = String::from_iter(split_lines(entry.trim_end()).map(|line| format!("\n  {line}")));
        self.comment(context, &format!("Left out, since {}:{lines}", omission.reason()));
    }

    /// The whole text, for a session that is now in some context.
    pub fn text(&self, now: EntryContext, console: &BrowserConsole) -> Outcome<String> {
        if !self.is_edited {
            return Ok(self.text.clone());
        }
        let is_elsewhere = self.dialect != now.dialect && !now.is_in_a_mode;
        let way_back = is_elsewhere.then(|| bare_exchange(self.dialect, &format!(":lang {}", now.dialect)));
        with_output(self.text.clone() + &way_back.unwrap_or_default(), console)
    }

    fn switch_to(&mut self, dialect: Dialect) {
        if self.dialect != dialect {
            self.text += &bare_exchange(self.dialect, &format!(":lang {dialect}"));
            self.dialect = dialect;
        }
    }

    fn move_comment_place(&mut self, context: EntryContext) {
        if !context.is_in_a_mode {
            self.comment_place = (self.text.len(), self.dialect);
        }
    }

    fn comment(&mut self, context: EntryContext, remark: &str) {
        self.move_comment_place(context);
        let (at, dialect) = self.comment_place;
        let sign = comment_sign(dialect);
        let lines = split_lines(remark).map(|line| bare_exchange(dialect, &format!("{sign} {line}")));
        let comment = String::from_iter(lines);
        self.text.insert_str(at, &comment);
        self.comment_place.0 += comment.len();
        self.is_edited = true;
    }
}

/// Replays a transcript with no files at hand, and gives it with the output of that replay.
fn with_output(text: String, console: &BrowserConsole) -> Outcome<String> {
    match Workbench::replay(
        &Source::new("the transcript", text),
        &mut console.clone(),
        &MemoryFiles::default(),
    ) {
        Ok((_, replayed)) => Ok(replayed),
        Err(_) if console.is_stopped() => usage_error("the transcript was stopped, so nothing is saved"),
        Err(abort) => Err(abort),
    }
}

/// The transcript of some entries in a new session.
pub fn of_entries(entries: &[String], console: &BrowserConsole) -> Outcome<String> {
    let exchanges = entries.iter().map(|entry| bare_exchange(Dialect::default(), entry));
    with_output(StandaloneTranscript::default().text + &String::from_iter(exchanges), console)
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RecordedEntry {
    entry: String,
    reads_files: bool,
    /// Whether the transcript has the report of an error under it.
    had_failed: bool,
}

pub fn entries(transcript: &str) -> Outcome<Vec<RecordedEntry>> {
    let is_report = |line: &str| line.split_once(':').is_some_and(|(lead, _)| lead.ends_with("error"));
    let recorded = |(entry, lines): (String, String)| RecordedEntry {
        reads_files: reading_command(&entry).is_some(),
        had_failed: split_lines(&lines).skip(split_lines(&entry).count()).any(is_report),
        entry,
    };
    Ok(recorded_exchanges(&Source::new("the transcript", transcript))?.into_iter().map(recorded).collect())
}
