//! Where output goes: to a console, and with the standard render options into the session's transcript.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

use super::outcome::{Abort, Outcome, Status};
use super::pager::{Pager, PagerItem};
use super::traits::Console;
use super::transcript;
use crate::eval::Host;
use crate::eval::heap::MemoryCharge;
use crate::eval::threads::Deadlock;
use crate::markup::{RenderOptions, Style, Text, TextBuffer};
use crate::report::{Diagnostic, note_on_blocked_threads};

/// An entry with more output than this is left out of the transcript.
const MOST_RECORDED: usize = 8 << 20;

pub struct Screen<'c> {
    pub console: &'c mut dyn Console,
    pager: Pager,
    transcript: Option<String>,
    /// The output of the current entry, for the transcript.
    output: String,
    is_left_out: bool,
    /// What the transcript is to have after the current entry, as if it had been typed.
    addition: String,
}

impl<'c> Screen<'c> {
    pub fn new(console: &'c mut dyn Console) -> Self {
        Self {
            console,
            pager: Pager::default(),
            transcript: None,
            output: String::new(),
            is_left_out: false,
            addition: String::new(),
        }
    }

    pub fn start_transcript(&mut self, opening: String) {
        self.transcript = Some(opening);
    }

    pub fn transcript(&self) -> &str {
        self.transcript.as_deref().unwrap_or_default()
    }

    pub fn take_transcript(&mut self) -> String {
        self.transcript.replace(String::new()).unwrap_or_default()
    }

    /// Keeps the current entry out of the transcript, since a replay could not repeat it.
    pub fn leave_out_entry(&mut self) {
        self.is_left_out = true;
    }

    /// Adds to the record of the current entry what a replay needs to repeat it.
    pub fn amend_entry(&mut self, addition: String) {
        self.addition = addition;
    }

    /// Adds the current entry to the transcript, and tells whether it belongs there.
    pub fn end_entry(&mut self, prompt: &str, entry: &str) -> bool {
        let (output, addition) = (std::mem::take(&mut self.output), std::mem::take(&mut self.addition));
        let belongs = !std::mem::take(&mut self.is_left_out) && output.len() <= MOST_RECORDED;
        if let Some(transcript) = self.transcript.as_mut().filter(|_| belongs) {
            *transcript += &transcript::exchange(prompt, &format!("{entry}{addition}"), &output);
        }
        belongs
    }

    fn record(&mut self, output: impl FnOnce() -> String) {
        if self.transcript.is_some() && self.output.len() <= MOST_RECORDED {
            self.output += &output();
        }
    }

    /// From now on, output that would push the top of an entry off the screen is held back.
    pub fn start_paging(&mut self, prompt: &str, entry: &str) {
        let rows =
            |line: &str| (prompt.len() + line.chars().count()).div_ceil(self.console.render_options().width);
        self.pager = Pager::after(entry.split('\n').map(rows).sum(), self.console);
    }

    /// Shows what is held back, and the rest of this entry's output as it comes.
    pub fn stop_paging(&mut self) {
        self.pager.stop(self.console);
    }

    pub fn take_held(&mut self) -> VecDeque<PagerItem> {
        std::mem::take(&mut self.pager).into_held()
    }

    /// Shows something that belongs in no transcript.
    pub fn put(&mut self, piece: PagerItem) {
        match piece {
            PagerItem::Output(text) => self.pager.write(&text, self.console),
            other => self.pager.put(other, self.console),
        }
    }

    /// Text that is the same at any width.
    pub fn write(&mut self, text: &Text) {
        self.pager.write(text, self.console);
        self.record(|| text.as_str().into());
    }

    /// Text that depends on the render options, but is not laid out in a `TextBuffer`.
    pub fn write_for(&mut self, text: impl Fn(RenderOptions) -> Text) {
        self.put(PagerItem::Output(text(self.console.render_options())));
        self.record(|| text(RenderOptions::STANDARD).as_str().into());
    }

    /// A value, on a line of its own however long.
    pub fn value(&mut self, value: &str) {
        let text = Text::styled(Style::Good, value).append_plain("\n");
        // Only the ellipsis of a value that was cut is rho's own drawing.
        self.write_for(|options| {
            if value.ends_with('…') { options.transliterate(text.clone()) } else { text.clone() }
        });
    }

    pub fn show(&mut self, fill: impl Fn(&mut TextBuffer)) {
        self.show_within(None, None, fill);
    }

    /// Shows a view on what is left of one screen, after some lines that are `taken` under some render options.
    pub fn show_on_one_screen(
        &mut self,
        taken: impl Fn(RenderOptions) -> usize,
        fill: impl Fn(&mut TextBuffer),
    ) {
        /// A pipe and a transcript have no height, and get this one.
        const STANDARD: usize = 40;
        const LEAST: usize = 5;
        let height = self.console.height().map_or(STANDARD, |height| {
            height.saturating_sub(taken(self.console.render_options())).max(LEAST)
        });
        self.show_within(Some(height), Some(STANDARD), fill);
    }

    fn show_within(
        &mut self,
        height: Option<usize>,
        recorded_height: Option<usize>,
        fill: impl Fn(&mut TextBuffer),
    ) {
        let options = self.console.render_options();
        let is_as_recorded = options == RenderOptions::STANDARD && height == recorded_height;
        TextBuffer::stream(options, height, &fill, &mut |text| {
            self.pager.write(text, self.console);
            self.record(|| if is_as_recorded { text.as_str().into() } else { String::new() });
            !self.console.is_closed()
        });
        if !is_as_recorded && self.transcript.is_some() {
            TextBuffer::stream(RenderOptions::STANDARD, recorded_height, &fill, &mut |text| {
                self.record(|| text.as_str().into());
                self.output.len() <= MOST_RECORDED
            });
        }
    }

    pub fn say(&mut self, sentence: impl AsRef<str>) {
        self.show(|out| out.paragraph(&sentence));
    }

    /// Says something about a file, whose path stays whole.
    pub fn say_of(&mut self, path: &Path, sentence: impl AsRef<str>) {
        self.show(|out| {
            out.hanging(Text::new(), Text::prose_with_path(&path.display().to_string(), sentence.as_ref()))
        });
    }

    /// Shows something that is neither a result nor an error.
    pub fn warn(&mut self, fill: impl Fn(&mut TextBuffer)) {
        self.aside(&fill);
        self.record(|| filled(RenderOptions::STANDARD, fill).as_str().into());
    }

    pub fn warn_of(&mut self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            self.warn(|out| out.hanging(Text::styled(Style::Number, "warning: "), Text::prose(&warning)));
        }
    }

    /// Works on each item, on every core, and shows how far it has come.
    pub fn in_parallel<I: Sync, R: Send + Sync>(
        &mut self,
        items: &[I],
        work: impl Fn(&I, &mut dyn Host) -> R + Sync,
    ) -> Outcome<Vec<R>> {
        let results = Vec::from_iter(items.iter().map(|_| OnceLock::new()));
        let job = |index: usize, host: &mut dyn Host| {
            results[index].get_or_init(|| work(&items[index], host));
        };
        if self.console.in_parallel(items.len(), &job).is_break() {
            return Err(Abort::silent(Status::Interrupted));
        }
        Ok(results.into_iter().filter_map(OnceLock::into_inner).collect())
    }

    /// Shows a word of guidance, which belongs in no transcript.
    pub fn aside(&mut self, fill: impl Fn(&mut TextBuffer)) {
        let text = filled(self.console.render_options(), fill);
        if !text.is_empty() {
            self.put(PagerItem::Warning(text));
        }
    }

    pub fn report(&mut self, report: &Diagnostic) {
        self.put(PagerItem::Report(report.clone().into()));
        self.record(|| report.draw(RenderOptions::STANDARD, false));
    }

    /// Shows the report of a failure, if it has one.
    pub fn report_outcome(&mut self, outcome: Outcome) -> Status {
        let Err(Abort { status, report }) = outcome else { return Status::Done };
        if let Some(report) = report {
            self.report(&report);
        }
        status
    }

    /// Lends out a host for a run, and gives back the lines that it held.
    pub fn with_host<T>(
        &mut self,
        printing: PrintMode,
        run: impl FnOnce(&mut dyn Host) -> T,
    ) -> (T, Vec<String>) {
        // What a program prints must not wait, and its trace is made to fit the screen.
        if printing == PrintMode::Shown {
            self.stop_paging();
        }
        self.console.set_running(true);
        let mut host = ScreenHost { screen: self, printing, held: vec![], memory: MemoryCharge::default() };
        let result = run(&mut host);
        let held = host.held;
        self.console.set_running(false);
        (result, held)
    }
}

fn filled(options: RenderOptions, fill: impl Fn(&mut TextBuffer)) -> Text {
    let mut out = TextBuffer::new(options);
    fill(&mut out);
    out.into_text()
}

/// What becomes of the lines that a program prints.
#[derive(Clone, Copy, PartialEq)]
pub enum PrintMode {
    Shown,
    /// They count against the memory limit meanwhile.
    Held,
    Dropped,
}

struct ScreenHost<'s, 'c> {
    screen: &'s mut Screen<'c>,
    printing: PrintMode,
    held: Vec<String>,
    memory: MemoryCharge,
}

impl Host for ScreenHost<'_, '_> {
    fn print(&mut self, line: &dyn Fn() -> String) {
        match self.printing {
            PrintMode::Shown => self.screen.write(&Text::plain(line()).append_plain("\n")),
            PrintMode::Held => {
                let line = line();
                // The line will be copied twice more on its way into JSON.
                self.memory.add(3 * (line.len() + 64));
                self.held.push(line);
            }
            PrintMode::Dropped => {}
        }
    }

    fn threads_are_left_waiting(&mut self, deadlock: &Deadlock) {
        if self.printing == PrintMode::Shown {
            self.screen.warn(|out| out.paragraph(note_on_blocked_threads(deadlock)));
        }
    }

    fn now(&self) -> Duration {
        self.screen.console.now()
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        self.screen.console.poll(calls)
    }
}
