//! `rho test`: the book's `tests.scm` files, and programs that hold their own expected results.

mod cases;
mod scheme;

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

pub use self::cases::cases_in;
use self::cases::{Case, Expectation};
use super::commands::Entry;
use super::outcome::misuse;
use super::screen::Printing;
use super::{Input, Outcome, Status, Stop, Workbench, files};
use crate::error_kind::ErrorKind;
use crate::eval::{MAX_PRINTED, Purpose};
use crate::markup::{Style, Text, shortened};
use crate::models::Answer;
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Dialect, Goal};

pub const SUMMARY: &str = "run test files and folders";

pub fn command(bench: &mut Workbench, entry: &Entry) -> Outcome {
    let Some(mut words) = shlex::split(entry.argument()) else { return misuse("a quote is not closed") };
    let only = match words.iter().position(|word| word == "--only") {
        Some(flag) if flag + 1 < words.len() => words.drain(flag..flag + 2).next_back(),
        Some(_) => return misuse("write `--only NAME`"),
        None => None,
    };
    let paths: Vec<PathBuf> = words.iter().map(|word| files::path_in(word)).collect();
    run_tests(bench, &paths, None, only.as_deref())
}

/// Runs the tests in some files and folders. Unless `dialect` is given, a file's ending names its
/// dialect, or else it is the session's.
pub fn run_tests(
    bench: &mut Workbench,
    paths: &[PathBuf],
    dialect: Option<Dialect>,
    only: Option<&str>,
) -> Outcome {
    let mut runner = Runner { bench, dialect, only, passed: 0, failed: 0, worst: Status::Done };
    for path in paths {
        for found in
            WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_visible)
        {
            match found {
                Ok(found) if found.file_type().is_dir() => {}
                Ok(found) if found.depth() == 0 => runner.file(found.path(), true)?,
                Ok(found) if found.file_type().is_file() && cases::may_hold_tests(found.path()) => {
                    runner.file(found.path(), false)?
                }
                Ok(_) => {}
                Err(error) => {
                    let name = error.path().unwrap_or(path).display().to_string();
                    // A link back to a folder above holds nothing new.
                    if let Some(error) = error.io_error() {
                        runner.fail(files::cannot("open", name, error));
                    }
                }
            }
        }
    }
    let Runner { passed, failed, worst, .. } = runner;
    if passed + failed == 0 {
        let report = match only {
            Some(name) => Diagnostic::misuse(format!("no test is named {}", quoted(name))),
            None => Diagnostic::misuse("no test was found"),
        };
        bench.screen.report(
            &report.hinting(
                "Tests are the entries of a `test-list`, and programs with a comment `expect: VALUE`.",
            ),
        );
    }
    let succeeded = failed == 0 && passed > 0;
    bench.screen.write(&Text::styled(
        if succeeded { Style::Good } else { Style::Bad },
        format!("{passed} passed, {failed} failed\n"),
    ));
    if succeeded { Ok(()) } else { Err(Stop::silent(worst.max(Status::Failed))) }
}

fn is_visible(found: &walkdir::DirEntry) -> bool {
    found.depth() == 0 || !found.file_name().as_encoded_bytes().starts_with(b".")
}

struct Runner<'r, 'c> {
    bench: &'r mut Workbench<'c>,
    dialect: Option<Dialect>,
    only: Option<&'r str>,
    passed: usize,
    failed: usize,
    worst: Status,
}

impl Runner<'_, '_> {
    fn fail(&mut self, stop: Stop) {
        self.failed += 1;
        self.worst = self.worst.max(self.bench.conclude(Err(stop)));
    }

    /// A file that was not named, only found in a folder, need not hold tests.
    fn file(&mut self, path: &Path, is_named: bool) -> Outcome {
        let dialect = self.dialect.or(Dialect::of_file(path)).unwrap_or(self.bench.state.dialect);
        let cases = match files::read_program(path) {
            Ok(source) => cases_in(&source, path, dialect, is_named),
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
        let settings = &self.bench.state.settings;
        if let Some(conflict) = settings.conflict_with(dialect) {
            self.fail(Stop::failed(Diagnostic::misuse(format!("{}: {conflict}", case.place))));
            return Ok(());
        }
        let (env, rules) =
            (settings.starting_env(dialect.family()), settings.rules(dialect.family(), Purpose::Check));
        let got =
            Input { source: case.program.clone(), dialect }.parse(Goal::Expression).and_then(|program| {
                let value = self.bench.value_of(&program, &env, &rules, Printing::Dropped).0;
                value
                    .map(|value| value.show(MAX_PRINTED))
                    .map_err(|failure| self.bench.explain(&failure, &program, &[]))
            });
        let passes = match (&got, &case.expected) {
            (Err(report), _) if report.kind == ErrorKind::Interrupted => return Err(report.clone().into()),
            (Ok(value), Expectation::Value(expected)) => Answer::read(expected, dialect.family())
                .is_some_and(|answer| answer.is(Ok(value), dialect.family())),
            (Err(report), Expectation::Error(kind)) => {
                kind.map_or(report.kind != ErrorKind::Limit, |kind| kind == report.kind)
            }
            _ => false,
        };
        if passes {
            self.passed += 1;
        } else {
            self.show_failure(case, &got);
            self.fail(Stop::silent(Status::Failed));
        }
        Ok(())
    }

    fn show_failure(&mut self, case: &Case, got: &Result<String, Diagnostic>) {
        let expected = match &case.expected {
            Expectation::Value(value) => value.clone(),
            Expectation::Error(Some(kind)) => format!("an error of the kind {kind}"),
            Expectation::Error(None) => "an error".into(),
        };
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
        self.bench.screen.show(|page| {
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
