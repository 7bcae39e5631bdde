//! Running one test.

use super::case::Case;
use crate::error_kind::ErrorKind;
use crate::eval::{Host, MAX_PRINTED, Purpose, Settings};
use crate::models::Answer;
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Dialect, Goal, Language, parse};

pub struct Trial {
    /// The value as it prints, or the report.
    pub got: Result<String, Diagnostic>,
    pub passed: bool,
}

impl Trial {
    pub fn is_syntax_error(&self) -> bool {
        self.got.as_ref().is_err_and(|report| report.kind == ErrorKind::Syntax)
    }

    /// What it got, in a line.
    pub fn outcome(&self) -> String {
        self.got.as_ref().map_or_else(Diagnostic::in_short, String::clone)
    }

    /// As in the book, a program that does not parse passes for an `error`. That is seldom meant.
    pub fn warning(&self, case: &Case) -> Option<&'static str> {
        (self.is_syntax_error() && case.expected.answer == Answer::Error(None))
            .then_some("passes only because its program does not parse")
    }
}

/// Runs a test in a session of its own. It fails only if the test could not be run to its end.
pub fn try_case(
    case: &Case,
    language: Language,
    settings: &Settings,
    host: &mut dyn Host,
) -> Result<Trial, Diagnostic> {
    let mut session = Session::new(language, settings.clone());
    if let Answer::Error(_) = case.expected.answer {
        session = session.without_advice();
    }
    let program = session.parse(&Input { source: case.program.clone(), language }, Goal::Expression, None);
    let got = match program.and_then(|program| session.value_of(&program, Purpose::Check, host)) {
        Err(report) if matches!(report.kind, ErrorKind::Interrupted | ErrorKind::Input) => {
            return Err(report);
        }
        got => got.map(|value| value.show(MAX_PRINTED)),
    };
    let passed = case.expected.answer.is(got.as_deref().map_err(|report| report.kind), language.family());
    Ok(Trial { got, passed })
}

/// The smallest dialect in which all the tests that expect a value parse, and as many others as can.
pub fn dialect_for(cases: &[&Case]) -> Option<Dialect> {
    let unparsed = |language| {
        let refused = cases.iter().filter(|case| parse(&case.program, language, Goal::Expression).is_err());
        refused
            .map(|case| matches!(case.expected.answer, Answer::Error(_)).then_some(1))
            .sum::<Option<usize>>()
    };
    Language::all()
        .filter_map(|language| Some((language, unparsed(language)?)))
        .min_by_key(|&(_, count)| count)
        .map(|(language, _)| language.dialect)
}
