//! What may make the marks of a whole class unfair.

use std::path::Path;

use super::row::StudentRow;
use super::test::{Test, TestVerdict};
use crate::console::Grouping;
use crate::course::class::{Owner, is_from_a_service, some_names};
use crate::markup::{count, listed};
use crate::report::quoted;
use crate::syntax::Dialect;

pub fn warnings(rows: &[StudentRow], tests: &[Test], grouping: Grouping) -> Vec<String> {
    let unparsed = tests.iter().enumerate().filter_map(|(index, test)| {
        let mut marks = rows.iter().map(|row| &row.marks[index]);
        let (dialect, error) = marks.find_map(|mark| match mark.verdict {
            TestVerdict::Unparsed(language) => Some((language, &mark.got)),
            _ => None,
        })?;
        Some(format!(
            "the test {} does not parse in {dialect}, so it fails there ({error}).",
            quoted(&test.name)
        ))
    });
    let of_rows = if grouping == Grouping::Together { [None, None, None] } else { odd_rows(rows) };
    of_rows.into_iter().flatten().chain(dialects(rows)).chain(unparsed).collect()
}

/// Whether a row may be less than one student's work, or more, or may have lost an answer.
fn odd_rows(rows: &[StudentRow]) -> [Option<String>; 3] {
    let is_a_part =
        |row: &StudentRow| matches!(&row.owner, Owner::File(name) if is_from_a_service(Path::new(name)));
    [
        (rows.len() > 1 && rows.iter().any(is_a_part))
            .then(|| "each file has a row of its own. For a row for each student, add `--students`.".into()),
        names(rows, |row| row.has_rival_files).map(|names| {
            format!("several files define one name in {names}. Unless they are versions, they are the work of several students.")
        }),
        names(rows, |row| row.is_doubtful && !row.has_rival_files).map(|names| {
            format!("a test fails because a later definition hides an earlier one. Read the note of {names}.")
        }),
    ]
}

fn names(rows: &[StudentRow], is_meant: fn(&StudentRow) -> bool) -> Option<String> {
    some_names(rows.iter().filter(|row| is_meant(row)).map(|row| row.owner.name().to_owned()))
}

fn dialects(rows: &[StudentRow]) -> Option<String> {
    let share = |dialect: Dialect| match Vec::from_iter(
        rows.iter().filter(|row| row.dialects.contains(&dialect)),
    )[..]
    {
        [] => None,
        [only] => Some(format!("{dialect} by {}", only.owner.name())),
        ref many => Some(format!("{dialect} by {}", count(many.len(), many[0].owner.heading()))),
    };
    let shares = Vec::from_iter(Dialect::ALL.into_iter().filter_map(share));
    (shares.len() > 1).then(|| {
        format!(
            "several dialects are used: {}. Add `--lang NAME` to hold everyone to one.",
            listed(shares, "and")
        )
    })
}
