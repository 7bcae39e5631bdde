//! Running one test, and finding the language in which some tests pass.

use super::case::Case;
use super::expectation::TestResult;
use crate::error_kind::ErrorKind;
use crate::eval::{Host, Settings};
use crate::markup::Interface;
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Goal, Language};

pub const ONLY_BY_NOT_PARSING: &str = "passes only because its program does not parse";

impl TestResult {
    pub fn is_syntax_error(&self) -> bool {
        self.got.as_ref().is_err_and(|report| report.kind == ErrorKind::Syntax)
    }

    pub fn reached_a_limit(&self) -> bool {
        self.got.as_ref().is_err_and(|report| report.kind == ErrorKind::Limit)
    }

    /// The first hint of its report, unless the hints lead to another language, or to doing without types.
    pub fn hint(&self) -> Option<&str> {
        let hints = || self.got.as_ref().err().into_iter().flat_map(|it| it.advice(Interface::CommandLine));
        let switches = hints().any(|hint| hint.contains("`--lang ") || hint.contains("`--extras "));
        hints().next().filter(|first| !switches && !first.contains("`--checking "))
    }

    /// What it got, in a line.
    pub fn outcome(&self) -> String {
        self.got.as_ref().map_or_else(Diagnostic::in_short, String::clone)
    }

    /// As in the book, a program that does not parse passes for an `error`. That is seldom meant.
    pub fn warning(&self, case: &Case) -> Option<&'static str> {
        (self.is_syntax_error() && case.expected.as_error() == Some(None)).then_some(ONLY_BY_NOT_PARSING)
    }
}

/// Runs a test in a session of its own. It fails only if the test could not be run to its end.
pub fn try_case(
    case: &Case,
    language: Language,
    settings: &Settings,
    host: &mut dyn Host,
) -> Result<TestResult, Diagnostic> {
    let session = Session::new(language, settings.clone());
    try_in(&if case.expected.as_error().is_some() { session.without_advice() } else { session }, case, host)
}

fn try_in(session: &Session, case: &Case, host: &mut dyn Host) -> Result<TestResult, Diagnostic> {
    let language = session.language();
    let program = session.parse(&Input { source: case.program.clone(), language }, Goal::Expression, None);
    let trial = match program {
        Ok(program) => case.expected.try_on(&program, session, host),
        Err(report) => case.expected.judge(Err(report), language),
    };
    match trial.got {
        Err(report) if matches!(report.kind, ErrorKind::Interrupted | ErrorKind::Input) => Err(report),
        _ => Ok(trial),
    }
}

/// Each dialect, smallest first, and then those that the setting `extras` adds to.
pub fn every_language() -> impl Iterator<Item = Language> {
    let with_extras = Language::all().map(|language| language.with_extras(true));
    Language::all().chain(with_extras.filter(|language| language.has_extras()))
}

/// Another language in which all of some tests pass. It is found by running them, since a program
/// may parse in several and mean something else in each. It fails only if it is interrupted.
pub fn language_that_passes(
    trials: &[(&Case, &TestResult)],
    tried: Language,
    settings: &Settings,
    host: &mut dyn Host,
) -> Result<Option<Language>, Diagnostic> {
    // Almost anything is an `error` in some dialect, and an endless run is too slow to try in each.
    // Two dialects give different values only where they pass operands differently.
    let is_evidence = |(case, trial): &(&Case, &TestResult)| {
        let may_differ = if trial.got.is_ok() { tried.passing().is_some() } else { !trial.reached_a_limit() };
        case.expected.as_error().is_none() && !trial.passed && may_differ
    };
    if !trials.iter().any(is_evidence) {
        return Ok(None);
    }
    // Those that failed come first, since they soonest rule a language out.
    let mut trials = trials.to_vec();
    trials.sort_by_key(|(_, trial)| (trial.reached_a_limit(), trial.passed));
    // A test of `error` means what it meant only if its program still parses.
    let keeps_meaning = |language| {
        trials
            .iter()
            .all(|(case, trial)| (trial.is_syntax_error() && trial.passed) || case.parses_in(language))
    };
    // With `extras` on, a dialect with a store cannot be had without them.
    let allowed = every_language()
        .map(|language| language.with(settings.with))
        .filter(|&language| language.has_extras() || settings.language(language.dialect) == language);
    let mut others = Vec::from_iter(allowed.filter(|&language| language != tried && keeps_meaning(language)));
    others
        .sort_by_cached_key(|&language| trials.iter().filter(|(case, _)| !case.parses_in(language)).count());
    'others: for language in others {
        let session = Session::new(language, settings.clone()).without_advice();
        for (case, _) in &trials {
            match try_in(&session, case, host) {
                Ok(trial) if trial.passed => {}
                Err(report) if report.kind == ErrorKind::Interrupted => return Err(report),
                _ => continue 'others,
            }
        }
        return Ok(Some(language));
    }
    Ok(None)
}
