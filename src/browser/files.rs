//! The files that the user chooses or drops on the page, and those that are to be downloaded.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::draft::ProgramDraft;
use super::transcript::comment_sign;
use super::worksheet::{self, OpenedSheet};
use crate::commands::{has_commands, kind_of_entry};
use crate::console::transcript::is_transcript;
use crate::console::{EntryKind, Outcome, read_source};
use crate::course::worksheet::is_meant_as_a_sheet;
use crate::report::ENCODING_NOTE;
use crate::syntax::{Dialect, MAX_SOURCE_BYTES, split_lines};

const PRELUDE_HEADING: &str =
    "This program needs its prelude. In a terminal, give that with `--prelude FILE`.";

#[derive(Deserialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct Upload {
    pub name: String,
    /// Each character stands for the byte of its number, so that rho decodes the file itself.
    bytes: String,
}

impl Upload {
    pub fn to_bytes(&self) -> Vec<u8> {
        self.bytes.chars().map(|byte| byte as u8).collect()
    }
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct Download {
    pub name: String,
    pub text: String,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct OpenedFile {
    #[serde(flatten)]
    contents: OpenedContents,
    /// It says so if the encoding had to be guessed.
    remark: Option<&'static str>,
}

/// What a file holds, which decides the screen that it opens in.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
enum OpenedContents {
    Program { text: String, lang: Option<&'static str> },
    Draft { draft: ProgramDraft },
    Entries,
    Transcript { text: String },
    Sheet(OpenedSheet),
}

pub fn open(file: &Upload) -> Outcome<OpenedFile> {
    let source = read_source(&file.name, Cursor::new(file.to_bytes()), MAX_SOURCE_BYTES)?;
    let contents = match &source.text {
        text if is_transcript(text) => OpenedContents::Transcript { text: text.clone() },
        _ if is_meant_as_a_sheet(&source) => OpenedContents::Sheet(worksheet::open(&source)?),
        text if let Some(draft) = downloaded_draft(&file.name, text) => OpenedContents::Draft { draft },
        text if has_commands(text) => OpenedContents::Entries,
        text => OpenedContents::Program {
            text: text.clone(),
            lang: Dialect::of_file(Path::new(&file.name)).map(Dialect::name),
        },
    };
    Ok(OpenedFile { contents, remark: source.is_guessed.then_some(ENCODING_NOTE) })
}

/// The file's ending names the dialect, and entries before the program make its settings. Its prelude is in
/// comments, so that to a terminal that has the course's prelude it is a program like any other.
pub fn of_draft(draft: &ProgramDraft) -> Download {
    let sign = comment_sign(Dialect::named(&draft.lang).unwrap_or_default());
    let mut lines = Vec::new();
    if let Some(prelude) = &draft.prelude {
        lines.push(format!("{sign} {PRELUDE_HEADING}"));
        lines.extend(split_lines(prelude).map(|line| format!("{sign}| {line}")));
    }
    lines.extend(draft.settings.iter().map(|(name, value)| format!(":set {name} {value}")));
    lines.push(format!("{}\n", draft.text.trim_end()));
    Download { name: format!("program.{}", draft.lang), text: lines.join("\n") }
}

/// The prelude in the comments that start a text, and what follows those.
fn split_at_prelude<'t>(text: &'t str, sign: &str) -> Option<(String, &'t str)> {
    let (first, mut text) = text.strip_prefix(sign)?.split_once('\n')?;
    let (mut lines, lead) = (Vec::new(), format!("{sign}|"));
    while let Some((line, rest)) = text.strip_prefix(&lead).and_then(|text| text.split_once('\n')) {
        lines.push(line.strip_prefix(' ').unwrap_or(line).trim_end_matches('\r'));
        text = rest;
    }
    (first.trim() == PRELUDE_HEADING).then(|| (lines.join("\n"), text))
}

/// Reads what [`of_draft`] writes. With a prelude, the file is known under another name too.
fn downloaded_draft(name: &str, text: &str) -> Option<ProgramDraft> {
    let dialect = Dialect::of_file(Path::new(name))?;
    let (prelude, mut text) = match split_at_prelude(text, comment_sign(dialect)) {
        Some((prelude, rest)) => (Some(prelude), rest),
        None => name.starts_with("program").then_some((None, text))?,
    };
    let mut settings = BTreeMap::new();
    while let Some((line, rest)) = text.strip_prefix(":set ").and_then(|text| text.split_once('\n')) {
        let (name, value) = line.trim().split_once(' ')?;
        settings.insert(name.into(), value.into());
        text = rest;
    }
    let draft = ProgramDraft { text: text.into(), lang: dialect.name().into(), settings, prelude: None };
    let has_other_commands = split_lines(text)
        .map(kind_of_entry)
        .any(|kind| kind.is_command() && !matches!(kind, EntryKind::Definition(..)));
    (!has_other_commands && draft.settings().is_ok()).then_some(ProgramDraft { prelude, ..draft })
}
