//! Why a program has no type, and what else was tried for it.

use super::diagnostic::{Diagnostic, quoted};
use super::hint::{Hint, how_to_set};
use super::type_conflict::explain_conflict;
use crate::error_kind::ErrorKind;
use crate::eval::{Closure, Procedure, Value};
use crate::markup::count;
use crate::syntax::{ExprKind, Goal};
use crate::types::{Type, TypeError, Typing};

/// What becomes of a program under other settings.
#[derive(Default)]
pub struct UnderOtherSettings {
    pub polymorphic_type: Option<Type>,
    /// What it runs to unchecked.
    pub value: Option<Value>,
    /// Whether it is refused a run.
    pub is_checked: bool,
}

pub fn explain_type_error(typing: &Typing, error: &TypeError, otherwise: &UnderOtherSettings) -> Diagnostic {
    let ill_typed = |title| Diagnostic::new(ErrorKind::IllTyped, title);
    let mut report = match error {
        TypeError::Conflict(conflict) => explain_conflict(typing, conflict),
        TypeError::OperandCount(expr) => {
            let ExprKind::Prim { op, rands } = &expr.kind else {
                unreachable!("only a primitive has a count")
            };
            let (wanted, given) = (count(op.arity().unwrap_or(0), "operand"), rands.len());
            ill_typed(format!("`{}` takes {wanted}, but is given {given}", op.text()))
                .with_label(&expr.span, format!("{} here", count(given, "operand")))
        }
        TypeError::Unbound(var) | TypeError::Untyped(var) => {
            let name = quoted(var.span.text());
            ill_typed(format!("{name} has a value, but no type"))
                .with_label(&var.span, "no type was found for this when it was kept")
                .with_hint(format!("Give its definition to `:type`, to see why. Then keep {name} again."))
        }
        TypeError::Interrupted => {
            Diagnostic::new(ErrorKind::Interrupted, "the search for a type was stopped")
        }
        TypeError::TooLarge => {
            let unfinished = typing.steps.iter().rfind(|step| step.ty.is_none());
            Diagnostic::new(ErrorKind::Limit, "the types of this program grow too large to work with")
                .with_label(
                    &unfinished.map_or(&typing.program.root, |step| &step.expr).span,
                    "the search stopped here",
                )
                .with_hint(
                    "A type can double in size with each definition that uses the one before it twice.",
                )
        }
    };
    if let Some(ty) = &otherwise.polymorphic_type {
        let outcome = match Goal::of(&typing.program.root) {
            Goal::Expression => format!("the program has the type `{}`", ty.show(200)),
            Goal::Let | Goal::Letrec => "this has a type".into(),
        };
        report.hint(Hint::by_interface(|at| format!(
            "A name that `let` or `letrec` binds has one type for all its uses. If each use may have its own, {outcome}. \
            Allow that with {}.",
            how_to_set("polymorphism", "on", at)
        )));
    }
    let is_in = |closure: &Closure| {
        report.labels.first().is_some_and(|label| closure.lambda().body.span.contains(&label.span))
    };
    match &otherwise.value {
        Some(Value::Proc(closure)) if is_in(closure) => {
            report.hint("Unchecked, it runs to a procedure with this place in its body. The types must fit there too, for any call.")
        }
        Some(value) if otherwise.is_checked => report.hint(Hint::by_interface(|at| format!(
            "Unchecked, it runs to {}, but types must fit even where a run would not mind. Try that with {}.",
            quoted(&value.show(40)),
            how_to_set("checking", "off", at)
        ))),
        Some(value) => report.hint(format!(
            "It runs all the same, to {}, but types must fit even where a run does not mind.",
            quoted(&value.show(40))
        )),
        None => {}
    }
    report
}
