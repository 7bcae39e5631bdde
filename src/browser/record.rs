//! The one run of the editor's program. The stepper, every view of the run and every download read its record.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::console::BrowserConsole;
use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::panels::Content;
use super::report::Report;
use super::stepper::{RunStepper, Stops};
use super::tools::{PanelOutput, PanelRequest};
use crate::commands::{Workbench, show_diagram, show_trace};
use crate::console::{Abort, Format, MemoryFiles, Outcome, PrintMode, check_memory, usage_error};
use crate::error_kind::ErrorKind;
use crate::eval::{LimitPreset, MAX_PRINTED, Settings};
use crate::markup::Text;
use crate::report::Diagnostic;
use crate::session::{Input, Run, Session};
use crate::syntax::{Language, Source};
use crate::view::Cost;

/// The characters of the type that stands before a value.
const MAX_TYPE_CHARS: usize = 300;

/// How far a run is to go.
#[derive(Clone, Copy, Deserialize, PartialEq)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum RunExtent {
    /// For a moment, which is enough for most programs, and for the first steps of any.
    Start,
    Whole,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RunSummary {
    r#type: Option<String>,
    value: Option<String>,
    report: Option<Report>,
    output: StyledText,
    warnings: StyledText,
    /// Only its start was asked for, and there is more. The rest then reads as if the user had stopped it.
    is_unfinished: bool,
    #[serde(flatten)]
    stops: Stops,
}

pub struct Record {
    /// The editor's text.
    input: Input,
    /// Or why the program could not start.
    run: Result<Rc<Run>, Diagnostic>,
    printed: Text,
    /// There is none if the trace is too large to draw.
    stepper: Option<RunStepper>,
}

impl Record {
    pub fn of(
        draft: &ProgramDraft,
        extent: RunExtent,
        console: &BrowserConsole,
    ) -> Outcome<(Self, RunSummary)> {
        let (language, settings) = (draft.language()?, draft.settings()?);
        if extent == RunExtent::Start {
            console.allow_only_a_start(settings.steps_recorded());
        }
        console.keep_warnings_apart();
        let mut run = record(draft, console);
        let printed = console.take_output();
        let is_unfinished = console.has_cut_a_run_short()
            && report_of(&mut run).is_some_and(|report| forget_its_place(report, !printed.is_empty()));

        let started = run.as_ref().ok();
        let memory_check = started.map_or(Ok(()), |run| check_memory(Cost::PICTURE, &run.trace));
        let stepper = started.filter(|_| memory_check.is_ok()).map(|run| RunStepper::new(run, &draft.text));
        let ty = started.and_then(|run| run.typing.as_ref()?.outcome.as_ref().ok());
        let outcome = run.clone().and_then(|run| run.outcome()).and(memory_check);
        let summary = RunSummary {
            r#type: ty.map(|ty| ty.show(MAX_TYPE_CHARS)),
            value: started.and_then(|run| run.value().ok()).map(|value| value.show(MAX_PRINTED)),
            report: outcome.err().map(|report| Report::of(&report, Some(draft))),
            output: StyledText::of(&printed),
            warnings: StyledText::sentence(console.take_warnings().as_str().replace('\n', " ")),
            is_unfinished,
            stops: stepper.as_ref().map(RunStepper::stops).unwrap_or_default(),
        };
        let input = Input { source: Source::new("", &draft.text), language };
        Ok((Self { input, run, printed, stepper }, summary))
    }

    pub fn stepper(&mut self) -> Outcome<&mut RunStepper> {
        self.stepper.as_mut().map_or_else(|| usage_error("the run has no stops"), Ok)
    }

    /// A view of the whole run, or the diagram at the stop of some index.
    pub fn view(&self, wanted: &PanelRequest, stop: usize, console: &BrowserConsole) -> Outcome<PanelOutput> {
        let (mut lent_console, files) = (console.clone(), MemoryFiles::default());
        let session = Session::new(Language::default(), Settings::default());
        let context = &mut Workbench::new(session, &mut lent_console, &files).context;
        wanted.answer(console, |panel, request| match (&self.run, panel.content()) {
            (Err(report), _) if request.format == Format::Json => {
                let Input { source, language } = &self.input;
                context.screen.write(&(panel.tool().failure_json)(*language, &source.text, report.to_json()));
                Ok(())
            }
            (Err(report), _) => Err(report.clone().into()),
            (Ok(run), Content::View(_)) => {
                if request.format == Format::Text {
                    context.screen.write(&self.printed);
                }
                show_trace(context, run, request)
            }
            (Ok(run), _) => {
                check_memory(Cost::PICTURE, &run.trace)?;
                let Some(stop) = self.stepper.as_ref().and_then(|stepper| stepper.stop(stop)) else {
                    return Ok(run.outcome()?);
                };
                show_diagram(context, &run.trace, stop, request);
                // Only the last stop has the outcome.
                if Some(stop) == run.trace.last_stop() { Ok(run.outcome()?) } else { Ok(()) }
            }
        })
    }
}

fn record(draft: &ProgramDraft, console: &BrowserConsole) -> Result<Rc<Run>, Diagnostic> {
    let (session, input) = console.with_host(|host| draft.to_session_with(host))?;
    let (mut lent_console, files) = (console.clone(), MemoryFiles::default());
    let mut context = Workbench::new(session, &mut lent_console, &files).context;
    let program = context.program(&input)?;
    context
        .record(&program, LimitPreset::Value, PrintMode::Shown)
        .map_err(|Abort { report, .. }| *report.expect("a program that cannot start has a report"))
}

fn report_of(run: &mut Result<Rc<Run>, Diagnostic>) -> Option<&mut Diagnostic> {
    match run {
        Ok(run) => Rc::get_mut(run).expect("the session has ended").report.as_mut(),
        Err(report) => Some(report),
    }
}

/// The report of a run that was cut short stands in for that of a longer one, which was stopped somewhere
/// else. Tells whether it is such a report.
fn forget_its_place(report: &mut Diagnostic, has_printed: bool) -> bool {
    let is_interrupted = report.kind == ErrorKind::Interrupted;
    if is_interrupted {
        (report.labels, report.facts, report.fix) = (vec![], vec![], None);
        if has_printed {
            report.hint("It may have printed more, which was not kept.");
        }
    }
    is_interrupted
}
