//! The stops of a run, and any one of them as the page shows it.

use std::rc::Rc;

use serde::Serialize;

use super::markup::{StyledText, SvgPicture};
use super::ranges::{EditorPlaces, TextRange};
use super::timeline::{self, RenderedTimeline};
use crate::console::{Outcome, usage_error};
use crate::markup::Text;
use crate::session::Run;
use crate::trace::{Moment, Stop};
use crate::view::continuation::{caption, end_of, profile, sizes_at};
use crate::view::picture::{Painter, Viewport};
use crate::view::run::View;
use crate::view::stop_description::{EnteredFrame, StopDescription};

/// The characters of an expression in a sentence, and the rows of a list.
const MAX_CHARS: usize = 90;
const MAX_ROWS: usize = 50;

#[derive(Default, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Stops {
    /// How many there are.
    stops: usize,
    steps: Vec<StepStart>,
    /// Whether the trace ends before the run does.
    is_cut: bool,
    profile: Option<ContinuationProfile>,
    timeline: Option<RenderedTimeline>,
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
    place: Option<TextRange>,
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

pub struct RunStepper {
    run: Rc<Run>,
    stops: Vec<Stop>,
    painter: Painter,
    places: EditorPlaces,
}

impl RunStepper {
    /// `text` is the editor's.
    pub fn new(run: &Rc<Run>, text: &str) -> Self {
        let (stops, painter) = (run.trace.stops(), Painter::of(&run.trace));
        Self { run: run.clone(), stops, painter, places: EditorPlaces::of(text) }
    }

    pub fn stops(&self) -> Stops {
        let trace = &self.run.trace;
        Stops {
            stops: self.stops.len(),
            steps: self.step_starts(),
            is_cut: trace.is_cut,
            profile: Some(self.profile()),
            timeline: trace.has_threads().then(|| timeline::render(trace, &self.stops)),
        }
    }

    pub fn stop(&self, index: usize) -> Option<Stop> {
        self.stops.get(index).copied()
    }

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

    pub fn render_stop(&mut self, index: usize, viewport: Viewport) -> Outcome<RenderedStop> {
        let Some(stop) = self.stop(index) else { return usage_error("the run has no such stop") };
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
            place: self.places.range(&subject.expr.span),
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
