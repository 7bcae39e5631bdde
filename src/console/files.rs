//! Reading the user's files.

use std::io::{self, Read};
use std::path::Path;
use std::rc::Rc;

use super::outcome::Abort;
use super::traits::{Files, FoundFile};
use crate::report::Diagnostic;
use crate::syntax::{MAX_SOURCE_BYTES, Source, Undecodable, decode};

/// Why there is no text of a file.
pub enum ReadError {
    Refused(Diagnostic),
    /// With the file's name.
    NotText(String, Undecodable),
    /// With the most bytes that it may have.
    TooLarge(usize),
}

impl From<Diagnostic> for ReadError {
    fn from(report: Diagnostic) -> Self {
        Self::Refused(report)
    }
}

impl From<ReadError> for Diagnostic {
    fn from(unread: ReadError) -> Self {
        match unread {
            ReadError::Refused(report) => report,
            ReadError::TooLarge(most) => Diagnostic::too_large(most),
            ReadError::NotText(name, why) => {
                let report = Diagnostic::about_file(&name, format!("{name} is not text: {why}"));
                if why == Undecodable::DrRacket { report } else { report.with_hint("Save it as UTF-8.") }
            }
        }
    }
}

impl From<ReadError> for Abort {
    fn from(unread: ReadError) -> Self {
        if let ReadError::Refused(report) = unread { report.into() } else { Self::failed(unread.into()) }
    }
}

pub fn io_error(verb: &str, name: impl std::fmt::Display, error: &io::Error) -> Diagnostic {
    let name = name.to_string();
    Diagnostic::about_file(&name, format!("cannot {verb} {name}: {}", reason_of(error)))
}

pub fn reason_of(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().into()
}

pub fn read_found(files: &dyn Files, found: &FoundFile) -> Result<Rc<Source>, ReadError> {
    match &found.obstacle {
        Some(error) => Err(io_error("open", found.path.display(), error).into()),
        None => read_file(files, &found.path, MAX_SOURCE_BYTES),
    }
}

/// Reads a file whose text may have up to `most` bytes.
pub fn read_file(files: &dyn Files, path: &Path, most: usize) -> Result<Rc<Source>, ReadError> {
    let file = files.open(path).map_err(|error| io_error("open", path.display(), &error))?;
    read_source(&path.display().to_string(), file, most)
}

pub fn read_source(name: &str, reader: impl Read, most: usize) -> Result<Rc<Source>, ReadError> {
    // UTF-16 can take twice the bytes of the text, and a byte-order mark.
    let most_raw = 2 * most + 4;
    let mut bytes = Vec::new();
    reader
        .take(most_raw as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| io_error("read", name, &error))?;
    let unreadable = |why| ReadError::NotText(name.into(), why);
    let text = if bytes.len() <= most_raw { Some(decode(&bytes).map_err(unreadable)?) } else { None };
    match text.filter(|decoded| decoded.text.len() <= most) {
        Some(decoded) => Ok(Source::decoded(name, decoded)),
        None => Err(ReadError::TooLarge(most)),
    }
}
