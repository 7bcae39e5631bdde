//! Sharing out the students, and their rows in each format.

use serde_json::{Value as Json, json};

use super::row::Row;
use super::students::students;
use crate::console::{Abort, Context, Format, Outcome, Status, csv};
use crate::course::class::marks::{DeadlineHost, GradedTest, MarkRow, MarkSheet, for_gradescope};
use crate::course::class::some_names;
use crate::course::examine::examiner::Examiner;
use crate::course::examine::results::{Verdict, add_tests, unused_ignores};
use crate::course::examine::solution::findings_as_tests;
use crate::course::examine::summary::Summary;
use crate::course::examine::test_file::TestOutcome;
use crate::markup::Text;
use crate::view::export::json;

pub fn examine_class(
    context: &mut Context,
    examiner: &Examiner,
    deadline: Option<std::time::Duration>,
) -> Outcome {
    let (request, screen) = (examiner.request, &mut context.screen);
    let (students, mut warnings) = students(examiner.files, request)?;
    let students = Vec::from_iter(&students);
    let rows = screen.in_parallel(&students, |student, host| {
        Row::of(student, examiner, &mut DeadlineHost { host, deadline })
    })?;
    let verdicts = || rows.iter().filter_map(|row| Some((row.owner.name(), row.verdict.as_ref().ok()?)));
    let mut summary = Summary::default();
    verdicts().for_each(|(student, verdict)| summary.add(student, verdict.headings()));
    match request.format {
        Format::Json => rows.iter().for_each(|row| screen.write(&json::line(&as_json(row, examiner)))),
        Format::Gradescope => rows.iter().for_each(|row| screen.write(&as_gradescope(row, examiner))),
        Format::Csv => screen.write(&csv(sheet(&rows, examiner).table(), request.has_bom)),
        Format::Tests => {
            let comparisons = verdicts().filter_map(|(_, verdict)| verdict.comparison());
            examiner
                .suite
                .map(|suite| findings_as_tests(suite, comparisons))
                .iter()
                .for_each(|tests| screen.write(tests))
        }
        _ => screen.show(|out| {
            sheet(&rows, examiner).show(out);
            out.blank();
            summary.show(out);
        }),
    }
    if matches!(request.format, Format::Csv | Format::Json) && rows.len() > 1 {
        screen.warn(|out| summary.show(out));
    }
    let names = |is_meant: fn(&Row) -> bool| {
        some_names(rows.iter().filter(|row| is_meant(row)).map(|row| row.owner.name().into()))
    };
    warnings.extend(names(|row| row.has_several).map(|names| {
        format!("there are several interpreters in {names}. Unless they are versions, they are the work of several students.")
    }));
    warnings.extend(
        names(|row| row.verdict.is_err()).map(|names| format!("rho could not examine the work of {names}.")),
    );
    warnings.extend(unused_ignores(request, verdicts().map(|(_, verdict)| verdict)));
    screen.warn_of(warnings);
    // These two are results for a program to take, whatever the marks.
    let is_done =
        matches!(request.format, Format::Gradescope | Format::Tests) || rows.iter().all(Row::is_clean);
    if is_done { Ok(()) } else { Err(Abort::silent(Status::Failed)) }
}

fn sheet<'s>(rows: &'s [Row], examiner: &'s Examiner) -> MarkSheet<'s> {
    let row = |row: &'s Row| MarkRow {
        owner: row.owner,
        is_late: row.is_late,
        passed: row.outcomes.iter().map(|outcome| outcome.passed).collect(),
        note: row.note(),
    };
    let tests = examiner.tests.iter().flat_map(|tests| &tests.all).map(|test| &*test.name);
    MarkSheet { tests: tests.collect(), rows: rows.iter().map(row).collect() }
}

fn as_json(row: &Row, examiner: &Examiner) -> Json {
    let mut json = json!({"student": row.owner.name(), "interpreter": row.interpreter});
    match &row.verdict {
        Ok(verdict) => verdict.add_to(&mut json),
        Err(why) => json["error"] = json!({"kind": "input", "message": why}),
    }
    if examiner.tests.is_some() {
        add_tests(&row.outcomes, &mut json);
    }
    json["note"] = row.note().into();
    if row.is_late {
        json["late"] = true.into();
    }
    json
}

/// A student sees the faults. The questions are the teacher's to decide.
fn as_gradescope(row: &Row, examiner: &Examiner) -> Text {
    let graded = row.outcomes.iter().map(|outcome @ TestOutcome { test, passed, .. }| {
        let output = if *passed {
            format!("It {}.", outcome.reply.in_words())
        } else {
            format!("It {}", outcome.in_words())
        };
        GradedTest { name: &test.name, passed: *passed, output }
    });
    let own = row.verdict.as_ref().map_or_else(|why| vec![why.clone()], Verdict::feedback);
    let output = [row.remarks.clone(), own].concat().join("\n\n");
    for_gradescope(&Vec::from_iter(graded), &output, examiner.request.visibility)
}
