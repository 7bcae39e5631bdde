//! The errors of chapter 5: a value that nothing catches, and threads that wait for ever.

use super::Circumstances;
use super::diagnostic::{Diagnostic, quoted};
use crate::eval::threads::{Blocked, Claim, Deadlock, ThreadId};
use crate::markup::{Style, Text, count, shortened};
use crate::syntax::{Exp, Expr, Kind};

pub(super) fn explain_uncaught(report: &mut Diagnostic, raise: &Exp, run: &Circumstances) {
    report.label(&raise.span, "raised here");
    let around = run.roots.iter().flat_map(|root| Expr::path_to(root, &raise.span));
    let nearest_try = around.filter_map(|expr| match &expr.kind {
        Kind::Try { body, handler, .. } => Some((body, handler)),
        _ => None,
    });
    let hint = match nearest_try.last() {
        Some((body, _)) if body.span.contains(&raise.span) => {
            report.label(&body.span, "this body of a `try` no longer waits");
            "A `try` catches only while its body is being evaluated. A procedure that is made in the body does \
            not take the handler with it."
        }
        Some(_) => {
            "A handler runs in the place of its `try`, so a `raise` inside it goes to a `try` further out, and \
            there is none."
        }
        None => "To catch it, put `try … catch (e) …` around an expression that waits for this one.",
    };
    report.hint(hint);
}

pub(super) fn explain_deadlock(report: &mut Diagnostic, Deadlock { chain, others }: &Deadlock) {
    const THREADS_SHOWN: usize = 4;
    let shown = &chain[..chain.len().min(THREADS_SHOWN)];
    for Blocked { claim, .. } in shown {
        report.label(&claim.wait.span, format!("{} waits here", claim.thread));
    }
    for (index, Blocked { claim, mutex, closer }) in shown.iter().enumerate() {
        let by = closer.as_ref().map_or("an earlier entry".into(), |closer| {
            report.label(
                &closer.wait.span,
                format!("{} closed {} here", closer.thread, quoted(operand(closer))),
            );
            closer.thread.to_string()
        });
        let fact = Text::plain(format!("{} waits for ", claim.thread))
            .with(Style::Name, shortened(operand(claim), 30))
            .with(Style::Value, format!(" <mutex {mutex}>"))
            .then(format!(", closed by {by}"));
        report.facts.push((if index == 0 { "blocked" } else { "" }, fact));
    }
    if let more @ 1.. = chain.len() - shown.len() + others {
        report.facts.push(("", Text::styled(Style::Dim, format!("and {}", count(more, "more thread")))));
    }
    report.hints.extend(chain.last().map(|last| cause(last, chain)));
}

/// The mutex of a `wait`, as it is written.
fn operand(claim: &Claim) -> &str {
    claim.wait.operand(0).map_or("", |mutex| mutex.span.text().lines().next().unwrap_or_default())
}

/// Why the last of a chain of blocked threads is never let through.
fn cause(last: &Blocked, chain: &[Blocked]) -> String {
    let is_blocked = |thread: ThreadId| chain.iter().any(|blocked| blocked.claim.thread == thread);
    match last.closer.as_ref().map(|closer| closer.thread) {
        None => "A kept mutex stays closed from one entry to the next, until some entry signals it.".into(),
        Some(thread) if thread == last.claim.thread => format!(
            "A closed mutex stops every thread, even the one that closed it. Nothing signals it between the two \
            `wait`s of {thread}."
        ),
        Some(thread) if is_blocked(thread) => {
            "Each of these threads holds a mutex that another waits for. That \
            cannot happen if all threads take their mutexes in the same order."
                .into()
        }
        Some(thread) => {
            format!("That mutex was still closed when {thread} ended. Follow each `wait` with a `signal`.")
        }
    }
}
