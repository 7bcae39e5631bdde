//! Transcripts: a version line, and then the prompts, entries and output as the screen showed them
//! at 80 columns.

use std::rc::Rc;

use super::outcome::{Abort, Outcome};
use super::prelude::prelude_entry;
use crate::eval::{SETTINGS, Settings};
use crate::markup::{Style, Text};
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Source, split_lines};

const VERSION_LINE: &str = "rho transcript 1";
const CONTINUATION: &str = "...>";
pub const MAX_TRANSCRIPT_BYTES: usize = 256 << 20;

pub const STEP_PROMPT: &str = "step> ";
pub const ANSWER_PROMPT: &str = "answer> ";

/// It names the dialect, and each setting that changes what programs mean.
pub fn prompt(dialect: Dialect, settings: &Settings) -> String {
    format!("{}> ", settings.name_for(dialect.into()))
}

/// The prompt for the further lines of an entry.
pub fn continuation_prompt(prompt: &str) -> String {
    format!("{CONTINUATION:>0$} ", prompt.chars().count() - 1)
}

/// One entry and its output, as a transcript has them.
pub fn exchange(prompt: &str, entry: &str, output: &str) -> String {
    let continuation = continuation_prompt(prompt);
    let lead = |index| if index == 0 { prompt } else { &continuation };
    let lines = entry
        .split('\n')
        .enumerate()
        .map(|(index, line)| format!("{}{line}", lead(index)).trim_end().to_owned() + "\n");
    lines.collect::<String>() + output
}

/// The version line, and the entries that lead from the defaults to a dialect and some settings.
pub fn opening(dialect: Dialect, settings: &Settings) -> String {
    let mut text = format!("{VERSION_LINE}\n");
    let (mut at, mut so_far) = (Dialect::default(), Settings::default());
    if let Some(prelude) = &settings.prelude {
        text += &exchange(&prompt(at, &so_far), &prelude_entry(prelude), "");
        (at, so_far) = (prelude.dialect, Settings::of_prelude(prelude.clone()));
        so_far.take_limits_of(&Settings::default());
    }
    if dialect != at {
        text += &exchange(&prompt(at, &so_far), &format!(":lang {dialect}"), "");
    }
    for setting in &SETTINGS {
        let is_a_new_limit = !setting.changes_meaning() && setting.is_changed(settings);
        if is_a_new_limit || setting.get(settings) != setting.get(&so_far) {
            let entry = format!(":set {} {}", setting.name, setting.get(settings));
            text += &exchange(&prompt(dialect, &so_far), &entry, "");
            setting.copy(settings, &mut so_far);
        }
    }
    text
}

/// Whether a text says that it is one, of any version.
pub fn is_transcript(text: &str) -> bool {
    text.starts_with("rho transcript ")
}

/// The name in a line's prompt, and the entry after it.
fn split_at_prompt(line: &str) -> Option<(&str, &str)> {
    let (prompt, entry) = line.split_once('>')?;
    let name = prompt
        .split_once('[')
        .filter(|(_, settings)| settings.ends_with(']'))
        .map_or(prompt, |(name, _)| name);
    let is_prompt = [STEP_PROMPT, ANSWER_PROMPT].iter().any(|prompt| prompt.strip_suffix("> ") == Some(name))
        || Dialect::ALL.iter().any(|dialect| dialect.name() == name);
    Some(name).zip(after_space(entry)).filter(|_| is_prompt)
}

fn after_prompt(line: &str) -> Option<&str> {
    split_at_prompt(line).map(|(_, entry)| entry)
}

/// The dialect of a line that starts with its prompt.
pub fn dialect_at(line: &str) -> Option<Dialect> {
    let (name, _) = split_at_prompt(line)?;
    Dialect::ALL.into_iter().find(|dialect| dialect.name() == name)
}

/// A text less its prompts and what rho printed, if it has any. Every line keeps its number. In a copy
/// of the screen, what was printed ends at an empty line or at a definition.
pub fn without_output(text: &str) -> Option<String> {
    #[derive(PartialEq)]
    enum Part {
        Own,
        Entry,
        Output,
    }

    let last_prompt = split_lines(text).enumerate().filter(|(_, line)| dialect_at(line).is_some()).last()?.0;
    let is_transcript = text.starts_with(VERSION_LINE);
    // Help, a lesson, a fix and `:prelude` print lines that look like entries.
    let (mut part, mut prints_entries) = (Part::Own, false);
    let kept = |(number, line): (usize, &str)| {
        let continued = line.trim_start().strip_prefix(CONTINUATION).and_then(after_space);
        if let Some(typed) = dialect_at(line).and(after_prompt(line)) {
            prints_entries =
                [":h", ":?", ":exa", ":f", ":pre"].iter().any(|start| typed.trim_start().starts_with(start));
            part = Part::Entry;
            return typed.to_owned();
        }
        if part == Part::Entry && (continued.is_some() || line.starts_with("(waiting for ")) {
            return continued.unwrap_or_default().into();
        }
        prints_entries &= number < last_prompt || !line.trim().is_empty();
        let defines = ["let ", "letrec ", "(let ", ":let"].iter().any(|start| line.starts_with(start));
        let is_banner = line.starts_with("rho ") && line.contains(" and press Enter");
        let is_own = !is_transcript
            && !prints_entries
            && !is_banner
            && (part == Part::Own || line.trim().is_empty() || defines);
        part = if is_own { Part::Own } else { Part::Output };
        if is_own { line } else { "" }.into()
    };
    Some(Vec::from_iter(split_lines(text).enumerate().map(kept)).join("\n"))
}

fn after_space(text: &str) -> Option<&str> {
    if text.is_empty() { Some(text) } else { text.strip_prefix(char::is_whitespace) }
}

/// An entry, if there is one, and all the lines from its prompt to the next.
pub struct Exchange {
    pub entry: Option<String>,
    pub lines: String,
}

pub fn read(source: &Rc<Source>) -> Outcome<Vec<Exchange>> {
    let first = &source.text[source.line(1)];
    if first.trim() != VERSION_LINE {
        let title = match is_transcript(first) {
            true => "this version of the transcript format is not known: a newer rho may have written it",
            false => "this is not a transcript",
        };
        let report = Diagnostic::usage_error(title)
            .with_label(&source.span(source.line(1)), format!("expected `{VERSION_LINE}`"));
        return Err(Abort::failed(report));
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

/// A transcript with its prompts picked out.
pub fn picked_out(transcript: &str) -> Text {
    let mut text = Text::new();
    for line in transcript.lines() {
        text.push(
            if after_prompt(line).is_some() { Style::Heading } else { Style::Plain },
            format!("{line}\n"),
        );
    }
    text
}

/// The same in parts, each of which ends with what an entry showed.
pub fn in_parts(transcript: &str) -> Vec<Text> {
    let (mut parts, mut part, mut has_output) = (Vec::new(), Text::new(), false);
    for line in transcript.lines() {
        let is_prompt = after_prompt(line).is_some();
        if is_prompt && std::mem::take(&mut has_output) {
            parts.push(std::mem::take(&mut part));
        }
        has_output |= !is_prompt && !line.trim_start().starts_with(CONTINUATION);
        part.push_text(&picked_out(&format!("{line}\n")));
    }
    parts.push(part);
    parts
}
