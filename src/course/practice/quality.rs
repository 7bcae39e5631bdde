//! Whether a drafted program is worth a student's time.

use crate::eval::{Options, Purpose, Settings, Unattended, Value};
use crate::models::Misreading;
use crate::models::record::Record;
use crate::scope::analyse;
use crate::stack::deeper;
use crate::syntax::{Exp, Expr, Feature, Kind, Number, Program};
use crate::trace::{Frames, Step, Trace};

const MOST_CHARACTERS: usize = 200;
const WIDEST_LINE: usize = 70;
const MOST_STEPS: usize = 60;
const LARGEST_NUMBER: i64 = 50;

/// The runs of a program under the truth and under each misreading, all of which come to an end.
pub struct Runs {
    pub truth: Record,
    pub misread: Vec<(&'static Misreading, Record)>,
}

/// An unbound name may be taken for 0, so that a run goes on to meet the others.
fn options(program: &Program, has_free_names: bool) -> Options {
    let mut options = Settings::default().options(program.language.family(), Purpose::Hint);
    (options.limits.calls, options.unbound) = (MOST_STEPS, has_free_names.then_some(Number::Int(0)));
    options
}

fn run(program: &Program, misreading: Option<&Misreading>, has_free_names: bool) -> Record {
    Record::of(
        program,
        &Settings::default().start(program.language),
        &options(program, has_free_names),
        misreading,
        &mut Unattended,
    )
}

impl Runs {
    /// There are none of a program that is too long, or fails, or declares a name for nothing.
    pub fn of(program: &Program, has_free_names: bool) -> Option<Self> {
        let text = &program.source().text;
        let is_short = text.split_whitespace().map(str::len).sum::<usize>() <= MOST_CHARACTERS
            && text.lines().all(|line| line.len() <= WIDEST_LINE);
        let uses_every_name = analyse(&program.root).bindings.iter().all(|binding| !binding.uses.is_empty());
        if !(is_short && uses_every_name && is_small(program, has_free_names)) {
            return None;
        }
        let misread = Misreading::all_for(program.language)
            .map(|misreading| (misreading, run(program, Some(misreading), has_free_names)));
        let runs = Self { truth: run(program, None, has_free_names), misread: misread.collect() };
        runs.misread.iter().all(|(_, record)| record.is_known()).then_some(runs)
    }
}

/// Whether it has a value after few steps, with small numbers all the way.
fn is_small(program: &Program, has_free_names: bool) -> bool {
    let (start, options) = (Settings::default().start(program.language), options(program, has_free_names));
    let trace = Trace::record(program, &start, options, Frames::default(), MOST_STEPS, &mut Unattended);
    // The values of `setleft` and `setright` are large, but only a `begin` gets them, and drops them.
    let is_dropped = |step: &Step| {
        step.value.as_ref().is_some_and(|value| matches!(value, Value::Int(82 | 83)))
            && program.language.has(Feature::MutablePairs)
    };
    let mut numbers = trace
        .steps
        .iter()
        .filter(|step| !is_dropped(step))
        .filter_map(|step| step.value.as_ref()?.as_number());
    trace.outcome.is_ok()
        && !trace.is_cut
        && numbers.all(|number| matches!(number, Number::Int(int) if int.abs() <= LARGEST_NUMBER))
}

/// Whether some constant or some effect could change with no change to the value, under the truth
/// and under the misreading that the program is to tell apart.
pub fn has_an_idle_part(program: &Program, misreading: &Misreading) -> bool {
    let outcomes = |root: Exp| {
        let program = Program { root, ..*program };
        [None, Some(misreading)].map(|reading| run(&program, reading, false).summary().map(String::from))
    };
    let as_it_is = outcomes(program.root.clone());
    let parts = Expr::descendants(&program.root).flat_map(|expr| match &expr.kind {
        Kind::Const(_) => std::slice::from_ref(expr),
        Kind::Begin(parts) => &parts[..parts.len() - 1],
        _ => &[],
    });
    parts.into_iter().any(|part| outcomes(changed(&program.root, part)) == as_it_is)
}

/// An expression with a constant that no draft has in the place of one part.
fn changed(expr: &Exp, part: &Exp) -> Exp {
    if Exp::ptr_eq(expr, part) {
        return Expr::new(Kind::Const(Number::Int(101)), part.span.clone());
    }
    expr.with_parts(deeper(|| expr.parts().into_iter().map(|inner| changed(inner, part)).collect()))
}
