//! Whether a drafted program is worth a student's time.

use super::reply::Reply;
use crate::eval::{LimitPreset, NullHost, Settings};
use crate::models::{Misreading, trace_under};
use crate::scope::analyse;
use crate::stack::deeper;
use crate::syntax::{Exp, Expr, ExprKind, Number, Primitive, Program};
use crate::trace::{Step, Trace};

const MOST_CHARACTERS: usize = 200;
const WIDEST_LINE: usize = 70;
const MOST_LINES: usize = 8;
const MOST_STEPS: usize = 60;
const LARGEST_NUMBER: i64 = 50;

/// The runs of a program under the truth and under each misreading, all of which come to an end.
pub struct Runs {
    pub truth: Trace,
    pub misread: Vec<(&'static Misreading, Trace)>,
}

/// An unbound name may be taken for 0, so that a run goes on to meet the others.
fn run(program: &Program, misreading: Option<&Misreading>, has_free_names: bool) -> Trace {
    let settings = Settings::default();
    let (start, mut options) =
        (settings.start(program.language), settings.options(program.language.family(), LimitPreset::Hint));
    (options.limits.calls, options.unbound) = (MOST_STEPS, has_free_names.then_some(Number::Int(0)));
    trace_under(misreading, program, &start, &options, &mut NullHost)
}

impl Runs {
    /// There are none of a program that fails, or declares a name for nothing.
    pub fn of(program: &Program, has_free_names: bool) -> Option<Self> {
        let uses_every_name = analyse(&program.root).bindings.iter().all(|binding| !binding.uses.is_empty());
        let truth = uses_every_name.then(|| run(program, None, has_free_names)).filter(is_small)?;
        let misread = Misreading::all_for(program.language)
            .map(|misreading| (misreading, run(program, Some(misreading), has_free_names)));
        let runs = Self { truth, misread: misread.collect() };
        runs.misread.iter().all(|(_, run)| run.is_whole()).then_some(runs)
    }
}

pub fn is_short(text: &str) -> bool {
    text.split_whitespace().map(str::len).sum::<usize>() <= MOST_CHARACTERS
        && text.lines().count() <= MOST_LINES
        && text.lines().all(|line| line.len() <= WIDEST_LINE)
}

/// Whether a run has a value after few steps, with small numbers all the way.
fn is_small(trace: &Trace) -> bool {
    // The values of `setleft` and `setright` are large, but only a `begin` gets them, and drops them.
    let is_dropped = |step: &Step| {
        let last = std::iter::successors(Some(step), |step| {
            step.children.last().map(|&child| &trace[child]).filter(|child| child.is_tail)
        });
        last.last().is_some_and(|last| {
            matches!(last.expr.kind, ExprKind::Prim { op: Primitive::SetLeft | Primitive::SetRight, .. })
        })
    };
    let kept = trace.steps.iter().filter(|step| !is_dropped(step));
    let mut numbers = kept.filter_map(|step| step.value.as_ref()?.as_number());
    trace.outcome.is_ok()
        && trace.steps.len() <= MOST_STEPS
        && numbers.all(|number| matches!(number, Number::Int(int) if int.abs() <= LARGEST_NUMBER))
}

/// Whether some constant or some effect could change with no change to the value, under the truth
/// and under the misreading that the program is to tell apart. What the true run passes by, such
/// as a branch that it does not take, is there to be passed by.
pub fn has_an_idle_part(truth: &Trace, misreading: Option<&Misreading>) -> bool {
    let program = &truth.program;
    let outcomes = |root: Exp| {
        let program = Program { root, ..*program };
        [None, misreading].map(|reading| run(&program, reading, false).summary().map(Reply::value))
    };
    let as_it_is = outcomes(program.root.clone());
    let parts = Expr::descendants(&program.root).flat_map(|expr| match &expr.kind {
        ExprKind::Const(_) => std::slice::from_ref(expr),
        ExprKind::Begin(parts) => &parts[..parts.len() - 1],
        _ => &[],
    });
    let is_reached = |part: &&Exp| truth.steps.iter().any(|step| step.expr.span == part.span);
    parts.filter(is_reached).any(|part| outcomes(changed(&program.root, part)) == as_it_is)
}

/// An expression with a constant that no draft has in the place of one part.
fn changed(expr: &Exp, part: &Exp) -> Exp {
    if Exp::ptr_eq(expr, part) {
        return Expr::new(ExprKind::Const(Number::Int(101)), part.span.clone());
    }
    expr.with_parts(deeper(|| expr.parts().into_iter().map(|inner| changed(inner, part)).collect()))
}
