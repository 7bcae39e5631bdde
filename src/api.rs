//! The library's public surface. It is small because all of it is a promise to other programs.

use std::fmt;
use std::rc::Rc;

use crate::eval::{Host, LimitPreset, MAX_PRINTED, MemoryCharge, Settings, Value};
use crate::markup::{Interface, RenderOptions};
use crate::report::Diagnostic;
use crate::session::{Input, Run, Session};
use crate::syntax::{self, Goal, Source};
use crate::view::RunFormatter;
use crate::view::export::events;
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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    line: usize,
    column: usize,
    report: String,
}

/// The first 10,000 steps of a run, and how it ended.
pub struct Trace {
    /// A program that has no type is not run.
    run: Result<Rc<Run>, (syntax::Program, Diagnostic)>,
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
    let input = Input { source: Source::new("program", text), language: dialect.into() };
    Session::new(input.language, Settings::default())
        .parse(&input, Goal::Expression, None)
        .map(Program)
        .map_err(Error::new)
}

/// Runs a program in its dialect's starting environment.
///
/// # Errors
///
/// If the program fails or reaches a limit, or in a dialect with types has no type.
pub fn run(Program(program): &Program) -> Result<Answer, Error> {
    let mut output = Output::default();
    let value = Session::new(program.language, Settings::default()).value_of(
        program,
        LimitPreset::Value,
        &mut output,
    );
    Ok(output.answer(&value.map_err(Error::new)?))
}

/// Runs a program and records its steps.
pub fn trace(Program(program): &Program) -> Trace {
    let mut output = Output::default();
    let run =
        Session::new(program.language, Settings::default()).record(program, LimitPreset::Study, &mut output);
    let outcome =
        run.as_ref().map_err(Clone::clone).and_then(|run| run.value()).map(|value| output.answer(value));
    Trace { outcome: outcome.map_err(Error::new), run: run.map_err(|report| (program.clone(), report)) }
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
            report: diagnostic
                .draw(RenderOptions { interface: Interface::CommandLine, ..RenderOptions::STANDARD }, false),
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

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl Trace {
    /// The steps in the order in which they began, constants included.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = Step> {
        const MAX_CHARS: usize = 200;
        let trace = self.run.as_ref().ok().map(|run| &run.trace);
        trace.map_or(&[][..], |trace| &trace.steps).iter().map(move |step| {
            let formatter = RunFormatter::of(trace.expect("only a run has steps"));
            Step {
                expr: formatter.expr(step, MAX_CHARS).as_str().into(),
                env: formatter.extension(step.frame).as_str().into(),
                value: step.value.as_ref().map(|value| formatter.value(value, MAX_CHARS).as_str().into()),
            }
        })
    }

    /// How the run ended, also if that was after the last step recorded.
    pub fn outcome(&self) -> Result<&Answer, &Error> {
        self.outcome.as_ref()
    }

    /// The trace as JSON Lines, as `rho trace --format json` prints it.
    pub fn to_json(&self) -> String {
        let json = match &self.run {
            Ok(run) => events::trace(&run.trace, run.report.as_ref().map(Diagnostic::to_json)),
            Err((program, report)) => {
                events::empty_trace(program.language, &program.source().text, report.to_json())
            }
        };
        json.as_str().into()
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
        f.debug_tuple("Program").field(&self.0.language.dialect).field(&self.0.source().text).finish()
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Trace").field("steps", &self.steps().len()).field("outcome", &self.outcome).finish()
    }
}

/// Collects what a program prints, which counts against its memory limit.
#[derive(Default)]
struct Output {
    lines: Vec<String>,
    memory: MemoryCharge,
}

impl Output {
    fn answer(self, value: &Value) -> Answer {
        Answer { value: value.show(MAX_PRINTED), output: self.lines }
    }
}

impl Host for Output {
    fn print(&mut self, line: &dyn Fn() -> String) {
        let line = line();
        self.memory.add(line.len() + 64);
        self.lines.push(line);
    }
}
