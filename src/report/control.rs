//! The errors of chapter 5: a value that nothing catches, and threads that wait for ever.

use super::diagnostic::{Diagnostic, quoted};
use super::run_context::RunContext;
use crate::eval::threads::{Blocked, Deadlock, MutexRequest, ThreadId};
use crate::markup::{Style, Text, abridged, count, listed, shortened};
use crate::syntax::{Exp, Expr, ExprKind};

const THREADS_SHOWN: usize = 4;

pub(super) fn explain_uncaught(report: &mut Diagnostic, raise: &Exp, run: &RunContext) {
    report.label(&raise.span, "raised here");
    let around = Vec::from_iter(run.roots.iter().flat_map(|root| Expr::path_to(root, &raise.span)));
    let mut is_in_a_procedure = false;
    let nearest_try = around.iter().rev().find_map(|expr| {
        let mut procedures = expr.evaluation().procedures().into_iter().flatten();
        is_in_a_procedure |= procedures.any(|lambda| lambda.body.span.contains(&raise.span));
        if let ExprKind::Try { body, .. } = &expr.kind { Some(body) } else { None }
    });
    let hint = match nearest_try {
        Some(body) if body.span.contains(&raise.span) => {
            report.label(&body.span, "this body of a `try` no longer waits");
            "A `try` catches only while its body is being evaluated. A procedure that is made in the body does \
            not take the handler with it."
        }
        Some(_) if !is_in_a_procedure => {
            "A handler runs in the place of its `try`, so a `raise` inside it goes to a `try` further out, and \
            there is none."
        }
        _ => "To catch it, put `try … catch (e) …` around an expression that waits for this one.",
    };
    report.hint(hint);
}

pub(super) fn explain_deadlock(report: &mut Diagnostic, deadlock: &Deadlock) {
    let shown = Vec::from_iter(deadlock.blocked().take(THREADS_SHOWN));
    let has_names = has_one_name_for_each(&shown);
    for Blocked { request, .. } in &shown {
        report.label(&request.wait.span, format!("{} waits here", request.thread));
    }
    for (index, Blocked { request, mutex, closer }) in shown.iter().enumerate() {
        let value = format!("<mutex {mutex}>");
        let name = has_names.then(|| shortened(operand(request), 30));
        if let Some(closer) = closer {
            let mutex = name.as_deref().map_or(value.clone(), quoted);
            let deed = if closer.has_queued { "was passed" } else { "closed" };
            report.label(&closer.wait.span, format!("{} {deed} {mutex} here", closer.thread));
        }
        let fact = Text::plain(format!("{} waits for ", request.thread))
            .append_styled(Style::Name, name.map(|name| name + " ").unwrap_or_default())
            .append_styled(Style::Value, value)
            .append_plain(format!(", {}", closed_by(closer)));
        report.facts.push((if index == 0 { "blocked" } else { "" }, fact));
    }
    if let more @ 1.. = deadlock.blocked().count() - shown.len() {
        report
            .facts
            .push(("", Text::styled(Style::Dim, format!("({} not shown)", count(more, "more thread")))));
    }
    report.hints.extend(cause(deadlock).map(Into::into));
}

/// For a run that has a value, since its main thread is not among those that are blocked.
pub fn note_on_blocked_threads(deadlock: &Deadlock) -> String {
    let threads = count(deadlock.blocked().count(), "thread");
    let places = deadlock.blocked().take(THREADS_SHOWN).map(|Blocked { request, closer, .. }| {
        let (ThreadId(number), wait) = (request.thread, quoted(&request.wait.span.in_short()));
        format!(" Thread {number} is at {wait}, whose mutex was {}.", closed_by(closer))
    });
    let rest = deadlock.blocked().nth(THREADS_SHOWN).map(|_| " The others are not listed.".into());
    let (places, cause) = (String::from_iter(places.chain(rest)), cause(deadlock).unwrap_or_default());
    format!("The main thread has a value, but the run leaves {threads} waiting for ever.{places} {cause}")
}

/// How a closed mutex came to be held.
fn closed_by(closer: &Option<MutexRequest>) -> String {
    match closer {
        Some(MutexRequest { thread, has_queued: true, .. }) => format!("passed to {thread}"),
        Some(MutexRequest { thread, .. }) => format!("closed by {thread}"),
        None => "closed before this run".into(),
    }
}

/// The mutex of a `wait`, as it is written.
fn operand(request: &MutexRequest) -> &str {
    request.wait.operand(0).map_or("", |mutex| mutex.span.text().lines().next().unwrap_or_default())
}

/// Whether the `wait`s call their mutexes by the same names. A parameter may stand for one, and then another.
fn has_one_name_for_each(shown: &[&Blocked]) -> bool {
    let requests = shown
        .iter()
        .flat_map(|it| it.closer.iter().chain([&it.request]).map(|request| (it.mutex, operand(request))));
    let uses = Vec::from_iter(requests);
    uses.iter().all(|(mutex, name)| uses.iter().all(|other| (*mutex == other.0) == (*name == other.1)))
}

/// Why the last of the chain of blocked threads is never let through.
fn cause(Deadlock { chain, others }: &Deadlock) -> Option<String> {
    let last = chain.last()?;
    let Some(MutexRequest { thread, .. }) = last.closer else {
        return Some(
            "A mutex stays closed until some thread signals it, even from one entry to the next.".into(),
        );
    };
    let circle = chain.iter().map(|blocked| blocked.request.thread).skip_while(|&other| other != thread);
    let numbers = Vec::from_iter(circle.map(|ThreadId(number)| number.to_string()));
    Some(match numbers.len() {
        0 => format!(
            "The mutex that {} waits for was still closed when {thread} ended. Follow each `wait` with a `signal`.",
            last.request.thread
        ),
        1 if others.is_empty() => format!(
            "A closed mutex stops every thread, even the one that holds it. Nothing has signalled it since \
            {thread} got it."
        ),
        1 => format!(
            "Only another thread's `signal` could let {thread} through, and each that has not ended is waiting too."
        ),
        _ => format!(
            "Threads {} each hold a mutex that another of them waits for: a deadlock. That cannot happen if all \
            threads take their mutexes in the same order.",
            listed(abridged(numbers, 8), "and")
        ),
    })
}
