//! The marks of a class, in each format.

use serde_json::{Value as Json, json};

use super::row::StudentRow;
use super::test::{Mark, Test, TestVerdict};
use crate::console::Visibility;
use crate::course::class::Owner;
use crate::markup::{Style, Text, TextBuffer, count, shortened};

pub fn as_json(row: &StudentRow, tests: &[Test]) -> Json {
    let test = |(test, mark): (&Test, &Mark)| {
        let mut json = json!({"name": test.name, "passed": mark.passed(), "got": mark.got});
        if let Some(reason) = &mark.reason {
            json["note"] = reason.as_str().into();
        }
        json
    };
    json!({
        row.owner.heading(): row.owner.name(),
        "passed": row.passed(),
        "of": tests.len(),
        "tests": Vec::from_iter(tests.iter().zip(&row.marks).map(test)),
        "files": row.programs,
        "lang": row.language.map(|language| language.to_string()),
        "note": row.note(tests),
    })
}

/// Gradescope's `results.json`. `output` stands above the tests.
pub fn for_gradescope(marks: &[Mark], tests: &[Test], output: &str, visibility: Option<Visibility>) -> Json {
    let with_visibility = |mut json: Json| {
        if let Some(visibility) = visibility {
            json["visibility"] = visibility.name().into();
        }
        json
    };
    let test = |(test, mark): (&Test, &Mark)| {
        let (score, status) = if mark.passed() { (1, "passed") } else { (0, "failed") };
        let mut output = format!("expected {}\ngot {}", test.expected.shown, mark.got);
        match (mark.verdict, &mark.reason) {
            (TestVerdict::NotRun, Some(reason)) => output.clone_from(reason),
            (TestVerdict::Unfinished, _) => output += "\nThe run may never end.",
            (TestVerdict::Wrong, _) | (_, None) => {}
            (_, Some(reason)) => output += &format!("\n{reason}"),
        }
        with_visibility(
            json!({"name": test.name, "score": score, "max_score": 1, "status": status, "output": output}),
        )
    };
    with_visibility(json!({
        "score": marks.iter().filter(|mark| mark.passed()).count(),
        "output": output,
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "tests": Vec::from_iter(tests.iter().zip(marks).map(test)),
    }))
}

pub fn as_table(rows: &[StudentRow], tests: &[Test]) -> Vec<Vec<String>> {
    let first = [Owner::heading_of(rows.iter().map(|row| &row.owner)), "passed", "of"];
    let head = first.into_iter().chain(tests.iter().map(|test| &*test.name)).chain(["note"]);
    let cells = |row: &StudentRow| {
        let numbers =
            [row.passed(), tests.len()].into_iter().chain(row.marks.iter().map(|mark| mark.passed().into()));
        let numbers = numbers.map(|number| number.to_string());
        [row.owner.name().into()].into_iter().chain(numbers).chain([row.note(tests)]).collect()
    };
    [head.map(String::from).collect()].into_iter().chain(rows.iter().map(cells)).collect()
}

pub fn show(rows: &[StudentRow], tests: &[Test], out: &mut TextBuffer) {
    let name = |row: &StudentRow| Text::plain(row.owner.name());
    let widest = rows.iter().map(|row| name(row).width()).max().unwrap_or(0).min(out.options.width / 2);
    let digits = tests.len().to_string().len();
    for row in rows {
        let style = if row.passed() == tests.len() { Style::Good } else { Style::Bad };
        out.line(
            name(row)
                .padded(widest)
                .append_styled(style, format!("  {:digits$} of {}", row.passed(), tests.len())),
        );
        let note = row.note(tests);
        if !note.is_empty() {
            out.hanging(Text::plain("    "), Text::prose(note));
        }
    }
    out.blank();
    let everyone = count(rows.len(), Owner::heading_of(rows.iter().map(|row| &row.owner)));
    let failures = |index: usize| rows.iter().filter(|row| !row.marks[index].passed()).count();
    let line = |(index, test): (usize, &Test)| {
        (shortened(&test.name, 40), format!("failed by {} of {everyone}", failures(index)))
    };
    out.two_columns(tests.iter().enumerate().map(line));
}
