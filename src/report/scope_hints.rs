//! Why a name has no binding where the student thought it had one.

use std::rc::Rc;

use super::diagnostic::{Diagnostic, quoted};
use super::hint::{Hint, how_to_set};
use super::run_context::RunContext;
use crate::eval::Scoping;
use crate::scope::{Binding, analyse};
use crate::syntax::{
    Action, BinderForm, Decl, Exp, Expr, ExprKind, Family, Feature, Lambda, Language, Name, Role, Span,
};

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
    /// Of a long session, only the latest definitions are searched, and the one that has the use.
    const MOST_ROOTS: usize = 100;
    let is_searched = |&(age, root): &(usize, &&Exp)| age < MOST_ROOTS || root.span.contains(&var.span);
    let roots = Vec::from_iter(run.roots.iter().enumerate().filter(is_searched).map(|(_, &root)| root));
    let mut namesakes: Vec<Binding> = roots.iter().flat_map(|root| analyse(root).bindings).collect();
    namesakes.retain(|binding| binding.name.as_ref() == Some(name));
    let procedures = procedures_around(&var.span, &roots);
    let owners = Vec::from_iter(procedures.iter().filter_map(|lambda| lambda.params.owner.get()));
    let calls = calls_of(&owners, &roots);
    let of_a_caller = namesakes.iter().find(|it| calls.iter().any(|call| it.scope.contains(&call.span)));
    let around = namesakes.iter().find(|binding| binding.scope.contains(&var.span));
    let binding = around.or(of_a_caller).or(namesakes.first())?;
    let is_outside_procedure = procedures.last().is_some_and(|it| !it.body.span.contains(&binding.span));
    let is_made_by_the_name = |call: &&Exp| {
        procedures_around(&call.span, &roots).iter().any(|lambda| lambda.params.owner.get() == Some(name))
    };
    let partner = owners.last().filter(|_| calls.iter().any(is_made_by_the_name));
    let name = quoted(name);
    if run.scoping == Scoping::Dynamic && around.is_some() {
        report.label(&binding.span, format!("this {name} is gone by the time of the call"));
        report
            .hint("Under dynamic scoping a procedure saves no environment: its body sees only its caller's.");
    } else if is_outside_procedure && run.scoping == Scoping::Lexical {
        report.label(&binding.span, format!("the procedure cannot see this {name}"));
        let caller = if of_a_caller.is_some() { ", not that of its caller" } else { "" };
        report.hint(match partner {
            Some(partner) if run.language.has(Feature::Recursion) => {
                mutual_recursion(&quoted(partner), &name, run.language)
            }
            _ => format!(
                "A procedure sees the environment in which it was made{caller}. Pass {name} to it, or bind \
                {name} before it is made."
            ),
        });
    } else {
        report.label(&binding.span, format!("this {name} is out of scope there"));
        report.hint(extent_of(binding, &name, &roots));
    }
    Some(())
}

/// The procedures whose bodies hold a place, the innermost last.
fn procedures_around<'e>(place: &Span, roots: &[&'e Exp]) -> Vec<&'e Rc<Lambda>> {
    let path = roots.iter().flat_map(|root| Expr::path_to(root, place));
    let lambdas = path.flat_map(|expr| expr.evaluation().procedures().unwrap_or_default());
    lambdas.filter(|lambda| lambda.body.span.contains(place)).collect()
}

/// The first few calls of procedures by these names.
fn calls_of<'e>(names: &[&Name], roots: &[&'e Exp]) -> Vec<&'e Exp> {
    const MOST_CALLS: usize = 20;
    let is_such_a_call = |expr: &&Exp| match &expr.kind {
        ExprKind::Call { rator, .. } => rator.name().is_some_and(|name| names.contains(&name)),
        _ => false,
    };
    roots.iter().flat_map(|root| Expr::descendants(root)).filter(is_such_a_call).take(MOST_CALLS).collect()
}

fn mutual_recursion(first: &str, second: &str, language: Language) -> String {
    let way = match language.has(Feature::Nary) || language.has(Feature::State) {
        true => "Put both in one `letrec`, with no `in` between them.".into(),
        false => {
            let (outer, inner) = (first.trim_matches('`'), second.trim_matches('`'));
            format!("Define one inside the other: `letrec {outer}(n) = letrec {inner}(m) = … in … in …`.")
        }
    };
    format!("{first} and {second} call each other, so neither can be made first. {way}")
}

/// How far a binding reaches.
fn extent_of(binding: &Binding, name: &str, roots: &[&Exp]) -> String {
    let declarer = roots.iter().flat_map(|root| Expr::path_to(root, &binding.span)).last();
    let is_its = |decl: &Decl| decl.span.as_ref() == Some(&binding.span);
    let binder = declarer.and_then(|expr| expr.binders().find(|binder| binder.decls.iter().any(is_its)));
    let body = quoted(binding.scope.text());
    match binder.map(|binder| binder.form) {
        Some(BinderForm::Params) => {
            format!("That {name} is a parameter, so it exists only in the body of its procedure, {body}.")
        }
        Some(BinderForm::Catch) => format!("That {name} exists only in its handler, {body}."),
        _ => format!(
            "That {name} is bound only in its own body, {body}. To use it in more places, bind it further out."
        ),
    }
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
