//! What a test expects, and whether a program meets that.

use crate::error_kind::ErrorKind;
use crate::eval::{Host, LimitPreset, MAX_PRINTED};
use crate::models::Answer;
use crate::report::Diagnostic;
use crate::session::Session;
use crate::syntax::{Language, Program};
use crate::types::{TypeGuess, TypeVerdict};

/// It holds only its own data, so that threads can share it.
#[derive(Clone)]
pub struct Expectation {
    pub claim: ExpectedResult,
    /// As a sentence has it.
    pub shown: String,
}

#[derive(Clone, PartialEq)]
pub enum ExpectedResult {
    Outcome(Answer),
    /// With its variables as `t1`, `t2`, and so on.
    Type(String),
    /// The search for a type fails, for whatever reason.
    NoType,
}

pub struct TestResult {
    /// The value or the type as it prints, or the report.
    pub got: Result<String, Diagnostic>,
    pub passed: bool,
}

impl Expectation {
    pub(super) fn error(kind: Option<ErrorKind>) -> Self {
        let shown = kind.map_or("an error".into(), |kind| format!("an error of the kind {kind}"));
        Self { claim: ExpectedResult::Outcome(Answer::Error(kind)), shown }
    }

    pub(super) fn no_type() -> Self {
        Self::new(ExpectedResult::NoType, "no type")
    }

    /// A value that is only its text.
    pub(super) fn foreign(text: &str) -> Self {
        Self::new(ExpectedResult::Outcome(Answer::Value(vec![text.into()])), text)
    }

    /// A value, an error, or what can only be a type. Any word could be a type variable.
    pub(super) fn read(text: &str, language: Language) -> Option<Self> {
        let is_a_variable = text.trim_end_matches(|c: char| c.is_ascii_digit()) == "tvar";
        let is_a_type = is_a_variable
            || text.contains("->")
            || text.contains("listof")
            || matches!(&*text.to_lowercase(), "int" | "integer" | "bool" | "boolean");
        match Answer::read(text, language.family()) {
            Some(Answer::Error(kind)) => Some(Self::error(kind)),
            Some(value) => Some(Self::new(ExpectedResult::Outcome(value), text)),
            None => Self::read_type(text).filter(|_| is_a_type),
        }
    }

    pub(super) fn read_type(text: &str) -> Option<Self> {
        Some(match TypeGuess::read(text)? {
            TypeGuess(Some(ty)) => Self::new(ExpectedResult::Type(ty.to_string()), text),
            TypeGuess(None) => Self::no_type(),
        })
    }

    fn new(claim: ExpectedResult, text: &str) -> Self {
        Self { claim, shown: Vec::from_iter(text.split_whitespace()).join(" ") }
    }

    /// The kind of error that it names, which may be none, if it expects an error.
    pub fn as_error(&self) -> Option<Option<ErrorKind>> {
        match self.claim {
            ExpectedResult::Outcome(Answer::Error(kind)) => Some(kind),
            ExpectedResult::NoType => Some(None),
            _ => None,
        }
    }

    pub fn is_about_types(&self) -> bool {
        matches!(
            self.claim,
            ExpectedResult::Type(_)
                | ExpectedResult::NoType
                | ExpectedResult::Outcome(Answer::Error(Some(ErrorKind::IllTyped)))
        )
    }

    /// As in the book's harness, a program is only typed for a type, and only run for a value. For an error,
    /// either may fail.
    pub fn try_on(&self, program: &Program, session: &Session, host: &mut dyn Host) -> TestResult {
        let language = program.language;
        if self.is_about_types() {
            return self.try_typing(program, session, host);
        }
        if self.as_error().is_some()
            && let Err(report) = session.check(program, host)
            && let refused @ TestResult { passed: true, .. } = self.judge(Err(report), language)
        {
            return refused;
        }
        let value = session.unchecked_value_of(program, LimitPreset::Check, host);
        self.judge(value.map(|value| value.show(MAX_PRINTED)), language)
    }

    fn try_typing(&self, program: &Program, session: &Session, host: &mut dyn Host) -> TestResult {
        match session.find_type(program, host).and_then(|(_, outcome)| outcome) {
            Err(report) => self.judge(Err(report), program.language),
            Ok(ty) if self.as_error().is_some() => {
                TestResult { got: Ok(format!("the type {ty}")), passed: false }
            }
            Ok(ty) => TestResult {
                passed: TypeGuess::read(&self.shown)
                    .is_some_and(|guess| guess.judge(Some(&ty)) == TypeVerdict::Right),
                got: Ok(ty.to_string()),
            },
        }
    }

    /// The words are read as the language of the run reads them: Varlang's numbers are floats.
    pub(super) fn judge(&self, got: Result<String, Diagnostic>, language: Language) -> TestResult {
        let answer = match &self.claim {
            ExpectedResult::Outcome(answer) => answer,
            // In a language that has no types, it is not the program that is at fault.
            ExpectedResult::NoType if !got.as_ref().is_err_and(|report| report.kind == ErrorKind::Input) => {
                &Answer::Error(None)
            }
            ExpectedResult::NoType | ExpectedResult::Type(_) => return TestResult { got, passed: false },
        };
        let (reread, outcome) =
            (Answer::read(&self.shown, language.family()), got.as_deref().map_err(|report| report.kind));
        TestResult { passed: reread.as_ref().unwrap_or(answer).is(outcome, language.family()), got }
    }
}
