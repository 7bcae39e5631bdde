//! Running one test.

use super::test_files::Case;
use crate::error_kind::ErrorKind;
use crate::eval::{Host, MAX_PRINTED, Purpose, Settings};
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Dialect, Goal};

pub struct Trial {
    /// The value as it prints, or the report.
    pub got: Result<String, Diagnostic>,
    pub passed: bool,
}

/// Runs a test in a session of its own. It fails only if the test could not be run to its end.
pub fn try_case(
    case: &Case,
    dialect: Dialect,
    settings: &Settings,
    host: &mut dyn Host,
) -> Result<Trial, Diagnostic> {
    let session = Session::new(dialect, settings.clone());
    let program = Input { source: case.program.clone(), dialect }.parse(Goal::Expression);
    let got = match program.and_then(|program| session.value_of(&program, Purpose::Check, host)) {
        Err(report) if matches!(report.kind, ErrorKind::Interrupted | ErrorKind::Input) => {
            return Err(report);
        }
        got => got.map(|value| value.show(MAX_PRINTED)),
    };
    let passed = case.expected.answer.is(got.as_deref().map_err(|report| report.kind), dialect.family());
    Ok(Trial { got, passed })
}
