//! The text of a tab, or its download, from a tool that needs no record of the run.

use serde::{Deserialize, Serialize};

use super::console::BrowserConsole;
use super::draft::ProgramDraft;
use super::markup::StyledText;
use super::one_program::as_one_program;
use super::panels::Panel;
use super::report::Report;
use crate::commands::Workbench;
use crate::console::{Console, Format, MemoryFiles, Outcome, Request};
use crate::markup::Interface;
use crate::session::Input;
use crate::syntax::{Source, words};

const SPAWNS_EARLIER: &str = "The entries above the program may make threads too. Here they ran only once, \
    under the present time slice. A run that you open has its own time slice in them too, so it may end \
    differently.";

const PRELUDE_IS_NOT_MISREAD: &str = "The prelude's definitions ran once, by the true rules. Every row starts \
    from the values that they gave.";

/// What is wanted of a panel.
#[derive(Deserialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[cfg_attr(feature = "protocol", ts(optional_fields))]
pub struct PanelRequest {
    panel: String,
    format: String,
    guess: Option<String>,
    /// Without them, the output is for a file.
    columns: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct PanelOutput {
    output: StyledText,
    report: Option<Report>,
    /// The ending for the name of a file in this format.
    ending: &'static str,
}

impl PanelRequest {
    /// Gathers what `show` writes to the console.
    pub fn answer(
        &self,
        console: &BrowserConsole,
        show: impl FnOnce(Panel, &Request) -> Outcome,
    ) -> Outcome<PanelOutput> {
        let panel = Panel::named(&self.panel)?;
        let request = Request { guess: self.guess.clone(), ..panel.request(&self.format)? };
        match self.columns {
            Some(columns) => console.set_columns(columns),
            None => console.keep_all_output(),
        }
        console.set_interface(Interface::Editor);
        let report = show(panel, &request).err().and_then(|abort| abort.report);
        // The page shows a report under the text, and a file has to hold its own.
        if let Some(report) =
            report.as_ref().filter(|_| self.columns.is_none() && request.format == Format::Text)
        {
            console.clone().report(report);
        }
        let output = console.take_output();
        Ok(PanelOutput {
            output: match self.columns {
                Some(_) => StyledText::of(&output),
                None => StyledText::plain(output.as_str()),
            },
            report: report.map(|report| Report::of(&report, None)),
            ending: request.format.ending(),
        })
    }
}

pub fn run(draft: &ProgramDraft, wanted: &PanelRequest, console: &BrowserConsole) -> Outcome<PanelOutput> {
    wanted.answer(console, |panel, request| {
        let joined = if panel == Panel::Compare { as_one_program(draft) } else { None };
        let draft = joined.as_ref().unwrap_or(draft);
        let (session, input) = console.with_host(|host| draft.to_session_with(host))?;
        let (mut lent_console, files) = (console.clone(), MemoryFiles::default());
        let has_definitions =
            session.settings().prelude.as_ref().is_some_and(|it| !it.definitions.is_empty());
        let note = match panel {
            Panel::Schedules if spawns_before(&input, draft) => Some(SPAWNS_EARLIER),
            Panel::Compare if has_definitions => Some(PRELUDE_IS_NOT_MISREAD),
            _ => None,
        };
        let mut workbench = Workbench::new(session, &mut lent_console, &files);
        workbench.run_tool(panel.tool(), request, || Ok(input))?;
        if let Some(note) = note.filter(|_| request.format == Format::Text) {
            workbench.context.screen.show(|out| {
                out.blank();
                out.note(note);
            });
        }
        Ok(())
    })
}

/// Whether `spawn` is written in the entries before a draft's program.
fn spawns_before(program: &Input, draft: &ProgramDraft) -> bool {
    let spawns = |text: &str| {
        let words = words(&Source::new("", text), program.language);
        words.iter().filter(|word| text[word.range.clone()] == *"spawn").count()
    };
    spawns(&draft.text) > spawns(&program.source.text)
}
