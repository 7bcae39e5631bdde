//! One program under every model, and a guess judged by them.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::time::Duration;

use super::answer::Answer;
use super::import::as_ribs;
use super::log::Log;
use super::misreadings::{Misreading, Truth};
use super::parting::{Parting, parting};
use super::procedural::{Function, Interpreter, Reading};
use super::substitution;
use crate::error_kind::ErrorKind;
use crate::eval::{Budget, Failure, Host, MAX_PRINTED, Options, Procedure, Start, Value, evaluate};
use crate::scope::without_names;
use crate::syntax::{Expr, Family, Feature, Kind, Program};

/// Once the machine has reached a limit, the slower models need not take as long to find that out.
const CALLS_AFTER_A_LIMIT: usize = 100_000;
const TIME_AFTER_A_LIMIT: Duration = Duration::from_secs(1);
/// A misreading often makes a program endless. It gets this many times the calls of the true run.
const PATIENCE: usize = 10;

pub const NO_SUBSTITUTION: &str = "Substitution does not apply where there is a store: an expression may \
    change it, or give another value each time, so it cannot be replaced by its value.";

#[derive(Clone, Copy)]
pub enum Model {
    Environment,
    Procedural,
    Nameless,
    Substitution,
    Misread(&'static Misreading),
}

impl Model {
    pub fn name(self) -> &'static str {
        match self {
            Self::Environment => "environment",
            Self::Procedural => "procedural",
            Self::Nameless => "nameless",
            Self::Substitution => "substitution",
            Self::Misread(misreading) => misreading.name,
        }
    }
}

pub struct Row {
    pub model: Model,
    /// The value as it prints, or the error.
    pub outcome: Result<String, Box<Failure>>,
    /// For a misreading that is known to have another outcome than the truth.
    pub parting: Option<Parting>,
}

impl Row {
    /// The value, or the kind of error.
    pub fn summary(&self) -> Result<&str, ErrorKind> {
        self.outcome.as_deref().map_err(|failure| failure.kind())
    }

    /// Whether the run came to its end. One that reached a limit could have had any outcome.
    pub fn is_known(&self) -> bool {
        !matches!(self.summary(), Err(ErrorKind::Limit | ErrorKind::Interrupted))
    }

    pub fn is_known_to_differ_from(&self, other: &Row) -> bool {
        self.is_known() && other.is_known() && self.summary() != other.summary()
    }
}

/// The rows of the sound models, the machine's first, and then those of the misreadings.
pub struct Comparison {
    pub rows: Vec<Row>,
    /// Why there is no row for substitution, if there is none.
    pub omission: Option<&'static str>,
    family: Family,
}

pub enum Verdict<'c> {
    Right,
    /// With the misreadings that give it.
    Wrong(Vec<&'c Row>),
    PastALimit,
    /// The value and the guess are procedures, written differently.
    Incomparable,
}

impl Comparison {
    pub fn truth(&self) -> &Row {
        &self.rows[0]
    }

    pub fn misreadings(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| matches!(row.model, Model::Misread(_)))
    }

    pub fn judge(&self, guess: &Answer) -> Verdict<'_> {
        let gives = |row: &Row| guess.is(row.summary(), self.family);
        match self.truth().summary() {
            _ if gives(self.truth()) => Verdict::Right,
            _ if !self.truth().is_known() => Verdict::PastALimit,
            Ok(value) if value.contains("<proc") && guess.has_procedure() => Verdict::Incomparable,
            _ => Verdict::Wrong(self.misreadings().filter(|row| gives(row)).collect()),
        }
    }
}

/// Passes on the time and interruptions, and drops what the program prints once for each model.
struct Muted<'h>(&'h mut dyn Host);

impl Host for Muted<'_> {
    fn now(&self) -> Duration {
        self.0.now()
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        self.0.poll(calls)
    }
}

/// Runs a program in an environment under each model, and fails only if it is interrupted.
pub fn compare(
    program: &Program,
    start: &Start,
    lexical: &Options,
    host: &mut dyn Host,
) -> Result<Comparison, Box<Failure>> {
    use Model::*;
    let misreadings = Misreading::all_for(program.language);
    let mut trial = Trial { program, start, options: lexical.clone(), host: Muted(host), calls_made: 0 };
    let (mut true_log, mut true_calls) = (Log::new(None), 0);
    let mut rows: Vec<Row> = Vec::new();
    let omission = program.language.has(Feature::State).then_some(NO_SUBSTITUTION);
    let sound =
        [Environment, Procedural, Nameless].into_iter().chain(omission.is_none().then_some(Substitution));
    for model in sound.chain(misreadings.map(Misread)) {
        let mut log = Log::new(None);
        let outcome = match model {
            Environment => trial.on_the_machine(),
            Procedural => trial.recursively(Box::new(Truth), &mut true_log),
            Nameless => trial.without_names(),
            Substitution => trial.by_substitution(),
            Misread(misreading) => {
                trial.allow_calls(PATIENCE * true_calls);
                trial.recursively((misreading.reading)(), &mut log)
            }
        };
        let outcome = match outcome {
            Err(failure) if failure.kind() == ErrorKind::Interrupted => return Err(failure),
            // A scene may hold all the memory that its run was allowed.
            outcome => outcome.map_err(|failure| failure.fault.at(&failure.expr)),
        };
        let mut row = Row { model, outcome, parting: None };
        match (model, rows.first()) {
            (Environment, _) if !row.is_known() => trial.shorten(),
            (Procedural, _) => true_calls = trial.calls_made,
            (Misread(_), Some(truth)) if row.is_known_to_differ_from(truth) => {
                let (right, wrong) = (truth.outcome.as_ref().err(), row.outcome.as_ref().err());
                row.parting = Some(parting(
                    (&true_log.lookups, right.map(Box::as_ref)),
                    (&log.lookups, wrong.map(Box::as_ref)),
                    omission.is_some(),
                ));
            }
            _ => {}
        }
        rows.push(row);
    }
    Ok(Comparison { rows, omission, family: program.language.family() })
}

struct Trial<'t> {
    program: &'t Program,
    start: &'t Start,
    options: Options,
    host: Muted<'t>,
    /// By the last recursive run.
    calls_made: usize,
}

impl Trial<'_> {
    fn shorten(&mut self) {
        self.allow_calls(0);
        self.options.limits.time = self.options.limits.time.map(|time| time.min(TIME_AFTER_A_LIMIT));
    }

    fn allow_calls(&mut self, calls: usize) {
        self.options.limits.calls = self.options.limits.calls.min(calls.max(CALLS_AFTER_A_LIMIT));
    }

    /// Where the dialect rejects unbound names before the run, so does each model of it.
    fn check_names(&self) -> Result<(), Box<Failure>> {
        self.options.prepare(self.program, self.start.env.static_env()).map(drop)
    }

    fn on_the_machine(&mut self) -> Result<String, Box<Failure>> {
        Ok(evaluate(self.program, self.start, &self.options, &mut self.host, None)?.0.show(MAX_PRINTED))
    }

    fn recursively(
        &mut self,
        mut reading: Box<dyn Reading>,
        log: &mut Log<Function>,
    ) -> Result<String, Box<Failure>> {
        self.check_names()?;
        let ((init_env, store), passing) =
            (as_ribs(self.start, &mut *reading), self.program.language.passing());
        let budget = Budget::new(self.options.limits, &mut self.host);
        let mut interpreter =
            Interpreter { reading, options: &self.options, store, passing, budget, log, depth: 0 };
        let value = interpreter.value_of(&self.program.root, &init_env);
        self.calls_made = interpreter.budget.calls();
        Ok(value?.show(MAX_PRINTED))
    }

    fn without_names(&mut self) -> Result<String, Box<Failure>> {
        let translated = self.options.translate(self.program, self.start.env.static_env())?;
        let nameless = Program { root: without_names(&translated), ..*self.program };
        Ok(as_written(&evaluate(&nameless, self.start, &self.options, &mut self.host, None)?.0, self.program))
    }

    fn by_substitution(&mut self) -> Result<String, Box<Failure>> {
        self.check_names()?;
        Ok(substitution::value_of_program(self.program, &self.start.env, &self.options, &mut self.host)?
            .show(MAX_PRINTED))
    }
}

/// A value of a program's translation, with each procedure printed as the program has it.
fn as_written(value: &Value, program: &Program) -> String {
    let lambdas = Expr::descendants(&program.root).flat_map(|expr| match &expr.kind {
        Kind::Proc(lambda) => std::slice::from_ref(lambda),
        Kind::Letrec { group, .. } => &group.lambdas,
        _ => &[],
    });
    let by_params: HashMap<_, _> = lambdas.map(|lambda| (Rc::as_ptr(&lambda.params), lambda)).collect();
    value.show_with(MAX_PRINTED, &|closure| {
        Some(by_params.get(&Rc::as_ptr(&closure.lambda().params))?.show(MAX_PRINTED))
    })
}
