//! `rho examine`: making ready what every interpreter needs, and reporting on each.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::class::{examine_class, is_a_class};
use super::examiner::Examiner;
use super::interpreter::{Layout, RacketProgram, find_layouts, the_one_layout};
use super::programs::can_examine;
use super::results::{Results, unused_ignores};
use super::solution::{Ignored, Oracle, Suite, suite_as_tests};
use super::test_file::Tests;
use super::waiting::{TimeLimits, launcher, with_progress};
use crate::console::{Abort, Context, FileKind, Files, Format, Outcome, Request, Status, usage_error};
use crate::course::class::marks::{deadline_of, tell_gradescope_of};
use crate::course::class::some_names;
use crate::error_kind::ErrorKind;
use crate::eval::Host;
use crate::markup::listed;
use crate::report::Diagnostic;
use crate::syntax::Dialect;
use crate::view::export::json;

pub fn examine(context: &mut Context, request: &Request) -> Outcome {
    examine_all(context, request).inspect_err(|abort| tell_gradescope_of(abort, context, request))
}

fn examine_all(context: &mut Context, request: &Request) -> Outcome {
    let (launcher, files, deadline) = (launcher(context)?, context.files, deadline_of(context, request));
    let is_a_class = !request.paths.is_empty() && is_a_class(files, request);
    check_flags(request, is_a_class)?;
    let mut tests =
        request.tests.as_ref().map(|path| Tests::read(files, path, request.dialect)).transpose()?;
    context.screen.warn_of(tests.iter_mut().filter_map(|tests| tests.note.take()));
    let settings = context.session.settings().clone();
    let limits = TimeLimits::of(&settings);
    let racket = RacketProgram::find(launcher, request.racket.as_deref());
    if let Some(report) = racket.as_ref().err().filter(|_| is_a_class || request.reference.is_some()) {
        return Err(report.clone().into());
    }
    let suite = request.reference.as_ref().zip(racket.as_ref().ok()).map(|(path, racket)| {
        with_progress(context.screen.console, |host| {
            let oracle = Oracle::load(racket, &the_one_layout(files, path)?, files, limits.start, host)?;
            let own = Tests::beside(files, path);
            let examples = Vec::from_iter(tests.iter().flat_map(|tests| &tests.all).chain(&own));
            Suite::new(oracle, &examples, request.seed.unwrap_or_default(), request.count, host)
        })
    });
    let suite = suite.transpose()?;
    context.screen.warn_of(suite.iter().flat_map(|suite| suite.warnings.clone()));
    let (tests, suite) = (tests.as_ref(), suite.as_ref());
    let examiner = Examiner {
        request,
        launcher,
        files,
        settings: &settings,
        limits: &limits,
        racket: racket.as_ref().ok(),
        tests,
        suite,
    };
    match suite {
        _ if is_a_class => examine_class(context, &examiner, deadline),
        Some(suite) if request.format == Format::Tests => {
            let ignored = Ignored(&request.ignored);
            let list = with_progress(context.screen.console, |host| suite_as_tests(suite, &ignored, host))?;
            context.screen.write(&list);
            Ok(())
        }
        _ => examine_each(context, &examiner, racket.as_ref().err()),
    }
}

fn check_flags(request: &Request, is_a_class: bool) -> Outcome {
    request.check_flags()?;
    if let Some(dialect) =
        request.dialect.filter(|dialect| !can_examine(dialect) && request.reference.is_none())
    {
        let others =
            listed(Dialect::ALL.iter().filter(|it| can_examine(it)).map(|it| format!("`{it}`")), "and");
        let report = Diagnostic::usage_error(format!("rho cannot examine an interpreter for {dialect}"));
        return Err(report.with_hint(format!("It can for {others}.")).into());
    }
    let (format, has_a_command, lacks_a_solution) =
        (request.format, request.command.is_some(), request.reference.is_none());
    let mistakes = [
        (
            has_a_command && lacks_a_solution && request.racket.is_some(),
            "`--racket` goes with a PATH, and not with `--command`",
        ),
        (
            has_a_command && !matches!(format, Format::Text | Format::Json),
            "`--command` has only the formats `text` and `json`",
        ),
        (lacks_a_solution && !request.ignored.is_empty(), "`--ignore` goes with `--reference`"),
        (lacks_a_solution && format == Format::Tests, "`--format tests` goes with `--reference`"),
        (
            request.tests.is_none() && format == Format::Gradescope,
            "only tests give marks, so `--format gradescope` needs `--tests`",
        ),
        (
            request.paths.is_empty() && !has_a_command && format != Format::Tests,
            "name an interpreter to examine, or ask for `--format tests`",
        ),
        (request.deadline.is_some() && !is_a_class, "`--deadline` goes with a class"),
    ];
    mistakes.into_iter().find(|(is_made, _)| *is_made).map_or(Ok(()), |(_, mistake)| usage_error(mistake))
}

enum Subject<'s> {
    Command(&'s str),
    /// With the path that led to it.
    Racket(Layout, &'s Path),
    /// A path, and why it leads to no interpreter that can be run.
    Missing(String, Diagnostic),
}

impl Subject<'_> {
    fn name(&self) -> String {
        match self {
            Self::Command(command) => command.to_string(),
            Self::Racket(layout, _) => layout.entries[0].display().to_string(),
            Self::Missing(path, _) => path.clone(),
        }
    }

    fn examine<'e>(&self, examiner: &Examiner<'e>, host: &mut dyn Host) -> Result<Results<'e>, Diagnostic> {
        match self {
            Self::Missing(_, report) => Err(report.clone()),
            Self::Command(command) => examiner.examine_command(command, host),
            Self::Racket(layout, path) => {
                let (files, path) = (examiner.files, examiner.files.absolute(path));
                let folder =
                    if files.kind(&path) == Some(FileKind::Folder) { path } else { path.with_file_name("") };
                // Your own interpreter may require modules from anywhere.
                let racket = examiner.load(layout, examiner.suite.map(|_| &*folder), host)?;
                examiner.examine_racket(racket, host)
            }
        }
    }
}

/// A report for each interpreter.
fn examine_each(context: &mut Context, examiner: &Examiner, no_racket: Option<&Diagnostic>) -> Outcome {
    let (request, screen) = (examiner.request, &mut context.screen);
    let mut subjects = Vec::from_iter(request.command.as_deref().map(Subject::Command));
    for path in &request.paths {
        match (find_layouts(examiner.files, path), no_racket) {
            (Ok(layouts), None) => {
                screen.warn_of(passed_over(examiner.files, path, &layouts));
                subjects.extend(layouts.into_iter().map(|layout| Subject::Racket(layout, path)))
            }
            (Err(report), _) => subjects.push(Subject::Missing(path.display().to_string(), report)),
            (_, Some(report)) => subjects.push(Subject::Missing(path.display().to_string(), report.clone())),
        }
    }
    let (mut status, mut verdicts) = (Status::Done, Vec::new());
    for (index, subject) in subjects.iter().enumerate() {
        if index > 0 && request.format == Format::Text {
            screen.show(|out| out.blank());
        }
        match with_progress(screen.console, |host| subject.examine(examiner, host)) {
            Ok(results) => {
                status = status.max(if results.is_clean() { Status::Done } else { Status::Failed });
                match request.format {
                    Format::Json => screen.write(&json::line(&results.json())),
                    _ => screen.show(|out| results.show(out)),
                }
                verdicts.push(results.verdict);
            }
            Err(report) if report.kind == ErrorKind::Interrupted => return Err(report.into()),
            Err(report) => {
                status = Status::Misused;
                if request.format == Format::Json {
                    screen.write(&json::line(
                        &json!({"interpreter": subject.name(), "error": error_json(&report)}),
                    ));
                }
                screen.report(&report);
            }
        }
    }
    screen.warn_of(unused_ignores(request, verdicts.iter()));
    if status == Status::Done { Ok(()) } else { Err(Abort::silent(status)) }
}

/// A warning about the folders that have no interpreter, beside several that have one.
fn passed_over(files: &dyn Files, path: &Path, layouts: &[Layout]) -> Option<String> {
    let is_nested = |layout: &Layout| layout.entries[0].parent() != Some(path);
    let is_passed_over = |(folder, kind): &(std::path::PathBuf, FileKind)| {
        let is_hidden = folder.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        (*kind, folder.parent(), is_hidden) == (FileKind::Folder, Some(path), false)
            && layouts.iter().all(|layout| !layout.entries[0].starts_with(folder))
    };
    let all = if layouts.len() > 1 && layouts.iter().all(is_nested) { files.list(path) } else { vec![] };
    let names =
        some_names(all.into_iter().filter(is_passed_over).map(|(folder, _)| folder.display().to_string()))?;
    Some(format!("there is no interpreter in {names}. For a row for each student, add `--students`."))
}

/// It has a place only if the trouble has one.
fn error_json(report: &Diagnostic) -> Json {
    let mut json = json!({"kind": report.kind.to_string(), "message": report.title});
    if let (Some(label), Some(position)) = (report.labels.first(), report.position()) {
        json["file"] = label.span.source.name.as_str().into();
        json["line"] = position.line.into();
        json["column"] = position.column.into();
    }
    json
}
