//! Which rule each stop of a run uses, in a sentence or two.

use super::formatter::{RunFormatter, cut_notice};
use super::threads::names::ThreadNames;
use super::threads::words::{events_in_sentences, left_waiting};
use crate::error_kind::ErrorKind;
use crate::eval::Value;
use crate::markup::{Style, Text, grouped, listed, shortened};
use crate::syntax::{Action, BinderForm, ExprKind, Feature, Passing, Primitive};
use crate::trace::{Moment, StepId, Stop, Trace, Write};

/// A stop's expression, with the values that are known by then: `-(10, -2) ⇒ 12`.
pub fn headline(trace: &Trace, stop: Stop, max_chars: usize) -> Text {
    let (formatter, step) = (RunFormatter::of(trace), &trace[trace.subject_of(stop)]);
    let value =
        trace.value_at(stop).filter(|_| !step.is_constant() && (stop.moment != Moment::End || !trace.is_cut));
    let max_chars = if value.is_some() { max_chars / 2 } else { max_chars };
    let has_its_operands = matches!(stop.moment, Moment::Return | Moment::Raise)
        && matches!(step.expr.evaluation().action, Action::Compute | Action::Assign | Action::Raise);
    let expr = if has_its_operands {
        formatter.filled(trace, step, max_chars)
    } else {
        formatter.expr(step, max_chars)
    };
    value.map_or(expr.clone(), |value| expr.append_styled(Style::Dim, " ⇒ ").append(&formatter.brief(value)))
}

/// When a stop is, as the caption of its diagram starts.
pub fn when(trace: &Trace, stop: Stop) -> String {
    match stop.moment {
        Moment::Begin => format!("Step {}", stop.now),
        Moment::End if !trace.is_cut => "At the end".into(),
        Moment::Return | Moment::Raise | Moment::End => format!("After step {}", stop.now),
    }
}

/// In these sentences, `backticks` mark code.
pub fn rule(trace: &Trace, stop: Stop) -> String {
    const MOST_WRITES: usize = 3;
    let tell = |write: &Write| {
        let contents = RunFormatter::of(trace).brief(&write.contents);
        let verb = match (write.is_new, write.locations().len()) {
            (true, 1) => "is new, and holds",
            (true, _) => "are new, and each holds",
            (false, _) => "now holds",
        };
        format!(" `{}` {verb} `{}`.", RunFormatter::locations(write.locations()).as_str(), contents.as_str())
    };
    let (own, for_the_frame): (Vec<_>, Vec<_>) =
        trace.writes_at(stop).into_iter().partition(|write| write.step == stop.step);
    let told = |writes: Vec<&Write>| String::from_iter(writes.into_iter().take(MOST_WRITES).map(tell));
    let arrival = arrival(trace, stop.step).filter(|_| stop.moment == Moment::Begin);
    let arrival = arrival.map_or(String::new(), |arrival| format!("{arrival}{} ", told(for_the_frame)));
    let event = if trace.has_threads() { events_in_sentences(trace, stop) } else { String::new() };
    format!("{event}{arrival}{}{}{}", own_rule(trace, stop), told(own), loss(trace, stop).unwrap_or_default())
}

fn own_rule(trace: &Trace, stop: Stop) -> String {
    let step = &trace[stop.step];
    match (stop.moment, &step.expr.kind) {
        (Moment::Begin, _) => beginning(trace, stop),
        (Moment::Raise, _) => outcome_of_a_raise(trace, stop.step),
        (Moment::Return, ExprKind::Prim { op, .. })
            if let (true, Some(value)) = (op.is_for_threads(), &step.value) =>
        {
            format!("`{}` gives `{}`.", op.text(), value.show(30))
        }
        (Moment::Return, _) if step.is_set_without_effect() => {
            "Each look-up of a `letrec`'s name makes a new location, so this `set` has no lasting effect."
                .into()
        }
        (Moment::Return, ExprKind::Set { .. }) => "The `set` writes to its variable's location.".into(),
        (Moment::Return, ExprKind::Var(_)) if !step.writes.is_empty() => {
            "The thunk's value takes its place.".into()
        }
        (Moment::Return, ExprKind::Prim { op: Primitive::ArrayRef, .. })
            if trace.program.language.passing().is_some() && matches!(step.value, Some(Value::Ref(_))) =>
        {
            "This `arrayref` is an operand, so it passes the element's location and not its contents.".into()
        }
        (Moment::Return, ExprKind::Prim { op, .. }) if step.children.is_empty() => {
            format!("`{}` needs no operand.", op.text())
        }
        (Moment::Return, ExprKind::Prim { op, .. }) => {
            format!("The operands have their values, so `{}` is applied.", op.text())
        }
        (Moment::Return, _) if step.parent.is_none() => {
            format!("Nothing waits for this value in {}.", step.thread)
        }
        (Moment::Return, ExprKind::Try { .. }) if trace.tail_of(stop.step).is_none() => {
            "The body has a value, so that is the `try`'s, and the handler is not used.".into()
        }
        (Moment::Return, ExprKind::Call { .. }) => {
            "The call returns the value of its body to the evaluation that waits.".into()
        }
        (Moment::Return, _) => "Its value goes back to the evaluation that waits.".into(),
        (Moment::End, _) if trace.is_cut => cut_notice(trace),
        (Moment::End, _) if trace.outcome.is_ok() && trace.threads.len() > 1 => {
            format!(
                "No thread is ready, so the run ends with the value of the main thread.{}",
                blocked(trace)
            )
        }
        (Moment::End, _) if matches!(trace.summary(), Err(ErrorKind::Deadlock)) => {
            format!("No thread is ready, and the main thread still waits here: a deadlock.{}", blocked(trace))
        }
        (Moment::End, _) if trace.outcome.is_ok() => {
            "Nothing waits for this value, so it is the program's.".into()
        }
        (Moment::End, _) => "The run fails here.".into(),
    }
}

fn blocked(trace: &Trace) -> String {
    let names = ThreadNames::of(trace);
    let sentence =
        left_waiting(&trace.queues_after(trace.events.len()), |mutex| format!("`{}`", names.mutex(mutex)));
    sentence.map(|sentence| format!(" {sentence}")).unwrap_or_default()
}

/// What a `set` that has just been done undoes of another thread's work, if anything.
fn loss(trace: &Trace, stop: Stop) -> Option<String> {
    let update =
        (stop.moment == Moment::Return && trace.has_threads()).then(|| trace.update_lost_by(stop.step))??;
    Some(format!(
        " That loses {}'s update, which came after the read of step {} that this value was made from.",
        trace[update.lost].thread, update.stale_read
    ))
}

/// Which `try` catches a raised value, and what is thrown away on the way there.
pub fn outcome_of_a_raise(trace: &Trace, raise: StepId) -> String {
    const MOST_NAMED: usize = 3;
    let formatter = RunFormatter::of(trace);
    let value = trace.raised_by(raise).map(|value| formatter.brief(value)).unwrap_or_default();
    let Some(catcher) = trace.catcher_of(raise) else {
        return format!("`{}` is raised, and no `try` is waiting.", value.as_str());
    };
    let named = trace
        .thrown_away_by(raise)
        .take(MOST_NAMED)
        .filter_map(|child| formatter.waiting_expr(trace, child, 30));
    let mut thrown = Vec::from_iter(named.map(|waiter| format!("`{}`", waiter.as_str())));
    if let more @ 1.. = trace.thrown_away_by(raise).count() - thrown.len() {
        thrown.push(format!("{} more", grouped(more)));
    }
    let cost = match thrown.is_empty() {
        true => "Nothing waits inside that".into(),
        false => format!("That throws away {}", listed(thrown, "and")),
    };
    let place = trace[catcher].expr.span.place_seen_from(trace.program.source());
    format!("`{}` is raised to the nearest `try` that waits, at {place}. {cost}.", value.as_str())
}

/// How the run came to a step, if by a branch or into a new frame.
fn arrival(trace: &Trace, id: StepId) -> Option<String> {
    let (step, formatter) = (&trace[id], RunFormatter::of(trace));
    if trace.enters_new_frame(id) {
        let (frame, outer) = (step.frame, trace.frames.parent(step.frame)?);
        let why = match (step.env.binder().form, formatter.dynamic) {
            (BinderForm::Params, false) => ", the frame that the closure saved",
            (BinderForm::Params, true) => ", the caller's frame",
            (BinderForm::Catch, _) => ", the frame of its `try`",
            (BinderForm::Letrec, false) => ", and its procedures save that new frame",
            _ => "",
        };
        return Some(format!("The {} makes {frame}, which extends {outer}{why}.", formatter.origin(frame)));
    }
    match &trace[step.parent?].expr.kind {
        _ if !step.is_tail => None,
        ExprKind::If { then, .. } if then.span == step.expr.span => {
            Some("The test is true, so the `if` goes on with its `then`.".into())
        }
        ExprKind::If { .. } => Some("The test is false, so the `if` goes on with its `else`.".into()),
        ExprKind::Cond { .. } => Some("That test is true, so the `cond` goes on with its clause.".into()),
        ExprKind::Var(_) => {
            Some(format!("The thunk's operand is evaluated in {}, the frame that it saved.", step.frame))
        }
        ExprKind::Begin(_) => Some("The last part gives the `begin` its value.".into()),
        ExprKind::Let { .. } => Some("The `lets` has put its values in the place of its names.".into()),
        // The tail of each of these has a new frame, but for that of a `let*` that binds nothing.
        ExprKind::LetStar { .. } | ExprKind::Letrec { .. } | ExprKind::Call { .. } | ExprKind::Try { .. } => {
            None
        }
        // These have no tail.
        ExprKind::Const(_)
        | ExprKind::ConstList(_)
        | ExprKind::Proc(_)
        | ExprKind::Prim { .. }
        | ExprKind::Set { .. }
        | ExprKind::Raise(_) => None,
    }
}

fn beginning(trace: &Trace, stop: Stop) -> String {
    let (step, formatter) = (&trace[stop.step], RunFormatter::of(trace));
    let language = trace.program.language;
    let plural = |count: usize| if count == 1 { "" } else { "s, from left to right" };
    match &step.expr.kind {
        _ if step.is_constant() => "A number is its own value.".into(),
        ExprKind::Const(_) | ExprKind::Var(_) => {
            let found =
                look_up(trace, stop, &format!("`{}`", shortened(formatter.expr(step, 40).as_str(), 40)));
            found + if step.children.is_empty() { "" } else { " Its location holds a thunk." }
        }
        ExprKind::Set { target, .. } => {
            let found = look_up(trace, stop, &format!("`{}`", shortened(target.span.text(), 40)));
            format!("A `set` first looks its name up. {found}")
        }
        ExprKind::ConstList(_) => "A list of numbers is its own value.".into(),
        ExprKind::Try { .. } => "A `try` evaluates its body, and waits meanwhile with its handler.".into(),
        ExprKind::Raise(_) => "A `raise` first evaluates its operand.".into(),
        ExprKind::Begin(_) => "A `begin` evaluates its parts in turn.".into(),
        ExprKind::Proc(_) if formatter.dynamic => {
            "Under dynamic scoping, a `proc` makes a procedure that saves no frame.".into()
        }
        ExprKind::Proc(_) => {
            format!("A `proc` makes a closure, which saves the current frame, {}.", step.frame)
        }
        ExprKind::Prim { op: Primitive::Yield, .. } => {
            "`yield` gives the other threads their turns first.".into()
        }
        ExprKind::Prim { op: Primitive::Mutex, .. } => "`mutex` makes a new mutex, which is open.".into(),
        ExprKind::Prim { op, rands } if rands.is_empty() => format!("`{}` is a primitive.", op.text()),
        ExprKind::Prim { op, rands } => {
            format!("`{}` first evaluates its operand{}.", op.text(), plural(rands.len()))
        }
        ExprKind::If { .. } => "An `if` first evaluates its test.".into(),
        ExprKind::Cond { .. } => "A `cond` evaluates its tests in turn, until one is true.".into(),
        ExprKind::Let { binder, rands, .. } => {
            format!(
                "This `{}` first evaluates its right-hand side{}.",
                binder.form.keyword().text(),
                plural(rands.len())
            )
        }
        ExprKind::LetStar { .. } => {
            "A `let*` evaluates and binds its right-hand sides one after another.".into()
        }
        ExprKind::Call { rands, .. } if rands.is_empty() => "A call first evaluates its operator.".into(),
        ExprKind::Call { .. } if let Some(way) = language.passing().filter(|&way| way != Passing::Value) => {
            let located =
                if language.has(Feature::Arrays) { "a variable or an `arrayref`" } else { "a variable" };
            let other = if way.is_lazy() { "becomes a thunk" } else { "is evaluated" };
            format!(
                "A call evaluates its operator. An operand that is {located} passes its location, and any other {other}."
            )
        }
        ExprKind::Call { rands, .. } => {
            format!("A call first evaluates its operator, and then its operand{}.", plural(rands.len()))
        }
        ExprKind::Letrec { .. } => {
            "A `letrec` binds its procedures, and evaluates none of their bodies.".into()
        }
    }
}

fn look_up(trace: &Trace, stop: Stop, name: &str) -> String {
    let Some(found) = trace.found_at(stop) else {
        return format!("No frame of this environment binds {name}.");
    };
    let (frames, first) = (&trace.frames, trace[stop.step].frame);
    match frames.depth(first) - frames.depth(found) {
        0 => format!("{name} is found in the current frame, {found}."),
        passed @ 1..=4 => {
            format!(
                "{name} is not in {}, and is found in {found}.",
                listed(frames.chain(first).take(passed), "or")
            )
        }
        passed => {
            format!("{name} is not in {first} or the next {} frames, and is found in {found}.", passed - 1)
        }
    }
}
