//! Reading the user's files, and writing them so that an old one is never half lost.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Outcome, Stop};
use crate::report::Diagnostic;
use crate::syntax::{MAX_SOURCE_BYTES, Source, decode};

/// The path that follows a command. It may be in quotes, and may start with `~/`.
pub(super) fn path_in(argument: &str) -> PathBuf {
    let words =
        shlex::split(argument).filter(|words| words.len() == 1 && (cfg!(unix) || !argument.contains('\\')));
    let path = words.map_or_else(|| argument.to_owned(), |words| words.concat());
    match (path.strip_prefix("~/"), dirs::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}

pub(super) fn cannot(verb: &str, name: impl std::fmt::Display, error: &io::Error) -> Stop {
    let reason = error.to_string();
    Diagnostic::misuse(format!(
        "cannot {verb} {name}: {}",
        reason.split(" (os error").next().unwrap_or_default()
    ))
    .into()
}

pub fn read_program(path: &Path) -> Outcome<Rc<Source>> {
    read_file(path, MAX_SOURCE_BYTES)
}

/// Reads a file whose text may have up to `most` bytes.
pub(super) fn read_file(path: &Path, most: usize) -> Outcome<Rc<Source>> {
    let file = File::open(path).map_err(|error| cannot("open", path.display(), &error))?;
    read_source(&path.display().to_string(), file, most)
}

pub fn read_source(name: &str, reader: impl Read, most: usize) -> Outcome<Rc<Source>> {
    // UTF-16 can take twice the bytes of the text, and a byte-order mark.
    let most_raw = 2 * most + 4;
    let mut bytes = Vec::new();
    reader.take(most_raw as u64 + 1).read_to_end(&mut bytes).map_err(|error| cannot("read", name, &error))?;
    let unreadable = |why| {
        Stop::failed(Diagnostic::misuse(format!("{name} is not text: {why}")).hinting("Save it as UTF-8."))
    };
    let text = if bytes.len() <= most_raw { Some(decode(&bytes).map_err(unreadable)?) } else { None };
    match text.filter(|text| text.len() <= most) {
        Some(text) => Ok(Source::new(name, text)),
        None => Err(Diagnostic::too_large(most).into()),
    }
}

/// Writes beside the file and then renames, so that a failure leaves the old contents whole.
pub(super) fn write_file(path: &Path, contents: &str) -> Outcome {
    let write = || {
        // Through a link, it is the file linked to that is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
            return Err(io::Error::other("it is not a file that may be written"));
        }
        let folder =
            target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut new =
            tempfile::Builder::new().prefix(".rho-").make_in(folder, |path| File::create_new(path))?;
        new.as_file_mut().write_all(contents.as_bytes())?;
        old.map(|old| new.as_file().set_permissions(old.permissions())).transpose()?;
        new.as_file().sync_all()?;
        new.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| cannot("write", path.display(), &error))
}
