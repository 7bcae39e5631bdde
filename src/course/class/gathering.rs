//! From the paths that a teacher names to a submission for each row.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::archive::Archive;
use super::owners::{ClassPath, owners};
use super::roles::FileRole;
use super::submission::{FileLocation, MOST_UNPACKED, Owner, Submission, SubmissionItem};
use crate::console::{FileKind, Files, FoundFile, Grouping, Outcome, io_error, reason_of, usage_error};
use crate::report::Diagnostic;

/// The most that the work of a whole class may unpack to.
const MOST_CLASS_GIB: u64 = 2;

/// The submissions at some paths, in the order of their names. Each path must lead to something.
pub fn gather(files: &dyn Files, paths: &[PathBuf], grouping: Grouping) -> Outcome<Vec<Submission>> {
    for path in paths.iter().filter(|path| files.kind(path).is_none()) {
        files.open(path).map_err(|error| io_error("open", path.display(), &error))?;
    }
    if grouping == Grouping::Together {
        let items = paths.iter().flat_map(|path| items_at(files, path)).collect();
        return Ok(vec![Submission { owner: Owner::Student("submission".into()), items }]);
    }
    // Keys that are paths keep the files of one folder together.
    let mut rows = BTreeMap::new();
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
            Ok(class) => rows.extend(class.into_iter().map(|(student, items)| {
                // Two classes may have the same names in them.
                let key = if paths.len() > 1 { path.join(student) } else { student.into() };
                (key.clone(), Submission { owner: Owner::Student(key.display().to_string()), items })
            })),
            Err(why) if paths.len() == 1 => {
                let name = path.display().to_string();
                return Err(Diagnostic::about_file(&name, format!("cannot open {name}: {why}")).into());
            }
            Err(why) => rows.extend([(path.clone(), of_file(path, FileLocation::Barred(why)))]),
        }
    }
    if rows.is_empty() { usage_error("no file was found") } else { Ok(rows.into_values().collect()) }
}

fn is_zip(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("zip"))
}

/// A file that stands for itself is tried, whatever its name.
fn of_file(path: &Path, location: FileLocation) -> Submission {
    let (name, role) =
        (path.display().to_string(), if is_zip(path) { FileRole::Zip } else { FileRole::Work });
    Submission { owner: Owner::File(name.clone()), items: vec![SubmissionItem { name, role, location }] }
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
        let names =
            path.strip_prefix(folder).unwrap_or(&path).iter().map(|name| name.to_string_lossy().into());
        let place = ClassPath { names: names.collect(), is_folder: kind == FileKind::Folder };
        (place, FileLocation::unless_special(kind, FileLocation::Disk(path)))
    };
    files.list(folder).into_iter().map(placed).collect()
}

type Class = BTreeMap<String, Vec<SubmissionItem>>;

fn in_zip(files: &dyn Files, path: &Path) -> Result<Class, String> {
    let (archive, entries) = Archive::open(files.open(path).map_err(|error| reason_of(&error))?)?;
    let holders = Vec::from_iter(entries.iter().map(|entry| FileLocation::packed(&archive, entry)));
    let class = students(entries.into_iter().map(|entry| entry.place).zip(holders).collect(), true);
    let cost = |items: &Vec<SubmissionItem>| {
        items.iter().map(|item| item.cost() as u64).sum::<u64>().min(MOST_UNPACKED as u64)
    };
    if class.values().map(cost).sum::<u64>() > MOST_CLASS_GIB << 30 {
        return Err(format!("the work in it comes to more than {MOST_CLASS_GIB} GiB, unpacked"));
    }
    Ok(class)
}

fn students(all: Vec<(ClassPath, FileLocation)>, is_zipped: bool) -> Class {
    let (places, holders): (Vec<_>, Vec<_>) = all.into_iter().unzip();
    let mut class = Class::new();
    for ((place, owner), location) in places.iter().zip(owners(&places, is_zipped)).zip(holders) {
        if let Some((student, names)) = owner {
            let items = class.entry(student).or_default();
            if !place.is_folder {
                items.push(SubmissionItem::new(&names, location));
            }
        }
    }
    class
}
