//! A test, and what a student gets for it.

use crate::course::tests::{Case, Expectation};
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Dialect, Goal, Language, Name, Program, Source, Token, lex, normalised};

/// A test that holds only its own data, so that threads can share it.
pub struct Test {
    pub name: String,
    pub expected: Expectation,
    program: String,
}

#[derive(Clone)]
pub struct Mark {
    pub verdict: TestVerdict,
    pub got: String,
    /// Why the test failed, as a sentence.
    pub reason: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TestVerdict {
    Passed,
    /// It got another outcome than the one expected.
    Wrong,
    /// It failed for a name that has no binding.
    Lacking,
    /// It reached a limit.
    Unfinished,
    Unparsed(Language),
    NotRun,
}

impl From<Case> for Test {
    fn from(Case { name, program, expected, .. }: Case) -> Self {
        Self { name, program: program.text[program.start..].into(), expected }
    }
}

impl Test {
    /// Every word in it that is a name in some dialect.
    pub(super) fn names(&self) -> impl Iterator<Item = Name> {
        let words = [Dialect::Let, Dialect::Varlang]
            .into_iter()
            .flat_map(|dialect| lex(&self.program, dialect.into()));
        words
            .filter(|word| word.token == Token::Name)
            .map(|word| Name::from(&*normalised(&self.program[word.range])))
    }

    pub(super) fn parse(&self, language: Language, session: &Session) -> Result<Program, Diagnostic> {
        let source = Source::new(&self.name, &self.program);
        session.parse(&Input { source, language }, Goal::Expression, None)
    }
}

impl Mark {
    pub fn passed(&self) -> bool {
        self.verdict == TestVerdict::Passed
    }

    pub fn not_run(why: &str) -> Self {
        Self {
            verdict: TestVerdict::NotRun,
            got: "not run".into(),
            reason: Some(format!("It was not run: {why}.")),
        }
    }
}
