//! The working for questions about types: what each construct gives, or tells about a name.

use super::rows::Working;
use crate::markup::{Text, listed};
use crate::report::meaning_of_variable;
use crate::syntax::{Exp, ExprKind, Feature, Notation, Printer};
use crate::types::{ConstraintReason, SubstitutionTime, Type, TypeEvent, TypeOrigin, TypePrinter, Typing};

/// The characters of an expression, and of a type.
const MAX_CHARS: usize = 40;
const MAX_TYPE_CHARS: usize = 100;

/// `blank` is the type that is asked for, unless that is the program's. `failure` says why that has none.
pub fn of_a_type(typing: &Typing, blank: Option<&Type>, failure: Option<String>) -> Option<Working> {
    let names = TypePrinter::by_hand(&typing.subst, 1);
    let (lead, mut rows) = match typing.program.language.has(Feature::Inference) {
        true => ("Write `t_y` for the type of a name `y`.", findings(typing, &names)),
        false => ("Work from the inside out.", types_of_parts(typing, &names)),
    };
    let spelt = |ty| names.print_at(ty, typing.end(), MAX_TYPE_CHARS);
    let gives_it_away =
        |row: &&String| blank.is_some_and(|blank| row.contains(&format!("= {}`", spelt(blank))));
    let hint = Text::prose(format!("{lead} {}", rows.first().filter(|first| !gives_it_away(first))?));
    rows.push(match (blank, &typing.outcome) {
        (_, Err(_)) => format!("Here it fails: {}.", failure?),
        (Some(blank), _) => format!("So `{} = {}`.", names.name(blank), spelt(blank)),
        (None, Ok(ty)) if spelt(ty) == ty.to_string() => format!("So the whole has the type `{ty}`."),
        (None, Ok(ty)) => {
            format!("So the whole has the type `{}`, whatever its variables are called.", spelt(ty))
        }
    });
    Some(Working::in_sentences(hint, rows.into_iter().map(Text::prose)))
}

fn code(expr: &Exp, typing: &Typing) -> String {
    format!("`{}`", Printer::new(Notation::named(typing.program.language), MAX_CHARS).print(expr).as_str())
}

/// The type of each call, each inner procedure and each compound body.
fn types_of_parts(typing: &Typing, names: &TypePrinter) -> Vec<String> {
    let row = |event: &TypeEvent| {
        let step = if let TypeEvent::End(step, _) = *event { &typing.steps[step] } else { return None };
        let is_a_body =
            matches!(typing.steps[step.parent?].expr.kind, ExprKind::Proc(_)) && !step.children.is_empty();
        let ty = names.print_at(step.ty.as_ref()?, typing.end(), MAX_TYPE_CHARS);
        (is_a_body || matches!(step.expr.kind, ExprKind::Proc(_) | ExprKind::Call { .. }))
            .then(|| format!("{} has the type `{ty}`.", code(&step.expr, typing)))
    };
    typing.events.iter().filter_map(row).collect()
}

/// What each construct tells about a `?`, or about a variable that an earlier row has brought in.
fn findings(typing: &Typing, names: &TypePrinter) -> Vec<String> {
    let blanks = Vec::from_iter(typing.blanks().map(|(_, ty)| ty));
    let (mut rows, mut since) = (Vec::new(), SubstitutionTime::default());
    for &event in &typing.events {
        let TypeEvent::Constraint(constraint, now) = event else { continue };
        let constraint = &typing.constraints[constraint];
        // What a call asks of its operator is told together with what it asks of its operand.
        if !constraint.is_met() || matches!(constraint.why, ConstraintReason::Operator) {
            continue;
        }
        let bound = typing.subst.bound_between(std::mem::replace(&mut since, now), now);
        let known =
            Vec::from_iter(bound.filter(|variable| blanks.contains(variable) || names.has_named(variable)));
        let named = names.named().len();
        let finding = |variable| {
            format!("`{} = {}`", names.name(variable), names.print_at(variable, now, MAX_TYPE_CHARS))
        };
        let found = listed(known.into_iter().map(finding), "and");
        let mut new = names.named().split_off(named);
        new.retain(|variable| !matches!(variable.origin(), TypeOrigin::Name(_)));
        let meaning = |variable: &Type| match variable.origin() {
            TypeOrigin::Expression(call) if Exp::ptr_eq(call, &constraint.by) => {
                format!("`{}` is the call's type", names.name(variable))
            }
            origin => {
                format!("`{}` is {}", names.name(variable), meaning_of_variable(origin, &typing.program.root))
            }
        };
        let meanings = if new.is_empty() {
            String::new()
        } else {
            format!(", where {}", listed(new.iter().map(meaning), "and"))
        };
        if !found.is_empty() {
            rows.push(format!("{} needs {found}{meanings}.", code(&constraint.by, typing)));
        }
    }
    rows
}
