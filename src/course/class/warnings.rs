//! What a teacher must be told, so that no student is dropped, split or merged unseen.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::owners::{ClassPath, Ownership, RowName};
use super::roles::FileRole;
use crate::markup::{abridged, listed};
use crate::syntax::Dialect;

pub fn some_names(names: impl IntoIterator<Item = String>) -> Option<String> {
    const SHOWN: usize = 20;
    let names = Vec::from_iter(names);
    (!names.is_empty()).then(|| listed(abridged(names, SHOWN), "and"))
}

pub fn about_layout(places: &[ClassPath], owners: &[Option<Ownership>]) -> Vec<String> {
    let unowned = places.iter().zip(owners).filter(|(place, owner)| owner.is_none() && may_be_work(place));
    let rows = BTreeMap::from_iter(owners.iter().flatten().map(|owner| (&*owner.student, owner.named_by)));
    let named_by = |way| Vec::from_iter(rows.iter().filter(|(_, own)| **own == way).map(|(name, _)| *name));
    let (files, folders) = (named_by(RowName::File), named_by(RowName::Folder));
    // `student_1` and `student_2` look alike too, but then all do.
    let alike = Some(look_alikes(&folders)).filter(|groups| groups.len() > 1).unwrap_or_default();
    let alike = alike.into_iter().filter(|group| group.len() > 1).flatten();
    let are_plain = files.iter().all(|name| !stem(name).contains(|c: char| !c.is_alphanumeric()))
        && look_alikes(&files).len() == files.len();
    let all = |names: &[&str]| some_names(names.iter().map(|name| name.to_string()));
    [
        some_names(unowned.map(|(place, _)| place.names.join("/")))
            .map(|names| format!("some files seem to belong to no student, so no row has {names}.")),
        all(&files).filter(|_| files.len() > 1 && !are_plain).map(|names| {
            format!(
                "rho does not know this layout, so it takes each of these files for one student: {names}. \
                If a student has several files, put them in one folder."
            )
        }),
        some_names(alike.map(String::from)).map(|names| {
            format!("rho takes each of these folders for one student, but their names differ only in digits: {names}.")
        }),
        some_names(with_students_inside(owners)).map(|names| {
            format!("rho takes each of these folders for one student, but the folders inside may be students: {names}.")
        }),
        all(&named_by(RowName::Outside))
            .map(|names| format!("these names lead out of the class, so each has a row of its own: {names}.")),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// The folders that hold only several folders, which no other student has. They may be the sections of a course.
fn with_students_inside(owners: &[Option<Ownership>]) -> Vec<String> {
    let (mut inner, mut homes) = (BTreeMap::<_, BTreeSet<_>>::new(), BTreeMap::<_, BTreeSet<_>>::new());
    let is_a_file = |owner: &&Ownership| owner.names.last().is_some_and(|name| name.contains('.'));
    let is_work =
        |owner: &&Ownership| !matches!(FileRole::of(&owner.names), FileRole::Litter | FileRole::Aside);
    for owner in
        owners.iter().flatten().filter(|it| it.named_by == RowName::Folder).filter(is_a_file).filter(is_work)
    {
        let folder = owner.names.first().filter(|_| owner.names.len() > 1);
        inner.entry(&owner.student).or_default().insert(folder);
        homes.entry(folder).or_default().insert(&owner.student);
    }
    inner.retain(|_, own| {
        own.len() > 1 && own.iter().all(|folder| folder.is_some() && homes[folder].len() == 1)
    });
    inner.into_keys().cloned().collect()
}

fn stem(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

/// Some names, with those together that differ only in digits.
fn look_alikes<'n>(names: &[&'n str]) -> Vec<Vec<&'n str>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for &name in names {
        groups.entry(stem(name).replace(|c: char| c.is_ascii_digit(), "")).or_default().push(name);
    }
    groups.into_values().collect()
}

/// Whether a file is a document, or has the ending of a program or of a zip, perhaps before that of a backup.
fn may_be_work(place: &ClassPath) -> bool {
    let is_a_tools = |name: &String| name.starts_with("._") || ["__MACOSX", ".git"].contains(&&**name);
    let is_of_work = |ending: &str| {
        ["scm", "rkt", "ss", "zip"].contains(&ending)
            || Dialect::of_file(Path::new(&format!("a.{ending}"))).is_some()
    };
    !place.is_folder
        && !place.names.iter().any(is_a_tools)
        && (matches!(FileRole::of(&place.names), FileRole::Document | FileRole::Work)
            || place.names.last().is_some_and(|name| name.to_lowercase().split('.').skip(1).any(is_of_work)))
}
