//! What each tool does.

use std::rc::Rc;

use serde_json::json;

use crate::console::{
    Abort, Context, FollowUp, Format, Outcome, PrintMode, Request, check_memory, usage_error,
};
use crate::error_kind::ErrorKind;
use crate::eval::{LimitPreset, MAX_PRINTED, NO_DYNAMIC_ADDRESSES, Scoping};
use crate::models::Answer;
use crate::report::{Diagnostic, quoted};
use crate::report::{Hint, how_to_switch};
use crate::session::{Input, Run};
use crate::syntax::{Dialect, Feature, Goal, Notation, Printer, Token, parse, words};
use crate::trace::StepId;
use crate::view::export::{self, events, json};
use crate::view::{self, Cost};

pub fn run(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let program = context.program(input)?;
    let is_json = request.format == Format::Json;
    let printing = if is_json { PrintMode::Held } else { PrintMode::Shown };
    let (outcome, output) = context
        .screen
        .with_host(printing, |host| context.session.value_of(&program, LimitPreset::Value, host));
    let outcome = outcome.map(|value| value.show(MAX_PRINTED));
    if !is_json {
        context.screen.value(&outcome?);
        return Ok(FollowUp::Stay);
    }
    let mut answer = outcome
        .as_ref()
        .map_or_else(|report| json!({"error": report.to_json()}), |value| json!({"value": value}));
    if !output.is_empty() {
        answer["output"] = output.into();
    }
    context.screen.write(&json::line(&answer));
    outcome.map(|_| FollowUp::Stay).map_err(|report| Abort::silent(Abort::from(report).status))
}

pub fn trace(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    request.check_flags()?;
    #[cfg(feature = "cli")]
    if request.interpreter.is_some() || request.racket.is_some() {
        return crate::course::examine::trace(context, input, request).map(|()| FollowUp::Stay);
    }
    let program = context.program(input)?;
    let printing = if request.format == Format::Text { PrintMode::Shown } else { PrintMode::Dropped };
    let run = context.record(&program, LimitPreset::Study, printing)?;
    show_trace(context, &run, request).map(|()| FollowUp::Stay)
}

pub fn show_trace(context: &mut Context, run: &Run, request: &Request) -> Outcome {
    let outcome = run.outcome().map_err(Abort::from);
    let cost = match request.format {
        Format::Json => Cost::JSON,
        Format::Latex => Cost::LATEX,
        Format::Html => Cost::PAGE,
        _ => request.view.cost(),
    };
    // A run that has failed at its limit says so itself.
    check_memory(cost, &run.trace)
        .map_err(|report| run.report.clone().filter(|own| own.kind == ErrorKind::Limit).unwrap_or(report))?;
    match request.format {
        Format::Json => {
            context.screen.write(&events::trace(&run.trace, run.report.as_ref().map(Diagnostic::to_json)));
            return outcome.map_err(|abort| Abort::silent(abort.status));
        }
        Format::Latex if request.is_fragment => {
            context.screen.write(&export::latex_fragment(&run.trace, request.view))
        }
        Format::Latex => context.screen.write(&export::latex(&run.trace, request.view)),
        Format::Html => context.screen.write(&export::html(&run.trace, request.view)),
        _ => {
            context.screen.show(|out| request.view.show(&run.trace, out));
            context.show_value(run);
        }
    }
    outcome
}

/// The run of a program, and its last step: the last run if that is of this program, else a new one.
pub(super) fn run_with_steps(context: &mut Context, input: &Input) -> Outcome<(Rc<Run>, StepId, Outcome)> {
    let (run, outcome) = match context.session.current_run(input).cloned() {
        Some(run) => (run, Ok(())),
        None => {
            let program = context.program(input)?;
            let run = context.record(&program, LimitPreset::Study, PrintMode::Dropped)?;
            (run.clone(), run.outcome().map_err(Abort::from))
        }
    };
    context.showing(&run);
    match run.trace.last_step() {
        Some(last) => Ok((run, last, outcome)),
        None => outcome.and(usage_error("that program failed before its first step")),
    }
}

pub fn step(context: &mut Context, input: &Input, _: &Request) -> Outcome<FollowUp> {
    let (run, ..) = run_with_steps(context, input)?;
    Ok(FollowUp::Step(run))
}

pub fn tokens(context: &mut Context, input: &Input, _: &Request) -> Outcome<FollowUp> {
    let words = words(&input.source, input.language);
    context.screen.show(|out| view::program::tokens::show(&input.source, &words, out));
    match words.iter().find(|word| matches!(word.token, Token::Unknown | Token::OpenComment)) {
        Some(stray) => {
            let report =
                Diagnostic::new(ErrorKind::Syntax, format!("this is no token of {}", input.language));
            Err(report.with_label(&input.source.span(stray.range.clone()), "here").into())
        }
        None => {
            if parse(&input.source, input.language, Goal::Expression).is_ok() {
                context.program(input)?;
            }
            Ok(FollowUp::Stay)
        }
    }
}

pub fn ast(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let program = context.program(input)?;
    match request.format {
        Format::Sexp => context.screen.write(&view::program::ast::sexp(&program)),
        _ => context.screen.show(|out| view::program::ast::show(&program, out)),
    }
    Ok(FollowUp::Stay)
}

pub fn derive(context: &mut Context, input: &Input, _: &Request) -> Outcome<FollowUp> {
    let program = context.program(input)?;
    context.screen.show(|out| view::program::derive::show(&program, out));
    Ok(FollowUp::Stay)
}

pub fn scopes(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let program = context.program(input)?;
    match request.format {
        Format::Svg => context.screen.write(&export::contours(&program)),
        Format::Json => context.screen.write(&json::scopes(&program)),
        _ => context.screen.show(|out| view::program::scopes::show(&program, out)),
    }
    Ok(FollowUp::Stay)
}

pub fn nameless(context: &mut Context, input: &Input, _: &Request) -> Outcome<FollowUp> {
    let program = context.program(input)?;
    if context.session.settings().scoping == Scoping::Dynamic {
        return usage_error(format!("`nameless` {NO_DYNAMIC_ADDRESSES}"));
    }
    let translated = context.session.translate(&program)?;
    let text = Printer::new(Notation::nameless(program.language), usize::MAX).print(&translated);
    context.screen.write(&text.append_plain("\n"));
    Ok(FollowUp::Stay)
}

pub fn compare(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let family = input.language.family();
    let read = |written| {
        let unread = || {
            Diagnostic::usage_error(format!("cannot read {} as an answer", quoted(written)))
                .with_hint(Answer::FORMS)
        };
        Answer::read(written, family).map(|answer| (written, answer)).ok_or_else(unread)
    };
    let guess = request.guess.as_deref().map(read).transpose()?;
    let program = context.program(input)?;
    let comparison =
        context.screen.with_host(PrintMode::Dropped, |host| context.session.compare(&program, host)).0?;
    // The verdict on a guess comes last, and must not wait for Enter.
    if guess.is_some() {
        context.screen.stop_paging();
    }
    match request.format {
        Format::Json => context.screen.write(&json::comparison(&comparison, guess.as_ref())),
        _ => context.screen.show(|out| view::run::compare::show(&comparison, guess.as_ref(), out)),
    }
    Ok(FollowUp::Stay)
}

pub fn schedules(context: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    if !input.language.has(Feature::Threads) {
        let report = Diagnostic::usage_error(format!(
            "`schedules` does not apply to {}: it has no threads",
            input.language
        ));
        return Err(report
            .with_hint(Hint::by_interface(|at| {
                format!("Switch with {}.", how_to_switch(Dialect::Threads.into(), at))
            }))
            .into());
    }
    let program = context.program(input)?;
    let schedules =
        context.screen.with_host(PrintMode::Dropped, |host| context.session.schedules(&program, host)).0?;
    match request.format {
        Format::Json => context.screen.write(&json::schedules(&schedules)),
        _ => context.screen.show(|out| view::threads::schedules::show(&schedules, out)),
    }
    Ok(FollowUp::Stay)
}
