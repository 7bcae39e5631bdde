//! Running a test among a student's definitions, and saying why it fails.

use super::definitions::place_of;
use super::homework::{Homework, Interrupted, unless_stopped};
use super::test::{Mark, Test, TestVerdict};
use crate::course::tests::TestResult;
use crate::error_kind::ErrorKind;
use crate::eval::{Chain, Host};
use crate::markup::{nearest, shortened};
use crate::report::{Diagnostic, quoted};
use crate::scope::analyse;
use crate::syntax::{Language, Name, Program, normalised};

impl Homework {
    /// Each test starts afresh, with limits of its own. None passes where nothing was defined.
    pub fn mark(&self, test: &Test, host: &mut dyn Host) -> Result<Mark, Interrupted> {
        if self.language().is_none() {
            let mut mark = Mark::not_run("no definition counts");
            mark.got = self.problems.first().map_or(mark.got, |problem| problem.error.clone());
            return Ok(mark);
        }
        let program = match self.program_of(test) {
            (_, Ok(program)) => program,
            (language, Err(report)) => {
                let reason = Some(format!("The test does not parse in {language}."));
                return Ok(Mark { verdict: TestVerdict::Unparsed(language), got: report.in_short(), reason });
            }
        };
        let TestResult { got, passed: is_met } = test.expected.try_on(&program, &self.session, host);
        let outcome = match got {
            Err(report) => Err(unless_stopped(report)?),
            got => got,
        };
        let got = outcome.as_ref().map_or_else(Diagnostic::in_short, |value| shortened(value, 2000));
        let lack = match &outcome {
            Err(report) => match self.undefined_in(&program) {
                Some(name) => Some(self.lack_of(&name)),
                None => self.lack_within(report, test, is_met),
            },
            // Under `unbound zero`, a name that is lost still has a value.
            Ok(_) => self
                .undefined_in(&program)
                .filter(|name| self.is_lost(name) && !self.given.contains(name))
                .map(|name| self.lack_of(&name)),
        };
        let (verdict, reason) = match (lack, outcome) {
            (Some(lack), _) => (TestVerdict::Lacking, Some(lack)),
            _ if is_met => (TestVerdict::Passed, None),
            (_, Err(report)) if report.kind == ErrorKind::Limit && !test.expected.is_about_types() => {
                (TestVerdict::Unfinished, Some(format!("The run may never end: {}.", report.title)))
            }
            _ => {
                let (expected, shown) = (shortened(&test.expected.shown, 100), shortened(&got, 100));
                (TestVerdict::Wrong, Some(format!("Expected {expected}, got {shown}.")))
            }
        };
        Ok(Mark { verdict, got, reason })
    }

    /// Why a name that a test uses has no binding.
    fn lack_of(&self, name: &Name) -> String {
        let others =
            self.defined.keys().map(|other| &**other).filter(|&other| !self.wanted.contains(&other.into()));
        match nearest(name, others).filter(|_| !self.is_lost(name)) {
            _ if self.defined.contains_key(name) => {
                format!("{} is defined in another dialect.", quoted(name))
            }
            Some(other) => format!("{} is not defined, but {} is.", quoted(name), quoted(other)),
            None => format!("{} is not defined.", quoted(name)),
        }
    }

    /// The same for a name in the student's own code, if a run stopped at one.
    fn lack_within(&self, report: &Diagnostic, test: &Test, is_met: bool) -> Option<String> {
        let place = &report.labels.first().filter(|_| report.kind == ErrorKind::Unbound)?.span;
        let name = Name::from(&*normalised(place.text()));
        // A test may ask for an unbound name, and a student has no other way to raise an error.
        let is_asked_for = test.expected.as_error() == Some(Some(ErrorKind::Unbound));
        if is_met && !self.is_lost(&name) && (is_asked_for || name.to_lowercase().contains("error")) {
            return None;
        }
        let why = match () {
            () if self.defined.contains_key(&name) => {
                " A procedure sees only what is defined above it, and sees itself only in a `letrec`."
            }
            () if name.contains('-') && !self.is_lost(&name) => " A `-` within a name is no subtraction.",
            () => "",
        };
        Some(format!("{} has no binding where it is used ({}).{why}", quoted(&name), place_of(place)))
    }

    /// A test in the likeliest of the student's languages in which it parses and finds its names.
    fn program_of(&self, test: &Test) -> (Language, Result<Program, Diagnostic>) {
        let parsed = |&language: &Language| (language, test.parse(language, &self.session));
        let doubt = |(_, tried): &(_, Result<Program, _>)| {
            tried.as_ref().map_or(2, |program| self.undefined_in(program).map_or(0, |_| 1))
        };
        self.languages.iter().rev().map(parsed).min_by_key(doubt).expect("a step has a language")
    }

    /// Whether only a definition that is left out has this name.
    fn is_lost(&self, name: &Name) -> bool {
        !self.defined.contains_key(name) && self.problems.iter().any(|problem| problem.names.contains(name))
    }

    fn undefined_in(&self, program: &Program) -> Option<Name> {
        let (env, analysis) = (&self.session.kept(program.language).start.env, analyse(&program.root));
        let mut names = analysis.free.iter().filter_map(|var| var.name());
        names.find(|name| env.search(name).is_none() || self.is_lost(name)).cloned()
    }
}
