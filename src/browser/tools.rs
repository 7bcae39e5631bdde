//! The tabs beside the stepper: each view of a run, and each other tool that shows a program.

use serde::{Deserialize, Serialize};

use super::console::BrowserConsole;
use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::report::Report;
use crate::commands::{TOOLS, Workbench};
use crate::console::flags::{Flag, GUESS, STEP};
use crate::console::{MemoryFiles, Outcome, Request, Tool, ToolAction, choose};
use crate::eval::LimitPreset;
use crate::report::Diagnostic;
use crate::view::run::View;
use crate::view::types::TypeView;

/// The page has a screen or a stepper of its own for these.
const TOOLS_WITHOUT_PANEL: [&str; 3] = ["run", "step", "worksheet"];

/// What the page needs to know of a tab.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct PanelInfo {
    name: &'static str,
    summary: &'static str,
    formats: Vec<&'static str>,
    takes_guess: bool,
    is_about_types: bool,
    /// The page draws it itself, from the replies to `solving`.
    is_solving: bool,
    is_about_threads: bool,
    refuses_threads: bool,
    is_about_continuations: bool,
    /// The page draws it itself, from the run's `timeline`.
    is_timeline: bool,
    takes_step: bool,
}

/// A tab: a tool, with one of its views if it has several.
pub struct ToolPanel {
    pub name: &'static str,
    summary: &'static str,
    tool: &'static Tool,
    view: View,
    type_view: Option<TypeView>,
}

impl ToolPanel {
    pub fn all() -> impl Iterator<Item = Self> {
        let on_a_program = |tool: &&Tool| {
            matches!(tool.work, ToolAction::Program(_) | ToolAction::AnyText(_))
                && !TOOLS_WITHOUT_PANEL.contains(&tool.name)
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

    fn is_schedules(&self) -> bool {
        self.tool.name == "schedules"
    }

    pub fn info(&self) -> PanelInfo {
        PanelInfo {
            name: self.name,
            summary: self.summary,
            formats: self.flag("format").map_or(vec!["text"], Flag::choices),
            takes_guess: self.flag(GUESS.name).is_some()
                && self.type_view.is_none_or(|view| view == TypeView::Steps),
            is_about_types: self.type_view.is_some(),
            is_solving: self.type_view == Some(TypeView::Equations),
            is_about_threads: self.view == View::Threads || self.is_schedules(),
            refuses_threads: self.type_view.is_some() || !self.view.can_show_threads(),
            is_about_continuations: self.view == View::Cont,
            is_timeline: self.view == View::Threads,
            takes_step: self.flag(STEP.name).is_some(),
        }
    }
}

#[derive(Deserialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[cfg_attr(feature = "protocol", ts(optional_fields))]
pub struct ToolRequest {
    draft: ProgramDraft,
    panel: String,
    format: String,
    guess: Option<String>,
    step: Option<usize>,
    /// Without them, the output is for a file.
    columns: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct ToolOutput {
    output: StyledText,
    report: Option<Report>,
    /// The ending for the name of a file in this format.
    ending: &'static str,
}

pub fn run(request: &ToolRequest, console: &BrowserConsole) -> Outcome<ToolOutput> {
    let ((mut session, input), panel) = (request.draft.to_session()?, ToolPanel::named(&request.panel)?);
    // A view is to end as the run beside it does. The tools that make many runs keep their lower limits.
    if panel.flag(GUESS.name).is_none() && !panel.is_schedules() {
        session.configure(session.settings().clone().with_calls_for(LimitPreset::Value))?;
    }
    let mut flags = Request {
        view: panel.view,
        type_view: panel.type_view,
        guess: request.guess.clone(),
        step: request.step,
        ..Request::default()
    };
    if let Some(format) = panel.flag("format") {
        format.set(&mut flags, &request.format)?;
    }
    match request.columns {
        Some(columns) => console.set_columns(columns),
        None => console.keep_all_output(),
    }
    let outcome = Workbench::new(session, &mut console.clone(), &MemoryFiles::default()).run_tool(
        panel.tool,
        &flags,
        || Ok(input),
    );
    let (output, report) = (console.take_output(), outcome.err().and_then(|abort| abort.report));
    Ok(ToolOutput {
        output: if request.columns.is_some() {
            StyledText::of(&output)
        } else {
            StyledText::plain(output.as_str())
        },
        report: report.map(|report| Report::of(&report, None)),
        ending: flags.format.ending(),
    })
}
