//! Run-time errors: the place, what explains it, and what was going on.

use std::collections::BTreeMap;

use super::control::{explain_deadlock, explain_uncaught};
use super::diagnostic::{Diagnostic, one_line, quoted};
use super::hint::{Hint, how_to_set};
use super::recursion::explain_recursion;
use super::run_context::RunContext;
use super::scope_hints::{explain_unbound, in_its_own_let};
use crate::eval::threads::ThreadId;
use crate::eval::{
    Chain, Closure, Env, Failure, Fault, Limit, Procedure, StateAtFailure, Store, Value, ValueKind,
};
use crate::markup::{Style, Text, count, grouped, shortened};
use crate::syntax::{Decl, Exp, ExprKind, Feature, Language, Name, Naming, Notation, Primitive, Printer};

/// The fault, its place and the rule behind it. Any fix comes next, and then [`describe_run`].
pub fn explain_failure(failure: &Failure, run: &RunContext) -> Diagnostic {
    let Failure { fault, expr, state, .. } = failure;
    let mut report = Diagnostic::new(failure.kind(), failure.message());
    let env = state.as_ref().map(|state| &state.env);
    match fault {
        Fault::Unbound => explain_unbound(&mut report, expr, env.is_some(), run),
        Fault::Type { expected, found, part, .. } => {
            explain_type(&mut report, expr, *part, (*expected, *found), env, run)
        }
        Fault::Arity { given, params, .. } => explain_arity(&mut report, expr, *given, params),
        Fault::DivisionByZero => report.label(&expr.parts().last().unwrap_or(&expr).span, "this is 0"),
        Fault::Index { shown, length } => {
            report.label(&expr.parts()[1].span, format!("this is {shown}"));
            report.hint(match length - 1 {
                0 => "An index counts from 0, so this array has only the index 0.".into(),
                last => format!("An index counts from 0, so this array's go from 0 to {last}."),
            });
        }
        Fault::EmptyArray(shown) => {
            report.label(&expr.parts()[0].span, format!("this is {shown}"));
            report.hint("The length comes first, and then what each element holds: `newarray(3, 0)`.");
        }
        Fault::NoMatch => {
            report.label(&expr.span, "every test is #f");
            report.hint("End with a clause that always holds: `zero?(0) ==> …`.");
        }
        Fault::Rebinding { new, old, same_frame } => {
            report.label(new.span.as_ref().unwrap_or(&expr.span), "bound again here");
            match &old.span {
                Some(span) => report.label(span, "first bound here"),
                None => report.hint("The starting environment binds it."),
            }
            let name = if *same_frame { "duplicates" } else { "shadowing" };
            report.hint(Hint::by_interface(|at| {
                format!("Choose another name, or allow this with {}.", how_to_set(name, "allow", at))
            }));
        }
        Fault::Uncaught(_) => explain_uncaught(&mut report, expr, run),
        Fault::Deadlock(deadlock) => explain_deadlock(&mut report, deadlock),
        Fault::Limit(_) | Fault::Interrupted => {
            let is_an_array = matches!(fault, Fault::Limit(Limit::MemoryMib(_) | Limit::Allocation))
                && matches!(expr.kind, ExprKind::Prim { op: Primitive::NewArray, .. });
            report.label(
                &expr.span,
                if is_an_array { "there is no room for this array" } else { "the run stopped here" },
            );
            report.hints.extend(
                state.as_ref().and_then(|state| explain_recursion(&state.calls, run)).map(Hint::from),
            );
        }
    }
    report
}

/// Adds what was going on at a failure: the thread, the environment, what was waiting, and any limit.
pub fn describe_run(report: &mut Diagnostic, failure: &Failure, language: Language) {
    let Failure { fault, thread, state, .. } = failure;
    if let Some(thread) = thread.filter(|&thread| thread != ThreadId::MAIN) {
        report.facts.push(("in", Text::plain(format!("{thread}, and that ends the whole run"))));
    }
    if let Some(state) = state {
        describe_state(report, state, Notation::of(language));
        match fault {
            Fault::Limit(_) | Fault::Interrupted => describe_last_calls(report, state),
            Fault::Uncaught(_) => describe_calls_left(report, state),
            _ if state.waiting.iter().any(|pending| matches!(pending.expr.kind, ExprKind::Try { .. })) => {
                report.hint("A `try` catches only what a `raise` gives it, and never a fault of the run.")
            }
            _ => {}
        }
    }
    if let Fault::Limit(limit) = fault {
        let name = match limit {
            Limit::Calls(_) => "max-calls",
            Limit::Depth(_) => "max-depth",
            Limit::MemoryMib(_) => "max-memory",
            Limit::Time(_) => "max-time",
            Limit::Digits | Limit::Allocation | Limit::Rewriting(_) | Limit::Stack => return,
        };
        report.hint(Hint::by_interface(|at| {
            format!("Change this limit with {}; 0 lifts it.", how_to_set(name, "N", at))
        }));
    }
}

fn explain_type(
    report: &mut Diagnostic,
    expr: &Exp,
    part: usize,
    types: (ValueKind, ValueKind),
    env: Option<&Env>,
    run: &RunContext,
) {
    let parts = expr.parts();
    let culprit = parts.get(part).copied().unwrap_or(expr);
    let text = one_line(culprit.span.text());
    report.label(&culprit.span, format!("this is {}", types.1.noun()));
    let binding = culprit.name().zip(env).and_then(|(name, env)| env.search(name));
    if let Some(span) = binding.and_then(|(frame, position)| frame.binder().decls[position].span.clone()) {
        report.label(&span, format!("{} is bound here", quoted(&text)));
    }
    match types {
        (ValueKind::Boolean, ValueKind::Number) => {
            let order = match expr.kind {
                ExprKind::If { .. } => " Python takes zero for false, so for its meaning swap the branches.",
                _ => "",
            };
            report.hint(format!(
                "A number is neither true nor false. `zero?({text})` tests whether it is zero.{order}"
            ));
        }
        (ValueKind::Number, ValueKind::Boolean) => {
            report.hint(format!("To turn a boolean into a number, write `if {text} then 1 else 0`."))
        }
        (ValueKind::Number | ValueKind::Boolean, ValueKind::Procedure) => {
            report.hint("A procedure gives its result only when it is called, as in `(f 3)`.")
        }
        (ValueKind::Pair, ValueKind::EmptyList) => {
            report.hint(format!("The empty list has no parts. Test for it first, with `null?({text})`."))
        }
        (_, ValueKind::Reference) if run.language.has(Feature::References) => {
            report.hint(format!("A reference is not its contents. Those are `deref({text})`."))
        }
        (ValueKind::Reference, _) => {
            report.hint("Only `newref` makes a reference. A variable is not one, unless it is bound to one.")
        }
        (ValueKind::Array, _) => report.hint("Only `newarray` makes an array, and the array is the first operand here."),
        (_, ValueKind::Array) => {
            report.hint(format!("An array is not its elements. The first of those is `arrayref({text}, 0)`."))
        }
        (ValueKind::MutablePair, _) => report.hint("Only `newpair` makes a mutable pair."),
        (ValueKind::Pair, ValueKind::MutablePair) => report.hint("The parts of a mutable pair are `left` and `right`."),
        (ValueKind::Mutex, _) => report.hint("Only `mutex()` makes a mutex. Bind one with `let m = mutex() in …`."),
        (ValueKind::Procedure, _) if matches!(expr.kind, ExprKind::Prim { .. }) => report.hint(format!(
            "The operand is evaluated by the thread that spawns. To have the new thread do that, write `spawn(proc (d) {text})`."
        )),
        (ValueKind::Procedure, _) if !in_its_own_let(report, culprit, run) => report.hint(match culprit.kind {
            ExprKind::Call { .. } => "This call already gives a result, which cannot be called in its turn. Is there one operand too many?",
            _ => "`(f a)` calls `f` with the operand `a`, so the first thing in the parentheses must be a procedure.",
        }),
        _ => {}
    }
}

fn explain_arity(report: &mut Diagnostic, expr: &Exp, given: usize, params: &[Decl]) {
    match &expr.kind {
        ExprKind::Let { rands, .. } if let [list] = &**rands => {
            report.label(&list.span, format!("this has {}", count(given, "element")))
        }
        ExprKind::Prim { op: Primitive::Spawn, .. } => {
            report.label(&expr.span, "the new thread gives it one operand");
            report.hint("Give it a parameter, even if it has no use for one: `spawn(proc (d) …)`.");
        }
        _ => report.label(&expr.span, format!("{} here", count(given, "operand"))),
    }
    let span_of = |decl: Option<&Decl>| decl?.span.clone();
    if let Some((first, last)) = span_of(params.first()).zip(span_of(params.last())) {
        report.label(&first.to(&last), format!("{} here", count(params.len(), "parameter")));
    }
}

fn brief(value: &Value) -> Text {
    let in_short = |closure: &Closure| format!("<proc {}…>", closure.lambda().show_params(20));
    value.show_with(30, &|closure, is_thunk| {
        (!is_thunk).then(|| Text::styled(Style::Value, in_short(closure)))
    })
}

/// What a name denotes. A location comes with its contents.
fn denoted(value: &Value, store: &Store) -> Text {
    match value {
        Value::Ref(location) => brief(value).append_plain("↦").append(&brief(&store[*location])),
        _ => brief(value),
    }
}

/// The locations that some values point at, in order, as `cell` writes them. Of a long array it has the first few.
pub fn contents_of(
    values: impl Iterator<Item = Value>,
    store: &Store,
    cell: impl Fn(usize, &Value) -> Text,
) -> Vec<Text> {
    const FEW: usize = 5;
    let mut cells = BTreeMap::new();
    for value in values {
        for (number, location) in value.own_locations().enumerate().take(FEW + 1) {
            let is_the_rest = number == FEW && value.own_locations().len() > FEW + 1;
            let text = |contents| {
                if is_the_rest { Text::styled(Style::Dim, "…") } else { cell(location, contents) }
            };
            cells.extend(store.get(location).map(|contents| (location, text(contents))));
        }
    }
    cells.into_values().collect()
}

fn describe_state(report: &mut Diagnostic, state: &StateAtFailure, notation: Notation) {
    const BINDINGS_SHOWN: usize = 10;
    let frames = state.env.frames().filter(|frame| !frame.is_substitution());
    let mut bindings = frames.flat_map(Env::bindings);
    let shown = Vec::from_iter(bindings.by_ref().take(BINDINGS_SHOWN));
    let more = if bindings.next().is_some() { ", …" } else { "" };
    let binding = |(name, value): &(Option<&Name>, Value)| match name {
        Some(name) if notation.naming == Naming::Names => {
            Text::styled(Style::Name, shortened(name, 40)).append_plain("=").append(&brief(value))
        }
        _ => brief(value),
    };
    let environment = Text::plain("[")
        .append(&Text::join(shown.iter().map(binding), ", "))
        .append_plain(more)
        .append_plain("]");
    report.facts.push(("environment", environment));
    let contents =
        contents_of(shown.iter().map(|(_, value)| value.clone()), &state.store, |location, contents| {
            brief(&Value::Ref(location)).append_plain("=").append(&brief(contents))
        });
    if !contents.is_empty() {
        report.facts.push(("contents", Text::join(contents, ", ")));
    }

    for (index, pending) in state.waiting.iter().enumerate() {
        let mut line = pending.print(Printer::new(notation, 40), brief);
        if let Some(call) = pending.env.call() {
            line = line.append_styled(Style::Dim, "  in the call ").append(&call_text(call, &state.store));
        }
        report.facts.push((if index == 0 { "waiting" } else { "" }, line));
    }
    if let more @ 1.. = state.waiting_count - state.waiting.len() {
        report.facts.push(("", Text::styled(Style::Dim, format!("and {} more", grouped(more)))));
    }
}

/// `(double 3)`
fn call_text(frame: &Env, store: &Store) -> Text {
    let name =
        Text::styled(Style::Name, shortened(frame.binder().owner.get().map_or("<proc>", |name| name), 40));
    let args = frame.bindings().take(6).map(|(_, value)| denoted(&value, store));
    Text::plain("(").append(&Text::join([name].into_iter().chain(args), " ")).append_plain(")")
}

fn describe_calls_left(report: &mut Diagnostic, state: &StateAtFailure) {
    const CALLS_SHOWN: usize = 6;
    let innermost = state.calls.iter().rev().take(CALLS_SHOWN).map(|call| call_text(call, &state.store));
    let has_more =
        state.calls.len() > CALLS_SHOWN || state.waiting_count > StateAtFailure::SEARCHED_FOR_CALLS;
    if !state.calls.is_empty() {
        let calls = innermost.chain(has_more.then(|| Text::styled(Style::Dim, "…")));
        report.facts.push(("abandons", Text::join(calls, ", ")));
    }
}

fn describe_last_calls(report: &mut Diagnostic, state: &StateAtFailure) {
    let heading = match state.calls.len() {
        0 => return,
        1 => "last call",
        _ => "last calls",
    };
    report
        .facts
        .push((heading, Text::join(state.calls.iter().map(|call| call_text(call, &state.store)), ", ")));
}
