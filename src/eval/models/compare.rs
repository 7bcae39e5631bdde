//! One program under every model.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::rc::Rc;

use super::misreading::{Lookups, Parting, made_sequential};
use super::{procedural, substitution};
use crate::eval::{
    CALLS_FOR_TOOLS, Failure, Fault, Host, Lookup, MAX_PRINTED, Rules, Settings, Unobserved, Value, evaluate,
};
use crate::scope::without_names;
use crate::syntax::{Expr, Kind, Program};

/// Once the machine has reached a limit, the slower models need not take as long to find that out.
const CALLS_AFTER_A_LIMIT: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Environment,
    Procedural,
    Nameless,
    Substitution,
    Dynamic,
    Flat,
    Sequential,
}

impl Model {
    pub fn name(self) -> &'static str {
        match self {
            Self::Environment => "environment",
            Self::Procedural => "procedural",
            Self::Nameless => "nameless",
            Self::Substitution => "substitution",
            Self::Dynamic => "dynamic",
            Self::Flat => "flat",
            Self::Sequential => "sequential",
        }
    }

    /// What a misreading gets wrong. The sound models get nothing wrong.
    pub fn mistake(self) -> Option<&'static str> {
        match self {
            Self::Dynamic => Some("a body sees its caller's environment"),
            Self::Flat => Some("there is one environment, and a binding overwrites"),
            Self::Sequential => Some("a let's right-hand sides see the earlier ones"),
            _ => None,
        }
    }
}

pub struct Row {
    pub model: Model,
    /// The value as it prints, or the error.
    pub outcome: Result<String, Box<Failure>>,
    pub parting: Option<Parting>,
}

/// Passes interruptions on, and drops what the program prints once for each model.
struct Muted<'h>(&'h mut dyn Host);

impl Host for Muted<'_> {
    fn print(&mut self, _: &str) {}

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        self.0.poll(calls)
    }
}

/// The rows of the sound models, the machine's first, and then those of the misreadings. They all
/// read the program lexically, whatever the `scoping` setting. An interrupted row is the last.
pub fn compare(program: &Program, settings: &Settings, host: &mut dyn Host) -> Vec<Row> {
    use Model::*;
    let family = program.dialect.family();
    let env = settings.starting_env(family);
    let mut lexical = Rules { lookup: Lookup::ByAddress, ..settings.rules(family, CALLS_FOR_TOOLS) };
    let host = &mut Muted(host);
    let mut truth = Lookups::default();
    let mut rows: Vec<Row> = Vec::new();
    let sequential = program.dialect.has_wide_frames().then_some(Sequential);
    for model in
        [Environment, Procedural, Nameless, Substitution, Dynamic, Flat].into_iter().chain(sequential)
    {
        let mut lookups = Lookups::default();
        let watched = |program: &Program, lookup, host: &mut Muted, lookups: &mut Lookups| {
            let rules = Rules { lookup, ..lexical.clone() };
            evaluate(program, &env, &rules, host, lookups).map(|value| value.show(MAX_PRINTED))
        };
        // Where the dialect rejects unbound names before the run, so does each model of it.
        let checked = || lexical.prepare(program, env.static_env());
        let mut outcome = match model {
            Environment => watched(program, Lookup::ByAddress, host, &mut truth),
            Procedural => checked()
                .and_then(|_| procedural::value_of_program(program, settings, &lexical, host))
                .map(|value| value.show(MAX_PRINTED)),
            Nameless => lexical
                .translate(program, env.static_env())
                .map(|translated| Program { root: without_names(&translated), ..*program })
                .and_then(|nameless| evaluate(&nameless, &env, &lexical, host, &mut Unobserved))
                .map(|value| as_written(&value, program)),
            Substitution => checked()
                .and_then(|_| substitution::value_of_program(program, settings, &lexical, host))
                .map(|value| value.show(MAX_PRINTED)),
            Dynamic => watched(program, Lookup::Dynamic, host, &mut lookups),
            Flat => watched(program, Lookup::Flat, host, &mut lookups),
            Sequential => {
                let misread = Program { root: made_sequential(&program.root), ..*program };
                watched(&misread, Lookup::ByAddress, host, &mut lookups)
            }
        };
        // A scene may hold all the memory that its run was allowed.
        let fault = outcome.as_mut().err().map(|failure| {
            failure.scene = None;
            &failure.fault
        });
        let interrupted = matches!(fault, Some(Fault::Interrupted));
        if model == Environment && matches!(fault, Some(Fault::Limit(_))) {
            lexical.limits.calls = lexical.limits.calls.min(CALLS_AFTER_A_LIMIT);
        }
        rows.push(Row { model, outcome, parting: lookups.parting_from(&truth) });
        if interrupted {
            break;
        }
    }
    rows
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
        Some(by_params.get(&Rc::as_ptr(&closure.lambda.params))?.show(MAX_PRINTED))
    })
}
