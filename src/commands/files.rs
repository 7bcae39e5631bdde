//! Reading the user's files.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::desk::{Desk, Entry, Sequel};
use super::outcome::{Abort, Outcome, misuse};
use super::paths::path_in;
use super::world::{Files, Found};
use crate::report::Diagnostic;
use crate::syntax::{Dialect, MAX_SOURCE_BYTES, Source, Undecodable, decode};

pub(super) fn cannot(verb: &str, name: impl std::fmt::Display, error: &io::Error) -> Abort {
    let (name, reason) = (name.to_string(), error.to_string());
    let reason = reason.split(" (os error").next().unwrap_or_default();
    Diagnostic::about(&name, format!("cannot {verb} {name}: {reason}")).into()
}

/// The files at some paths, in the order of their names. Each path must lead to something.
pub(super) fn walk_all(files: &dyn Files, paths: &[PathBuf]) -> Outcome<Vec<Found>> {
    if let Some(path) = paths.iter().find(|path| files.kind(path).is_none()) {
        files.open(path).map_err(|error| cannot("open", path.display(), &error))?;
    }
    let mut found = Vec::from_iter(paths.iter().flat_map(|path| files.walk(path)));
    found.sort_by(|a, b| a.path.cmp(&b.path));
    found.dedup_by(|a, b| a.path == b.path);
    if found.is_empty() { misuse("no file was found") } else { Ok(found) }
}

pub(super) fn read_found(files: &dyn Files, found: &Found) -> Outcome<Rc<Source>> {
    match &found.obstacle {
        Some(error) => Err(cannot("open", found.path.display(), error)),
        None => read_file(files, &found.path, MAX_SOURCE_BYTES),
    }
}

/// Reads a file whose text may have up to `most` bytes.
pub fn read_file(files: &dyn Files, path: &Path, most: usize) -> Outcome<Rc<Source>> {
    let file = files.open(path).map_err(|error| cannot("open", path.display(), &error))?;
    read_source(&path.display().to_string(), file, most)
}

pub fn read_source(name: &str, reader: impl Read, most: usize) -> Outcome<Rc<Source>> {
    // UTF-16 can take twice the bytes of the text, and a byte-order mark.
    let most_raw = 2 * most + 4;
    let mut bytes = Vec::new();
    reader.take(most_raw as u64 + 1).read_to_end(&mut bytes).map_err(|error| cannot("read", name, &error))?;
    let unreadable = |why| {
        let report = Diagnostic::about(name, format!("{name} is not text: {why}"));
        Abort::failed(if why == Undecodable::DrRacket { report } else { report.hinting("Save it as UTF-8.") })
    };
    let text = if bytes.len() <= most_raw { Some(decode(&bytes).map_err(unreadable)?) } else { None };
    match text.filter(|decoded| decoded.text.len() <= most) {
        Some(decoded) => Ok(Source::decoded(name, decoded)),
        None => Err(Diagnostic::too_large(most).into()),
    }
}

/// `:load`, in the dialect that the file's ending names.
pub(super) fn load(desk: &mut Desk, entry: &Entry) -> Outcome {
    let path = path_in(entry.argument(), desk.files);
    let source = read_file(desk.files, &path, MAX_SOURCE_BYTES)?;
    let dialect = Dialect::of_file(&path).unwrap_or(desk.session.dialect());
    desk.then(Sequel::Load(desk.session.input(source, dialect)))
}
