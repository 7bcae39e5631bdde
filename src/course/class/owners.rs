//! Whose each file of a downloaded class is.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::roles::{FileRole, is_lesser};
use super::services::{ServiceLabel, has_a_label, labels};

/// The most folders that may wrap a class.
const DEEPEST: usize = 8;

/// A file or a folder under the top of a class.
pub struct ClassPath {
    /// The names of the folders around it, and then its own. In a zip, one may be `..`.
    pub names: Vec<String>,
    pub is_folder: bool,
}

/// Whose a file or a folder is.
pub struct Ownership {
    pub student: String,
    pub named_by: RowName,
    /// Within that student's work.
    pub names: Vec<String>,
    /// It is greater for a later upload.
    pub time: Vec<u64>,
    pub is_late: bool,
}

/// What the name of a row comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum RowName {
    Service,
    Folder,
    File,
    /// A name in a zip such as `../hw.letrec`, which might otherwise land among another student's files.
    Outside,
}

impl ClassPath {
    /// Its names from some depth on, less any `..`.
    pub fn names_from(&self, depth: usize) -> impl Iterator<Item = String> {
        self.names[depth..].iter().filter(|name| *name != "..").cloned()
    }

    /// Whether it has a `..` within so many names.
    fn climbs_within(&self, depth: usize) -> bool {
        self.names.iter().take(depth).any(|name| name == "..")
    }

    /// Its name under some wrapping folders, and whether that is a file's. Litter has none, and nor has
    /// metadata that belongs to nobody.
    fn top(&self, wrappers: usize) -> Option<(&String, bool)> {
        let (top, is_loose) =
            (self.names.get(wrappers)?, self.names.len() == wrappers + 1 && !self.is_folder);
        match FileRole::of(&self.names[..=wrappers]) {
            FileRole::Litter => None,
            FileRole::Aside if is_loose && !has_a_label(top) => None,
            _ => Some((top, is_loose)),
        }
    }
}

pub fn owners(places: &[ClassPath], is_zipped: bool) -> Vec<Option<Ownership>> {
    let (wrappers, labelled) = (wrappers(places, is_zipped), folders_of_labels(places));
    let depth_of = |place: &ClassPath| {
        let holds_it = |&depth: &usize| labelled.contains(&place.names[..depth]);
        (wrappers..place.names.len().min(DEEPEST)).find(holds_it).unwrap_or(wrappers)
    };
    let is_a_wrapper =
        |place: &ClassPath| place.is_folder && labelled.iter().any(|folder| folder.starts_with(&place.names));
    let tops = places.iter().filter_map(|place| place.top(depth_of(place)));
    let loose = BTreeSet::from_iter(tops.filter(|&(_, is_loose)| is_loose).map(|(name, _)| name));
    // `cs_421_2026_ann` only looks like one of Canvas's names, if another has the same numbers. So does
    // `cs_421_1001_hw`, if another has the same own name: Canvas would have numbered that.
    let (mut seen, mut doubted) = (BTreeSet::new(), BTreeSet::new());
    for ServiceLabel { student, upload, own, .. } in loose.iter().flat_map(|name| labels(name)) {
        if upload
            .is_some_and(|upload| [upload, own].into_iter().any(|part| !seen.insert((student.clone(), part))))
        {
            doubted.insert(student);
        }
    }
    // `ann.pdf` goes with `ann.letrec`.
    let stem = |name: &String| Path::new(name).with_extension("");
    let works =
        BTreeMap::from_iter(loose.iter().filter(|name| !is_document(name)).map(|&name| (stem(name), name)));
    let owner = |place: &ClassPath| {
        let depth = depth_of(place);
        let unlabelled =
            |student, named_by, names| Ownership { student, named_by, names, time: vec![], is_late: false };
        if place.climbs_within(depth + 1) {
            let own = place.names_from(0).last().filter(|_| !place.is_folder)?;
            return Some(unlabelled(place.names.join("/"), RowName::Outside, vec![own]));
        }
        let (top, is_loose) = place.top(depth).filter(|_| !is_a_wrapper(place))?;
        let names = |own: &str| {
            let own = Some(own).filter(|own| !own.is_empty()).or(is_loose.then_some(top));
            own.map(String::from).into_iter().chain(place.names_from(depth + 1)).collect()
        };
        Some(match labels(top).into_iter().find(|label| !doubted.contains(&label.student)) {
            Some(ServiceLabel { student, time, is_late, own, .. }) => {
                Ownership { student, named_by: RowName::Service, names: names(own), time, is_late }
            }
            None if is_loose => {
                let work = works.get(&stem(top)).filter(|_| is_document(top)).unwrap_or(&top);
                unlabelled(work.to_string(), RowName::File, names(""))
            }
            None => unlabelled(top.clone(), RowName::Folder, names("")),
        })
    };
    places.iter().map(owner).collect()
}

fn is_document(name: &String) -> bool {
    FileRole::of(std::slice::from_ref(name)) == FileRole::Document
}

/// The folders that hold a service's names, such as one for each section. They count only if one of them
/// has several students, and no student is in two: `ann/submission_1` may be only her first try.
fn folders_of_labels(places: &[ClassPath]) -> BTreeSet<&[String]> {
    const MOST: usize = 100;
    let mut homes = BTreeMap::new();
    for place in places.iter().filter(|place| FileRole::of(&place.names) != FileRole::Litter) {
        let first = |(depth, name): (usize, &String)| Some((depth, labels(name).into_iter().next()?.student));
        if let Some((depth, student)) = place.names.iter().take(DEEPEST).enumerate().find_map(first)
            && *homes.entry(student).or_insert(&place.names[..depth]) != &place.names[..depth]
        {
            return BTreeSet::new();
        }
    }
    let folders = BTreeSet::from_iter(homes.values().copied());
    if folders.len() < homes.len().min(MOST) { folders } else { BTreeSet::new() }
}

/// How many folders only wrap a class. One that holds nothing but files is a student's, unless it is all
/// that a zip holds: then it is the folder that was zipped.
fn wrappers(places: &[ClassPath], is_zipped: bool) -> usize {
    let mut is_alone = true;
    for depth in 0..DEEPEST {
        let tops = BTreeSet::from_iter(places.iter().filter_map(|place| place.top(depth)));
        let folders = tops.iter().filter(|(_, is_loose)| !is_loose).count();
        // The teacher's notes and tests, and one handout, may lie beside the folder that holds the class.
        let loose = tops.iter().filter(|&&(name, is_loose)| is_loose && !is_lesser(name));
        let (documents, works): (Vec<_>, Vec<_>) = loose.map(|top| top.0).partition(|name| is_document(name));
        match (folders, works.len() + documents.len().saturating_sub(1)) {
            _ if tops.iter().any(|(name, _)| has_a_label(name)) => return depth,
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
        let place = |path: &&str| ClassPath {
            names: path.trim_end_matches('/').split('/').map(String::from).collect(),
            is_folder: path.ends_with('/'),
        };
        let places = Vec::from_iter(paths.iter().map(place));
        BTreeSet::from_iter(owners(&places, is_zipped).into_iter().flatten().map(|owner| owner.student))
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
            (&["c_4_1_a.let", "c_4_1_b.let", "c_4_2_c.let"], &["c_4_1_a.let", "c_4_1_b.let", "c_4_2_c.let"]),
            (&["team_2_57_8_a.let", "team_2_57_9_b.pdf"], &["team_2_57"]),
            (
                &["e/", "e/submission_1/a", "e/submission_2/a", "key.let"],
                &["key.let", "submission_1", "submission_2"],
            ),
            (&["s1/a_1_7_x.let", "s1/b_2_8_x.let", "s2/", "s2/c_3_9_x.let"], &["a_1", "b_2", "c_3"]),
            (&["a/submission_1/x", "a/submission_2/x", "b/submission_1/x"], &["a", "b"]),
            (&["hw/a/x.let", "hw/b/x.let", "notes.txt", "tests.scm"], &["a", "b"]),
            (&["a/q1/x.let", "a/q2/x.let", "b.pdf", "c.pdf"], &["a", "b.pdf", "c.pdf"]),
            (&[". A_1_assignsubmission_file/x", "._B_2_assignsubmission_file", ".c/x"], &[". A_1"]),
            (&["w/a/x", "w/b/x", "../b/x", "w/../b/y", "w/a/../b/z"], &["../b/x", "a", "b", "w/../b/y"]),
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
}
