//! From the paths that a teacher names to a submission for each row.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::archive::Archive;
use super::owners::{ClassPath, Ownership, owners};
use super::roles::FileRole;
use super::submission::{FileLocation, MOST_UNPACKED, Owner, Submission, SubmissionItem};
use super::warnings::{about_layout, some_names};
use crate::console::{FileKind, Files, FoundFile, Grouping, Outcome, io_error, reason_of, usage_error};
use crate::report::Diagnostic;

/// The most that the work of a whole class may unpack to.
const MOST_CLASS_GIB: u64 = 2;

pub struct Class {
    /// In the order of their names.
    pub submissions: Vec<Submission>,
    /// Where a student may have been dropped, split or merged.
    pub warnings: Vec<String>,
}

/// Each path must lead to something.
pub fn gather(files: &dyn Files, paths: &[PathBuf], grouping: Grouping) -> Outcome<Class> {
    for path in paths.iter().filter(|path| files.kind(path).is_none()) {
        files.open(path).map_err(|error| io_error("open", path.display(), &error))?;
    }
    if grouping == Grouping::Together {
        let items = paths.iter().flat_map(|path| items_at(files, path)).collect();
        let submission = Submission { owner: Owner::Student("submission".into()), is_late: false, items };
        return Ok(Class { submissions: vec![submission], warnings: vec![] });
    }
    // Keys that are paths keep the files of one folder together.
    let (mut rows, mut warnings) = (BTreeMap::new(), Vec::new());
    for path in paths {
        let is_folder = files.kind(path) == Some(FileKind::Folder);
        let class = match (is_folder, grouping) {
            (true, Grouping::ByStudent) => Ok(students(in_folder(files, path), false)),
            (false, _) if is_zip(path) => in_zip(files, path),
            _ => {
                rows.extend(files.walk(path).into_iter().map(|found| (found.path.clone(), lone_file(found))));
                continue;
            }
        };
        match class {
            Ok(mut class) => {
                warnings.append(&mut class.warnings);
                rows.extend(class.submissions.into_iter().map(|submission| {
                    // Two classes may have the same names in them.
                    let student = submission.owner.name();
                    let key = if paths.len() > 1 { path.join(student) } else { student.into() };
                    (key.clone(), submission.named(Owner::Student(key.display().to_string())))
                }))
            }
            Err(why) if paths.len() == 1 => {
                let name = path.display().to_string();
                return Err(Diagnostic::about_file(&name, format!("cannot open {name}: {why}")).into());
            }
            Err(why) => rows.extend([(path.clone(), of_file(path, FileLocation::Barred(why)))]),
        }
    }
    if rows.is_empty() {
        return usage_error("no file was found");
    }
    Ok(Class { submissions: rows.into_values().collect(), warnings })
}

pub fn is_zip(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("zip"))
}

/// A file that stands for itself is tried, whatever its name.
fn of_file(path: &Path, location: FileLocation) -> Submission {
    let (name, role) =
        (path.display().to_string(), if is_zip(path) { FileRole::Zip } else { FileRole::Work });
    Submission {
        owner: Owner::File(name.clone()),
        is_late: false,
        items: vec![SubmissionItem { name, role, location }],
    }
}

fn lone_file(FoundFile { path, obstacle, .. }: FoundFile) -> Submission {
    of_file(
        &path,
        obstacle.map_or(FileLocation::Disk(path.clone()), |error| FileLocation::Barred(reason_of(&error))),
    )
}

fn items_at(files: &dyn Files, path: &Path) -> Vec<SubmissionItem> {
    if files.kind(path) != Some(FileKind::Folder) {
        return of_file(path, FileLocation::Disk(path.into())).items;
    }
    let own = in_folder(files, path).into_iter().filter(|(place, _)| !place.is_folder);
    own.map(|(place, location)| SubmissionItem::new(&place.names, location)).collect()
}

fn in_folder(files: &dyn Files, folder: &Path) -> Vec<(ClassPath, FileLocation)> {
    let placed = |(path, kind): (PathBuf, FileKind)| {
        let names = path
            .strip_prefix(folder)
            .unwrap_or(&path)
            .iter()
            .map(|name| name.to_string_lossy().nfc().collect());
        let place = ClassPath { names: names.collect(), is_folder: kind == FileKind::Folder };
        (place, FileLocation::unless_special(kind, FileLocation::Disk(path)))
    };
    files.list(folder).into_iter().map(placed).collect()
}

fn in_zip(files: &dyn Files, path: &Path) -> Result<Class, String> {
    let (archive, entries) = Archive::open(files.open(path).map_err(|error| reason_of(&error))?)?;
    let holders = Vec::from_iter(entries.iter().map(|entry| FileLocation::packed(&archive, entry)));
    let class = students(entries.into_iter().map(|entry| entry.place).zip(holders).collect(), true);
    let cost = |Submission { items, .. }: &Submission| {
        items.iter().map(|item| item.cost() as u64).sum::<u64>().min(MOST_UNPACKED as u64)
    };
    if class.submissions.iter().map(cost).sum::<u64>() > MOST_CLASS_GIB << 30 {
        return Err(format!("the work in it comes to more than {MOST_CLASS_GIB} GiB, unpacked"));
    }
    Ok(class)
}

fn students(all: Vec<(ClassPath, FileLocation)>, is_zipped: bool) -> Class {
    let (places, holders): (Vec<_>, Vec<_>) = all.into_iter().unzip();
    let owners = owners(&places, is_zipped);
    let mut warnings = about_layout(&places, &owners);
    let mut uploads = BTreeMap::<_, Vec<_>>::new();
    for ((place, owner), location) in places.iter().zip(owners).zip(holders) {
        if let Some(owner) = owner {
            let own = uploads.entry(owner.student.clone()).or_default();
            own.extend((!place.is_folder).then_some((owner, location)));
        }
    }
    let submissions = Vec::from_iter(uploads.into_iter().map(|(student, own)| submission(student, own)));
    let hiding = submissions.iter().filter(|it| it.items.iter().any(SubmissionItem::hides_another));
    warnings.extend(some_names(hiding.map(|it| it.owner.name().into())).map(|names| {
        format!(
            "the zip has one name twice in the work of {names}. Only the later file of that name is read."
        )
    }));
    Class { submissions, warnings }
}

const REPLACED: &str = "old-";

/// Whether a name within a student's work is that of a file which a later upload has replaced.
pub fn is_replaced(name: &str) -> bool {
    name.strip_prefix(REPLACED).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

/// A file that was uploaded again under the same name goes into a folder such as `old-1`.
fn submission(student: String, mut uploads: Vec<(Ownership, FileLocation)>) -> Submission {
    uploads.sort_by(|(one, _), (other, _)| one.time.cmp(&other.time));
    let is_late = uploads.iter().any(|(owner, _)| owner.is_late);
    let mut seen = HashSet::new();
    let are_old = Vec::from_iter(uploads.iter().rev().map(|(owner, _)| !seen.insert(owner.names.clone())));
    let mut copies = BTreeMap::new();
    let item = |((Ownership { mut names, .. }, location), is_old): ((Ownership, _), bool)| {
        if is_old {
            let copy = copies.entry(names.clone()).and_modify(|copy| *copy += 1).or_insert(1);
            names.insert(0, format!("{REPLACED}{copy}"));
        }
        SubmissionItem::new(&names, location)
    };
    let items = uploads.into_iter().zip(are_old.into_iter().rev()).map(item).collect();
    Submission { owner: Owner::Student(student), is_late, items }
}
