//! Why a name has no binding where the student thought it had one.

use super::diagnostic::{Diagnostic, quoted};
use super::hint::{Hint, how_to_set};
use super::run_context::RunContext;
use crate::eval::Scoping;
use crate::scope::{Binding, analyse};
use crate::syntax::{Action, BinderForm, Decl, Exp, Expr, ExprKind, Family, Name, Role};

pub(super) fn explain_unbound(report: &mut Diagnostic, var: &Exp, has_run: bool, run: &RunContext) {
    report.label(&var.span, "not bound");
    // A name that every run would reach needs no such excuse.
    let may_be_passed_by = |root: &&Exp| {
        Expr::path_to(root, &var.span).map(|around| around.evaluation()).any(|evaluation| {
            evaluation.roles.iter().any(|role| match role {
                Role::Tail(branch) => evaluation.action == Action::Choose && branch.span.contains(&var.span),
                role => matches!(role, Role::Clauses(_) | Role::Delayed(_)),
            })
        })
    };
    if !has_run && (!run.is_typing || run.roots.iter().any(may_be_passed_by)) {
        let need = if run.is_typing { "a type" } else { "a lexical address" };
        report
            .hint(format!("Every variable needs {need} before the run, even in a branch that is not taken."));
    }
    let Some(name) = var.name() else { return };
    if !in_its_own_let(report, var, run) && bound_elsewhere(report, var, name, run).is_none() {
        report.hints.extend(bound_before(name, run).or_else(|| roman_numeral(name, run)));
    }
}

/// Explains a name used in a right-hand side of the very `let` that binds it, if this is one.
pub(super) fn in_its_own_let(report: &mut Diagnostic, var: &Exp, run: &RunContext) -> bool {
    let Some(SelfReference { decl, is_own, is_in_procedure }) =
        run.roots.iter().find_map(|root| self_reference(var, root))
    else {
        return false;
    };
    let name = quoted(var.span.text());
    report.label(decl.span.as_ref().unwrap_or(&var.span), format!("this {name} is bound only in the body"));
    report.hint(match (is_own, is_in_procedure, run.language.family()) {
        (true, true, _) => "A procedure bound by `let` cannot see its own name.".into(),
        (true, false, _) => {
            format!("A right-hand side is evaluated before its name is bound, so it cannot use {name}.")
        }
        (false, false, Family::Eopl) => {
            "The right-hand sides of one `let` do not see each other's names, as those of a `let*` do.".into()
        }
        (false, ..) => "The right-hand sides of one `let` do not see each other's names.".to_owned(),
    });
    true
}

/// The name is declared, but its scope does not reach this far.
fn bound_elsewhere(report: &mut Diagnostic, var: &Exp, name: &Name, run: &RunContext) -> Option<()> {
    let bindings: Vec<Binding> = run.roots.iter().flat_map(|root| analyse(root).bindings).collect();
    let namesakes = || bindings.iter().filter(|binding| binding.name.as_ref() == Some(name));
    let path = run.roots.iter().flat_map(|root| Expr::path_to(root, &var.span));
    let procedures = Vec::from_iter(path.filter_map(|expr| {
        expr.evaluation().procedures()?.iter().find(|lambda| lambda.body.span.contains(&var.span))
    }));
    let owners = Vec::from_iter(procedures.iter().filter_map(|lambda| lambda.params.owner.get()));
    let calls = run.roots.iter().flat_map(|root| Expr::descendants(root)).filter(|expr| {
        matches!(&expr.kind, ExprKind::Call { rator, .. } if rator.name().is_some_and(|it| owners.contains(&it)))
    });
    let calls = Vec::from_iter(calls.take(100));
    let of_a_caller = namesakes().find(|binding| calls.iter().any(|call| binding.scope.contains(&call.span)));
    let around = namesakes().find(|binding| binding.scope.contains(&var.span));
    let binding = around.or(of_a_caller).or_else(|| namesakes().next())?;
    let is_outside_procedure =
        procedures.last().is_some_and(|lambda| !lambda.body.span.contains(&binding.span));
    let name = quoted(name);
    if run.scoping == Scoping::Dynamic && binding.scope.contains(&var.span) {
        report.label(&binding.span, format!("this {name} is gone by the time of the call"));
        report
            .hint("Under dynamic scoping a procedure saves no environment: its body sees only its caller's.");
    } else if is_outside_procedure && run.scoping == Scoping::Lexical {
        report.label(&binding.span, format!("the procedure cannot see this {name}"));
        let caller = if of_a_caller.is_some() { ", not that of its caller" } else { "" };
        report.hint(format!(
            "A procedure sees the environment in which it was made{caller}. Pass {name} to it, or bind {name} before it is made."
        ));
    } else {
        report.label(&binding.span, format!("this {name} is out of scope there"));
        report.hint(format!(
            "That {name} is bound only in its own body, {}, which does not hold this use.",
            quoted(binding.scope.text())
        ));
    }
    Some(())
}

/// The name was bound in the entry before.
fn bound_before(name: &Name, run: &RunContext) -> Option<Hint> {
    let mut binders = Expr::descendants(run.earlier?)
        .filter(|expr| !matches!(expr.kind, ExprKind::Proc(_)))
        .filter_map(|expr| expr.first_binder());
    let command = binders.find(|binder| binder.position(name).is_some())?.form.keyword().text();
    let command = if command == "letrec" { command } else { "let" };
    Some(format!(
        "The {} of the last program was bound only there. `:{command}` keeps a binding for later entries.",
        quoted(name)
    ).into())
}

/// The chapter's examples use numerals. One letter alone is likelier a name of the student's own.
fn roman_numeral(name: &Name, run: &RunContext) -> Option<Hint> {
    const NUMERALS: [&str; 10] = ["i", "v", "x", "ii", "iii", "iv", "vi", "vii", "viii", "ix"];
    let analysis = analyse(run.roots.first()?);
    let has_long_numeral = analysis.free_names().iter().any(|name| NUMERALS[3..].contains(&&***name));
    (has_long_numeral && NUMERALS.contains(&&**name)).then(|| {
        Hint::by_interface(|at| {
            format!("The Roman numerals are bound with {}.", how_to_set("init", "roman", at))
        })
    })
}

/// A use of a name in a right-hand side of the very `let` that binds it.
pub struct SelfReference<'e> {
    pub decl: &'e Decl,
    /// Whether it is in the name's own right-hand side, and not in a sibling's.
    pub is_own: bool,
    pub is_in_procedure: bool,
}

pub fn self_reference<'e>(var: &Exp, root: &'e Exp) -> Option<SelfReference<'e>> {
    let name = var.name()?;
    let path: Vec<&Exp> = Expr::path_to(root, &var.span).collect();
    let (decl, rhs, is_own) = path.iter().rev().find_map(|expr| match &expr.kind {
        ExprKind::Let { binder, rands, .. } if binder.form != BinderForm::Unpack => {
            let position = binder.position(name)?;
            let rhs = rands.iter().position(|rhs| rhs.span.contains(&var.span))?;
            Some((&binder.decls[position], &rands[rhs], rands.len() - rhs == binder.decls.len() - position))
        }
        ExprKind::LetStar { bindings, .. } => {
            let (binder, rhs) = bindings.iter().find(|(_, rhs)| rhs.span.contains(&var.span))?;
            Some((&binder.decls[binder.position(name)?], rhs, true))
        }
        _ => None,
    })?;
    Some(SelfReference { decl, is_own, is_in_procedure: matches!(rhs.kind, ExprKind::Proc(_)) })
}
