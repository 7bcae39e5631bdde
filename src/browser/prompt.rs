//! The terminal's prompt, in a page.

use serde_json::{Value as Json, json};

use super::console::Tab;
use super::editor::colours;
use super::files::{Download, Upload};
use super::shown;
use crate::commands::{Workbench, reading_command};
use crate::console::transcript::continuation_prompt;
use crate::console::{Entries, MemoryFiles};
use crate::eval::Settings;
use crate::markup::{Style, Text};
use crate::session::Session;
use crate::syntax::{Language, split_lines};

/// The most of an entry that is shown again above its output, in bytes.
const MOST_ECHOED: usize = 20_000;

pub struct Prompt {
    bench: Workbench<'static>,
    entries: Entries,
    tab: Tab,
    files: &'static MemoryFiles,
}

/// An entry as the terminal leaves it on the screen.
pub fn echo(bench: &Workbench, entry: &str) -> Text {
    let (prompt, start) = (bench.prompt(), &entry[..entry.floor_char_boundary(MOST_ECHOED)]);
    let coloured = bench.vocabulary().colour(start.trim_end(), None);
    let lines = Text::join(coloured.lines(), &format!("\n{}", continuation_prompt(&prompt)));
    let more = if start.len() < entry.len() { "…" } else { "" };
    Text::styled(Style::Heading, &prompt).append(&lines).append_styled(Style::Dim, more).append_plain("\n")
}

impl Prompt {
    /// It lasts as long as its worker, and so do the console and the files that it borrows.
    pub fn new(tab: &Tab) -> Self {
        let console = Box::leak(Box::new(tab.clone()));
        let files: &MemoryFiles = Box::leak(Box::default());
        let bench = Workbench::new(Session::new(Language::default(), Settings::default()), console, files);
        Self { entries: bench.entries(), bench: bench.recording(), tab: tab.clone(), files }
    }

    /// Takes all that was in the box when Enter was pressed. An empty last line ends an unfinished entry.
    pub fn take_lines(&mut self, text: &str) -> Json {
        self.entries = self.bench.entries();
        self.entries.add_block(text);
        if text.rsplit_once('\n').is_some_and(|(_, last)| last.trim().is_empty()) {
            self.entries.close();
        }
        self.next_entry()
    }

    /// The next of those entries, or else the lines that are left over.
    pub fn next_entry(&mut self) -> Json {
        let Some(entry) = self.bench.next_entry(&mut self.entries) else {
            let (rest, prompt) = (self.entries.rest(), self.bench.prompt());
            let prompt = if rest.is_empty() { prompt } else { continuation_prompt(&prompt) };
            return json!({"unfinished": rest, "echo": shown::text(&echo(&self.bench, &rest)), "prompt": prompt});
        };
        let is_reply = self.bench.is_in_a_mode();
        json!({"entry": entry, "echo": shown::text(&echo(&self.bench, &entry)), "readsFiles": reading_command(&entry).is_some(), "isReply": is_reply})
    }

    /// An entry that reads files, about those that the user has chosen. It stays as it is if it names one.
    pub fn naming(entry: &str, names: &[String]) -> String {
        match reading_command(entry) {
            Some((command, takes_several)) if !names.iter().any(|name| entry.contains(name)) => {
                let named = names.iter().take(if takes_several { usize::MAX } else { 1 });
                let quote = if takes_several && names.len() > 1 { "\"" } else { "" };
                named.fold(format!(":{command}"), |entry, name| format!("{entry} {quote}{name}{quote}"))
            }
            _ => entry.into(),
        }
    }

    pub fn enter(&mut self, entry: &str, seed: u64, columns: usize, files: Vec<Upload>) -> Json {
        self.tab.set_seed(seed);
        self.tab.set_columns(columns);
        self.files
            .set_readable(files.iter().map(|file| (file.name.clone(), file.reader().into_inner())).collect());
        let (echo, before, was_in_a_mode) =
            (echo(&self.bench, entry), self.bench.context.session.snapshot(), self.bench.is_in_a_mode());
        self.bench.enter(entry);
        if self.bench.take_quit() {
            self.bench.console().warn(&Text::styled(Style::Dim, "To leave rho, close this page.\n"));
        }
        let leads_on = was_in_a_mode || self.bench.is_in_a_mode() || self.bench.has_a_fix();
        let mut reply = self.ending(&echo);
        reply["isInterrupted"] = self.tab.is_stopped().into();
        reply["changesNothing"] = (!leads_on && self.bench.context.session.is_still(&before)).into();
        reply
    }

    pub fn pass_over(&mut self) -> Json {
        self.bench.pass_over_an_entry();
        Json::Null
    }

    /// What Ctrl-D does in the stepper or in a round of practice.
    pub fn leave_mode(&mut self, columns: usize) -> Json {
        self.tab.set_columns(columns);
        let echo = self.bench.is_in_a_mode().then(|| echo(&self.bench, ""));
        if echo.is_some() {
            self.bench.leave_mode();
        }
        self.ending(&echo.unwrap_or_default())
    }

    fn ending(&mut self, echo: &Text) -> Json {
        self.files.set_readable(vec![]);
        let downloads =
            Vec::from_iter(self.files.take_written().into_iter().map(|(name, text)| Download { name, text }));
        json!({
            "echo": shown::text(echo),
            "output": shown::text(&self.tab.take_output()),
            "prompt": self.bench.prompt(),
            "made": self.bench.take_made_entry(),
            "downloads": downloads,
        })
    }

    pub fn colours(&self, text: &str) -> Json {
        colours(text, |start| self.bench.vocabulary().colour(start, None))
    }

    /// `text` is what stands before the cursor. Of a paste, only the last line may be a command.
    pub fn completions(&self, text: &str) -> Json {
        let line = split_lines(text).last().filter(|line| line.starts_with(':')).unwrap_or(text);
        shown::completions(line, self.bench.vocabulary().complete(line))
    }
}
