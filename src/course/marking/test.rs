//! A test, and what a student gets for it.

use crate::course::case::{Case, Expectation};
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Goal, Language, Program, Source};

/// A test that holds only its own data, so that threads can share it.
pub struct Test {
    pub name: String,
    pub expected: Expectation,
    program: String,
}

#[derive(Clone)]
pub struct Mark {
    pub passed: bool,
    pub got: String,
    /// Why the test failed, as a sentence.
    pub reason: Option<String>,
    /// Whether that is only that it got another outcome than the one expected.
    pub is_just_wrong: bool,
}

impl From<Case> for Test {
    fn from(Case { name, program, expected, .. }: Case) -> Self {
        Self { name, program: program.text[program.start..].into(), expected }
    }
}

impl Test {
    pub fn parse(&self, language: Language, session: &Session) -> Result<Program, Diagnostic> {
        let source = Source::new(&self.name, &self.program);
        session.parse(&Input { source, language }, Goal::Expression, None)
    }
}

impl Mark {
    pub(super) fn failure(got: impl Into<String>, reason: impl Into<String>) -> Self {
        Self { passed: false, got: got.into(), reason: Some(reason.into()), is_just_wrong: false }
    }

    pub fn not_run(why: &str) -> Self {
        Self::failure("not run", format!("It was not run: {why}."))
    }
}
