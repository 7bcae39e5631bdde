//! The library's public surface. It is small because all of it is a promise to other programs.

use std::fmt;

use crate::eval::{Charge, Failure, Host, MAX_PRINTED, Purpose, Settings, Value, evaluate};
use crate::markup::Look;
use crate::report::{Circumstances, Diagnostic, explain_failure, explain_syntax_error};
use crate::syntax::{self, Goal, Source};
use crate::trace::Frames;
use crate::view::{Speller, json};
use crate::{Dialect, ErrorKind};

/// A program that is well formed in its dialect.
pub struct Program(syntax::Program);

/// What a run gave. It displays as its value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    value: String,
    output: Vec<String>,
}

/// Why a text is not a program, or a run has no value. It displays as one short line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    line: usize,
    column: usize,
    report: String,
}

/// The first 10,000 steps of a run, and how it ended.
pub struct Trace {
    recorded: crate::trace::Trace,
    outcome: Result<Answer, Error>,
}

/// One call of the book's `value-of`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    expr: String,
    env: String,
    value: Option<String>,
}

/// Reads a program.
///
/// # Errors
///
/// If the text is not a program of the dialect, or is too large or too deeply nested.
pub fn parse(text: &str, dialect: Dialect) -> Result<Program, Error> {
    let source = Source::new("program", text);
    let parsed = syntax::parse(&source, dialect, Goal::Expression);
    parsed
        .map(Program)
        .map_err(|error| Error::new(explain_syntax_error(&error, &source, dialect, Goal::Expression)))
}

/// Runs a program in its dialect's starting environment.
///
/// # Errors
///
/// If the program fails, or reaches a limit.
pub fn run(Program(program): &Program) -> Result<Answer, Error> {
    let (settings, family, mut output) = (Settings::default(), program.dialect.family(), Output::default());
    let outcome = evaluate(
        program,
        &settings.starting_env(family),
        &settings.rules(family, Purpose::Value),
        &mut output,
        None,
    );
    output.answer(&outcome, program)
}

/// Runs a program and records its steps.
pub fn trace(Program(program): &Program) -> Trace {
    let (settings, family, mut output) = (Settings::default(), program.dialect.family(), Output::default());
    let (env, rules) = (settings.starting_env(family), settings.rules(family, Purpose::Study));
    let recorded = crate::trace::Trace::record(
        program,
        &env,
        rules,
        Frames::default(),
        settings.steps_recorded(),
        &mut output,
    );
    Trace { outcome: output.answer(&recorded.outcome, program), recorded }
}

impl Answer {
    /// The lines that the program printed.
    pub fn output(&self) -> &[String] {
        &self.output
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.value)
    }
}

impl Error {
    fn new(diagnostic: Diagnostic) -> Self {
        let (line, column) =
            diagnostic.position().map_or((1, 1), |position| (position.line, position.column));
        Self {
            kind: diagnostic.kind,
            line,
            column,
            report: diagnostic.draw(Look::STANDARD, false),
            message: diagnostic.title,
        }
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line of its place, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of its place, in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The whole report, with the source and any hints, for people to read. Its wording may change.
    pub fn report(&self) -> &str {
        &self.report
    }
}

impl Trace {
    /// The steps in the order in which they began, constants included.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step> {
        const ROOM: usize = 200;
        let speller = Speller::of(&self.recorded);
        self.recorded.steps.iter().map(move |step| Step {
            expr: speller.expr(step, ROOM).as_str().into(),
            env: speller.extension(step.frame).as_str().into(),
            value: step.value.as_ref().map(|value| speller.value(value, ROOM).as_str().into()),
        })
    }

    /// How the run ended, also if that was after the last step recorded.
    pub fn outcome(&self) -> Result<&Answer, &Error> {
        self.outcome.as_ref()
    }

    /// The trace as JSON Lines, as `rho trace --format json` prints it.
    pub fn to_json(&self) -> String {
        json::trace(&self.recorded).as_str().into()
    }
}

impl Step {
    /// The expression, shortened past 200 characters.
    pub fn expr(&self) -> &str {
        &self.expr
    }

    /// The environment, as its newest frame and the name of the rest: `[x=5]ρ0`.
    pub fn env(&self) -> &str {
        &self.env
    }

    /// The value, unless the run failed or the record ended before there was one.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Program").field(&self.0.dialect).field(&self.0.source().text).finish()
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Trace")
            .field("steps", &self.recorded.steps.len())
            .field("outcome", &self.outcome)
            .finish()
    }
}

/// Collects what a program prints, which counts against its memory limit.
#[derive(Default)]
struct Output {
    lines: Vec<String>,
    memory: Charge,
}

impl Output {
    fn answer(
        self,
        outcome: &Result<Value, Box<Failure>>,
        program: &syntax::Program,
    ) -> Result<Answer, Error> {
        let settings = Settings::default();
        let env = &settings.starting_env(program.dialect.family());
        let circumstances = Circumstances {
            dialect: program.dialect,
            scoping: settings.scoping,
            env,
            roots: vec![&program.root],
        };
        match outcome {
            Ok(value) => Ok(Answer { value: value.show(MAX_PRINTED), output: self.lines }),
            Err(failure) => Err(Error::new(explain_failure(failure, &circumstances))),
        }
    }
}

impl Host for Output {
    fn print(&mut self, line: &dyn Fn() -> String) {
        let line = line();
        self.memory.add(line.len() + 64);
        self.lines.push(line);
    }
}
