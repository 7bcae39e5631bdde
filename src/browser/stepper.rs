//! The run of the program in the editor, and any one stop of it.

use std::rc::Rc;

use serde::Serialize;

use super::console::BrowserConsole;
use super::draft::ProgramDraft;
use super::markup::{StyledText, SvgPicture};
use super::ranges::{TextRange, Utf16Offsets};
use super::report::Report;
use super::timeline::{self, RenderedTimeline};
use crate::commands::Workbench;
use crate::console::{Abort, MemoryFiles, Outcome, PrintMode, check_memory, usage_error};
use crate::eval::{LimitPreset, MAX_PRINTED};
use crate::markup::Text;
use crate::session::Run;
use crate::trace::{Moment, Stop};
use crate::view::Cost;
use crate::view::continuation::{caption, end_of, profile, sizes_at};
use crate::view::picture::{Painter, Viewport};
use crate::view::run::View;
use crate::view::stop_description::{EnteredFrame, StopDescription};

/// The characters of an expression in a sentence, and the rows of a list.
const MAX_CHARS: usize = 90;
const MAX_ROWS: usize = 50;
/// The characters of the type that stands before a value.
const MAX_TYPE_CHARS: usize = 300;

/// The optional fields are left out for a program that could not start, as after a syntax error.
#[derive(Default, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RunSummary {
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "protocol", ts(optional))]
    r#type: Option<Option<String>>,
    value: Option<String>,
    report: Option<Report>,
    output: StyledText,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "protocol", ts(optional))]
    warnings: Option<StyledText>,
    steps: Vec<StepStart>,
    /// Whether the trace ends before the run does.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "protocol", ts(optional))]
    is_cut: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "protocol", ts(optional))]
    profile: Option<Option<ContinuationProfile>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "protocol", ts(optional))]
    timeline: Option<Option<RenderedTimeline>>,
    /// How many stops there are.
    stops: usize,
}

/// The stop at which a step begins, and whether that is the first in a new frame, and in that of a call.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct StepStart {
    stop: usize,
    frame: bool,
    call: bool,
}

/// The size of the continuation over the stops, as a polygon in a box of 1000 by 100.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct ContinuationProfile {
    points: String,
    caption: String,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RenderedStop {
    /// The number of the last step that has begun.
    step: usize,
    place: TextRange,
    headline: StyledText,
    rule: StyledText,
    /// The innermost of the evaluations that wait, of which there are `depth`.
    waiting: Vec<WaitingRow>,
    depth: usize,
    /// The name of the outermost continuation.
    end: &'static str,
    names_continuations: bool,
    queues: Vec<String>,
    /// The last lines that have been printed by now.
    output: StyledText,
    picture: SvgPicture,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct WaitingRow {
    text: StyledText,
    frame: String,
    cont: String,
    is_thrown: bool,
}

/// Runs a draft. There is no stepper if it could not start, or if its trace is too large to draw.
pub fn run(draft: &ProgramDraft, console: &BrowserConsole) -> Outcome<(RunSummary, Option<RunStepper>)> {
    let (session, input) = draft.to_session()?;
    let (mut lent_console, files) = (console.clone(), MemoryFiles::default());
    console.keep_warnings_apart();
    let mut context = Workbench::new(session, &mut lent_console, &files).context;
    let settings = context.session.settings().clone();
    let to_report = |diagnostic| Report::of(&diagnostic, Some((&input.source, &settings)));
    let program = context.program(&input).map_err(Abort::from);
    let run = match program.and_then(|program| context.record(&program, LimitPreset::Value, PrintMode::Shown))
    {
        Ok(run) => run,
        Err(Abort { report: Some(diagnostic), .. }) => {
            return Ok((RunSummary { report: Some(to_report(*diagnostic)), ..RunSummary::default() }, None));
        }
        Err(abort) => return Err(abort),
    };
    let ty = run.typing.as_ref().and_then(|typing| typing.outcome.as_ref().ok());
    let memory_check = check_memory(Cost::PICTURE, &run.trace);
    let stepper = memory_check.is_ok().then(|| RunStepper {
        stops: run.trace.stops(),
        painter: Painter::of(&run.trace),
        offsets: Utf16Offsets::of(&draft.text),
        run: run.clone(),
    });
    let summary = RunSummary {
        r#type: Some(ty.map(|ty| ty.show(MAX_TYPE_CHARS))),
        value: run.value().ok().map(|value| value.show(MAX_PRINTED)),
        report: run.outcome().and(memory_check).err().map(to_report),
        output: StyledText::of(&console.take_output()),
        warnings: Some(StyledText::sentence(console.take_warnings().as_str().replace('\n', " "))),
        steps: stepper.as_ref().map_or(vec![], RunStepper::step_starts),
        is_cut: Some(run.trace.is_cut),
        profile: Some(stepper.as_ref().map(RunStepper::profile)),
        timeline: Some(stepper.as_ref().and_then(RunStepper::timeline)),
        stops: stepper.as_ref().map_or(0, |stepper| stepper.stops.len()),
    };
    Ok((summary, stepper))
}

pub struct RunStepper {
    run: Rc<Run>,
    stops: Vec<Stop>,
    painter: Painter,
    offsets: Utf16Offsets,
}

impl RunStepper {
    fn step_starts(&self) -> Vec<StepStart> {
        let beginnings = self.stops.iter().enumerate().filter(|(_, stop)| stop.moment == Moment::Begin);
        let starts = beginnings.map(|(index, &stop)| {
            let entered = EnteredFrame::at(&self.run.trace, stop);
            StepStart { stop: index, frame: entered.is_some(), call: entered == Some(EnteredFrame::OfCall) }
        });
        starts.collect()
    }

    fn profile(&self) -> ContinuationProfile {
        let trace = &self.run.trace;
        ContinuationProfile {
            points: profile(&sizes_at(trace, self.stops.iter().copied())),
            caption: caption(trace),
        }
    }

    fn timeline(&self) -> Option<RenderedTimeline> {
        self.run.trace.has_threads().then(|| timeline::render(&self.run.trace, &self.stops))
    }

    pub fn render_stop(&mut self, index: usize, viewport: Viewport) -> Outcome<RenderedStop> {
        let Some(&stop) = self.stops.get(index) else { return usage_error("the run has no such stop") };
        let trace = &self.run.trace;
        let description = StopDescription::of(trace, stop, MAX_CHARS);
        let subject = &trace[description.subject];
        let waiting = description.waiting(MAX_CHARS).take(MAX_ROWS).map(|waiting| WaitingRow {
            text: StyledText::of(&waiting.text),
            frame: waiting.frame.to_string(),
            cont: waiting.continuation,
            is_thrown: waiting.is_thrown,
        });
        let printed = trace.printed_by(stop);
        let last_lines = printed[printed.len().saturating_sub(MAX_ROWS)..]
            .iter()
            .map(|line| Text::plain(line).append_plain("\n"));
        Ok(RenderedStop {
            step: stop.now.number(),
            place: self.offsets.range(&subject.expr.span.range),
            headline: StyledText::of(&description.headline_with_thread()),
            rule: StyledText::sentence(&description.rule),
            waiting: waiting.collect(),
            depth: subject.depth,
            end: end_of(subject.thread),
            names_continuations: View::default().names_continuations(trace),
            queues: description.queues().into_iter().take(MAX_ROWS).collect(),
            output: StyledText::of(&Text::join(last_lines, "")),
            picture: SvgPicture::of(&self.painter.at(trace, stop, viewport)),
        })
    }
}
