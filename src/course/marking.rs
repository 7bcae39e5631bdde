//! A teacher's tests on one student's definitions.

use super::case::Case;
use crate::error_kind::ErrorKind;
use crate::eval::{Host, MAX_PRINTED, Purpose, Settings, Value};
use crate::markup::shortened;
use crate::models::Answer;
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Exp, Expr, Goal, Kind, Language, Program, Source};

/// A test that holds only its own data, so that threads can share it.
pub struct Test {
    pub name: String,
    pub program: String,
    pub expected: String,
    answer: Answer,
}

#[derive(Clone)]
pub struct Mark {
    pub passed: bool,
    pub got: String,
}

impl From<Case> for Test {
    fn from(Case { name, program, expected, .. }: Case) -> Self {
        Self {
            name,
            program: program.text[program.start..].into(),
            expected: expected.shown,
            answer: expected.answer,
        }
    }
}

impl Mark {
    pub fn failure(report: &Diagnostic) -> Self {
        let place = report
            .position()
            .filter(|_| report.kind == ErrorKind::Syntax)
            .map(|place| format!(" (line {})", place.line));
        Self { passed: false, got: report.in_short() + &place.unwrap_or_default() }
    }
}

/// The outer chain of `let`s and `letrec`s of a program, outermost first.
pub fn definitions_of(root: &Exp) -> impl Iterator<Item = &Exp> {
    fn body(expr: &Exp) -> Option<&Exp> {
        match &expr.kind {
            Kind::Let { body, .. } | Kind::LetStar { body, .. } | Kind::Letrec { body, .. } => Some(body),
            _ => None,
        }
    }
    std::iter::successors(Some(root), |expr| body(expr)).filter(|expr| body(expr).is_some())
}

/// Runs each test as the innermost body of some definitions, afresh and with limits of its own. It
/// fails if the definitions do by themselves, so that no test of an error passes for that.
pub fn mark(
    definitions: &[Exp],
    tests: &[Test],
    language: Language,
    settings: &Settings,
    host: &mut dyn Host,
) -> Result<Vec<Mark>, Diagnostic> {
    let session = Session::new(language, settings.clone()).without_advice();
    let mut run = |body: Exp| -> Result<Value, Diagnostic> {
        let around = |body, definition: &Exp| {
            let mut parts = Vec::from_iter(definition.parts().into_iter().cloned());
            parts.splice(parts.len() - 1.., [body]);
            definition.with_parts(parts)
        };
        let root = definitions.iter().rev().fold(body, around);
        session.value_of(&Program { language: session.language(), root }, Purpose::Check, host)
    };
    run(Expr::placeholder(&Source::new("", "").span(0..0)))?;
    let mark = |test: &Test| {
        let program = session.parse(
            &Input { source: Source::new(&test.name, &test.program), language },
            Goal::Expression,
            None,
        );
        let got = program.and_then(|program| run(program.root)).map(|value| value.show(MAX_PRINTED));
        // The student's dialect says how numbers are read.
        let answer = Answer::read(&test.expected, language.family()).unwrap_or_else(|| test.answer.clone());
        let passed = answer.is(got.as_deref().map_err(|report| report.kind), language.family());
        match got {
            Ok(value) => Ok(Mark { passed, got: shortened(&value, 2000) }),
            Err(report) if report.kind == ErrorKind::Interrupted => Err(report),
            Err(report) => Ok(Mark { passed, got: report.in_short() }),
        }
    };
    tests.iter().map(mark).collect()
}
