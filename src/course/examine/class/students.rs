//! Who is in a class, and where each one's interpreter is.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::console::{FileKind, Files, Format, Grouping, Outcome, Request};
use crate::course::class::marks::grouping_of;
use crate::course::class::{Owner, Submission, gather, is_zip};
use crate::course::examine::interpreter::find_layouts;
use crate::course::tests::is_scheme;

pub enum Student {
    /// Its files are copied out, so that its code finds nobody else's beside them.
    HandedIn(Submission),
    /// A file that the teacher has named. It needs the files beside it.
    InPlace(Owner, PathBuf),
}

impl Student {
    pub fn owner(&self) -> &Owner {
        let (Self::HandedIn(Submission { owner, .. }) | Self::InPlace(owner, _)) = self;
        owner
    }
}

/// Whether the results are rows, and not a report for each interpreter.
pub fn is_a_class(files: &dyn Files, request: &Request) -> bool {
    let has_several =
        || request.paths.len() > 1 || request.paths.iter().any(|path| holds_a_class(files, path));
    request.grouping == Grouping::ByStudent
        || !matches!(request.format, Format::Text | Format::Json)
        || request.paths.iter().any(|path| is_zip(path))
        || (request.reference.is_some() && has_several())
}

/// Whether a folder has several interpreters, each under another of its entries.
fn holds_a_class(files: &dyn Files, path: &Path) -> bool {
    let layouts = find_layouts(files, path).unwrap_or_default();
    let entries = layouts.iter().filter_map(|layout| layout.entries[0].strip_prefix(path).ok());
    let (loose, nested): (Vec<&Path>, Vec<_>) = entries.partition(|entry| entry.iter().count() == 1);
    loose.is_empty() && BTreeSet::from_iter(nested.iter().map(|entry| entry.parent())).len() > 1
}

/// The students, and the warnings about who they are.
pub fn students(files: &dyn Files, request: &Request) -> Outcome<(Vec<Student>, Vec<String>)> {
    let together =
        |paths: &[PathBuf]| gather(files, paths, Grouping::Together).map(|class| class.submissions);
    if grouping_of(request) == Grouping::Together {
        return Ok((together(&request.paths)?.into_iter().map(Student::HandedIn).collect(), vec![]));
    }
    let (classes, others): (Vec<PathBuf>, Vec<_>) = request.paths.iter().cloned().partition(|path| {
        let is_a_folder = files.kind(path) == Some(FileKind::Folder);
        match is_a_folder {
            true => request.grouping == Grouping::ByStudent || holds_a_class(files, path),
            false => is_zip(path) && !is_one_students(files, path),
        }
    });
    let (mut students, mut warnings) = (Vec::new(), Vec::new());
    if !classes.is_empty() {
        let class = gather(files, &classes, Grouping::ByStudent)?;
        (students, warnings) =
            (class.submissions.into_iter().map(Student::HandedIn).collect(), class.warnings);
    }
    for path in others {
        let owner = Owner::Student(path.display().to_string());
        let submission = together(std::slice::from_ref(&path))?.pop();
        students.push(
            match submission.filter(|_| is_zip(&path) || files.kind(&path) == Some(FileKind::Folder)) {
                Some(submission) => Student::HandedIn(submission.named(owner)),
                None => Student::InPlace(owner, path),
            },
        );
    }
    Ok((students, warnings))
}

/// Whether a zip is one student's own, whose modules would each be taken for a student.
fn is_one_students(files: &dyn Files, zip: &Path) -> bool {
    const MODULES: [&str; 4] = ["interp", "lang", "data-structures", "environments"];
    let is_a_module = |submission: &Submission| {
        let name = Path::new(submission.owner.name());
        is_scheme(name) && name.file_stem().is_some_and(|stem| MODULES.iter().any(|module| stem == *module))
    };
    gather(files, &[zip.into()], Grouping::ByStudent).is_ok_and(|class| {
        let is_loose = |submission: &&Submission| {
            Path::new(submission.owner.name()).extension().is_some_and(|it| it != "zip")
        };
        let (loose, others): (Vec<_>, Vec<_>) = class.submissions.iter().partition(is_loose);
        others.len() < 3 && loose.into_iter().any(is_a_module)
    })
}
