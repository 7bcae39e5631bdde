//! A program of a larger dialect gets a fix in the student's own, wherever that can say it.

use proptest::prelude::*;

use super::habits::report_of;
use super::search::{Count, with_floors};
use super::support::{options, outcome_under, parsed, texts};
use crate::scope::analyse;
use crate::syntax::{Dialect, Exp, Expr, ExprKind, Language};

/// Whether some procedures of one `letrec` use both earlier and later ones, and so may call each other.
fn may_be_mutually_recursive(root: &Exp) -> bool {
    Expr::descendants(root).any(|expr| {
        let ExprKind::Letrec { group, .. } = &expr.kind else { return false };
        let uses = |caller: usize, callee: usize| {
            let name = group.binder.name(callee).expect("a name");
            analyse(&group.lambdas[caller].body).free_names().contains(name)
        };
        let pairs =
            || (0..group.lambdas.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        group.binder.duplicate().is_some()
            || (pairs().any(|(earlier, later)| uses(earlier, later))
                && pairs().any(|(earlier, later)| uses(later, earlier)))
    })
}

#[test]
fn a_program_of_multi_gets_a_fix_in_a_smaller_dialect_with_the_same_value() {
    for dialect in [Dialect::Let, Dialect::Proc, Dialect::Letrec, Dialect::ImplicitRefs] {
        let here = Language::from(dialect);
        with_floors(|search| {
            let fixes = Count::default();
            search.for_all(600, texts(Dialect::Multi.into()), |text| {
                // No smaller dialect can multiply.
                let text = text.replace("*(", "+(");
                let original = parsed(&text, Dialect::Multi.into());
                let Ok(value) = outcome_under(&original, &options(&original)) else { return Ok(()) };
                if may_be_mutually_recursive(&original.root) {
                    return Ok(());
                }
                let Some(report) = report_of(&text, here) else { return Ok(()) };
                let fix = report.fix.ok_or_else(|| TestCaseError::fail(format!("no fix for {text}")))?;
                let smallest = match dialect {
                    Dialect::Let | Dialect::Proc if text.contains("letrec") => Dialect::Letrec,
                    Dialect::Let if text.contains("proc") => Dialect::Proc,
                    _ => dialect,
                };
                prop_assert_eq!(fix.language, smallest.into(), "{} became {}", text, fix.entry);
                let program = parsed(&fix.entry, fix.language);
                prop_assert_eq!(
                    outcome_under(&program, &options(&program)),
                    Ok(value),
                    "{} became {}",
                    text,
                    fix.entry
                );
                fixes.add(true);
                Ok(())
            });
            search.more_than(0.2, &fixes, format!("fixes in {here}"))
        });
    }
}
