//! Why a name has no binding where the student thought it had one.

use super::Circumstances;
use super::diagnostic::{Diagnostic, how_to_switch, one_line, quoted};
use super::habits::{BOOLEANS_HAVE_NO_LITERALS, LAMBDAS};
use super::nearest;
use crate::eval::{Chain, Env, Scoping};
use crate::scope::{Binding, analyse};
use crate::syntax::{Decl, Dialect, Exp, Expr, Family, Feature, Form, Kind, Name};

pub(super) fn explain_unbound(report: &mut Diagnostic, var: &Exp, env: Option<&Env>, run: &Circumstances) {
    report.label(&var.span, "not bound");
    if env.is_none() {
        report.hint(
            "Every variable needs a lexical address before the run, even in a branch that is not taken.",
        );
    }
    let Some(name) = var.name() else { return };
    let bindings: Vec<Binding> = run.roots.iter().flat_map(|root| analyse(root).bindings).collect();
    let in_scope = bindings.iter().rev().filter(|binding| binding.scope.contains(&var.span));
    let in_scope =
        in_scope.map(|binding| Decl { name: binding.name.clone(), span: Some(binding.span.clone()) });
    let in_env =
        env.unwrap_or(run.env).frames().take(1000).flat_map(|frame| frame.binder().decls.iter().cloned());
    let visible: Vec<Decl> = in_scope.chain(in_env).collect();

    if self_reference(report, var, run).is_some()
        || bound_elsewhere(report, var, name, &bindings, run).is_some()
    {
        return;
    }
    match foreign_word(name, run.dialect).or_else(|| hidden_subtraction(name, &visible)) {
        Some(hint) => report.hint(hint),
        None => drop(near_miss(report, name, &visible)),
    }
}

/// The expressions around a variable, outermost first.
fn path_to<'e>(var: &Exp, run: &Circumstances<'e>) -> Vec<&'e Exp> {
    run.roots.iter().flat_map(|root| Expr::path_to(root, &var.span)).collect()
}

/// A name used in a right-hand side of the very `let` that binds it.
pub(super) fn self_reference(report: &mut Diagnostic, var: &Exp, run: &Circumstances) -> Option<()> {
    let name = var.name()?;
    let path = path_to(var, run);
    let (decl, rhs, own) = path.iter().rev().find_map(|expr| match &expr.kind {
        Kind::Let { binder, rands, .. } if binder.form != Form::Unpack => {
            let position = binder.position(name)?;
            let rhs = rands.iter().position(|rhs| rhs.span.contains(&var.span))?;
            Some((&binder.decls[position], &rands[rhs], rands.len() - rhs == binder.decls.len() - position))
        }
        Kind::LetStar { bindings, .. } => {
            let (binder, rhs) = bindings.iter().find(|(_, rhs)| rhs.span.contains(&var.span))?;
            Some((&binder.decls[binder.position(name)?], rhs, true))
        }
        _ => None,
    })?;
    let (quoted, name) = (quoted(name), one_line(name));
    report.label(decl.span.as_ref()?, format!("this {quoted} is bound only in the body"));
    report.hint(match &rhs.kind {
        Kind::Proc(lambda) if own => {
            let switch = if run.dialect.has(Feature::Recursion) { "" } else { ", after `:lang letrec`" };
            let params = lambda.show_params(30);
            format!("A procedure bound by `let` cannot see its own name. To let it call itself, write `letrec {name}{params}= …`{switch}.")
        }
        _ if own => format!("A right-hand side is evaluated before its name is bound, so it cannot use {quoted}."),
        _ => {
            let sequential = match run.dialect.family() {
                Family::Eopl if run.dialect.has(Feature::Exercises) => ", or use `let*`, which binds one name after another",
                Family::Eopl => ", or use `let*` of `:lang extended`, which binds one name after another",
                Family::Varlang => "",
            };
            let mutual = if matches!(rhs.kind, Kind::Proc(_)) { " Procedures that call each other need `letrec`." } else { "" };
            format!("The right-hand sides of one `let` do not see each other's names. Nest two `let`s{sequential}.{mutual}")
        }
    });
    Some(())
}

/// The name is declared, but its scope does not reach this far.
fn bound_elsewhere(
    report: &mut Diagnostic,
    var: &Exp,
    name: &Name,
    bindings: &[Binding],
    run: &Circumstances,
) -> Option<()> {
    let namesakes = || bindings.iter().filter(|binding| binding.name.as_ref() == Some(name));
    let path = path_to(var, run);
    let procedure = path.iter().rev().find(|expr| match &expr.kind {
        Kind::Letrec { body, .. } => !body.span.contains(&var.span),
        kind => matches!(kind, Kind::Proc(_)),
    });
    let is_inside_procedure = |binding: &Binding| matches!(procedure, Some(expr) if matches!(expr.kind, Kind::Proc(_)) && expr.span.contains(&binding.span));
    let binding =
        namesakes().find(|binding| binding.scope.contains(&var.span)).or_else(|| namesakes().next())?;
    let name = quoted(name);
    if run.scoping == Scoping::Dynamic && binding.scope.contains(&var.span) {
        report.label(&binding.span, format!("this {name} is gone by the time of the call"));
        report
            .hint("Under dynamic scoping a procedure saves no environment: its body sees only its caller's.");
    } else if procedure.is_some() && !is_inside_procedure(binding) && run.scoping == Scoping::Lexical {
        report.label(&binding.span, format!("the procedure cannot see this {name}"));
        report.hint(format!(
            "A procedure sees the environment in which it was made, not that of its caller. Pass {name} to it, or bind {name} before it is made."
        ));
    } else {
        report.label(&binding.span, format!("this {name} is out of scope there"));
        report.hint(format!("That {name} is bound only in {}.", quoted(binding.scope.text())));
    }
    Some(())
}

fn foreign_word(name: &Name, dialect: Dialect) -> Option<String> {
    let lower = name.to_lowercase();
    if dialect.family() == Family::Eopl {
        if matches!(&*lower, "true" | "false") {
            return Some(BOOLEANS_HAVE_NO_LITERALS.into());
        }
        if LAMBDAS.contains(&&*lower) {
            return Some(format!(
                "A procedure starts with `proc`, not {}, and needs no parentheses around it.",
                quoted(name)
            ));
        }
    }
    if dialect.reserved().any(|(word, _)| word == lower) {
        return (lower != **name).then(|| format!("Keywords are in lower case: write `{lower}`."));
    }
    let home = dialect.relative_reserving(&lower)?;
    Some(format!(
        "`{lower}` is a keyword of {home}, and only a name here. Switch with {}.",
        how_to_switch(home)
    ))
}

/// `n-1`
fn hidden_subtraction(name: &Name, visible: &[Decl]) -> Option<String> {
    let is_bound = |word: &str| visible.iter().any(|decl| decl.name.as_deref() == Some(word));
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    // The left operand may have hyphens of its own, so the longest that is bound is tried first.
    let hyphens = || name.match_indices('-').take(20).map(|(at, _)| at);
    let split = hyphens().filter(|&at| is_bound(&name[..at])).last().or_else(|| hyphens().next())?;
    let rights: Vec<&str> = name[split + 1..].split('-').take(20).collect();
    if !rights.iter().all(|word| is_number(word) || is_bound(word)) {
        return None;
    }
    let difference =
        rights.iter().fold(one_line(&name[..split]), |left, right| format!("-({left}, {})", one_line(right)));
    Some(format!("A name may hold `-`, so {} is one name. To subtract, write `{difference}`.", quoted(name)))
}

fn near_miss(report: &mut Diagnostic, name: &Name, visible: &[Decl]) -> Option<()> {
    let meant = nearest(name, visible.iter().filter_map(|decl| decl.name.as_deref()))?;
    report.hint(format!("Did you mean {}?", quoted(meant)));
    let decl = visible.iter().find(|decl| decl.name.as_deref() == Some(meant))?;
    report.label(decl.span.as_ref()?, format!("{} is bound here", quoted(meant)));
    Some(())
}
