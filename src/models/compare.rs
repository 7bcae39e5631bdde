//! One program under every model, and a guess judged by them.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::time::Duration;

use super::answer::Answer;
use super::divergence::{Divergence, RunPrefix, divergence};
use super::misreadings::{Misreading, prefix_under};
use super::substitution;
use crate::book::{Reading, continuations};
use crate::error_kind::ErrorKind;
use crate::eval::{
    Closure, Failure, Host, MAX_PRINTED, Options, Procedure, Resolution, Start, Value, evaluate,
};
use crate::markup::Text;
use crate::scope::without_names;
use crate::syntax::{Expr, Feature, Language, Program};

/// Once the machine has reached a limit, the slower models need not take as long to find that out.
const CALLS_AFTER_A_LIMIT: usize = 100_000;
const TIME_AFTER_A_LIMIT: Duration = Duration::from_secs(1);
/// A misreading often makes a program endless. It gets this many times the calls of the true run.
const PATIENCE: usize = 10;
/// How far two runs are searched for the place where they part.
const STEPS_COMPARED: usize = 250_000;

pub const NO_SUBSTITUTION: &str = "Substitution does not apply where there is a store: an expression may \
    change it, or give another value each time, so it cannot be replaced by its value.";

const NO_PROCEDURAL: &str = "The procedural model keeps no continuation that it could set aside, so it \
    cannot switch threads. Most misreadings are made from that model, and are left out with it.";

#[derive(Clone, Copy)]
pub enum Model {
    Environment,
    Procedural,
    Nameless,
    Substitution,
    Continuations,
    Misread(&'static Misreading),
}

impl Model {
    pub fn name(self) -> &'static str {
        match self {
            Self::Environment => "environment",
            Self::Procedural => "procedural",
            Self::Nameless => "nameless",
            Self::Substitution => "substitution",
            Self::Continuations => "continuations",
            Self::Misread(misreading) => misreading.name,
        }
    }

    /// Why it cannot run the programs of a language, if it cannot.
    fn obstacle(self, language: Language) -> Option<&'static str> {
        match self {
            Self::Procedural if language.has(Feature::Threads) => Some(NO_PROCEDURAL),
            Self::Substitution if language.has(Feature::State) => Some(NO_SUBSTITUTION),
            _ => None,
        }
    }
}

pub struct ModelResult {
    pub model: Model,
    /// The value as it prints, or the error.
    pub outcome: Result<String, Box<Failure>>,
    /// For a misreading that is known to have another outcome than the truth.
    pub divergence: Option<Divergence>,
}

impl ModelResult {
    /// The value, or the kind of error.
    pub fn summary(&self) -> Result<&str, ErrorKind> {
        self.outcome.as_deref().map_err(|failure| failure.kind())
    }

    /// Whether the run came to its end. One that reached a limit could have had any outcome.
    pub fn is_known(&self) -> bool {
        !matches!(self.summary(), Err(ErrorKind::Limit | ErrorKind::Interrupted))
    }

    pub fn is_known_to_differ_from(&self, other: &ModelResult) -> bool {
        self.is_known() && other.is_known() && self.summary() != other.summary()
    }
}

/// The rows of the sound models, the machine's first, and then those of the misreadings.
pub struct Comparison {
    pub rows: Vec<ModelResult>,
    /// The sound models that have no row, each with the reason.
    pub omissions: Vec<(Model, &'static str)>,
    /// Whether the user has set `scoping dynamic`. Then it is that row which a guess must match.
    pub is_dynamic: bool,
    /// Whether the program may depend on earlier definitions, which no row makes again.
    pub has_kept_bindings: bool,
    pub program: Program,
}

pub enum GuessVerdict<'c> {
    Right,
    /// With the misreadings that give it.
    Wrong(Vec<&'c ModelResult>),
    PastALimit,
    /// The value and the guess are procedures, written differently.
    Incomparable,
}

impl Comparison {
    pub fn truth(&self) -> &ModelResult {
        &self.rows[0]
    }

    pub fn misreadings(&self) -> impl Iterator<Item = &ModelResult> {
        self.rows.iter().filter(|row| matches!(row.model, Model::Misread(_)))
    }

    /// Whether a guess is the outcome under lexical scope.
    pub fn is_lexical(&self, guess: &Answer) -> bool {
        guess.is(self.truth().summary(), self.program.language.family())
    }

    pub fn judge(&self, guess: &Answer) -> GuessVerdict<'_> {
        let gives = |row: &ModelResult| guess.is(row.summary(), self.program.language.family());
        let is_wanted =
            |row: &&ModelResult| matches!(row.model, Model::Misread(other) if other == Misreading::dynamic());
        let right = self.rows.iter().find(is_wanted).filter(|_| self.is_dynamic).unwrap_or(self.truth());
        match right.summary() {
            _ if gives(right) => GuessVerdict::Right,
            _ if !right.is_known() => GuessVerdict::PastALimit,
            Ok(value) if value.contains("<proc") && guess.has_procedure() => GuessVerdict::Incomparable,
            _ => GuessVerdict::Wrong(self.misreadings().filter(|row| gives(row)).collect()),
        }
    }
}

/// Passes on the time and interruptions, and drops what the program prints once for each model.
struct SilentHost<'h>(&'h mut dyn Host);

impl Host for SilentHost<'_> {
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
    let mut subject = ComparedProgram { program, start, options: lexical.clone(), host: SilentHost(host) };
    let (mut rows, mut true_calls, mut true_prefix) = (Vec::<ModelResult>::new(), 0, None);
    let mut omissions = Vec::new();
    let sound = [Environment, Procedural, Nameless, Substitution, Continuations];
    for model in sound.into_iter().chain(misreadings.map(Misread)) {
        let outcome = match model {
            _ if let Some(reason) = model.obstacle(program.language) => {
                omissions.push((model, reason));
                continue;
            }
            Environment => subject.on_the_machine(),
            Procedural => subject.read_as(Reading::of_the_book()),
            Nameless => subject.without_names(),
            Substitution => subject.by_substitution(),
            Continuations => {
                let (outcome, calls) =
                    continuations::value_of_program(program, start, &subject.options, &mut subject.host);
                true_calls = calls;
                outcome.map(|value| value.show(MAX_PRINTED))
            }
            Misread(misreading) => {
                subject.allow_calls(PATIENCE.saturating_mul(true_calls));
                subject.misread_as(misreading)
            }
        };
        let outcome = match outcome {
            Err(failure) if failure.kind() == ErrorKind::Interrupted => return Err(failure),
            // The state at a failure may hold all the memory that its run was allowed.
            outcome => outcome.map_err(|failure| failure.fault.at(&failure.expr)),
        };
        let mut row = ModelResult { model, outcome, divergence: None };
        match (model, rows.first()) {
            (Environment, _) if !row.is_known() => subject.shorten(),
            (Misread(misreading), Some(truth)) if row.is_known_to_differ_from(truth) => {
                let right = true_prefix.take().map_or_else(|| subject.prefix(None), Ok)?;
                let has_store = program.language.has(Feature::State);
                row.divergence = Some(divergence(&right, &subject.prefix(Some(misreading))?, has_store));
                true_prefix = Some(right);
            }
            _ => {}
        }
        rows.push(row);
    }
    Ok(Comparison { rows, omissions, is_dynamic: false, has_kept_bindings: false, program: program.clone() })
}

/// A program, and all that each model needs to run it.
struct ComparedProgram<'s> {
    program: &'s Program,
    start: &'s Start,
    options: Options,
    host: SilentHost<'s>,
}

impl ComparedProgram<'_> {
    fn shorten(&mut self) {
        self.allow_calls(0);
        self.options.limits.time = self.options.limits.time.map(|time| time.min(TIME_AFTER_A_LIMIT));
    }

    fn allow_calls(&mut self, calls: usize) {
        self.options.limits.calls = self.options.limits.calls.min(calls.max(CALLS_AFTER_A_LIMIT));
    }

    fn on_the_machine(&mut self) -> Result<String, Box<Failure>> {
        Ok(evaluate(self.program, self.start, &self.options, &mut self.host, None)?.0.show(MAX_PRINTED))
    }

    fn read_as(&mut self, reading: Reading) -> Result<String, Box<Failure>> {
        Ok(reading.run(self.program, self.start, &self.options, &mut self.host, None)?.show(MAX_PRINTED))
    }

    fn misread_as(&mut self, misreading: &Misreading) -> Result<String, Box<Failure>> {
        if !self.program.language.has(Feature::Threads) {
            return self.read_as(misreading.reading());
        }
        let dynamic = Options { resolution: Resolution::Dynamic, ..self.options.clone() };
        Ok(evaluate(self.program, self.start, &dynamic, &mut self.host, None)?.0.show(MAX_PRINTED))
    }

    /// Runs the start of the program again, with a trace. Each call is a step, so few calls will do.
    fn prefix(&mut self, misreading: Option<&Misreading>) -> Result<RunPrefix, Box<Failure>> {
        let mut options = self.options.clone();
        options.limits.calls = options.limits.calls.min(STEPS_COMPARED);
        let trace =
            prefix_under(misreading, self.program, self.start, &options, STEPS_COMPARED, &mut self.host);
        match trace.outcome {
            Err(failure) if failure.kind() == ErrorKind::Interrupted => Err(failure),
            _ => Ok(trace.into()),
        }
    }

    fn without_names(&mut self) -> Result<String, Box<Failure>> {
        let translated = self.options.translate(self.program, self.start.env.static_env())?;
        let nameless = Program { root: without_names(&translated), ..*self.program };
        Ok(as_written(&evaluate(&nameless, self.start, &self.options, &mut self.host, None)?.0, self.program))
    }

    fn by_substitution(&mut self) -> Result<String, Box<Failure>> {
        // Where the dialect rejects unbound names before the run, so does each model of it.
        self.options.prepare(self.program, self.start.env.static_env())?;
        Ok(substitution::value_of_program(self.program, &self.start.env, &self.options, &mut self.host)?
            .show(MAX_PRINTED))
    }
}

/// A value of a program's translation, with each procedure printed as the program has it.
fn as_written(value: &Value, program: &Program) -> String {
    let lambdas =
        Expr::descendants(&program.root).filter_map(|expr| expr.evaluation().procedures()).flatten();
    let by_params: HashMap<_, _> = lambdas.map(|lambda| (Rc::as_ptr(&lambda.params), lambda)).collect();
    let describe = |closure: &Closure, _| {
        Some(Text::plain(by_params.get(&Rc::as_ptr(&closure.lambda().params))?.show(MAX_PRINTED)))
    };
    value.show_with(MAX_PRINTED, &describe).as_str().into()
}
