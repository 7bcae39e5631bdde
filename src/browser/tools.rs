//! The tabs beside the stepper: each view of a run, and each other tool that shows a program.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::console::Tab;
use super::draft::Draft;
use super::shown;
use crate::commands::{TOOLS, Workbench};
use crate::console::flags::{Flag, GUESS, STEP};
use crate::console::{MemoryFiles, Outcome, Request, Tool, ToolAction, choose};
use crate::eval::LimitPreset;
use crate::report::Diagnostic;
use crate::view::run::View;
use crate::view::types::TypeView;

/// These have places of their own in the page.
const ELSEWHERE: [&str; 3] = ["run", "step", "worksheet"];

pub struct Panel {
    pub name: &'static str,
    summary: &'static str,
    tool: &'static Tool,
    view: View,
    type_view: Option<TypeView>,
}

impl Panel {
    pub fn all() -> impl Iterator<Item = Self> {
        let on_a_program = |tool: &&Tool| {
            matches!(tool.work, ToolAction::Program(_) | ToolAction::AnyText(_))
                && !ELSEWHERE.contains(&tool.name)
        };
        TOOLS.iter().filter(on_a_program).flat_map(|tool| {
            let own =
                Self { name: tool.name, summary: tool.summary, tool, view: View::default(), type_view: None };
            let of_a_run = |view: View| Self { name: view.name(), summary: view.summary(), view, ..own };
            let of_a_type = |view| Self {
                name: Self::name_of(view),
                type_view: Some(view),
                summary: view.summary(),
                ..own
            };
            match tool.name {
                "trace" => View::ALL.map(of_a_run).into(),
                "type" => TypeView::ALL.map(of_a_type).into(),
                _ => vec![own],
            }
        })
    }

    /// A run has views named `steps` and `rules` too.
    pub fn name_of(view: TypeView) -> &'static str {
        match view {
            TypeView::Steps => "type",
            TypeView::Rules => "type-rules",
            TypeView::Equations => view.name(),
        }
    }

    pub fn named(name: &str) -> Result<Self, Diagnostic> {
        choose("view", name, Self::all().map(|panel| (panel.name, panel)))
    }

    fn flag(&self, name: &str) -> Option<&'static Flag> {
        self.tool.flags.iter().find(|flag| flag.name == name)
    }

    fn makes_a_hundred_runs(&self) -> bool {
        self.tool.name == "schedules"
    }

    pub fn described(&self) -> Json {
        json!({
            "name": self.name,
            "summary": self.summary,
            "formats": self.flag("format").map_or(vec!["text"], Flag::choices),
            "takesGuess": self.flag(GUESS.name).is_some() && self.type_view.is_none_or(|view| view == TypeView::Steps),
            "isAboutTypes": self.type_view.is_some(),
            "isSolving": self.type_view == Some(TypeView::Equations),
            "isAboutThreads": self.view == View::Threads || self.makes_a_hundred_runs(),
            "refusesThreads": self.type_view.is_some() || !self.view.can_show_threads(),
            "isAboutContinuations": self.view == View::Cont,
            "isTimeline": self.view == View::Threads,
            "takesStep": self.flag(STEP.name).is_some(),
        })
    }
}

#[derive(Deserialize)]
pub struct Order {
    draft: Draft,
    panel: String,
    format: String,
    guess: Option<String>,
    step: Option<usize>,
    /// Without them, the output is for a file.
    columns: Option<usize>,
}

pub fn run(order: &Order, tab: &Tab) -> Outcome<Json> {
    let ((mut session, input), panel) = (order.draft.open()?, Panel::named(&order.panel)?);
    // A view is to end as the run beside it does. The tools that make many runs keep their lower limits.
    if panel.flag(GUESS.name).is_none() && !panel.makes_a_hundred_runs() {
        session.configure(session.settings().clone().with_calls_for(LimitPreset::Value))?;
    }
    let mut request = Request {
        view: panel.view,
        type_view: panel.type_view,
        guess: order.guess.clone(),
        step: order.step,
        ..Request::default()
    };
    if let Some(format) = panel.flag("format") {
        format.set(&mut request, &order.format)?;
    }
    match order.columns {
        Some(columns) => tab.set_columns(columns),
        None => tab.keep_all(),
    }
    let outcome = Workbench::new(session, &mut tab.clone(), &MemoryFiles::default()).run_tool(
        panel.tool,
        &request,
        || Ok(input),
    );
    let (output, report) = (tab.take_output(), outcome.err().and_then(|abort| abort.report));
    Ok(json!({
        "output": if order.columns.is_some() { shown::text(&output) } else { json!([["", output.as_str()]]) },
        "report": report.map(|report| shown::report(&report, None)),
        "ending": request.format.ending(),
    }))
}
