//! The tool itself: it reads the tests, shares out the students, and says what a teacher should know.

use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

use super::results;
use super::row::{Marker, StudentRow};
use super::test::Test;
use super::warnings::warnings;
use crate::console::{
    Abort, Context, Format, Grouping, Outcome, Request, Status, csv, read_found, usage_error,
};
use crate::course::class::gather;
use crate::course::tests::{FileItem, may_hold_tests, read_tests};
use crate::eval::Host;
use crate::markup::{Style, Text};
use crate::syntax::Dialect;
use crate::view::export::json;

// Unless a course asks for more, Gradescope ends a run at 10 minutes or 768 MB.
const GRADESCOPE_DEADLINE: Duration = Duration::from_secs(540);
const GRADESCOPE_MEMORY_MIB: usize = 256;

pub fn mark(context: &mut Context, request: &Request) -> Outcome {
    let marked = request.check_flags().map_err(Abort::from).and_then(|()| marks(context, request));
    // With no results, Gradescope would show only "failed to execute".
    if let (Err(Abort { report: Some(report), .. }), Format::Gradescope) = (&marked, request.format) {
        let output = format!("Nothing could be marked: {}. Tell your teacher.", report.title);
        context.screen.write(&json::line(&results::for_gradescope(&[], &[], &output, None)));
    }
    let (tests, rows) = marked?;
    match request.format {
        Format::Json => {
            rows.iter().for_each(|row| context.screen.write(&json::line(&results::as_json(row, &tests))))
        }
        Format::Gradescope => rows.iter().for_each(|row| {
            let output = match (row.remarks_in_short(), row.passed()) {
                (remarks, 0) if remarks.is_empty() => "The definitions were read, and no test passed.".into(),
                (remarks, _) => remarks,
            };
            context.screen.write(&json::line(&results::for_gradescope(
                &row.marks,
                &tests,
                &output,
                request.visibility,
            )))
        }),
        Format::Csv => context.screen.write(&csv(results::as_table(&rows, &tests), request.has_bom)),
        _ => context.screen.show(|out| results::show(&rows, &tests, out)),
    }
    for warning in warnings(&rows, &tests, grouping_of(request)) {
        context
            .screen
            .warn(|out| out.hanging(Text::styled(Style::Number, "warning: "), Text::prose(&warning)));
    }
    Ok(())
}

fn grouping_of(request: &Request) -> Grouping {
    if request.format == Format::Gradescope { Grouping::Together } else { request.grouping }
}

/// The first path has the tests.
fn marks(context: &mut Context, request: &Request) -> Outcome<(Vec<Test>, Vec<StudentRow>)> {
    let Some((tests, paths)) = request.paths.split_first() else { return usage_error("name the tests") };
    let (mut settings, mut allowed) = (context.session.settings().clone(), request.deadline);
    if request.format == Format::Gradescope {
        settings.default_memory_to(GRADESCOPE_MEMORY_MIB);
        allowed.get_or_insert(GRADESCOPE_DEADLINE);
    }
    let deadline =
        allowed.filter(|allowed| !allowed.is_zero()).map(|allowed| context.screen.console.now() + allowed);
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
    let rows = Vec::from_iter(class.iter().map(|_| OnceLock::new()));
    let work = |index: usize, host: &mut dyn Host| {
        rows[index].get_or_init(|| marker.row(&class[index], host));
    };
    if context.screen.console.in_parallel(class.len(), &work).is_break() {
        return Err(Abort::silent(Status::Interrupted));
    }
    Ok((tests, rows.into_iter().filter_map(OnceLock::into_inner).collect()))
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
                FileItem::Malformed(report) => return Err(Abort::failed(report)),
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
