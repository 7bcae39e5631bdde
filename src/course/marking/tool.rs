//! The tool itself: it reads the tests, shares out the students, and says what a teacher should know.

use std::path::Path;

use super::results;
use super::row::{Marker, StudentRow};
use super::test::Test;
use super::warnings::warnings;
use crate::console::{Abort, Context, Format, Outcome, Request, csv, read_found, usage_error};
use crate::course::class::marks::{deadline_of, grouping_of, tell_gradescope_of};
use crate::course::class::{Class, gather};
use crate::course::tests::{FileItem, may_hold_tests, read_tests};
use crate::markup::{Style, Text};
use crate::syntax::Dialect;
use crate::view::export::json;

/// Unless a course asks for more, Gradescope ends a run at 768 MB.
const GRADESCOPE_MEMORY_MIB: usize = 256;

pub fn mark(context: &mut Context, request: &Request) -> Outcome {
    let (tests, class, rows) =
        marks(context, request).inspect_err(|abort| tell_gradescope_of(abort, context, request))?;
    let screen = &mut context.screen;
    match request.format {
        Format::Json => rows.iter().for_each(|row| screen.write(&json::line(&results::as_json(row, &tests)))),
        Format::Gradescope => rows
            .iter()
            .for_each(|row| screen.write(&results::for_gradescope(row, &tests, request.visibility))),
        Format::Csv => screen.write(&csv(results::sheet(&rows, &tests).table(), request.has_bom)),
        _ => screen.show(|out| results::sheet(&rows, &tests).show(out)),
    }
    screen.warn_of(class.warnings.into_iter().chain(warnings(&rows, &tests, grouping_of(request))));
    Ok(())
}

/// The first path has the tests.
fn marks(context: &mut Context, request: &Request) -> Outcome<(Vec<Test>, Class, Vec<StudentRow>)> {
    request.check_flags()?;
    let Some((tests, paths)) = request.paths.split_first() else { return usage_error("name the tests") };
    let (mut settings, deadline) = (context.session.settings().clone(), deadline_of(context, request));
    if request.format == Format::Gradescope {
        settings.default_memory_to(GRADESCOPE_MEMORY_MIB);
    }
    let (tests, class) =
        (tests_at(context, tests, request.dialect)?, gather(context.files, paths, grouping_of(request))?);
    let marker = Marker {
        tests: &tests,
        dialect: request.dialect,
        settings: &settings,
        files: context.files,
        kind_of_entry: context.kind_of_entry,
        deadline,
    };
    let rows =
        context.screen.in_parallel(&class.submissions, |submission, host| marker.row(submission, host))?;
    Ok((tests, class, rows))
}

fn tests_at(context: &mut Context, path: &Path, dialect: Option<Dialect>) -> Outcome<Vec<Test>> {
    let mut tests = Vec::new();
    for found in context.files.walk(path).iter().filter(|found| found.is_named || may_hold_tests(&found.path))
    {
        let (name, dialect) =
            (found.path.display().to_string(), dialect.or(Dialect::of_file(&found.path)).unwrap_or_default());
        for finding in read_tests(&read_found(context.files, found)?, &found.path, dialect.into()).findings {
            let passed_over = match finding {
                FileItem::Test(case) => {
                    tests.push(case.into());
                    continue;
                }
                FileItem::Malformed(report) | FileItem::Foreign(_, report) => {
                    return Err(Abort::failed(report));
                }
                FileItem::PassedOver(check, reason) => format!("{name}:{}: {reason}", check.position()),
                FileItem::NoTest(reason) => format!("{name}, which {reason}"),
            };
            context.screen.warn(|out| {
                out.hanging(
                    Text::styled(Style::Number, "passed over "),
                    Text::prose_with_path(&name, &passed_over),
                )
            });
        }
    }
    if tests.is_empty() { usage_error("no test was found") } else { Ok(tests) }
}
