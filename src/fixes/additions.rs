//! The setting `with` in the place of a larger dialect, which would bring more than a fix needs.

use crate::report::Fix;
use crate::syntax::{Addition, Additions, Expr, Goal, Language, Notation, Printer, Source, parse};

/// Moves a fix to the student's own dialect with the fewest additions, if some make it the same program there.
pub(super) fn stay_in_the_dialect(fix: &mut Fix, here: Language) {
    let there = fix.language;
    if !there.additions().without(here.additions()).is_empty() {
        fix.without_additions = None;
    }
    // Otherwise the same text may run in another way.
    if there == here || there.bindings_owner() != here.bindings_owner() || there.passing() != here.passing() {
        return;
    }
    let (goal, start) = match [(":letrec", Goal::Letrec), (":let", Goal::Let)]
        .into_iter()
        .find(|(command, _)| fix.entry.starts_with(command))
    {
        Some((command, goal)) => (goal, command.len()),
        None => (Goal::Expression, 0),
    };
    let source = Source::part("", &fix.entry, start, 0);
    let read = |language: Language| {
        let root = parse(&source, language, goal).ok()?.root;
        let printed = Printer::new(Notation::named(there), usize::MAX).print(&root);
        // A word that one language reserves may be a variable in another, and print the same.
        Some((
            printed.as_str().to_owned(),
            Expr::descendants(&root).filter(|expr| expr.name().is_some()).count(),
        ))
    };
    let Some(meant) = read(there) else { return };
    let suffices = |additions: Additions| read(here.with(additions)).as_ref() == Some(&meant);
    let mut needed =
        Additions::from_iter(Addition::ALL.into_iter().filter(|&addition| there.has_some_of(addition)));
    if !suffices(needed) {
        return;
    }
    for addition in needed.iter() {
        needed = Some(needed.without(addition.into())).filter(|&fewer| suffices(fewer)).unwrap_or(needed);
    }
    if here.with(needed) != here {
        fix.language = here.with(needed);
    }
}
