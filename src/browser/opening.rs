//! A file that is opened or dropped: what it is, and so which place it belongs to.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::files::Upload;
use super::worksheet;
use crate::commands::has_commands;
use crate::console::transcript::is_transcript;
use crate::console::{Outcome, read_source};
use crate::course::worksheet::is_meant_as_a_sheet;
use crate::report::ENCODING_NOTE;
use crate::syntax::{Dialect, MAX_SOURCE_BYTES};

pub fn open(file: &Upload) -> Outcome<Json> {
    let source = read_source(&file.name, file.reader(), MAX_SOURCE_BYTES)?;
    let mut opened = match &source.text {
        text if is_transcript(text) => json!({"kind": "transcript", "text": text}),
        _ if is_meant_as_a_sheet(&source) => worksheet::opened(&source)?,
        text if has_commands(text) => json!({"kind": "entries"}),
        text => {
            json!({"kind": "program", "text": text, "lang": Dialect::of_file(Path::new(&file.name)).map(Dialect::name)})
        }
    };
    opened["remark"] = source.is_guessed.then_some(ENCODING_NOTE).into();
    Ok(opened)
}
