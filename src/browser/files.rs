//! The files that the user chooses or drops on the page, and those that are to be downloaded.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::draft::ProgramDraft;
use super::worksheet::{self, OpenedSheet};
use crate::commands::{has_commands, kind_of_entry};
use crate::console::transcript::is_transcript;
use crate::console::{EntryKind, Outcome, prelude_text, read_source};
use crate::course::worksheet::is_meant_as_a_sheet;
use crate::report::ENCODING_NOTE;
use crate::syntax::{Dialect, MAX_SOURCE_BYTES, split_lines};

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

/// The file's ending names the dialect, and entries before the program make its prelude and its settings.
pub fn of_draft(draft: &ProgramDraft) -> Download {
    let prelude = standalone_prelude(draft).map(|text| prelude_command(&text) + "\n");
    let settings = draft.settings.iter().map(|(name, value)| format!(":set {name} {value}\n"));
    let entries = String::from_iter(prelude.into_iter().chain(settings));
    Download {
        name: format!("program.{}", draft.lang),
        text: format!("{entries}{}\n", draft.text.trim_end()),
    }
}

/// The entry that sets a prelude of some text.
pub fn prelude_command(text: &str) -> String {
    format!(":prelude {}", serde_json::Value::from(text))
}

/// The prelude as it was written, unless it means something else without the draft's dialect and settings.
fn standalone_prelude(draft: &ProgramDraft) -> Option<String> {
    let in_full = |draft: &ProgramDraft| draft.settings().ok()?.prelude.as_deref().map(prelude_text);
    let alone = ProgramDraft { settings: BTreeMap::new(), ..draft.clone() }.in_dialect_of_prelude();
    in_full(draft).filter(|text| in_full(&alone).as_ref() != Some(text)).or(alone.prelude)
}

/// Reads what [`of_draft`] writes.
fn downloaded_draft(name: &str, mut text: &str) -> Option<ProgramDraft> {
    let dialect = Dialect::of_file(Path::new(name)).filter(|_| name.starts_with("program"))?;
    let (mut prelude, mut settings) = (None, BTreeMap::new());
    if let Some((line, rest)) = text.strip_prefix(":prelude ").and_then(|text| text.split_once('\n')) {
        (prelude, text) = (Some(serde_json::from_str(line).ok()?), rest);
    }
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
