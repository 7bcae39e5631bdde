//! Transcripts: a version line, and then the prompts, entries and output as the screen showed them
//! at 80 columns.

use std::ops::ControlFlow;
use std::path::Path;
use std::rc::Rc;

use super::{Console, Outcome, Status, Stop, Workbench, files, stepper};
use crate::eval::{SETTINGS, Settings};
use crate::markup::{Look, Style, Text};
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Source, split_lines};

const VERSION_LINE: &str = "rho transcript 1";
const CONTINUATION: &str = "...>";
const MAX_TRANSCRIPT_BYTES: usize = 256 << 20;

/// The prompt for the further lines of an entry.
pub fn continuation_prompt(prompt: &str) -> String {
    format!("{CONTINUATION:>0$} ", prompt.chars().count() - 1)
}

/// One entry and its output, as a transcript has them.
pub(super) fn exchange(prompt: &str, entry: &str, output: &str) -> String {
    let continuation = continuation_prompt(prompt);
    let lead = |index| if index == 0 { prompt } else { &continuation };
    let lines = entry
        .split('\n')
        .enumerate()
        .map(|(index, line)| format!("{}{line}", lead(index)).trim_end().to_owned() + "\n");
    lines.collect::<String>() + output
}

/// The version line, and the entries that lead from the defaults to a dialect and some settings.
pub(super) fn opening(dialect: Dialect, settings: &Settings) -> String {
    let lang = (dialect != Dialect::default()).then(|| format!(":lang {dialect}"));
    let changed = SETTINGS.iter().filter(|setting| setting.is_changed(settings));
    let mut console = Backstage(None);
    let mut bench = Workbench::new(&mut console, Dialect::default(), Settings::default());
    bench.screen.start_transcript(format!("{VERSION_LINE}\n"));
    for entry in lang
        .into_iter()
        .chain(changed.map(|setting| format!(":set {} {}", setting.name, setting.get(settings))))
    {
        bench.enter(&entry);
    }
    bench.screen.take_transcript()
}

/// A console that shows nothing, and lets another one interrupt.
struct Backstage<'c>(Option<&'c mut dyn Console>);

impl Console for Backstage<'_> {
    fn look(&self) -> Look {
        Look::STANDARD
    }

    fn write(&mut self, _: &Text) {}

    fn report(&mut self, _: &Diagnostic) {}

    fn set_running(&mut self, running: bool) {
        self.0.iter_mut().for_each(|front| front.set_running(running));
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        self.0.as_mut().map_or(ControlFlow::Continue(()), |front| front.poll(calls))
    }
}

/// The entry on a line that starts with a prompt.
fn after_prompt(line: &str) -> Option<&str> {
    let (prompt, entry) = line.split_once('>')?;
    let name = prompt
        .split_once('[')
        .filter(|(_, settings)| settings.ends_with(']'))
        .map_or(prompt, |(name, _)| name);
    let is_prompt = name == stepper::PROMPT || Dialect::ALL.iter().any(|dialect| dialect.name() == name);
    after_space(entry).filter(|_| is_prompt)
}

fn after_space(text: &str) -> Option<&str> {
    if text.is_empty() { Some(text) } else { text.strip_prefix(char::is_whitespace) }
}

/// An entry, if there is one, and all the lines from its prompt to the next.
struct Exchange {
    entry: Option<String>,
    lines: String,
}

fn read(source: &Rc<Source>) -> Outcome<Vec<Exchange>> {
    let first = &source.text[source.line(1)];
    if first.trim() != VERSION_LINE {
        let title = match first.starts_with("rho transcript ") {
            true => "this version of the transcript format is not known: a newer rho may have written it",
            false => "this is not a transcript",
        };
        let report = Diagnostic::misuse(title)
            .labelled(&source.span(source.line(1)), format!("expected `{VERSION_LINE}`"));
        return Err(Stop::failed(report));
    }
    let mut exchanges = Vec::new();
    let mut current = Exchange { entry: None, lines: String::new() };
    let mut is_in_entry = false;
    for line in split_lines(&source.text) {
        let continued =
            line.trim_start().strip_prefix(CONTINUATION).and_then(after_space).filter(|_| is_in_entry);
        if let Some(entry) = after_prompt(line) {
            exchanges.push(std::mem::replace(
                &mut current,
                Exchange { entry: Some(entry.into()), lines: String::new() },
            ));
            is_in_entry = true;
        } else if let (Some(entry), Some(more)) = (&mut current.entry, continued) {
            *entry += &format!("\n{more}");
        } else {
            is_in_entry = false;
        }
        current.lines += &format!("{}\n", line.trim_end());
    }
    exchanges.push(current);
    Ok(exchanges)
}

/// Runs a transcript's entries in a new session. Gives its text as it was, and as it is now.
pub fn replay(source: &Rc<Source>, front: &mut dyn Console) -> Outcome<(String, String)> {
    let mut console = Backstage(Some(front));
    let mut bench = Workbench::new(&mut console, Dialect::default(), Settings::default());
    bench.screen.start_transcript(String::new());
    let (mut old, mut new) = (String::new(), String::new());
    for Exchange { entry, lines } in read(source)? {
        old += &lines;
        // An entry that would write a file is passed over, and keeps the lines that it had.
        match entry.filter(|entry| bench.is_recorded(entry.trim_end())) {
            Some(entry) if bench.enter(&entry) == Status::Interrupted => {
                return Err(Stop::silent(Status::Interrupted));
            }
            Some(_) => new.extend(
                split_lines(&bench.screen.take_transcript()).flat_map(|line| [line.trim_end(), "\n"]),
            ),
            None => new += &lines,
        }
    }
    Ok((old, new))
}

/// Shows a transcript, with its prompts picked out.
pub(super) fn show(transcript: &str, bench: &mut Workbench) {
    let mut text = Text::new();
    for line in transcript.lines() {
        text.push(
            if after_prompt(line).is_some() { Style::Heading } else { Style::Plain },
            format!("{line}\n"),
        );
    }
    bench.screen.write(&bench.screen.console.look().spell(text));
}

/// `rho replay`. With `check` it shows only what differs, and fails if anything does.
pub fn replay_file(bench: &mut Workbench, path: &Path, check: bool) -> Outcome {
    let source = match path.as_os_str() == "-" {
        true => files::read_source("stdin", std::io::stdin(), MAX_TRANSCRIPT_BYTES)?,
        false => files::read_file(path, MAX_TRANSCRIPT_BYTES)?,
    };
    let (old, new) = replay(&source, bench.screen.console)?;
    if !check {
        show(&new, bench);
        return Ok(());
    }
    if old.trim_end() == new.trim_end() {
        bench.screen.say(format!("{} replays the same.", source.name));
        return Ok(());
    }
    let diff =
        similar::TextDiff::configure().timeout(std::time::Duration::from_secs(2)).diff_lines(&old, &new);
    let mut text = Text::new();
    for line in diff.unified_diff().header(&source.name, "replayed").to_string().lines() {
        let style =
            [('-', Style::Bad), ('+', Style::Value)].into_iter().find(|&(sign, _)| line.starts_with(sign));
        text.push(style.map_or(Style::Plain, |(_, style)| style), format!("{line}\n"));
    }
    bench.screen.write(&bench.screen.console.look().spell(text));
    Err(Stop::silent(Status::Failed))
}
