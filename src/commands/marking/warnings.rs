//! What may make the marks of a whole class unfair.

use std::path::Path;

use super::row::Row;
use crate::commands::class::Owner;
use crate::course::roster::is_from_a_service;
use crate::course::{Test, Verdict};
use crate::markup::{count, listed};
use crate::report::quoted;
use crate::syntax::Dialect;

pub fn warnings(rows: &[Row], tests: &[Test]) -> Vec<String> {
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
    grouping(rows).into_iter().chain(dialects(rows)).chain(unparsed).collect()
}

/// Whether a row may be less than one student's work, or more.
fn grouping(rows: &[Row]) -> Option<String> {
    if rows.iter().any(|row| matches!(&row.owner, Owner::File(name) if is_from_a_service(Path::new(name))))
        && rows.len() > 1
    {
        return Some("each file has a row of its own. For a row for each student, add `--students`.".into());
    }
    let crowded = rows.iter().find(|row| row.rival_files > if rows.len() == 1 { 1 } else { 3 })?;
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
