//! One student's files, written into a temporary folder of their own.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::console::{Files, Launcher, TemporaryFolder, io_error, reason_of};
use crate::course::class::{Submission, SubmittedFile, is_replaced, some_names};
use crate::report::Diagnostic;

pub struct Unpacked {
    pub folder: Box<dyn TemporaryFolder>,
    /// What could not be read or written, and what was renamed.
    pub remarks: Vec<String>,
    /// What to say if there is no interpreter.
    pub lack: String,
}

pub fn unpack(
    submission: &Submission,
    files: &dyn Files,
    launcher: &dyn Launcher,
) -> Result<Unpacked, Diagnostic> {
    let folder =
        launcher.temporary_folder().map_err(|error| io_error("make", "a temporary folder", &error))?;
    let contents = submission.open(files);
    let mut remarks = Vec::from_iter(contents.why_unread());
    let mut renamed = Vec::new();
    for file in &contents.texts {
        let original = original_name(file, &contents.texts);
        let name = original.as_deref().unwrap_or(Path::new(&file.name));
        renamed.extend(original.is_some().then(|| file.name.clone()));
        if let Err(error) = folder.write(name, &file.source.text) {
            remarks.push(format!("Not read: {}: {}.", file.name, reason_of(&error)));
        }
    }
    let replaced = contents
        .texts
        .iter()
        .filter(|file| is_replaced(&file.name))
        .filter_map(|file| file.name.split_once('/'));
    let replaced = BTreeSet::from_iter(replaced.map(|(_, name)| name.to_string()));
    remarks.extend(some_names(replaced).map(|names| format!("Only the last upload counts of {names}.")));
    remarks.extend(some_names(renamed).map(|names| format!("rho took the number out of {names}.")));
    Ok(Unpacked { folder, remarks, lack: contents.lack_of("interpreter in Racket") })
}

/// Canvas calls a file `lang-1.scm` when it is handed in again, but the other files still require `lang.scm`.
fn original_name(file: &SubmittedFile, all: &[SubmittedFile]) -> Option<PathBuf> {
    let path = Path::new(&file.name);
    let (stem, _) =
        path.file_stem()?.to_str()?.rsplit_once('-').filter(|(_, copy)| copy.parse::<u8>().is_ok())?;
    let name = format!("{stem}.{}", path.extension()?.display());
    let original = path.with_file_name(&name);
    let is_required = all.iter().any(|other| other.source.text.contains(&format!("\"{name}\"")));
    (is_required && all.iter().all(|other| Path::new(&other.name) != original)).then_some(original)
}
