//! `rho test`: the tests of a course's Scheme files, and programs that hold their own expected results.

use serde_json::json;

use super::desk::Desk;
use super::files::{Unread, read_found};
use super::outcome::{Abort, Outcome, Status};
use super::request::{Format, Request};
use super::screen::Printing;
use super::world::Found;
use crate::course::{Case, Finding, Trial, dialect_for, may_hold_tests, tests_in, try_case};
use crate::error_kind::ErrorKind;
use crate::markup::{Page, Style, Text, listed, shortened};
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Dialect, Span, Undecodable};
use crate::view::export::json;

/// Unless the request names a dialect, a file's ending does, or else it is the session's.
pub fn run_tests(desk: &mut Desk, request: &Request) -> Outcome {
    let all = request.paths.iter().flat_map(|path| desk.files.walk(path));
    let (files, others): (Vec<Found>, Vec<Found>) =
        all.partition(|found| found.is_named || may_hold_tests(&found.path));
    let mut runner = Runner { desk, request, passed: 0, failed: 0, worst: Status::Done, last_words: vec![] };
    for file in files {
        runner.file(&file)?;
    }
    if !others.is_empty() {
        let names = listed(others.iter().map(|found| found.path.display()), "and");
        runner.pass_over("", &format!("for an ending that is neither Scheme's nor a dialect's: {names}"));
    }
    runner.finish()
}

struct Runner<'r, 'w> {
    desk: &'r mut Desk<'w>,
    request: &'r Request,
    passed: usize,
    failed: usize,
    worst: Status,
    /// For each file whose tests need another dialect: its name, and a sentence that says so.
    last_words: Vec<(String, String)>,
}

fn place_of(span: &Span) -> String {
    format!("{}:{}", span.source.name, span.position())
}

impl Runner<'_, '_> {
    fn is_json(&self) -> bool {
        self.request.format == Format::Json
    }

    fn file(&mut self, found: &Found) -> Outcome {
        let (name, path) = (found.path.display().to_string(), &found.path);
        let dialect = self.request.dialect.or(Dialect::of_file(path)).unwrap_or(self.desk.session.dialect());
        let findings = match read_found(self.desk.files, found) {
            Ok(source) => tests_in(&source, path, dialect.into()),
            Err(_) if found.is_dangling && !found.is_named => {
                vec![Finding::NoTest("is a link to nothing".into())]
            }
            Err(Unread::NotText(_, why @ Undecodable::DrRacket)) if !found.is_named => {
                vec![Finding::NoTest(format!("is not text: {why}"))]
            }
            Err(unread) => {
                self.refuse(&name, unread.into());
                return Ok(());
            }
        };
        let (mut cases, mut has_syntax_errors) = (Vec::new(), false);
        for finding in &findings {
            match finding {
                Finding::Test(case) if self.request.only.as_ref().is_some_and(|only| *only != case.name) => {}
                Finding::Test(case) => {
                    has_syntax_errors |= self.case(case, &name, dialect)?;
                    cases.push(case);
                }
                Finding::Malformed(report) => self.refuse(&name, Abort::failed(report.clone())),
                Finding::PassedOver(check, reason) => {
                    self.pass_over(&place_of(check), &format!("{}: {reason}", place_of(check)))
                }
                Finding::NoTest(reason) if found.is_named => {
                    self.refuse(&name, Abort::failed(Diagnostic::about(&name, format!("{name} {reason}"))))
                }
                Finding::NoTest(reason) => self.pass_over(&name, &format!("{name}, which {reason}")),
            }
        }
        if let Some(other) =
            has_syntax_errors.then(|| dialect_for(&cases)).flatten().filter(|&other| other != dialect)
        {
            let sentence = format!(
                "The tests of {name} parse in {other}, not in {dialect}: add `--lang {other}`, or write `:lang {other}` first."
            );
            self.last_words.push((name, sentence));
        }
        Ok(())
    }

    /// Runs a test, and tells whether it failed for its syntax or passed only for that.
    fn case(&mut self, case: &Case, file: &str, dialect: Dialect) -> Outcome<bool> {
        let Desk { screen, session, .. } = &mut *self.desk;
        let trial = match screen
            .hosting(Printing::Dropped, |host| {
                try_case(case, session.settings().language(dialect), session.settings(), host)
            })
            .0
        {
            Ok(trial) => trial,
            Err(report) if report.kind == ErrorKind::Interrupted => return Err(report.into()),
            Err(report) => {
                self.refuse(
                    file,
                    Abort::failed(Diagnostic::about(file, format!("{file}: {}", report.title))),
                );
                return Ok(false);
            }
        };
        *(if trial.passed { &mut self.passed } else { &mut self.failed }) += 1;
        let (place, warning) = (case.place.as_ref().map_or(file.into(), place_of), trial.warning(case));
        if self.is_json() {
            self.desk.screen.write(&json::line(&trial_json(case, file, &trial)));
        } else if !trial.passed {
            self.desk.screen.show(|page| show_failure(case, &place, &trial, page));
        } else if let Some(warning) = warning {
            let sentence = format!("{} ({place}) {warning}", shortened(&case.name, 200));
            self.desk.screen.warn(|page| {
                page.hanging(Text::styled(Style::Number, "warning: "), Text::about(&place, &sentence))
            });
        }
        Ok(trial.is_syntax_error() && (!trial.passed || warning.is_some()))
    }

    /// Counts something that cannot be run as a test that failed.
    fn refuse(&mut self, file: &str, stop: Abort) {
        self.failed += 1;
        self.worst = self.worst.max(stop.status);
        match stop.report {
            Some(report) if self.is_json() => self
                .desk
                .screen
                .write(&json::line(&json!({"file": file, "passed": false, "error": report.to_json()}))),
            Some(report) => self.desk.screen.report(&report),
            None => {}
        }
    }

    /// In JSON, the results have the output to themselves.
    fn pass_over(&mut self, path: &str, sentence: &str) {
        let fill = |page: &mut Page| {
            page.hanging(Text::styled(Style::Number, "passed over "), Text::about(path, sentence))
        };
        match self.request.only {
            Some(_) => {}
            None if self.is_json() => self.desk.screen.warn(fill),
            None => self.desk.screen.show(fill),
        }
    }

    fn finish(self) -> Outcome {
        let (passed, failed, is_json) = (self.passed, self.failed, self.is_json());
        let screen = &mut self.desk.screen;
        if passed + failed == 0 {
            let title = self
                .request
                .only
                .as_ref()
                .map_or("no test was found".into(), |name| format!("no test is named {}", quoted(name)));
            let hint =
                "Tests are the book's lists, rackunit's checks, and programs with a comment `expect: VALUE`.";
            screen.report(&Diagnostic::misuse(title).hinting(hint));
        }
        let succeeded = failed == 0 && passed > 0;
        if !is_json {
            screen.write(&Text::styled(
                if succeeded { Style::Good } else { Style::Bad },
                format!("{passed} passed, {failed} failed\n"),
            ));
        }
        for (path, sentence) in &self.last_words {
            screen.warn(|page| page.line(Text::about(path, sentence)));
        }
        if succeeded { Ok(()) } else { Err(Abort::silent(self.worst.max(Status::Failed))) }
    }
}

fn trial_json(case: &Case, file: &str, trial: &Trial) -> serde_json::Value {
    let line = case.place.as_ref().map_or(1, |place| place.position().line);
    let mut json = json!({
        "file": file, "line": line, "name": case.name, "passed": trial.passed, "expected": case.expected.shown, "got": trial.outcome(),
    });
    if let Err(report) = &trial.got {
        json["error"] = report.to_json();
    }
    if let Some(warning) = trial.warning(case) {
        json["warning"] = warning.into();
    }
    json
}

fn show_failure(case: &Case, place: &str, trial: &Trial, page: &mut Page) {
    let name = Text::styled(Style::Heading, shortened(&case.name, 200));
    page.hanging(Text::styled(Style::Bad, "FAIL "), name.then(" ").with(Style::Path, format!("({place})")));
    let mut row = |heading: &str, text: &str| {
        page.hanging(Text::styled(Style::Dim, format!("  {heading:10}")), Text::prose(shortened(text, 300)));
    };
    if case.place.is_some() {
        row("program", &case.program.text.split_whitespace().take(200).collect::<Vec<_>>().join(" "));
    }
    row("expected", &case.expected.shown);
    row("got", &trial.outcome());
    if let Some(hint) = trial.got.as_ref().err().and_then(|report| report.hints.first()) {
        row("help", hint);
    }
}
