//! The terminal's prompt, in a page.

use serde::Serialize;

use super::console::BrowserConsole;
use super::editor::{Completions, Highlight, highlights};
use super::files::{Download, Upload};
use super::markup::StyledText;
use super::transcript::{Omission, StandaloneTranscript};
use crate::commands::{EntryContext, Workbench, command_name, reading_command};
use crate::console::transcript::continuation_prompt;
use crate::console::{Context, Entries, MemoryFiles, Outcome, Status, prelude_entry};
use crate::eval::Settings;
use crate::markup::Interface;
use crate::markup::{Style, Text};
use crate::session::Session;
use crate::syntax::{Language, split_lines};

/// The most of an entry that is shown again above its output.
const MAX_ECHOED_BYTES: usize = 20_000;

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(untagged)]
pub enum NextEntry {
    Complete(CompleteEntry),
    Unfinished(UnfinishedEntry),
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct CompleteEntry {
    entry: String,
    echo: StyledText,
    /// The page must then ask the user for files.
    reads_files: bool,
    /// Whether it goes to a mode, such as the stepper or a round of practice.
    is_reply: bool,
    /// The lines of the text that was split, up to the end of this entry.
    lines_taken: usize,
}

/// The lines that are left over after the last complete entry. There may be none.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct UnfinishedEntry {
    unfinished: String,
    echo: StyledText,
    prompt: String,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct EntryOutput {
    echo: StyledText,
    output: StyledText,
    /// The prompt for the next entry.
    prompt: String,
    /// An entry that rho has made for the user, which belongs in the history.
    made: Option<String>,
    downloads: Vec<Download>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct EntryResult {
    #[serde(flatten)]
    output: EntryOutput,
    is_interrupted: bool,
    has_failed: bool,
    /// Whether it has changed a binding, the store, a setting or the dialect.
    keeps_something: bool,
    /// Whether it only shows something of a run that was stopped, and so cannot be made again.
    shows_a_stopped_run: bool,
    /// The session can then be restored without running this entry again.
    changes_nothing: bool,
    /// The entry that gives a new session the prelude which this one now has.
    prelude_entry: Option<String>,
}

pub struct Prompt {
    workbench: Workbench<'static>,
    entries: Entries,
    console: BrowserConsole,
    files: &'static MemoryFiles,
    transcript: StandaloneTranscript,
    /// Whether `:fix` would mend an entry that the transcript does not have.
    is_fix_left_out: bool,
}

/// An entry as the terminal leaves it on the screen.
pub fn echo(workbench: &Workbench, entry: &str) -> Text {
    let (prompt, start) = (workbench.prompt(), &entry[..entry.floor_char_boundary(MAX_ECHOED_BYTES)]);
    let coloured = workbench.vocabulary().colour(start.trim_end(), None);
    let lines = Text::join(coloured.lines(), &format!("\n{}", continuation_prompt(&prompt)));
    let more = if start.len() < entry.len() { "…" } else { "" };
    Text::styled(Style::Heading, &prompt).append(&lines).append_styled(Style::Dim, more).append_plain("\n")
}

/// Adds the names of the chosen files to an entry that reads files, unless it names one already.
pub fn add_file_names(entry: &str, names: &[String]) -> String {
    match reading_command(entry) {
        Some((command, takes_several)) if !names.iter().any(|name| entry.contains(name)) => {
            let named = names.iter().take(if takes_several { usize::MAX } else { 1 });
            let quote = if takes_several && names.len() > 1 { "\"" } else { "" };
            named.fold(format!(":{command}"), |entry, name| format!("{entry} {quote}{name}{quote}"))
        }
        _ => entry.into(),
    }
}

fn is_save(entry: &str) -> bool {
    command_name(entry) == Some("save")
}

impl Prompt {
    /// It lasts as long as its worker, and so do the console and the files that it borrows.
    pub fn new(console: &BrowserConsole) -> Self {
        let lent_console = Box::leak(Box::new(console.clone()));
        let files: &MemoryFiles = Box::leak(Box::default());
        let mut workbench =
            Workbench::new(Session::new(Language::default(), Settings::default()), lent_console, files);
        workbench.context.screen.start_transcript(String::new());
        Self {
            entries: workbench.entries(),
            workbench: workbench.noting_loads(),
            console: console.clone(),
            files,
            transcript: StandaloneTranscript::default(),
            is_fix_left_out: false,
        }
    }

    /// Takes all that was in the box when Enter was pressed. An empty last line ends an unfinished entry.
    pub fn split_entries(&mut self, text: &str) -> NextEntry {
        self.entries = self.workbench.entries();
        self.entries.add_block(text);
        if text.rsplit_once('\n').is_some_and(|(_, last)| last.trim().is_empty()) {
            self.entries.close();
        }
        self.next_entry()
    }

    /// The next of those entries, or else the lines that are left over.
    pub fn next_entry(&mut self) -> NextEntry {
        let Some(entry) = self.workbench.next_entry(&mut self.entries) else {
            let (rest, prompt) = (self.entries.rest(), self.workbench.prompt());
            let prompt = if rest.is_empty() { prompt } else { continuation_prompt(&prompt) };
            let echo = StyledText::of(&echo(&self.workbench, &rest));
            return NextEntry::Unfinished(UnfinishedEntry { unfinished: rest, echo, prompt });
        };
        NextEntry::Complete(CompleteEntry {
            echo: StyledText::of(&echo(&self.workbench, &entry)),
            reads_files: reading_command(&entry).is_some(),
            is_reply: self.workbench.is_in_a_mode(),
            lines_taken: self.entries.lines_taken(),
            entry,
        })
    }

    pub fn enter(&mut self, entry: &str, seed: u64, columns: usize, files: Vec<Upload>) -> EntryResult {
        self.console.set_seed(seed);
        self.console.set_columns(columns);
        self.console.set_interface(Interface::Prompt);
        self.files.set_readable(files.iter().map(|file| (file.name.clone(), file.to_bytes())).collect());
        let echo = echo(&self.workbench, entry);
        let before = self.workbench.context.session.snapshot();
        let context = self.workbench.context_of(entry);
        let status = if is_save(entry) { self.save(entry) } else { self.workbench.enter(entry) };
        let made = self.workbench.take_made_entry();
        let shows_a_stopped_run = self.has_shown_a_stopped_run(entry, context);
        self.record(entry, context, made.as_deref());
        if self.workbench.take_quit() {
            self.workbench.console().warn(&Text::styled(Style::Dim, "To leave rho, close this page.\n"));
        }
        let affects_next_entry =
            context.is_in_a_mode || self.workbench.is_in_a_mode() || self.workbench.has_a_fix();
        let keeps_something = !self.workbench.context.session.is_unchanged_since(&before);
        EntryResult {
            output: EntryOutput { made, ..self.take_output(&echo) },
            has_failed: status != Status::Done,
            is_interrupted: self.console.is_stopped(),
            keeps_something,
            shows_a_stopped_run,
            changes_nothing: !affects_next_entry && !keeps_something,
            prelude_entry: self.workbench.context.session.settings().prelude.as_deref().map(prelude_entry),
        }
    }

    /// It is asked just after the entry has run. Such an entry has been left out of the screen's transcript.
    fn has_shown_a_stopped_run(&self, entry: &str, context: EntryContext) -> bool {
        let Context { screen, session, .. } = &self.workbench.context;
        (context.is_about_the_last_program || matches!(command_name(entry), Some("env" | "store")))
            && screen.transcript().is_empty()
            && session.last_run().is_some_and(|run| !run.trace.is_repeatable())
    }

    pub fn transcript(&self) -> Outcome<String> {
        self.transcript.text(self.workbench.context_of(""), &self.console)
    }

    /// `:save` writes the screen's transcript, which at other times has only the current entry.
    fn save(&mut self, entry: &str) -> Status {
        let status = match self.transcript() {
            Ok(text) => {
                self.workbench.context.screen.start_transcript(text);
                self.workbench.enter(entry)
            }
            Err(abort) => self.workbench.context.screen.report_outcome(Err(abort)),
        };
        self.workbench.context.screen.start_transcript(String::new());
        status
    }

    /// Puts the entry that has just run into the transcript. `made` is what it entered on the user's behalf.
    fn record(&mut self, entry: &str, context: EntryContext, made: Option<&str>) {
        let Self { workbench, transcript, .. } = self;
        let (exchange, loaded) = (workbench.context.screen.take_transcript(), workbench.take_loaded());
        let (entry, dialect) = (entry.trim_end(), workbench.context.session.dialect());
        let is_left_out = exchange.is_empty() || reading_command(entry).is_some() && loaded.is_empty();
        match (command_name(entry), made) {
            (Some("save" | "quit"), _) => return,
            _ if exchange.is_empty() && entry.is_empty() => return,
            // A file of entries with too much output for a transcript has still kept its bindings.
            (Some("load"), _) if exchange.is_empty() && loaded.len() > 1 => {
                transcript.add_loaded(entry, context, loaded)
            }
            _ if exchange.is_empty() => transcript.leave_out(entry, context, Omission::NotRepeatable),
            (Some("load"), _) => transcript.add_loaded(entry, context, loaded),
            _ if is_left_out => transcript.leave_out(entry, context, Omission::NeedsFiles),
            (_, Some(made)) if self.is_fix_left_out => {
                transcript.add_made(made, EntryContext { dialect, ..context }, dialect)
            }
            _ => transcript.add(entry, &exchange, context, dialect),
        }
        self.is_fix_left_out = workbench.has_a_fix() && (is_left_out || self.is_fix_left_out);
    }

    pub fn skip_entry(&mut self, entry: &str) {
        if !is_save(entry) {
            self.transcript.leave_out(entry, self.workbench.context_of(entry), Omission::NotRunAgain);
            self.workbench.pass_over_an_entry();
        }
    }

    pub fn leave_mode(&mut self, columns: usize) -> EntryOutput {
        self.console.set_columns(columns);
        self.console.set_interface(Interface::Prompt);
        let echo = self.workbench.is_in_a_mode().then(|| echo(&self.workbench, ""));
        if echo.is_some() {
            let context = self.workbench.context_of("");
            self.workbench.leave_mode();
            self.record("quit", context, None);
        }
        self.take_output(&echo.unwrap_or_default())
    }

    /// Ends an entry: takes what it printed and wrote, and drops the files that it could read.
    fn take_output(&mut self, echo: &Text) -> EntryOutput {
        self.files.set_readable(vec![]);
        EntryOutput {
            echo: StyledText::of(echo),
            output: StyledText::of(&self.console.take_output()),
            prompt: self.workbench.prompt(),
            made: None,
            downloads: self
                .files
                .take_written()
                .into_iter()
                .map(|(name, text)| Download { name, text })
                .collect(),
        }
    }

    pub fn highlights(&self, text: &str) -> Vec<Highlight> {
        highlights(text, |start| self.workbench.vocabulary().colour(start, None))
    }

    /// `text` is what stands before the cursor. Of a paste, only the last line may be a command.
    pub fn completions(&self, text: &str) -> Completions {
        let line = split_lines(text).last().filter(|line| line.starts_with(':')).unwrap_or(text);
        Completions::of(line, self.workbench.vocabulary().complete(line))
    }
}
