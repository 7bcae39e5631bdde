//! `rho test`: the book's `tests.scm` files, and programs that hold their own expected results.

use std::path::PathBuf;

use super::desk::{Desk, Entry};
use super::files::{cannot, path_in, read_file};
use super::outcome::{Outcome, Status, Stop, misuse};
use super::screen::Printing;
use super::world::Found;
use crate::course::{Case, Trial, cases_in, may_hold_tests, try_case};
use crate::error_kind::ErrorKind;
use crate::markup::{Style, Text, shortened};
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Dialect, MAX_SOURCE_BYTES};

pub const SUMMARY: &str = "run test files and folders";

pub fn command(desk: &mut Desk, entry: &Entry) -> Outcome {
    let Some(mut words) = shlex::split(entry.argument()) else { return misuse("a quote is not closed") };
    let only = match words.iter().position(|word| word == "--only") {
        Some(flag) if flag + 1 < words.len() => words.drain(flag..flag + 2).next_back(),
        Some(_) => return misuse("write `--only NAME`"),
        None => None,
    };
    let paths: Vec<PathBuf> = words.iter().map(|word| path_in(word, desk.files)).collect();
    run_tests(desk, &paths, None, only.as_deref())
}

/// Runs the tests in some files and folders. Unless `dialect` is given, a file's ending names its
/// dialect, or else it is the session's.
pub fn run_tests(
    desk: &mut Desk,
    paths: &[PathBuf],
    dialect: Option<Dialect>,
    only: Option<&str>,
) -> Outcome {
    let files = desk.files;
    let mut runner = Runner { desk, dialect, only, passed: 0, failed: 0, worst: Status::Done };
    for found in paths.iter().flat_map(|path| files.walk(path)) {
        runner.file(found)?;
    }
    let Runner { passed, failed, worst, .. } = runner;
    if passed + failed == 0 {
        let report = match only {
            Some(name) => Diagnostic::misuse(format!("no test is named {}", quoted(name))),
            None => Diagnostic::misuse("no test was found"),
        };
        desk.screen.report(
            &report.hinting(
                "Tests are the entries of a `test-list`, and programs with a comment `expect: VALUE`.",
            ),
        );
    }
    let succeeded = failed == 0 && passed > 0;
    desk.screen.write(&Text::styled(
        if succeeded { Style::Good } else { Style::Bad },
        format!("{passed} passed, {failed} failed\n"),
    ));
    if succeeded { Ok(()) } else { Err(Stop::silent(worst.max(Status::Failed))) }
}

struct Runner<'r, 'c> {
    desk: &'r mut Desk<'c>,
    dialect: Option<Dialect>,
    only: Option<&'r str>,
    passed: usize,
    failed: usize,
    worst: Status,
}

impl Runner<'_, '_> {
    fn fail(&mut self, stop: Stop) {
        self.failed += 1;
        self.worst = self.worst.max(self.desk.screen.conclude(Err(stop)));
    }

    /// A file that was not named, only found in a folder, need not hold tests.
    fn file(&mut self, Found { path, is_named, obstacle }: Found) -> Outcome {
        if obstacle.is_none() && !is_named && !may_hold_tests(&path) {
            return Ok(());
        }
        let dialect = self.dialect.or(Dialect::of_file(&path)).unwrap_or(self.desk.session.dialect());
        let source = match obstacle {
            Some(error) => Err(cannot("open", path.display(), &error)),
            None => read_file(self.desk.files, &path, MAX_SOURCE_BYTES),
        };
        let cases = match source {
            Ok(source) => cases_in(&source, &path, dialect, is_named),
            Err(stop) => {
                self.fail(stop);
                vec![]
            }
        };
        for case in cases {
            match case {
                Ok(case) if self.only.is_some_and(|only| only != case.name) => {}
                Ok(case) => self.case(&case, dialect)?,
                Err(report) => self.fail(Stop::failed(report)),
            }
        }
        Ok(())
    }

    fn case(&mut self, case: &Case, dialect: Dialect) -> Outcome {
        let Desk { screen, session, .. } = &mut *self.desk;
        match screen.hosting(Printing::Dropped, |host| try_case(case, dialect, session.settings(), host)).0 {
            Ok(Trial { passed: true, .. }) => self.passed += 1,
            Ok(Trial { got, .. }) => {
                self.show_failure(case, &got);
                self.fail(Stop::silent(Status::Failed));
            }
            Err(report) if report.kind == ErrorKind::Interrupted => return Err(report.into()),
            Err(report) => {
                self.fail(Stop::failed(Diagnostic::misuse(format!("{}: {}", case.place, report.title))))
            }
        }
        Ok(())
    }

    fn show_failure(&mut self, case: &Case, got: &Result<String, Diagnostic>) {
        let expected = case.expected.shown.clone();
        let (got, hints) = match got {
            Ok(value) => (value.clone(), &[][..]),
            Err(report) => (format!("{} error: {}", report.kind, report.title), &report.hints[..]),
        };
        let program = case.is_inline.then(|| {
            ("program", case.program.text.split_whitespace().take(200).collect::<Vec<_>>().join(" "))
        });
        let rows: Vec<_> = program
            .into_iter()
            .chain([("expected", expected), ("got", got)])
            .chain(hints.iter().take(1).map(|hint| ("help", hint.clone())))
            .collect();
        self.desk.screen.show(|page| {
            page.hanging(
                Text::styled(Style::Bad, "FAIL "),
                Text::styled(Style::Heading, shortened(&case.name, 200)).then(format!(" ({})", case.place)),
            );
            for (heading, text) in &rows {
                page.hanging(
                    Text::styled(Style::Dim, format!("  {heading:10}")),
                    Text::prose(shortened(text, 300)),
                );
            }
        });
    }
}
