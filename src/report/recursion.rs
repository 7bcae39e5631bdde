//! What to ask about a procedure that was still calling itself when its run was stopped.

use std::rc::Rc;

use super::diagnostic::quoted;
use super::run_context::RunContext;
use crate::eval::{Chain, Env};
use crate::syntax::{Action, Exp, Expr, ExprKind};

/// `calls` are the frames of the last few calls, the latest last.
pub(super) fn explain_recursion(calls: &[Env], run: &RunContext) -> Option<String> {
    let (last, earlier) = calls.split_last()?;
    // After Ctrl-C, of a loop of tail calls only the last is known.
    let calls_itself = || {
        let is_to_itself = |expr: &Exp| match &expr.kind {
            ExprKind::Call { rator, .. } => {
                rator.name().is_some() && rator.name() == last.binder().owner.get()
            }
            _ => false,
        };
        last.parent().is_some_and(|frame| frame.group().is_some())
            && body_of(last, run).is_some_and(|body| Expr::descendants(body).any(is_to_itself))
    };
    let repeats = earlier.iter().any(|call| Rc::ptr_eq(call.binder(), last.binder()));
    (repeats || (earlier.is_empty() && calls_itself())).then_some(())?;
    let calls_again = if repeats { "keeps calling itself" } else { "calls itself" };
    let bodies = Vec::from_iter(calls.iter().map(|call| body_of(call, run)));
    let may_choose =
        |body: &Exp| Expr::descendants(body).any(|expr| expr.evaluation().action == Action::Choose);
    let is_endless = bodies.iter().all(|body| body.is_some_and(|body| !may_choose(body)));
    let name = last.binder().owner.get().map_or("A procedure".into(), |name| quoted(name));
    Some(match bodies.iter().flatten().find_map(|body| self_application_as_operand(body)) {
        Some(call) if run.language.passing().is_none_or(|way| !way.is_lazy()) => {
            let call = call.span.in_short();
            format!(
                "An operand is evaluated before its call, so `{call}` runs again and again before any test is \
                reached. A procedure around it makes it wait until it is needed: `proc (n) ({call} n)`."
            )
        }
        _ if is_endless => {
            format!("{name} {calls_again}, with no test that could stop it. Does it have a base case?")
        }
        _ => format!("{name} {calls_again}. Does each call come closer to the case that stops it?"),
    })
}

/// The body of the procedure whose call made a frame.
fn body_of<'r>(call: &Env, run: &RunContext<'r>) -> Option<&'r Exp> {
    let parameter = call.binder().decls.first()?.span.as_ref()?;
    let around = run.roots.iter().flat_map(|root| Expr::path_to(root, parameter)).last()?;
    let mut lambdas = around.evaluation().procedures()?.iter();
    let lambda =
        lambdas.find(|it| it.params.decls.iter().any(|decl| decl.span.as_ref() == Some(parameter)))?;
    Some(&lambda.body)
}

/// The `(x x)` of a body `(f (x x))`, as in the Y combinator.
fn self_application_as_operand(body: &Exp) -> Option<&Exp> {
    let ExprKind::Call { rands, .. } = &body.kind else { return None };
    rands.iter().find(|rand| match &rand.kind {
        ExprKind::Call { rator, rands } => {
            matches!(&rands[..], [only] if only.name().is_some() && only.name() == rator.name())
        }
        _ => false,
    })
}
