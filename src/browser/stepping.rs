//! The run of the program in the editor, and any one stop of it.

use std::rc::Rc;

use serde_json::{Value as Json, json};

use super::console::Tab;
use super::draft::Draft;
use super::shown::{self, Ruler};
use super::timeline;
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
use crate::view::stop_description::{NewFrame, StopDescription};

/// The characters of an expression in a sentence, and the rows of a list.
const MAX_CHARS: usize = 90;
const MOST_ROWS: usize = 50;
/// The characters of the type that stands before a value.
const MAX_TYPE_CHARS: usize = 300;

pub struct Stepping {
    run: Rc<Run>,
    stops: Vec<Stop>,
    painter: Painter,
    ruler: Ruler,
}

impl Stepping {
    /// Runs a draft, and says how that ended. There is nothing to step through unless it made a step.
    pub fn run(draft: &Draft, tab: &Tab) -> Outcome<(Option<Self>, Json)> {
        let ((session, input), mut console, files) = (draft.open()?, tab.clone(), MemoryFiles::default());
        tab.keep_warnings_apart();
        let mut context = Workbench::new(session, &mut console, &files).context;
        let settings = context.session.settings().clone();
        let reported = |report| shown::report(&report, Some((&input.source, &settings)));
        let program = context.session.program(&input).map_err(Abort::from);
        let run = match program
            .and_then(|program| context.record(&program, LimitPreset::Value, PrintMode::Shown))
        {
            Ok(run) => run,
            Err(Abort { report: Some(report), .. }) => {
                let reply = json!({"value": null, "report": reported(*report), "output": [], "steps": [], "stops": 0});
                return Ok((None, reply));
            }
            Err(abort) => return Err(abort),
        };
        let ty = run.typing.as_ref().and_then(|typing| typing.outcome.as_ref().ok());
        let affordable = check_memory(Cost::PICTURE, &run.trace);
        let stepping = affordable.is_ok().then(|| Self {
            stops: run.trace.stops(),
            painter: Painter::of(&run.trace),
            ruler: Ruler::of(&draft.text),
            run: run.clone(),
        });
        let reply = json!({
            "type": ty.map(|ty| ty.show(MAX_TYPE_CHARS)),
            "value": run.value().ok().map(|value| value.show(MAX_PRINTED)),
            "report": run.outcome().and(affordable).err().map(reported),
            "output": shown::text(&tab.take_output()),
            "warnings": shown::sentence(tab.take_warnings().as_str().replace('\n', " ")),
            "steps": stepping.as_ref().map_or(vec![], Self::steps),
            "isCut": run.trace.is_cut,
            "profile": stepping.as_ref().map(Self::profile),
            "timeline": stepping.as_ref().filter(|_| run.trace.has_threads()).map(|it| timeline::of(&run.trace, &it.stops)),
            "stops": stepping.as_ref().map_or(0, |stepping| stepping.stops.len()),
        });
        Ok((stepping, reply))
    }

    /// For each step: the index of the stop at which it begins, and what is new there.
    fn steps(&self) -> Vec<Json> {
        let trace = &self.run.trace;
        let beginnings = self.stops.iter().enumerate().filter(|(_, stop)| stop.moment == Moment::Begin);
        let step = |(index, stop): (usize, &Stop)| {
            let new_frame = NewFrame::at(trace, *stop);
            json!({"stop": index, "frame": new_frame.is_some(), "call": new_frame == Some(NewFrame::OfCall)})
        };
        beginnings.map(step).collect()
    }

    /// The size of the continuation at each stop.
    fn profile(&self) -> Json {
        let trace = &self.run.trace;
        json!({"points": profile(&sizes_at(trace, self.stops.iter().copied())), "caption": caption(trace)})
    }

    pub fn stop(&mut self, index: usize, viewport: Viewport) -> Outcome<Json> {
        let Some(&stop) = self.stops.get(index) else { return usage_error("the run has no such stop") };
        let trace = &self.run.trace;
        let description = StopDescription::of(trace, stop, MAX_CHARS);
        let subject = description.subject;
        let waiting = description.waiting(MAX_CHARS).take(MOST_ROWS).map(|waiting| {
            json!({
                "text": shown::text(&waiting.text),
                "frame": waiting.frame.to_string(),
                "cont": waiting.continuation,
                "isThrown": waiting.is_thrown,
            })
        });
        let printed = trace.printed_by(stop);
        let latest = printed[printed.len().saturating_sub(MOST_ROWS)..]
            .iter()
            .map(|line| Text::plain(line).append_plain("\n"));
        Ok(json!({
            "step": stop.now.number(),
            "place": self.ruler.place(&trace[subject].expr.span.range),
            "headline": shown::text(&description.headline_with_thread()),
            "rule": shown::sentence(&description.rule),
            "waiting": Vec::from_iter(waiting),
            "depth": trace[subject].depth,
            "end": end_of(trace[subject].thread),
            "namesContinuations": View::default().names_continuations(trace),
            "queues": Vec::from_iter(description.queues().into_iter().take(MOST_ROWS)),
            "output": shown::text(&Text::join(latest, "")),
            "picture": shown::picture(&self.painter.at(trace, stop, viewport)),
        }))
    }
}
