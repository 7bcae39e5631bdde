//! The `subst` view: the program rewritten by substitution. It is the one view that evaluates.

use std::ops::ControlFlow;

use crate::eval::Resolution;
use crate::markup::{Text, TextBuffer, count};
use crate::models::{NO_SUBSTITUTION, Stage, rewrite};
use crate::syntax::{Notation, Printer};
use crate::trace::Trace;

/// Each line is a whole program, so a large program would have output quadratic in its size.
const MOST_CHARACTERS: usize = 1_000_000;

pub struct Rewriting {
    /// In each, the part that is rewritten next is in focus.
    pub lines: Vec<Text>,
    /// Why there are no more, unless the program came to its end.
    pub notice: Option<String>,
}

/// Why the lines could not have the program's own outcome, if that is so.
fn obstacle(trace @ Trace { options, .. }: &Trace) -> Option<&'static str> {
    if trace.has_store() {
        return Some(NO_SUBSTITUTION);
    }
    if options.resolution == Resolution::Dynamic {
        return Some(
            "Substitution does not apply under dynamic scoping: what a name in a procedure means \
             is not known until the call, so no value can be put in its place beforehand.",
        );
    }
    options.rebinding.map(|_| {
        "Substitution does not apply where shadowing or duplicates are rejected: it removes and moves \
         binders, so a rewritten program may be accepted where this one is not."
    })
}

/// The first `most` lines or so.
pub fn rewriting(trace: &Trace, most: usize) -> Rewriting {
    if let Some(reason) = obstacle(trace) {
        return Rewriting { lines: vec![], notice: Some(reason.into()) };
    }
    if trace.steps.is_empty() {
        return Rewriting { lines: vec![], notice: None };
    }
    let (notation, most_steps) = (Notation::named(trace.program.language), trace.max_steps);
    let mut lines: Vec<Text> = Vec::new();
    let mut chars_left = MOST_CHARACTERS;
    let add = |Stage { program, redexes }| {
        let line = Printer::new(notation, chars_left).focusing(&redexes).print(&program);
        let Some(left) = chars_left.checked_sub(line.as_str().chars().count()) else {
            return ControlFlow::Break(());
        };
        chars_left = left;
        // Some steps change nothing that shows, as when `zero?(0)` becomes true.
        lines.pop_if(|last| last.as_str() == line.as_str());
        if lines.len() >= most_steps || lines.len() > most {
            return ControlFlow::Break(());
        }
        lines.push(line);
        ControlFlow::Continue(())
    };
    let finished = rewrite(&trace.program, &trace.env, &trace.options, MOST_CHARACTERS / 2, add);
    let limit = if lines.len() >= most_steps { "the limit max-trace" } else { "the limit on its size" };
    let notice =
        format!("The rewriting is shown for {} ({limit}); the run went on.", count(lines.len(), "line"));
    Rewriting { notice: (!finished && lines.len() <= most).then_some(notice), lines }
}

pub fn show(trace: &Trace, out: &mut TextBuffer) {
    let Rewriting { mut lines, notice } = rewriting(trace, usize::MAX);
    // The value comes next, on a line of its own, and need not come twice.
    if let Ok(value) = &trace.outcome {
        lines.pop_if(|last| notice.is_none() && last.as_str() == value.show(last.as_str().len()));
    }
    let notice = out.draft(|out| notice.iter().for_each(|notice| out.note(notice)));
    let options = out.options;
    out.height = out.height.map(|height| height.saturating_sub(notice.len()));
    out.excerpt(lines.len(), |index| {
        let folds = if options.on_screen {
            lines[index].wrapped(options.width - 4)
        } else {
            vec![lines[index].clone()]
        };
        let mut row = Vec::new();
        for (index, fold) in folds.iter().enumerate() {
            let fold = Text::plain(if index == 0 { "" } else { "    " }).append(fold);
            row.extend([Some(fold.clone()), fold.underline()].into_iter().flatten());
        }
        row
    });
    notice.into_iter().for_each(|line| out.line(line));
}
