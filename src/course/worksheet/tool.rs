//! The tool itself: it finds each student's sheets, and has them checked.

use std::collections::BTreeSet;
use std::path::Path;

use super::check::{Assessment, assess};
use super::reader::{is_meant_as_a_sheet, is_sheet, name_on, read_under};
use super::results::{COLUMNS, SheetRow};
use super::sheet::Sheet;
use super::task::Task;
use super::writer::write;
use crate::console::{Abort, Context, FollowUp, Format, Outcome, PrintMode, Request, Status, csv, read_file};
use crate::course::class::{Owner, Submission, SubmittedFile, gather, is_lesser, some_names};
use crate::error_kind::ErrorKind;
use crate::markup::{Text, count};
use crate::report::Diagnostic;
use crate::session::Input;
use crate::syntax::{Dialect, Goal, MAX_SOURCE_BYTES};
use crate::view::export::json;

pub fn check_sheets(context: &mut Context, request: &Request) -> Outcome {
    request.check_flags()?;
    let Request { ref paths, format, dialect, .. } = *request;
    let task =
        request.teachers_program.as_ref().map(|path| teachers_task(context, path, dialect)).transpose()?;
    let (class, mut sheets, mut right) = (gather(context.files, paths, request.grouping)?, 0, 0);
    let late = class.submissions.iter().any(|submission| submission.is_late).then_some("late");
    if format == Format::Csv {
        let first = Owner::heading_of(class.submissions.iter().map(|submission| &submission.owner));
        let head = [first].into_iter().chain(COLUMNS).chain(late).map(String::from);
        context.screen.write(&csv(vec![head.collect()], request.has_bom));
    }
    let mut with_rivals = BTreeSet::new();
    for submission in &class.submissions {
        for row in rows(context, submission, task.as_ref())? {
            sheets += 1;
            with_rivals.extend(
                row.replaced.iter().any(|file| !is_lesser(file)).then(|| row.owner.name().to_owned()),
            );
            right += usize::from(row.result.as_ref().is_ok_and(|assessment| assessment.mistakes.is_empty()));
            match format {
                Format::Json => context.screen.write(&json::line(&row.as_json())),
                Format::Csv => {
                    let cells =
                        row.as_cells().into_iter().chain(late.map(|_| u8::from(row.is_late).to_string()));
                    context.screen.write(&csv(vec![cells.collect()], false))
                }
                _ => row.show(context),
            }
        }
    }
    if format == Format::Text && sheets > 1 {
        context.screen.say(format!("Right: {right} of {}.", count(sheets, "sheet")));
    }
    let rivals = some_names(with_rivals).map(|names| format!("only the last of several sheets counts in {names}. Unless they are versions, they are the work of several students."));
    context.screen.warn_of(class.warnings.into_iter().chain(rivals));
    if right == sheets { Ok(()) } else { Err(Abort::silent(Status::Failed)) }
}

fn teachers_task(context: &Context, path: &Path, dialect: Option<Dialect>) -> Outcome<Task> {
    let source = read_file(context.files, path, MAX_SOURCE_BYTES)?;
    if is_sheet(&source) {
        return Ok(read_under(context.session.settings().prelude.as_deref(), &source)?.task);
    }
    let dialect = dialect.or(Dialect::of_file(path)).unwrap_or_default();
    let program = context.session.parse(&context.session.input(source, dialect), Goal::Expression, None)?;
    Ok(Task::new(program, context.session.settings().clone())?)
}

/// A row for each of a student's sheets, and always at least one.
fn rows(context: &mut Context, submission: &Submission, task: Option<&Task>) -> Outcome<Vec<SheetRow>> {
    let (contents, owner) = (submission.open(context.files), &submission.owner);
    let is_lone_file = |submitted: &SubmittedFile| *owner == Owner::File(submitted.name.clone());
    let sheets = Vec::from_iter(
        contents
            .texts
            .iter()
            .filter(|submitted| is_meant_as_a_sheet(&submitted.source) || is_lone_file(submitted)),
    );
    // Each with the task of its sheet, if that could be read.
    let mut checked = Vec::new();
    for submitted in &sheets {
        let prelude = context.session.settings().prelude.as_deref();
        let sheet = read_under(prelude, &submitted.source)
            .map_err(|report| report.noting_encoding(&submitted.source));
        let (result, own_task) = match sheet {
            Ok(sheet) => (check(context, &sheet, task), Some(sheet.task.identity())),
            Err(report) => (Err(report), None),
        };
        if let Err(report @ Diagnostic { kind: ErrorKind::Interrupted, .. }) = result {
            return Err(report.into());
        }
        let row = SheetRow {
            owner: owner.clone(),
            is_late: submission.is_late,
            file: Some(submitted.name.clone()),
            is_one_of_several: sheets.len() > 1,
            replaced: vec![],
            name: name_on(&submitted.source),
            is_guessed: submitted.source.is_guessed,
            result,
        };
        checked.push((row, own_task));
    }
    let mut rows = those_that_count(checked, task.is_some());
    if rows.is_empty() {
        let start =
            if contents.texts.is_empty() { "" } else { " A sheet starts with the line `rho worksheet 1`." };
        let lack = || Diagnostic::usage_error(contents.lack_of("worksheet") + start);
        let result = Err(contents.unread.first().cloned().unwrap_or_else(lack));
        rows.push(SheetRow {
            owner: owner.clone(),
            is_late: submission.is_late,
            file: None,
            is_one_of_several: false,
            replaced: vec![],
            name: None,
            is_guessed: false,
            result,
        });
    }
    Ok(rows)
}

/// Of a person's sheets about one task, the later counts, unless it is only a blank copy. A task that the
/// teacher has set picks out one problem among a person's several.
fn those_that_count(checked: Vec<(SheetRow, Option<impl PartialEq>)>, is_task_set: bool) -> Vec<SheetRow> {
    // Where several people have signed, a sheet with no name may be anybody's.
    let is_one_person =
        BTreeSet::from_iter(checked.iter().filter_map(|(row, _)| row.name.as_ref())).len() < 2;
    let person = |row: &SheetRow| row.name.clone().filter(|_| !is_one_person);
    let is_blank = |row: &SheetRow| row.name.is_none() && row.is_untouched();
    let mut latest = Vec::new();
    for (row, own_task) in checked {
        let is_superseded = |(earlier, task): &&mut (SheetRow, _)| {
            own_task.is_some()
                && *task == own_task
                && (person(earlier) == person(&row) || is_blank(earlier) || is_blank(&row))
        };
        match latest.iter_mut().find(is_superseded) {
            Some((earlier, _)) if row.is_untouched() && !is_blank(earlier) => {}
            Some((earlier, _)) => earlier.replace(row),
            None => latest.push((row, own_task)),
        }
    }
    let mut rows = Vec::from_iter(latest.into_iter().map(|(row, _)| row));
    if is_task_set {
        let is_for_another =
            |row: &SheetRow| row.result.as_ref().is_err_and(|report| report.kind == ErrorKind::Input);
        let have_answered = BTreeSet::from_iter(rows.iter().filter(|row| !is_for_another(row)).map(person));
        rows.retain(|row| !is_for_another(row) || !have_answered.contains(&person(row)));
    }
    rows
}

fn check(context: &mut Context, sheet: &Sheet, task: Option<&Task>) -> Result<Assessment, Diagnostic> {
    let settings = Some(context.session.settings()).filter(|settings| settings.prelude.is_some());
    let of_the_prelude = || sheet.task.difference_from_prelude_of(settings?);
    if let Some(what) = task.and_then(|task| sheet.task.difference_from(task)).or_else(of_the_prelude) {
        let report = Diagnostic::usage_error(format!("this sheet's {what}"));
        return Err(report.with_label(&sheet.task.program.root.span, "it is about this"));
    }
    context.screen.with_host(PrintMode::Dropped, |host| assess(sheet, host)).0
}

pub fn worksheet(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let task = Task::new(context.program(input)?, context.session.settings().clone())?;
    let (sheet, _) = context.screen.with_host(PrintMode::Dropped, |host| write(&task, request.is_key, host));
    context.screen.write(&Text::plain(sheet?));
    Ok(FollowUp::Stay)
}
