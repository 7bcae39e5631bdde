//! What each tool does.

use std::rc::Rc;

use serde_json::json;

use crate::console::{
    Abort, Context, FollowUp, Format, Outcome, PrintMode, Request, check_memory, step_numbered, usage_error,
};
use crate::error_kind::ErrorKind;
use crate::eval::{LimitPreset, MAX_PRINTED, NO_DYNAMIC_ADDRESSES, Scoping};
use crate::models::Answer;
use crate::report::{Diagnostic, quoted};
use crate::session::{Input, Run};
use crate::syntax::{Feature, Goal, Notation, Printer, Token, parse, words};
use crate::trace::{self, StepId};
use crate::view::export::{self, events, json};
use crate::view::{self, Cost, cut_notice};

pub fn run(desk: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let program = desk.session.program(input)?;
    let is_json = request.format == Format::Json;
    let printing = if is_json { PrintMode::Held } else { PrintMode::Shown };
    let (outcome, output) =
        desk.screen.with_host(printing, |host| desk.session.value_of(&program, LimitPreset::Value, host));
    let outcome = outcome.map(|value| value.show(MAX_PRINTED));
    if !is_json {
        desk.screen.value(&outcome?);
        return Ok(FollowUp::Stay);
    }
    let mut answer = outcome
        .as_ref()
        .map_or_else(|report| json!({"error": report.to_json()}), |value| json!({"value": value}));
    if !output.is_empty() {
        answer["output"] = output.into();
    }
    desk.screen.write(&json::line(&answer));
    outcome.map(|_| FollowUp::Stay).map_err(|report| Abort::silent(Abort::from(report).status))
}

pub fn trace(desk: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    request.check_flags()?;
    let program = desk.session.program(input)?;
    let printing = if request.format == Format::Text { PrintMode::Shown } else { PrintMode::Dropped };
    let run = desk.record(&program, LimitPreset::Study, printing)?;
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
            desk.screen.write(&events::trace(&run.trace, run.report.as_ref().map(Diagnostic::to_json)));
            return outcome.map(|()| FollowUp::Stay).map_err(|abort| Abort::silent(abort.status));
        }
        Format::Latex if request.is_fragment => {
            desk.screen.write(&export::latex_fragment(&run.trace, request.view))
        }
        Format::Latex => desk.screen.write(&export::latex(&run.trace, request.view)),
        Format::Html => desk.screen.write(&export::html(&run.trace, request.view)),
        _ => {
            desk.screen.show(|page| request.view.show(&run.trace, page));
            desk.show_value(&run);
        }
    }
    outcome.map(|()| FollowUp::Stay)
}

/// The run of a program, and its last step: the last run if that is of this program, else a new one.
fn run_with_steps(desk: &mut Context, input: &Input) -> Outcome<(Rc<Run>, StepId, Outcome)> {
    let (run, outcome) = match desk.session.current_run(input).cloned() {
        Some(run) => (run, Ok(())),
        None => {
            let program = desk.session.program(input)?;
            let run = desk.record(&program, LimitPreset::Study, PrintMode::Dropped)?;
            (run.clone(), run.outcome().map_err(Abort::from))
        }
    };
    desk.showing(&run);
    match run.trace.last_step() {
        Some(last) => Ok((run, last, outcome)),
        None => outcome.and(usage_error("that program failed before its first step")),
    }
}

pub fn step(desk: &mut Context, input: &Input, _: &Request) -> Outcome<FollowUp> {
    let (run, ..) = run_with_steps(desk, input)?;
    Ok(FollowUp::Step(run))
}

pub fn diagram(desk: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let (run, last, outcome) = run_with_steps(desk, input)?;
    check_memory(Cost::PICTURE, &run.trace)?;
    let stop = match request.step {
        Some(number) => trace::Stop::at(step_numbered(&run.trace, number)?),
        None => run.trace.stop_to_draw().unwrap_or(trace::Stop::at(last)),
    };
    match request.format {
        Format::Svg => desk.screen.write(&export::svg(&run.trace, Some(stop))),
        Format::Dot => desk.screen.write_for(|look| export::dot(&run.trace, Some(stop), look)),
        _ => desk.screen.show(|page| {
            view::run::diagram::show(&run.trace, stop, page);
            if run.trace.is_cut && stop.now == last {
                page.note(cut_notice(&run.trace));
            }
        }),
    }
    outcome.map(|()| FollowUp::Stay)
}

pub fn tokens(desk: &mut Context, input: &Input, _: &Request) -> Outcome<FollowUp> {
    let words = words(&input.source, input.language);
    desk.screen.show(|page| view::program::tokens::show(&input.source, &words, page));
    match words.iter().find(|word| matches!(word.token, Token::Unknown | Token::OpenComment)) {
        Some(stray) => {
            let report =
                Diagnostic::new(ErrorKind::Syntax, format!("this is no token of {}", input.language));
            Err(report.with_label(&input.source.span(stray.range.clone()), "here").into())
        }
        None => {
            if parse(&input.source, input.language, Goal::Expression).is_ok() {
                desk.session.program(input)?;
            }
            Ok(FollowUp::Stay)
        }
    }
}

pub fn ast(desk: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let program = desk.session.program(input)?;
    match request.format {
        Format::Sexp => desk.screen.write(&view::program::ast::sexp(&program)),
        _ => desk.screen.show(|page| view::program::ast::show(&program, page)),
    }
    Ok(FollowUp::Stay)
}

pub fn derive(desk: &mut Context, input: &Input, _: &Request) -> Outcome<FollowUp> {
    let program = desk.session.program(input)?;
    desk.screen.show(|page| view::program::derive::show(&program, page));
    Ok(FollowUp::Stay)
}

pub fn scopes(desk: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let program = desk.session.program(input)?;
    match request.format {
        Format::Svg => desk.screen.write(&export::contours(&program)),
        Format::Json => desk.screen.write(&json::scopes(&program)),
        _ => desk.screen.show(|page| view::program::scopes::show(&program, page)),
    }
    Ok(FollowUp::Stay)
}

pub fn nameless(desk: &mut Context, input: &Input, _: &Request) -> Outcome<FollowUp> {
    let program = desk.session.program(input)?;
    if desk.session.settings().scoping == Scoping::Dynamic {
        return usage_error(format!("`nameless` {NO_DYNAMIC_ADDRESSES}"));
    }
    let translated = desk.session.translate(&program)?;
    let text = Printer::new(Notation::nameless(program.language), usize::MAX).print(&translated);
    desk.screen.write(&text.append_plain("\n"));
    Ok(FollowUp::Stay)
}

pub fn compare(desk: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    let family = input.language.family();
    let read = |written| {
        let unread = || {
            Diagnostic::usage_error(format!("cannot read {} as an answer", quoted(written)))
                .with_hint(Answer::FORMS)
        };
        Answer::read(written, family).map(|answer| (written, answer)).ok_or_else(unread)
    };
    let guess = request.guess.as_deref().map(read).transpose()?;
    let program = desk.session.program(input)?;
    let comparison =
        desk.screen.with_host(PrintMode::Dropped, |host| desk.session.compare(&program, host)).0?;
    match request.format {
        Format::Json => desk.screen.write(&json::comparison(&comparison, guess.as_ref())),
        _ => desk.screen.show(|page| view::run::compare::show(&comparison, guess.as_ref(), page)),
    }
    Ok(FollowUp::Stay)
}

pub fn schedules(desk: &mut Context, input: &Input, request: &Request) -> Outcome<FollowUp> {
    if !input.language.has(Feature::Threads) {
        let report = Diagnostic::usage_error(format!(
            "`schedules` does not apply to {}: it has no threads",
            input.language
        ));
        return Err(report
            .with_hint("Switch with `:lang threads` at the prompt, or `--lang threads`.")
            .into());
    }
    let program = desk.session.program(input)?;
    let schedules =
        desk.screen.with_host(PrintMode::Dropped, |host| desk.session.schedules(&program, host)).0?;
    match request.format {
        Format::Json => desk.screen.write(&json::schedules(&schedules)),
        _ => desk.screen.show(|page| view::threads::schedules::show(&schedules, page)),
    }
    Ok(FollowUp::Stay)
}
