//! Whose each file of a downloaded class is, and what it is for. Only names are looked at.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::syntax::Dialect;

/// A file or a folder under the top of a class.
pub struct Place {
    /// The names of the folders around it, and then its own.
    pub names: Vec<String>,
    pub is_folder: bool,
}

/// What a file's name says that it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// It may be a program or a worksheet.
    Work,
    Zip,
    /// Something for people to read, such as a PDF, or an archive of another kind.
    Document,
    /// A README, a backup or metadata. By itself it stands for no student.
    Aside,
    /// What a tool has left, and nobody meant to hand in.
    Litter,
}

const DOCUMENTS: &str = "pdf doc docx odt rtf pages md markdown tex html htm ppt pptx xls xlsx \
    png jpg jpeg gif heic svg mp4 mov gz tgz tar bz2 xz 7z rar jar exe class zo dep py java sh ipynb";
const ASIDES: &str = "bak orig old swp tmp log yml yaml json csv xml toml lock ini db";

impl Role {
    pub fn of(names: &[String]) -> Self {
        let name = names.last().map(|name| name.to_lowercase()).unwrap_or_default();
        let (stem, ending) = name.rsplit_once('.').unwrap_or((&name, ""));
        let ends_as = |endings: &str| endings.split(' ').any(|known| known == ending);
        match () {
            () if names.iter().any(|name| name.starts_with('.') || name == "__MACOSX") => Self::Litter,
            () if ["thumbs.db", "desktop.ini"].contains(&&*name) => Self::Litter,
            () if name.ends_with(['~', '#']) || name.starts_with("~$") || ends_as(ASIDES) => Self::Aside,
            () if Dialect::of_file(Path::new(&name)).is_some() => Self::Work,
            () if stem.starts_with("readme") || ["license", "licence", "makefile"].contains(&stem) => {
                Self::Aside
            }
            () if name == "index.html" => Self::Aside,
            () if ending == "zip" => Self::Zip,
            () if ends_as(DOCUMENTS) => Self::Document,
            () => Self::Work,
        }
    }
}

/// The dialect of a file's ending, or of the ending before that, as in `hw.proc.txt`. A service may
/// have numbered the file there: `hw.proc-1.txt`.
pub fn dialect_of_homework(name: &str) -> Option<Dialect> {
    let unnumbered = |stem: &str| {
        Dialect::of_file(Path::new(stem.trim_end_matches(|c: char| c.is_ascii_digit() || " -()".contains(c))))
    };
    Dialect::of_file(Path::new(name)).or_else(|| unnumbered(name.rsplit_once('.')?.0))
}

/// A key that puts old copies and notes first, `q2` before `q10`, and `hw` before `hw-1` or `hw-final`.
pub fn seniority(name: &str) -> impl Ord + use<> {
    const LESSER: [&str; 8] = ["old", "backup", "bak", "copy", "orig", "draft", "note", "notes"];
    let name = name.to_lowercase();
    let is_final = !name.split(|c: char| !c.is_alphabetic()).any(|word| LESSER.contains(&word));
    let stem = Vec::from_iter(Path::new(&name).with_extension("").to_string_lossy().chars());
    let runs = stem.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    (is_final, Vec::from_iter(runs.map(|run| (run.len(), String::from_iter(run)))), name)
}

/// What a service has put into the name of a file or a folder.
struct Label<'n> {
    student: String,
    /// Canvas gives each file a number of its own.
    upload: Option<&'n str>,
    /// The rest of the name.
    own: &'n str,
}

fn label(name: &str) -> Option<Label<'_>> {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    // Moodle: `NAME_201_assignsubmission_file_`, perhaps with a file's own name after it.
    if let Some((student, rest)) = name.split_once("_assignsubmission_") {
        return Some(Label {
            student: student.into(),
            upload: None,
            own: rest.split_once('_').map_or("", |(_, own)| own),
        });
    }
    // Gradescope: `submission_301`.
    if name.strip_prefix("submission_").is_some_and(is_number) {
        return Some(Label { student: name.into(), upload: None, own: "" });
    }
    // Canvas: `NAME_LATE_102_9002_hw.letrec` or `NAME_102_text.html`. The first number is the student's.
    name.match_indices('_').find_map(|(at, _)| {
        let (number, rest) = name[at + 1..].split_once('_').filter(|(number, _)| is_number(number))?;
        let (upload, own) = match rest.split_once('_') {
            Some((upload, own)) if is_number(upload) => (Some(upload), own),
            _ => (None, Some(rest).filter(|rest| ["text.html", "link.html"].contains(rest))?),
        };
        let student = name[..at].trim_end_matches("_LATE").trim_end_matches("_late");
        Some(Label { student: format!("{student}_{number}"), upload, own })
    })
}

/// Whether a path is named as Canvas, Moodle or Gradescope would name it.
pub fn is_from_a_service(path: &Path) -> bool {
    path.iter().any(|name| label(&name.to_string_lossy()).is_some())
}

impl Place {
    /// Its name under some wrapping folders, and whether that is a file's. Litter has none, and nor has
    /// metadata that belongs to nobody.
    fn top(&self, wrappers: usize) -> Option<(&String, bool)> {
        let (top, is_loose) =
            (self.names.get(wrappers)?, self.names.len() == wrappers + 1 && !self.is_folder);
        match Role::of(&self.names[..=wrappers]) {
            Role::Litter => None,
            Role::Aside if is_loose && label(top).is_none() => None,
            _ => Some((top, is_loose)),
        }
    }
}

/// For each place: its student, and its names within that student's work.
pub fn owners(places: &[Place], is_zipped: bool) -> Vec<Option<(String, Vec<String>)>> {
    let wrappers = wrappers(places, is_zipped);
    let loose = BTreeSet::from_iter(
        places.iter().filter_map(|place| place.top(wrappers).filter(|top| top.1)).map(|top| top.0),
    );
    // `cs_421_2026_ann` only looks like one of Canvas's names, if another has the same numbers.
    let mut uploads = BTreeMap::new();
    for Label { student, upload, .. } in
        loose.iter().filter_map(|name| label(name)).filter(|label| label.upload.is_some())
    {
        *uploads.entry((student, upload)).or_insert(0) += 1;
    }
    let is_believed =
        |label: &Label| uploads.get(&(label.student.clone(), label.upload)).is_none_or(|&files| files == 1);
    // `ann.pdf` goes with `ann.letrec`.
    let stem = |name: &String| Path::new(name).with_extension("");
    let is_document = |name: &String| Role::of(std::slice::from_ref(name)) == Role::Document;
    let works =
        BTreeMap::from_iter(loose.iter().filter(|name| !is_document(name)).map(|&name| (stem(name), name)));
    let owner = |place: &Place| {
        let (top, is_loose) = place.top(wrappers)?;
        let (student, own) = match label(top).filter(is_believed) {
            Some(Label { student, own, .. }) if !own.is_empty() => (student, Some(own)),
            Some(Label { student, .. }) => (student, is_loose.then_some(&**top)),
            None if is_loose && is_document(top) => {
                (works.get(&stem(top)).unwrap_or(&top).to_string(), Some(&**top))
            }
            None => (top.clone(), is_loose.then_some(&**top)),
        };
        Some((
            student,
            own.map(String::from).into_iter().chain(place.names[wrappers + 1..].iter().cloned()).collect(),
        ))
    };
    places.iter().map(owner).collect()
}

/// How many folders only wrap a class. One that holds nothing but files is a student's, unless it is all
/// that a zip holds: then it is the folder that was zipped.
fn wrappers(places: &[Place], is_zipped: bool) -> usize {
    const DEEPEST: usize = 8;
    let mut is_alone = true;
    for depth in 0..DEEPEST {
        let tops = BTreeSet::from_iter(places.iter().filter_map(|place| place.top(depth)));
        let folders = tops.iter().filter(|(_, is_loose)| !is_loose).count();
        // A handout may lie beside the folder that holds the class.
        let works = tops
            .iter()
            .filter(|&&(name, is_loose)| is_loose && Role::of(std::slice::from_ref(name)) != Role::Document);
        match (folders, works.count()) {
            _ if tops.iter().any(|(name, _)| label(name).is_some()) => return depth,
            (1, 0) => is_alone &= tops.len() == 1,
            (2.., _) | (1, _) if is_alone || folders > 1 => return depth,
            (0, _) if is_alone && is_zipped && tops.len() > 1 => return depth,
            _ => break,
        }
    }
    0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn students(paths: &[&str], is_zipped: bool) -> Vec<String> {
        let place = |path: &&str| Place {
            names: path.trim_end_matches('/').split('/').map(String::from).collect(),
            is_folder: path.ends_with('/'),
        };
        let places = Vec::from_iter(paths.iter().map(place));
        BTreeSet::from_iter(owners(&places, is_zipped).into_iter().flatten().map(|owner| owner.0))
            .into_iter()
            .collect()
    }

    #[test]
    fn each_service_has_its_way_to_name_a_student() {
        for (paths, expected) in [
            (
                &["a_LATE_1_7_x_2_3_y.let", "a_1_8_z.pdf", "a_2_9_z.let", "b_3_text.html"][..],
                &["a_1", "a_2", "b_3"][..],
            ),
            (&["A B_1_assignsubmission_file_/x", "A B_1_assignsubmission_onlinetext_/y.html"], &["A B_1"]),
            (&["A_1_assignsubmission_file_x.let", "B_2_assignsubmission_file_/"], &["A_1", "B_2"]),
            (
                &["export/submission_3/a.let", "export/submission_3/b.let", "export/meta.yml"],
                &["submission_3"],
            ),
            (&["w/x/a/hw.let", "w/x/b/hw.let", "__MACOSX/w/x/c/hw.let", "README.md"], &["a", "b"]),
            (&["a/submission_1/hw.let", "b/submission_1/hw.let"], &["a", "b"]),
            (&["a.let", "a.let~", "b.pdf", "grades.csv", ".git/x"], &["a.let", "b.pdf"]),
            (&["a/hw/hw.let", "a/README"], &["a"]),
            (&["class/a/hw.let", "class/b/hw.let", "handout.pdf"], &["a", "b"]),
            (&["a/q1.let", "a/q2.let", "b.pdf"], &["a", "b.pdf"]),
            (&["a.let", "a.pdf", "b.let"], &["a.let", "b.let"]),
            (&["cs_4_26_a.let", "cs_4_26_b.let"], &["cs_4_26_a.let", "cs_4_26_b.let"]),
        ] {
            assert_eq!(students(paths, true), expected);
            assert_eq!(students(paths, false), expected);
        }
    }

    #[test]
    fn a_lone_folder_of_files_is_a_class_only_in_a_zip() {
        assert_eq!(students(&["top/a.let", "top/b.let"], true), ["a.let", "b.let"]);
        assert_eq!(students(&["top/a.let", "top/b.let"], false), ["top"]);
    }

    #[test]
    fn the_file_that_is_likeliest_to_be_final_comes_last() {
        let names = ["hw_old.let", "old/hw.let", "hw.let", "hw-1.let", "hw-final.let", "q2.let", "q10.let"];
        assert!(names.is_sorted_by_key(|name| seniority(name)));
    }

    #[test]
    fn an_inner_ending_names_the_dialect() {
        for name in ["hw.proc", "hw.PROC.txt", "hw.proc-1.txt", "hw.proc (2).txt", "hw.let.proc"] {
            assert_eq!(dialect_of_homework(name), Some(Dialect::Proc), "{name}");
        }
        assert_eq!(dialect_of_homework("proc.txt"), None);
    }
}
