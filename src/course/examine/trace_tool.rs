//! `rho trace --interpreter`: each step and its environment, as a student's own interpreter takes them.

use std::collections::{HashMap, HashSet};

use serde_json::{Value as Json, json};

use super::interpreter::{
    Binding, Interpreter, Question, Racket, RacketProgram, Reply, Stopped, TheirRun, TheirStep,
    the_one_layout,
};
use super::waiting::{TimeLimits, launcher, with_progress};
use crate::console::{Abort, Context, Format, Outcome, Request, usage_error};
use crate::error_kind::ErrorKind;
use crate::markup::{RenderOptions, Style, Text, TextBuffer, count, shortened};
use crate::report::Diagnostic;
use crate::session::Input;
use crate::view::export::json;
use crate::view::run::View;
use crate::view::{Columns, StepRow};

/// Each name is looked up at each step.
const MOST_NAMES: usize = 60;
const MOST_STEPS: usize = 20_000;
const STEPS_TO_RUN: usize = 10_000_000;

pub fn trace(context: &mut Context, input: &Input, request: &Request) -> Outcome {
    let Some(path) = &request.interpreter else { return usage_error("`--racket` goes with `--interpreter`") };
    if !matches!(request.format, Format::Text | Format::Json) || request.view != View::default() {
        return usage_error("`--interpreter` has only the view `steps`, as text or JSON");
    }
    let (launcher, files) = (launcher(context)?, context.files);
    let layout = the_one_layout(files, path)?;
    let settings = context.session.settings();
    let (limits, most) = (TimeLimits::of(settings), settings.steps_recorded().min(MOST_STEPS));
    let source = input.source.text.trim();
    let question = Question {
        source: source.into(),
        tree: Json::Null,
        time: limits.users_program,
        steps: Some(STEPS_TO_RUN),
    };
    let (entry, run) = with_progress(context.screen.console, |host| -> Result<_, Diagnostic> {
        let program = RacketProgram::find(launcher, request.racket.as_deref())?;
        let mut racket = Racket::load(&program, &layout, None, files, limits.start, host)?;
        let names = names_in(source, &racket.keywords);
        let run = racket.trace(&question, &names, most, host)?;
        Ok((racket.entry.display().to_string(), run))
    })?;
    let Some(run) = run else {
        return usage_error(format!("Racket ended, or did not answer, while {entry} ran the program"));
    };
    let report = run.outcome.as_ref().err().map(report_of);
    if request.format == Format::Json {
        context.screen.write(&json::line(&as_json(&entry, &run, report.as_ref())));
        return report.map_or(Ok(()), |report| Err(Abort::silent(Abort::from(report).status)));
    }
    context.screen.show(|out| show(&run, out));
    if let Ok(value) = &run.outcome {
        context.screen.value(&value.to_string());
    }
    report.map_or(Ok(()), |report| Err(with_place(report, &run).into()))
}

/// The words of a program that may be names, in whatever language it is.
fn names_in<'s>(source: &'s str, keywords: &[String]) -> Vec<&'s str> {
    let words = source.split(|c: char| !c.is_alphanumeric() && !"_-?!".contains(c));
    // Where a name cannot hold a hyphen, `a-b` is two names.
    let words = words.flat_map(|word| [word].into_iter().chain(word.split('-')));
    let mut seen: HashSet<&str> = keywords.iter().map(|word| &**word).collect();
    words.filter(|word| word.starts_with(char::is_alphabetic) && seen.insert(word)).take(MOST_NAMES).collect()
}

fn report_of(stopped: &Stopped) -> Diagnostic {
    let kind = match stopped {
        Stopped::Syntax(_) => ErrorKind::Syntax,
        Stopped::Error(_) => ErrorKind::Uncaught,
        Stopped::Limit(_) | Stopped::Refused(_) => ErrorKind::Limit,
    };
    Diagnostic::new(
        kind,
        format!("in your interpreter, the program {}", Reply::from(stopped.clone()).in_words()),
    )
    .with_heading("error")
}

fn with_place(report: Diagnostic, run: &TheirRun) -> Diagnostic {
    let Some(number) = run.unfinished().next().filter(|_| !run.is_cut) else { return report };
    let place = run.stopped_in.as_ref().unwrap_or(&run.steps[number].place);
    report.with_hint(format!(
        "It stopped during step {}, in {} at {place}, or in something that it calls.",
        number + 1,
        place.name
    ))
}

fn as_json(entry: &str, run: &TheirRun, report: Option<&Diagnostic>) -> Json {
    let binding = |binding: &Binding| json!({"name": binding.name, "value": binding.value.to_string(), "location": binding.location});
    let step = |(step, number): (&TheirStep, usize)| {
        json!({
            "step": number,
            "parent": step.parent.map(|parent| parent + 1),
            "expr": step.expr,
            "env": step.env.as_ref().map(|env| Vec::from_iter(env.iter().map(binding))),
            "value": step.ending.as_ref().map(|ending| ending.value.to_string()),
            "clause": step.place.clause(),
            "file": step.place.file,
            "line": step.place.line,
        })
    };
    let steps = Vec::from_iter(run.steps.iter().zip(1..).map(step));
    let mut json = json!({"interpreter": entry, "steps": steps, "cut": run.is_cut, "output": run.output});
    match (&run.outcome, report) {
        (Ok(value), _) => json["value"] = value.to_string().into(),
        (_, report) => json["error"] = report.map(Diagnostic::to_json).into(),
    }
    json
}

fn bindings(env: &[Binding]) -> String {
    let binding = |Binding { name, location, value }: &Binding| {
        let name = name.as_ref().map(|name| format!("{name}=")).unwrap_or_default();
        let value = shortened(&value.to_string(), 30);
        location.map_or(format!("{name}{value}"), |location| format!("{name}@{location}:{value}"))
    };
    format!("[{}]", Vec::from_iter(env.iter().map(binding)).join(", "))
}

/// An environment is written out when it is new, and again whenever what it holds has changed.
fn rows(run: &TheirRun) -> Vec<StepRow> {
    let (mut rows, mut frames) = (Vec::<StepRow>::new(), HashMap::<u64, (usize, Option<String>)>::new());
    for (index, step) in run.steps.iter().enumerate() {
        let count = frames.len();
        let (number, last_shown) = frames.entry(step.frame).or_insert((count, None));
        let now = step.env.as_deref().map(bindings);
        let mut env = Text::styled(Style::Frame, format!("ρ{number}"));
        let defines = now != *last_shown;
        if let Some(now) = now.as_ref().filter(|_| defines) {
            env = env.append_plain(" = ").append_styled(Style::Env, now);
        }
        *last_shown = now;
        rows.push(StepRow {
            step: Some(index + 1),
            depth: step.parent.map_or(0, |parent| rows[parent].depth + usize::from(!step.is_tail)),
            expr: Text::plain(shortened(&step.expr, 1000)),
            value: step
                .ending
                .as_ref()
                .map(|ending| Text::styled(Style::Value, shortened(&ending.value.to_string(), 30))),
            env,
            defines,
        });
    }
    rows
}

fn show(run: &TheirRun, out: &mut TextBuffer) {
    let (rows, places) = (
        rows(run),
        Vec::from_iter(run.steps.iter().map(|step| Text::styled(Style::Dim, step.place.to_string()))),
    );
    let widest = places.iter().map(Text::width).max().unwrap_or(0);
    let options =
        RenderOptions { width: out.options.width.saturating_sub(widest + 2).max(20), ..out.options };
    let columns = Columns::for_rows(rows.iter(), options);
    let lines = Vec::from_iter(rows.iter().map(|row| columns.lines(row)));
    let margin = lines.iter().flatten().map(Text::width).max().unwrap_or(0) + 2;
    for (lines, place) in lines.into_iter().zip(&places) {
        for (index, line) in lines.into_iter().enumerate() {
            out.line(if index == 0 { line.padded(margin).append(place) } else { line });
        }
    }
    if run.is_cut {
        out.note(format!(
            "The record ends after {} (the limit max-trace). Later values are not shown.",
            count(run.steps.len(), "step")
        ));
    }
    if run.steps.is_empty() && !matches!(run.outcome, Err(Stopped::Syntax(_))) {
        out.note("No step was seen. rho looks for a procedure such as value-of, which takes an expression and an environment.");
    } else if run.steps.iter().any(|step| step.env.is_none()) {
        out.note("The bindings are not shown, since rho could not look names up in these environments.");
    }
    if !run.output.trim().is_empty() {
        out.note("It printed:");
        run.output.lines().for_each(|line| out.line(Text::plain("  ").append_plain(line)));
    }
}
