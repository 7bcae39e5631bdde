//! What may make the marks of a whole class unfair.

use std::path::Path;

use super::row::Row;
use crate::commands::class::Owner;
use crate::commands::request::Grouping;
use crate::course::roster::is_from_a_service;
use crate::course::{Test, Verdict};
use crate::markup::{count, listed};
use crate::report::quoted;
use crate::syntax::Dialect;

pub fn warnings(rows: &[Row], tests: &[Test], grouping: Grouping) -> Vec<String> {
    let unparsed = tests.iter().enumerate().filter_map(|(index, test)| {
        let mut marks = rows.iter().map(|row| &row.marks[index]);
        let (dialect, error) = marks.find_map(|mark| match mark.verdict {
            Verdict::Unparsed(language) => Some((language, &mark.got)),
            _ => None,
        })?;
        Some(format!(
            "the test {} does not parse in {dialect}, so it fails there ({error}).",
            quoted(&test.name)
        ))
    });
    let of_rows = (grouping != Grouping::Together).then(|| odd_rows(rows).or_else(|| doubtful_rows(rows)));
    of_rows.flatten().into_iter().chain(dialects(rows)).chain(unparsed).collect()
}

fn doubtful_rows(rows: &[Row]) -> Option<String> {
    const SHOWN: usize = 10;
    let mut names =
        Vec::from_iter(rows.iter().filter(|row| row.is_doubtful).map(|row| row.owner.name().to_owned()));
    if names.len() > SHOWN {
        names.splice(SHOWN.., [format!("{} more", names.len() - SHOWN)]);
    }
    let advice = "a test fails where a later definition hides an earlier one. Read the note of";
    (!names.is_empty()).then(|| format!("{advice} {}.", listed(names, "and")))
}

/// Whether a row may be less than one student's work, or more.
fn odd_rows(rows: &[Row]) -> Option<String> {
    if rows.iter().any(|row| matches!(&row.owner, Owner::File(name) if is_from_a_service(Path::new(name))))
        && rows.len() > 1
    {
        return Some("each file has a row of its own. For a row for each student, add `--students`.".into());
    }
    let crowded = rows.iter().find(|row| row.rival_files >= rows.len().clamp(2, 4))?;
    let (name, files) = (crowded.owner.name(), count(crowded.rival_files, "file"));
    Some(format!("the row {name} may hold the work of several students: {files} in it define one name."))
}

fn dialects(rows: &[Row]) -> Option<String> {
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
