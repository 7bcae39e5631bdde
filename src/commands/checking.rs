//! `rho check`: the mistakes in some worksheets.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::desk::Desk;
use super::files::{read_file, read_found, walk_all};
use super::outcome::{Abort, Outcome, Status};
use super::request::{Format, Request};
use super::screen::Printing;
use super::spreadsheet::csv;
use super::world::Found;
use crate::course::worksheet::{Assessment, Task, assess, is_sheet, read};
use crate::error_kind::ErrorKind;
use crate::markup::{Page, Style, Text, count};
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Goal, MAX_SOURCE_BYTES};
use crate::view::export::json;

pub fn check_sheets(desk: &mut Desk, request: &Request) -> Outcome {
    let Request { ref paths, format, dialect, .. } = *request;
    let task =
        request.teachers_program.as_ref().map(|path| teachers_task(desk, path, dialect)).transpose()?;
    let (found, mut right) = (walk_all(desk.files, paths)?, 0);
    if format == Format::Csv {
        let head =
            ["file", "right", "frames right", "frames", "value right", "mistakes", "misreadings", "error"];
        desk.screen.write(&csv([head.map(String::from).into()]));
    }
    for found in &found {
        let (file, result) = (found.path.display().to_string(), check(desk, found, task.as_ref()));
        right += usize::from(result.as_ref().is_ok_and(|assessment| assessment.mistakes.is_empty()));
        match (result, format) {
            (Err(report), _) if report.kind == ErrorKind::Interrupted => return Err(report.into()),
            (result, Format::Json) => desk.screen.write(&json::line(&as_json(&file, &result))),
            (result, Format::Csv) => desk.screen.write(&csv([as_row(&file, &result)])),
            (Ok(assessment), _) => show(desk, &file, &assessment),
            (Err(report), _) => {
                desk.screen.report(&report);
                desk.screen.show(|page| verdict(&file, Style::Bad, "could not be checked", page));
            }
        }
    }
    if format == Format::Text && found.len() > 1 {
        desk.screen.say(format!("Right: {right} of {}.", count(found.len(), "sheet")));
    }
    if right == found.len() { Ok(()) } else { Err(Abort::silent(Status::Failed)) }
}

fn teachers_task(desk: &Desk, path: &Path, dialect: Option<Dialect>) -> Outcome<Task> {
    let source = read_file(desk.files, path, MAX_SOURCE_BYTES)?;
    if is_sheet(&source) {
        return Ok(read(&source)?.task);
    }
    let dialect = dialect.or(Dialect::of_file(path)).unwrap_or_default();
    let program = desk.session.parse(&desk.session.input(source, dialect), Goal::Expression, None)?;
    Ok(Task { program, settings: desk.session.settings().clone() })
}

fn check(desk: &mut Desk, found: &Found, task: Option<&Task>) -> Result<Assessment, Diagnostic> {
    let sheet = read(&read_found(desk.files, found)?)?;
    if let Some(what) = task.and_then(|task| sheet.task.difference_from(task)) {
        let report = Diagnostic::misuse(format!("this sheet's {what} is not the teacher's"));
        return Err(report.labelled(&sheet.task.program.root.span, "it is about this"));
    }
    desk.screen.hosting(Printing::Dropped, |host| assess(&sheet, host)).0
}

fn misreadings(assessment: &Assessment) -> Vec<&'static str> {
    assessment.misreadings.iter().map(|misreading| misreading.name).collect()
}

fn as_json(file: &str, result: &Result<Assessment, Diagnostic>) -> Json {
    match result {
        Ok(assessment) => json!({
            "file": file,
            "right": assessment.mistakes.is_empty(),
            "frames": {"right": assessment.frames_right, "of": assessment.frames},
            "value": {"right": assessment.is_value_right},
            "mistakes": Vec::from_iter(assessment.mistakes.iter().map(|mistake| json!({"line": mistake.span.position().line, "message": mistake.message}))),
            "misreadings": misreadings(assessment),
        }),
        Err(report) => json!({"file": file, "right": false, "error": report.to_json()}),
    }
}

fn as_row(file: &str, result: &Result<Assessment, Diagnostic>) -> Vec<String> {
    let mut row = vec![file.to_owned()];
    match result {
        Ok(found) => {
            let numbers = [
                found.mistakes.is_empty().into(),
                found.frames_right,
                found.frames,
                found.is_value_right.into(),
                found.mistakes.len(),
            ];
            row.extend(
                numbers
                    .map(|number: usize| number.to_string())
                    .into_iter()
                    .chain([misreadings(found).join(" "), String::new()]),
            );
        }
        Err(report) => row.extend(["0", "", "", "", "", "", &report.title].map(String::from)),
    }
    row
}

fn verdict(file: &str, style: Style, words: &str, page: &mut Page) {
    page.hanging(Text::new(), Text::styled(Style::Path, file).then(": ").with(style, words));
}

fn show(desk: &mut Desk, file: &str, assessment: &Assessment) {
    for mistake in &assessment.mistakes {
        let heading = if mistake.is_blank { "unfinished" } else { "mistake" };
        let report = Diagnostic::misuse(&mistake.message).headed(heading).labelled(&mistake.span, "here");
        desk.screen.console.finding(&report);
    }
    let Assessment { mistakes, frames_right, frames, .. } = assessment;
    desk.screen.show(|page| {
        if mistakes.is_empty() {
            return verdict(file, Style::Good, "right", page);
        }
        let value = if assessment.is_value_right { "is right" } else { "is not" };
        verdict(
            file,
            Style::Bad,
            &format!("{frames_right} of {} right, and the value {value}", count(*frames, "frame")),
            page,
        );
        for misreading in &assessment.misreadings {
            page.paragraph(format!(
                "The {} misreading gives this sheet: {}. `:example {}` is a lesson on it.",
                misreading.name, misreading.belief, misreading.lesson
            ));
        }
        if assessment.misreadings.is_empty() && assessment.has_wrong_answers() {
            page.note("No misreading that rho knows gives this sheet.");
        }
    });
}
