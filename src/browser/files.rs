//! The files that the user chooses or drops on the page, and those that are to be downloaded.

use std::io::Cursor;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::worksheet::{self, OpenedSheet};
use crate::commands::has_commands;
use crate::console::transcript::is_transcript;
use crate::console::{Outcome, read_source};
use crate::course::worksheet::is_meant_as_a_sheet;
use crate::report::ENCODING_NOTE;
use crate::syntax::{Dialect, MAX_SOURCE_BYTES};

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
    Entries,
    Transcript { text: String },
    Sheet(OpenedSheet),
}

pub fn open(file: &Upload) -> Outcome<OpenedFile> {
    let source = read_source(&file.name, Cursor::new(file.to_bytes()), MAX_SOURCE_BYTES)?;
    let contents = match &source.text {
        text if is_transcript(text) => OpenedContents::Transcript { text: text.clone() },
        _ if is_meant_as_a_sheet(&source) => OpenedContents::Sheet(worksheet::open(&source)?),
        text if has_commands(text) => OpenedContents::Entries,
        text => OpenedContents::Program {
            text: text.clone(),
            lang: Dialect::of_file(Path::new(&file.name)).map(Dialect::name),
        },
    };
    Ok(OpenedFile { contents, remark: source.is_guessed.then_some(ENCODING_NOTE) })
}
