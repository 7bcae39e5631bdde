//! What became of the tests of one file, and how that is shown.

use std::path::Path;

use serde_json::{Value as Json, json};

use super::case::Case;
use super::dialect::dialect_of_tests;
use super::expectation::TestResult;
use super::trial::every_language;
use crate::console::Files;
use crate::markup::{Style, Text, TextBuffer, grouped, shortened};
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Span};
use crate::table::table;

table! {
    /// What chose a file's dialect. The first of these that names one does.
    pub enum Chooser: &'static str {
        Flag => "flag",
        Ending => "ending",
        Folder => "folder",
        Session => "session",
    }
}

pub enum CaseVerdict<'c> {
    Tried(&'c Case, TestResult),
    /// A test, or the whole file, could not be run. That counts as a failed test.
    Refused(Diagnostic),
}

pub struct FileResults<'c> {
    pub name: String,
    pub dialect: Dialect,
    pub chooser: Chooser,
    pub verdicts: Vec<CaseVerdict<'c>>,
}

pub fn place_of(span: &Span) -> String {
    format!("{}:{}", span.source.name, span.position())
}

impl CaseVerdict<'_> {
    pub fn passed(&self) -> bool {
        matches!(self, Self::Tried(_, trial) if trial.passed)
    }
}

impl<'c> FileResults<'c> {
    pub fn new(
        path: &Path,
        text: &str,
        files: &dyn Files,
        of_the_flag: Option<Dialect>,
        of_the_session: Dialect,
    ) -> Self {
        let (dialect, chooser) = match (of_the_flag, dialect_of_tests(&files.absolute(path), text)) {
            (Some(dialect), _) => (dialect, Chooser::Flag),
            (_, Some(dialect)) if Dialect::of_file(path).is_some() => (dialect, Chooser::Ending),
            (_, Some(dialect)) => (dialect, Chooser::Folder),
            (None, None) => (of_the_session, Chooser::Session),
        };
        Self { name: path.display().to_string(), dialect, chooser, verdicts: Vec::new() }
    }

    pub fn trials(&self) -> impl Iterator<Item = (&'c Case, &TestResult)> {
        self.verdicts.iter().filter_map(|verdict| match verdict {
            CaseVerdict::Tried(case, trial) => Some((*case, trial)),
            CaseVerdict::Refused(_) => None,
        })
    }

    pub fn failed(&self) -> usize {
        self.verdicts.iter().filter(|verdict| !verdict.passed()).count()
    }

    fn refused(&self) -> usize {
        self.verdicts.len() - self.trials().count()
    }

    fn warned_of(&self) -> usize {
        self.trials().filter(|(case, trial)| trial.warning(case).is_some()).count()
    }

    /// Whether one line says more than a report on each. A few tests that cannot even start have
    /// the same cause, whereas a wrong value is worth seeing unless there are many.
    pub fn fail_alike(&self) -> bool {
        let unparsed = self.trials().filter(|(_, trial)| trial.is_syntax_error() && !trial.passed).count();
        unparsed + self.warned_of() + self.refused() >= 3 || self.failed() > 5
    }

    /// Whether the dialect may be the wrong one, and so must be said. A folder may name one by accident.
    pub fn is_dialect_in_doubt(&self) -> bool {
        let has_run = self.trials().next().is_some();
        has_run
            && (self.chooser == Chooser::Folder || (self.chooser == Chooser::Session && self.failed() > 0))
    }

    /// `FAIL tests.scm (let): 7 of 20; 6 did not parse`.
    pub fn show_summary(&self, out: &mut TextBuffer) {
        let (failed, all) = (self.failed(), grouped(self.verdicts.len()));
        let (lead, counts) = match (failed, self.warned_of()) {
            (0, 0) => (Text::styled(Style::Good, "ok   "), format!("{all} passed")),
            (0, warned_of) => (
                Text::styled(Style::Number, "ok   "),
                format!("{all} passed, {} only by not parsing", grouped(warned_of)),
            ),
            (1, 1..) if self.trials().all(|(_, trial)| trial.is_syntax_error()) => {
                (Text::styled(Style::Bad, "FAIL "), "no program parses".into())
            }
            _ => (Text::styled(Style::Bad, "FAIL "), format!("{} of {all}{}", grouped(failed), self.cause())),
        };
        out.hanging(
            lead,
            Text::styled(Style::Path, &self.name).append_plain(format!(" ({}): {counts}", self.dialect)),
        );
    }

    /// The first thing to know about many failures: a language that rho lacks explains all the rest.
    fn cause(&self) -> String {
        let failures = || self.trials().filter(|(_, trial)| !trial.passed);
        let unparsed = || failures().filter(|(_, trial)| trial.is_syntax_error());
        let foreign = unparsed().filter(|(case, _)| !every_language().any(|other| case.parses_in(other)));
        let causes = [
            (foreign.count(), "parsed in no dialect"),
            (unparsed().count(), "did not parse"),
            (self.refused(), "could not be read"),
            (failures().filter(|(_, trial)| trial.got.is_err()).count(), "gave an error"),
            (failures().filter(|(case, _)| !case.expected.is_about_types()).count(), "gave a wrong value"),
            (failures().count(), "gave a wrong type"),
        ];
        match causes.into_iter().find(|&(number, _)| number > 0) {
            Some((number, cause)) if self.fail_alike() => format!("; {} {cause}", grouped(number)),
            _ => " failed".into(),
        }
    }

    pub fn json(&self, verdict: &CaseVerdict) -> Json {
        let (case, trial) = match verdict {
            CaseVerdict::Tried(case, trial) => (case, trial),
            CaseVerdict::Refused(report) => {
                return json!({"file": self.name, "passed": false, "error": report.to_json()});
            }
        };
        let line = case.place.as_ref().map_or(1, |place| place.position().line);
        let mut json = json!({
            "file": self.name, "line": line, "name": case.name, "passed": trial.passed, "expected": case.expected.shown,
            "got": trial.outcome(), "lang": self.dialect.name(), "lang_from": self.chooser.row(),
        });
        if let Err(report) = &trial.got {
            json["error"] = report.to_json();
        }
        if let Some(warning) = trial.warning(case) {
            json["warning"] = warning.into();
        }
        json
    }
}

pub fn show_failure(case: &Case, place: &str, trial: &TestResult, help: Option<&str>, out: &mut TextBuffer) {
    let name = Text::styled(Style::Heading, shortened(&case.name, 200));
    out.hanging(
        Text::styled(Style::Bad, "FAIL "),
        name.append_plain(" ").append_styled(Style::Path, format!("({place})")),
    );
    let mut row = |heading: &str, text: &str| {
        out.hanging(Text::styled(Style::Dim, format!("  {heading:10}")), Text::prose(shortened(text, 300)));
    };
    if case.place.is_some() {
        row("program", &case.program.text.split_whitespace().take(200).collect::<Vec<_>>().join(" "));
    }
    row("expected", &case.expected.shown);
    row("got", &trial.outcome());
    if let Some(help) = help {
        row("help", help);
    }
}
