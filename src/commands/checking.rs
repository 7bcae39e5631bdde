//! `rho check`: the mistakes in some worksheets.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::class::{Handed, Owner, Submission, gather};
use super::desk::Desk;
use super::files::read_file;
use super::outcome::{Abort, Outcome, Status};
use super::request::{Format, Request};
use super::screen::Printing;
use super::spreadsheet::csv;
use crate::course::worksheet::{Assessment, Mistake, Task, assess, is_sheet, name_on, read};
use crate::error_kind::ErrorKind;
use crate::markup::{Page, Style, Text, count};
use crate::report::{Diagnostic, ENCODING_NOTE};
use crate::syntax::{Dialect, Goal, MAX_SOURCE_BYTES};
use crate::view::export::json;

/// One sheet, or a student who has none.
struct Row {
    owner: Owner,
    /// The sheet's file, within a student's work.
    file: Option<String>,
    /// Whether the student has other rows.
    is_one_of_several: bool,
    /// What the sheet's own line `name:` says.
    name: Option<String>,
    /// Whether the file's encoding was a guess.
    is_guessed: bool,
    result: Result<Assessment, Diagnostic>,
}

pub fn check_sheets(desk: &mut Desk, request: &Request) -> Outcome {
    request.check_flags()?;
    let Request { ref paths, format, dialect, .. } = *request;
    let task =
        request.teachers_program.as_ref().map(|path| teachers_task(desk, path, dialect)).transpose()?;
    let (class, mut sheets, mut right) = (gather(desk.files, paths, request.grouping)?, 0, 0);
    if format == Format::Csv {
        let first = Owner::heading_of(class.iter().map(|submission| &submission.owner));
        let head = [
            first,
            "right",
            "frames right",
            "frames",
            "value right",
            "mistakes",
            "misreadings",
            "error",
            "locations right",
            "locations",
            "name",
            "note",
        ];
        desk.screen.write(&csv(vec![head.map(String::from).into()], request.has_bom));
    }
    for submission in &class {
        for row in rows(desk, submission, task.as_ref())? {
            sheets += 1;
            right += usize::from(row.result.as_ref().is_ok_and(|assessment| assessment.mistakes.is_empty()));
            match format {
                Format::Json => desk.screen.write(&json::line(&row.as_json())),
                Format::Csv => desk.screen.write(&csv(vec![row.as_cells()], false)),
                _ => row.show(desk),
            }
        }
    }
    if format == Format::Text && sheets > 1 {
        desk.screen.say(format!("Right: {right} of {}.", count(sheets, "sheet")));
    }
    if right == sheets { Ok(()) } else { Err(Abort::silent(Status::Failed)) }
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

/// A row for each of a student's sheets, and always at least one.
fn rows(desk: &mut Desk, submission: &Submission, task: Option<&Task>) -> Outcome<Vec<Row>> {
    let (contents, owner) = (submission.open(desk.files), &submission.owner);
    let is_lone_file = |handed: &Handed| *owner == Owner::File(handed.name.clone());
    let mut rows = Vec::new();
    for handed in contents.texts.iter().filter(|handed| is_sheet(&handed.source) || is_lone_file(handed)) {
        let result = match check(desk, handed, task) {
            Err(report) if report.kind == ErrorKind::Interrupted => return Err(report.into()),
            result => result,
        };
        let (file, name) = (Some(handed.name.clone()), name_on(&handed.source));
        rows.push(Row {
            owner: owner.clone(),
            file,
            is_one_of_several: false,
            name,
            is_guessed: handed.source.is_guessed,
            result,
        });
    }
    // The teacher's task picks out one problem among several, and a sheet left blank is only a copy.
    let is_for_another = |row: &Row| row.result.as_ref().is_err_and(|report| report.kind == ErrorKind::Input);
    let is_untouched = |row: &Row| row.result.as_ref().is_ok_and(Assessment::is_untouched);
    if task.is_some() {
        for is_beside_the_point in [&is_for_another as &dyn Fn(&Row) -> bool, &is_untouched] {
            if !rows.iter().all(is_beside_the_point) {
                rows.retain(|row| !is_beside_the_point(row));
            }
        }
    }
    if rows.is_empty() {
        let lack = || Diagnostic::misuse(contents.lack_of("worksheet"));
        let result = Err(contents.unread.first().cloned().unwrap_or_else(lack));
        rows.push(Row {
            owner: owner.clone(),
            file: None,
            is_one_of_several: false,
            name: None,
            is_guessed: false,
            result,
        });
    }
    let is_one_of_several = rows.len() > 1;
    Ok(rows.into_iter().map(|row| Row { is_one_of_several, ..row }).collect())
}

fn check(desk: &mut Desk, handed: &Handed, task: Option<&Task>) -> Result<Assessment, Diagnostic> {
    let sheet = read(&handed.source).map_err(|report| report.noting_encoding(&handed.source))?;
    if let Some(what) = task.and_then(|task| sheet.task.difference_from(task)) {
        let report = Diagnostic::misuse(format!("this sheet's {what}"));
        return Err(report.labelled(&sheet.task.program.root.span, "it is about this"));
    }
    desk.screen.hosting(Printing::Dropped, |host| assess(&sheet, host)).0
}

fn misreadings(assessment: &Assessment) -> Vec<&'static str> {
    assessment.misreadings.iter().map(|misreading| misreading.name).collect()
}

/// The other places at which a mistake shows, by their lines.
fn other_lines(mistake: &Mistake) -> Vec<(usize, &str)> {
    let mut lines =
        Vec::from_iter(mistake.also.iter().map(|(place, message)| (place.position().line, &**message)));
    lines.sort();
    lines
}

fn as_json(mistake: &Mistake) -> Json {
    let also =
        other_lines(mistake).into_iter().map(|(line, message)| json!({"line": line, "message": message}));
    json!({"line": mistake.span.position().line, "message": mistake.message, "also": Vec::from_iter(also)})
}

fn as_report(mistake: &Mistake) -> Diagnostic {
    const SHOWN: usize = 4;
    let heading = if mistake.is_blank { "unfinished" } else { "mistake" };
    let mut report = Diagnostic::misuse(&mistake.message).headed(heading).labelled(&mistake.span, "here");
    let others = other_lines(mistake);
    for (line, message) in others.iter().take(SHOWN) {
        let said = if *message == mistake.message { "The same again." } else { message };
        report.facts.push(("also", Text::prose(format!("Line {line}: {said}"))));
    }
    if others.len() > SHOWN {
        report
            .facts
            .push(("also", Text::plain(format!("At {}.", count(others.len() - SHOWN, "more place")))));
    }
    report
}

impl Row {
    /// Why the sheet is not right, in short.
    fn note(&self) -> String {
        let which = self
            .file
            .as_ref()
            .filter(|_| self.is_one_of_several)
            .map(|file| format!("This row is for {file}."));
        let reasons = match &self.result {
            Ok(found) => Vec::from_iter(
                found
                    .mistakes
                    .iter()
                    .take(5)
                    .map(|mistake| format!("Line {}: {}", mistake.span.position().line, mistake.message)),
            ),
            Err(report) => vec![report.title.clone()],
        };
        let doubt = (self.is_guessed && !reasons.is_empty()).then(|| ENCODING_NOTE.into());
        Vec::from_iter(which.into_iter().chain(reasons).chain(doubt)).join(" ")
    }

    fn as_json(&self) -> Json {
        let (heading, owner) = (self.owner.heading(), self.owner.name());
        let mut json = match &self.result {
            Ok(assessment) => json!({
                heading: owner,
                "right": assessment.mistakes.is_empty(),
                "frames": {"right": assessment.frames_right, "of": assessment.frames},
                "store": {"right": assessment.cells_right, "of": assessment.cells},
                "value": {"right": assessment.is_value_right},
                "mistakes": Vec::from_iter(assessment.mistakes.iter().map(as_json)),
                "misreadings": misreadings(assessment),
            }),
            Err(report) => json!({heading: owner, "right": false, "error": report.to_json()}),
        };
        json["name"] = self.name.clone().into();
        json["files"] = Vec::from_iter(self.file.clone()).into();
        json["note"] = self.note().into();
        json
    }

    fn as_cells(&self) -> Vec<String> {
        let mut row = vec![self.owner.name().to_owned()];
        match &self.result {
            Ok(found) => {
                let (is_right, is_value_right) =
                    (found.mistakes.is_empty().into(), found.is_value_right.into());
                let numbers =
                    [is_right, found.frames_right, found.frames, is_value_right, found.mistakes.len()];
                row.extend(numbers.map(|number: usize| number.to_string()));
                row.extend([
                    misreadings(found).join(" "),
                    String::new(),
                    found.cells_right.to_string(),
                    found.cells.to_string(),
                ]);
            }
            Err(report) => row.extend(["0", "", "", "", "", "", &report.title, "", ""].map(String::from)),
        }
        row.extend([self.name.clone().unwrap_or_default(), self.note()]);
        row
    }

    fn verdict(&self, style: Style, words: &str, page: &mut Page) {
        let mut who = Text::styled(Style::Path, self.owner.name());
        for more in self.file.iter().filter(|_| self.is_one_of_several).chain(&self.name) {
            who = who.then(format!(" ({more})"));
        }
        page.hanging(Text::new(), who.then(": ").with(style, words));
    }

    fn show(&self, desk: &mut Desk) {
        let assessment = match &self.result {
            Ok(assessment) => assessment,
            Err(report) => {
                desk.screen.report(report);
                return desk.screen.show(|page| self.verdict(Style::Bad, "could not be checked", page));
            }
        };
        let Assessment { mistakes, frames_right, frames, .. } = assessment;
        mistakes.iter().for_each(|mistake| desk.screen.console.finding(&as_report(mistake)));
        desk.screen.show(|page| {
            if mistakes.is_empty() {
                return self.verdict(Style::Good, "right", page);
            }
            let value = if assessment.is_value_right { "is right" } else { "is not" };
            let mut parts = format!("{frames_right} of {}", count(*frames, "frame"));
            if assessment.cells > 0 {
                parts +=
                    &format!(" and {} of {}", assessment.cells_right, count(assessment.cells, "location"));
            }
            let words = format!("{}; {parts} right, and the value {value}", count(mistakes.len(), "mistake"));
            self.verdict(Style::Bad, &words, page);
            for misreading in &assessment.misreadings {
                page.paragraph(format!(
                    "The {} misreading gives this sheet: {}. `:example {}` is a lesson on it.",
                    misreading.name, misreading.belief, misreading.lesson
                ));
            }
            if self.is_guessed {
                page.note(ENCODING_NOTE);
            }
            if assessment.misreadings.is_empty() && assessment.has_wrong_answers() {
                page.note("No misreading that rho knows gives this sheet.");
            }
        });
    }
}
