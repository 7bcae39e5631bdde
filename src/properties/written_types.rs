//! A type that a student writes where the dialect has no place for one is true of the fix, or there is none.

use std::rc::Rc;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::habits::report_of;
use super::search::{Count, with_floors};
use super::support::{options, outcome_under, parsed, settings, texts};
use crate::session::Session;
use crate::syntax::{Dialect, Exp, Expr, ExprKind, Language, Program};
use crate::types::{TypePrinter, Typing};

const TYPES: [&str; 5] = ["int", "bool", "(int -> int)", "(bool -> bool)", "(int -> (int -> int))"];

/// Each right-hand side of a `let` and each body of a `proc`, with the byte at which its type would be written.
fn places(program: &Program) -> Vec<(usize, &Exp)> {
    let text = &program.source().text;
    let place = |expr: &'_ Exp| match &expr.kind {
        ExprKind::Let { binder, .. } => Some(binder.decls[0].span.as_ref()?.range.end),
        ExprKind::Proc(lambda) => Some(text[..lambda.body.span.range.start].trim_end().len()),
        _ => None,
    };
    Vec::from_iter(Expr::descendants(&program.root).filter_map(|expr| Some((place(expr)?, expr.parts()[0]))))
}

/// The type of a part, unless the program has no type.
fn type_of(part: &Exp, program: &Program) -> Option<String> {
    let session = Session::new(program.language, settings());
    let typing = Typing::of(program, &session.kept(program.language).typing_context(session.settings()));
    typing.outcome.as_ref().ok()?;
    let ty = typing.steps.iter().find(|step| Rc::ptr_eq(&step.expr, part))?.ty.as_ref()?;
    Some(TypePrinter::as_ints(&typing.subst).print_at(ty, typing.end(), 1000))
}

#[test]
fn no_fix_drops_or_contradicts_a_written_type() {
    let checked = Language::from(Dialect::Checked);
    for here in [checked, Dialect::Inferred.into()] {
        with_floors(|search| {
            let (kept, refused) = (Count::default(), Count::default());
            let choices = (texts(checked), any::<Index>(), select(&TYPES[..]), any::<[bool; 2]>());
            search.for_all(500, choices, |(text, place, other, [is_true, leaves_out])| {
                let original = parsed(&text, checked);
                let all = places(&original);
                if all.is_empty() || outcome_under(&original, &options(&original)).is_err() {
                    return Ok(());
                }
                let chosen = place.index(all.len());
                let (at, part) = all[chosen];
                let Some(own) = type_of(part, &original) else { return Ok(()) };
                let written = if is_true { &own } else { other };
                // With the parameters' types left out, the written type may be what decides them.
                let bare =
                    |piece: &str| if leaves_out { piece.replace(" : int)", ")") } else { piece.into() };
                let typed = format!("{} : {written}{}", bare(&text[..at]), bare(&text[at..]));
                let report = report_of(&typed, here).expect("a syntax error");
                let Some(fix) = report.fix else {
                    prop_assert!(written != own, "no fix for {}", typed);
                    refused.add(true);
                    return Ok(());
                };
                let program = parsed(&fix.entry, fix.language);
                let found = type_of(places(&program)[chosen].1, &program);
                prop_assert_eq!(found.as_deref(), Some(written), "{} became {}", typed, fix.entry);
                kept.add(true);
                Ok(())
            });
            search.more_than(0.1, &kept, format!("true types in {here}"))?;
            search.more_than(0.05, &refused, format!("false types in {here}"))
        });
    }
}
