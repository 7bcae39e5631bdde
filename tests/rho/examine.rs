//! `rho examine` and `rho trace --interpreter`. The tests that need Racket are ignored unless asked for.

mod assignments;
mod classes;
mod commands;
mod guide;
mod harmless;
mod layouts;
mod planted;
#[cfg(unix)]
pub mod scripts;
mod tracing;
mod trouble;

use std::path::Path;
use std::sync::Mutex;

use serde_json::Value as Json;
use tempfile::TempDir;

use crate::support::{Output, ROOT, read, rho_in, scratch, write};

/// Some text, and what takes its place.
type Edit = (&'static str, &'static str);

/// A folder in which `hw/` is a changed copy of one of `tests/interpreters`.
fn changed(interpreter: &str, edits: &[Edit]) -> TempDir {
    let folder = scratch();
    copy(interpreter, edits, &folder.path().join("hw"));
    folder
}

/// The names and texts of its files. Each edit is made in the one place that has its text.
fn files_of(interpreter: &str, edits: &[Edit]) -> Vec<(String, String)> {
    let original = Path::new(ROOT).join("tests/interpreters").join(interpreter);
    let found = walkdir::WalkDir::new(&original).into_iter().flatten().filter(|found| found.path().is_file());
    let mut files = Vec::from_iter(found.map(|found| {
        (found.file_name().display().to_string(), std::fs::read_to_string(found.path()).unwrap())
    }));
    for (old, new) in edits {
        assert_eq!(files.iter().map(|(_, text)| text.matches(old).count()).sum::<usize>(), 1, "{old}");
        files.iter_mut().for_each(|(_, text)| *text = text.replace(old, new));
    }
    files
}

fn copy(interpreter: &str, edits: &[Edit], folder: &Path) {
    files_of(interpreter, edits).iter().for_each(|(name, text)| write(folder, name, text));
}

fn examine(folder: &TempDir, flags: &str) -> Output {
    let words = ["examine", "hw", "--format", "json"].into_iter().chain(flags.split_whitespace());
    rho_in(folder.path(), &Vec::from_iter(words), "")
}

fn strings(list: &Json) -> Vec<&str> {
    list.as_array().expect("a list").iter().map(|item| item.as_str().expect("a string")).collect()
}

fn has_note(found: &Json, words: &str) -> bool {
    strings(&found["notes"]).iter().any(|note| note.contains(words))
}

/// The line of the student's code that a fault or a step points to.
fn line_at(folder: &TempDir, place: &Json) -> String {
    let text = read(&folder.path().join("hw"), place["file"].as_str().expect("a file"));
    text.lines().nth(place["line"].as_u64().expect("a line") as usize - 1).expect("such a line").into()
}

/// Checks every case, two at a time, and then fails with all the complaints.
fn check_all<C: Sync>(cases: &[C], complaint: impl Fn(&C) -> Option<String> + Sync) {
    let (waiting, complaints) = (Mutex::new(cases.iter()), Mutex::new(vec![]));
    let next = || waiting.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                let own = Vec::from_iter(std::iter::from_fn(next).filter_map(&complaint));
                complaints.lock().unwrap().extend(own);
            });
        }
    });
    let complaints = complaints.into_inner().unwrap();
    assert!(!cases.is_empty() && complaints.is_empty(), "{}", complaints.join("\n\n"));
}
