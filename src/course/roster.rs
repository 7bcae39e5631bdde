//! Whose each file of a downloaded class is, and what it is for. Only names are looked at.

use std::collections::BTreeSet;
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

/// The student that a service has named a file or a folder for, and the rest of that name.
fn labelled(name: &str) -> Option<(String, &str)> {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    // Moodle: `NAME_201_assignsubmission_file_`, perhaps with a file's own name after it.
    if let Some((student, rest)) = name.split_once("_assignsubmission_") {
        return Some((student.into(), rest.split_once('_').map_or("", |(_, own)| own)));
    }
    // Gradescope: `submission_301`.
    if name.strip_prefix("submission_").is_some_and(is_number) {
        return Some((name.into(), ""));
    }
    // Canvas: `NAME_LATE_102_9002_hw.letrec` or `NAME_102_text.html`. The first number is the student's.
    name.match_indices('_').find_map(|(at, _)| {
        let (number, rest) = name[at + 1..].split_once('_').filter(|(number, _)| is_number(number))?;
        let own = match rest.split_once('_') {
            Some((upload, own)) if is_number(upload) => own,
            _ => Some(rest).filter(|rest| ["text.html", "link.html"].contains(rest))?,
        };
        let student = name[..at].trim_end_matches("_LATE").trim_end_matches("_late");
        Some((format!("{student}_{number}"), own))
    })
}

/// The student of a place under some wrapping folders, and its names within that student's work.
pub fn owner(place: &Place, wrappers: usize) -> Option<(String, Vec<String>)> {
    let (top, inside) = place.names.get(wrappers..)?.split_first()?;
    let is_loose = inside.is_empty() && !place.is_folder;
    match (labelled(top), Role::of(std::slice::from_ref(top))) {
        (_, Role::Litter) => None,
        _ if Role::of(&place.names[..wrappers]) == Role::Litter => None,
        (Some((student, own)), _) => {
            let own = Some(if is_loose && own.is_empty() { top } else { own }).filter(|own| !own.is_empty());
            Some((student, own.map(String::from).into_iter().chain(inside.iter().cloned()).collect()))
        }
        (None, Role::Aside) if is_loose => None,
        (None, _) => Some((top.clone(), if is_loose { vec![top.clone()] } else { inside.to_vec() })),
    }
}

/// How many folders only wrap a class. In a folder that the teacher has named, one that holds
/// nothing but files is a student's. In a zip it may be the folder that was zipped.
pub fn wrappers(places: &[Place], is_zipped: bool) -> usize {
    const DEEPEST: usize = 8;
    let mut depth = 0;
    while depth < DEEPEST {
        let owned = Vec::from_iter(places.iter().filter_map(|place| Some((place, owner(place, depth)?.0))));
        let students = BTreeSet::from_iter(owned.iter().map(|(_, student)| student));
        let has_folders = owned.iter().any(|(place, _)| place.is_folder || place.names.len() > depth + 1);
        if owned.iter().any(|(place, _)| labelled(&place.names[depth]).is_some()) {
            return depth;
        }
        match students.len() {
            1 if has_folders => depth += 1,
            2.. if has_folders || is_zipped => return depth,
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
        let depth = wrappers(&places, is_zipped);
        BTreeSet::from_iter(places.iter().filter_map(|place| Some(owner(place, depth)?.0)))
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
    fn an_inner_ending_names_the_dialect() {
        for name in ["hw.proc", "hw.PROC.txt", "hw.proc-1.txt", "hw.proc (2).txt", "hw.let.proc"] {
            assert_eq!(dialect_of_homework(name), Some(Dialect::Proc), "{name}");
        }
        assert_eq!(dialect_of_homework("proc.txt"), None);
    }
}
