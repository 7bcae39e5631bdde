//! The marks of a class, in each format.

use serde_json::{Value as Json, json};

use super::row::StudentRow;
use super::test::{Mark, Test, TestVerdict};
use crate::console::Visibility;
use crate::course::class::marks::{self, GradedTest, MarkRow, MarkSheet};
use crate::markup::Text;

pub fn as_json(row: &StudentRow, tests: &[Test]) -> Json {
    let test = |(test, mark): (&Test, &Mark)| {
        let mut json = json!({"name": test.name, "passed": mark.passed(), "got": mark.got});
        if let Some(reason) = &mark.reason {
            json["note"] = reason.as_str().into();
        }
        json
    };
    let mut json = json!({
        row.owner.heading(): row.owner.name(),
        "passed": row.passed(),
        "of": tests.len(),
        "tests": Vec::from_iter(tests.iter().zip(&row.marks).map(test)),
        "files": row.programs,
        "lang": row.language.map(|language| language.to_string()),
        "note": row.note(tests),
    });
    if row.is_late {
        json["late"] = true.into();
    }
    json
}

pub fn for_gradescope(row: &StudentRow, tests: &[Test], visibility: Option<Visibility>) -> Text {
    let output = match (row.remarks_in_short(), row.passed()) {
        (remarks, 0) if remarks.is_empty() => "The definitions were read, and no test passed.".into(),
        (remarks, _) => remarks,
    };
    let graded = tests.iter().zip(&row.marks).map(|(test, mark)| {
        let mut output = format!("expected {}\ngot {}", test.expected.shown, mark.got);
        match (mark.verdict, &mark.reason) {
            (TestVerdict::NotRun, Some(reason)) => output.clone_from(reason),
            (TestVerdict::Unfinished, _) => output += "\nThe run may never end.",
            (TestVerdict::Wrong, _) | (_, None) => {}
            (_, Some(reason)) => output += &format!("\n{reason}"),
        }
        GradedTest { name: &test.name, passed: mark.passed(), output }
    });
    marks::for_gradescope(&Vec::from_iter(graded), &output, visibility)
}

pub fn sheet<'s>(rows: &'s [StudentRow], tests: &'s [Test]) -> MarkSheet<'s> {
    let row = |row: &'s StudentRow| MarkRow {
        owner: &row.owner,
        is_late: row.is_late,
        passed: row.marks.iter().map(Mark::passed).collect(),
        note: row.note(tests),
    };
    MarkSheet { tests: tests.iter().map(|test| &*test.name).collect(), rows: rows.iter().map(row).collect() }
}
