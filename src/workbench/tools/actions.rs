//! What each tool does.

use std::rc::Rc;

use serde_json::json;

use super::{Format, Input, Request, error_json};
use crate::error_kind::ErrorKind;
use crate::eval::{Lookup, MAX_PRINTED, Purpose, Rules};
use crate::models::{self, Answer};
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Dialect, Goal, Notation, Printer, Token, parse, words};
use crate::trace::StepId;
use crate::view::{self, Run, json};
use crate::workbench::outcome::misuse;
use crate::workbench::screen::Printing;
use crate::workbench::session::step_numbered;
use crate::workbench::stepper::Stepper;
use crate::workbench::{Outcome, Stop, Workbench};

pub fn run(bench: &mut Workbench, input: &Input, request: &Request) -> Outcome {
    let program = bench.program(input)?;
    let (rules, env) =
        (bench.rules(input.dialect, Purpose::Value)?, bench.state.kept(input.dialect.family()).env.clone());
    let is_json = request.format == Format::Json;
    let (outcome, output) =
        bench.value_of(&program, &env, &rules, if is_json { Printing::Held } else { Printing::Shown });
    let outcome = outcome
        .map(|value| value.show(MAX_PRINTED))
        .map_err(|failure| bench.explain(&failure, &program, &[]));
    if !is_json {
        bench.screen.value(&outcome?);
        return Ok(());
    }
    let mut answer = outcome
        .as_ref()
        .map_or_else(|report| json!({"error": error_json(report)}), |value| json!({"value": value}));
    if !output.is_empty() {
        answer["output"] = output.into();
    }
    bench.screen.write(&json::line(&answer));
    outcome.map(drop).map_err(|report| Stop::silent(Stop::from(report).status))
}

pub fn trace(bench: &mut Workbench, input: &Input, request: &Request) -> Outcome {
    let program = bench.program(input)?;
    let printing = if request.format == Format::Text { Printing::Shown } else { Printing::Dropped };
    let (run, outcome) = bench.record(&program, Purpose::Study, printing)?;
    match request.format {
        Format::Json => {
            bench.screen.write(&json::trace(&run.trace));
            return outcome.map_err(|stop| Stop::silent(stop.status));
        }
        Format::Latex => bench.screen.write(&view::latex(&run, request.view)),
        Format::Html => bench.screen.write(&view::html(&run.trace)),
        _ => {
            bench.screen.show(|page| request.view.show(&run, page));
            bench.show_value(&run);
        }
    }
    outcome
}

/// The run of a program, and its last step: the last run if that is of this program, else a new one.
fn run_with_steps(bench: &mut Workbench, input: &Input) -> Outcome<(Rc<Run>, StepId, Outcome)> {
    let is_current = |run: &Rc<Run>| {
        Rc::ptr_eq(run.trace.program.source(), &input.source) && run.settings == bench.state.settings
    };
    let (run, outcome) = if bench.last_run.as_ref().is_some_and(is_current) {
        (bench.last_run()?, Ok(()))
    } else {
        let program = bench.program(input)?;
        bench.record(&program, Purpose::Study, Printing::Dropped)?
    };
    match run.trace.last_step() {
        Some(last) => Ok((run, last, outcome)),
        None => outcome.and(misuse("that program failed before its first step")),
    }
}

pub fn step(bench: &mut Workbench, input: &Input, _: &Request) -> Outcome {
    let (run, ..) = run_with_steps(bench, input)?;
    Stepper::start(bench, run)
}

pub fn diagram(bench: &mut Workbench, input: &Input, request: &Request) -> Outcome {
    let (run, last, outcome) = run_with_steps(bench, input)?;
    let step = request.step.map_or(Ok(last), |number| step_numbered(&run.trace, number))?;
    match request.format {
        Format::Dot => {
            bench.screen.write(&view::dot::dot(&run.trace, Some(step), bench.screen.console.look()))
        }
        _ => bench.screen.show(|page| {
            view::diagram::show(&run.trace, step, page);
            if run.trace.is_cut && step == last {
                page.note(view::cut_notice(&run.trace));
            }
        }),
    }
    outcome
}

pub fn tokens(bench: &mut Workbench, input: &Input, _: &Request) -> Outcome {
    let words = words(&input.source, input.dialect);
    bench.screen.show(|page| view::tokens::show(&input.source, &words, page));
    match words.iter().find(|word| matches!(word.token, Token::Unknown | Token::OpenComment)) {
        Some(stray) => {
            let report = Diagnostic::new(ErrorKind::Syntax, format!("this is no token of {}", input.dialect));
            Err(report.labelled(&input.source.span(stray.range.clone()), "here").into())
        }
        None => {
            if parse(&input.source, input.dialect, Goal::Expression).is_ok() {
                bench.last_program = Some(input.clone());
            }
            Ok(())
        }
    }
}

pub fn ast(bench: &mut Workbench, input: &Input, request: &Request) -> Outcome {
    let program = bench.program(input)?;
    match request.format {
        Format::Sexp => bench.screen.write(&view::ast::sexp(&program)),
        _ => bench.screen.show(|page| view::ast::show(&program, page)),
    }
    Ok(())
}

pub fn derive(bench: &mut Workbench, input: &Input, _: &Request) -> Outcome {
    let program = bench.program(input)?;
    bench.screen.show(|page| view::derive::show(&program, page));
    Ok(())
}

pub fn scopes(bench: &mut Workbench, input: &Input, request: &Request) -> Outcome {
    let program = bench.program(input)?;
    match request.format {
        Format::Json => bench.screen.write(&view::scopes::json(&program)),
        _ => bench.screen.show(|page| view::scopes::show(&program, page)),
    }
    Ok(())
}

pub fn nameless(bench: &mut Workbench, input: &Input, _: &Request) -> Outcome {
    let program = bench.program(input)?;
    if let Some(conflict) = bench.state.settings.conflict_with(Dialect::Lexaddr) {
        return misuse(conflict.replace("lexaddr", "`nameless`"));
    }
    let senv = bench.state.kept(input.dialect.family()).env.static_env();
    let translated = bench.rules(input.dialect, Purpose::Value)?.translate(&program, senv);
    let translated = translated.map_err(|failure| bench.explain(&failure, &program, &[]))?;
    let text = Printer::new(Notation::nameless(input.dialect), usize::MAX).print(&translated);
    bench.screen.write(&text.then("\n"));
    Ok(())
}

pub fn compare(bench: &mut Workbench, input: &Input, request: &Request) -> Outcome {
    let family = input.dialect.family();
    let read = |written| {
        let unread = || {
            Diagnostic::misuse(format!("cannot read {} as an answer", quoted(written))).hinting(Answer::FORMS)
        };
        Answer::read(written, family).map(|answer| (written, answer)).ok_or_else(unread)
    };
    let guess = request.guess.as_deref().map(read).transpose()?;
    let program = bench.program(input)?;
    let kept = bench.state.kept(family);
    let rules = kept
        .suited(Rules { lookup: Lookup::ByAddress, ..bench.state.settings.rules(family, Purpose::Check) });
    let (comparison, _) =
        bench.screen.hosting(Printing::Dropped, |host| models::compare(&program, &kept.env, &rules, host));
    let comparison = comparison.map_err(|failure| Diagnostic::new(failure.kind(), failure.message()))?;
    match request.format {
        Format::Json => bench.screen.write(&view::compare::json(&comparison, guess.as_ref())),
        _ => bench.screen.show(|page| view::compare::show(&comparison, guess.as_ref(), page)),
    }
    Ok(())
}
