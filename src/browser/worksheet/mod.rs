//! A worksheet as a form. The form is written out as the text that `rho check` reads, and that text is what
//! is drawn and checked.

mod diagram;
mod feedback;
mod form;
mod sheet_text;

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use self::feedback::{CheckMode, SheetFeedback};
pub use self::form::SheetForm;
use self::sheet_text::SheetText;
use super::console::BrowserConsole;
use super::draft::ProgramDraft;
use super::markup::{StyledText, SvgPicture};
use crate::console::{Outcome, PrintMode, Screen, prelude_text};
use crate::course::worksheet::{self, Task, answers, assess, name_on, read};
use crate::error_kind::ErrorKind;
use crate::eval::{Host, NullHost};
use crate::report::Diagnostic;
use crate::syntax::{Feature, Goal, Source, highlight, split_lines};

/// The last line of a sheet that came from a link. To `rho check` it is a comment like any other.
const SET_SHEET_LINE: &str = "% This sheet came from a link, so Check in a browser gives no answers.";

#[derive(Deserialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[cfg_attr(feature = "protocol", ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct SheetRequest {
    draft: ProgramDraft,
    form: SheetForm,
    /// Whether it came from a link.
    is_set: bool,
    check: Option<CheckMode>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RenderedSheet {
    title: String,
    listing: StyledText,
    /// Its entries, with the dialect and the settings of the sheet.
    prelude: Option<String>,
    /// How many frames there are before the run.
    given_frames: usize,
    has_store: bool,
    has_procedures: bool,
    has_arrays: bool,
    /// Whether a frame binds its names to locations, and not to values.
    names_locations: bool,
    /// The sheet as `rho check` reads it.
    text: String,
    picture: SvgPicture,
    verdict: Option<SheetFeedback>,
}

/// The program and the answers of a sheet that was read from a file.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct OpenedSheet {
    draft: ProgramDraft,
    form: SheetForm,
    is_set: bool,
    /// The whole file.
    text: String,
    /// What is wrong with the lines that the form has no field for.
    slips: Vec<StyledText>,
}

fn task_of(draft: &ProgramDraft) -> Outcome<Task> {
    if draft.has_earlier_entries() {
        let report = Diagnostic::usage_error("a sheet is about one program, with no entries before it");
        return Err(report.with_hint("Write each `:let a = …` as `let a = … in`.").into());
    }
    let (session, input) = draft.to_session().map_err(|report| match report.kind {
        ErrorKind::Interrupted => {
            Diagnostic::new(ErrorKind::Limit, "this prelude is too slow for a worksheet")
        }
        _ => report,
    })?;
    Ok(Task::new(session.parse(&input, Goal::Expression, None)?, session.settings().clone())?)
}

fn blank_form(task: &Task, host: &mut dyn Host) -> Outcome<SheetForm> {
    Ok(SheetForm::of(&read(&Source::new("", worksheet::write(task, false, host)?))?, None, &[]))
}

pub fn blank(draft: &ProgramDraft, console: &BrowserConsole) -> Outcome<SheetForm> {
    let task = task_of(draft)?;
    Screen::new(&mut console.clone()).with_host(PrintMode::Dropped, |host| blank_form(&task, host)).0
}

/// A sheet indents its program.
fn unindented(text: &str) -> String {
    Vec::from_iter(split_lines(text).map(|line| line.strip_prefix("  ").unwrap_or(line))).join("\n")
}

pub fn open(source: &Rc<Source>) -> Outcome<OpenedSheet> {
    let sheet = read(source)?;
    let (Task { program, settings, .. }, blank) = (&sheet.task, blank_form(&sheet.task, &mut NullHost)?);
    let text = &program.source().text[program.source().start..];
    let draft = ProgramDraft::new(unindented(text).trim(), program.language, settings);
    let slips =
        sheet.slips.iter().map(|slip| format!("Line {}: {}", slip.span.position().line, slip.message));
    Ok(OpenedSheet {
        draft,
        form: SheetForm::of(&sheet, name_on(source), &blank.frames),
        is_set: split_lines(&source.text).any(|line| line.trim() == SET_SHEET_LINE),
        text: source.text.clone(),
        slips: slips.map(StyledText::sentence).collect(),
    })
}

pub fn render(request: &SheetRequest, console: &BrowserConsole) -> Outcome<RenderedSheet> {
    let task = task_of(&request.draft)?;
    let (sheet_text, language) = (SheetText::of(&task, &request.form), task.program.language);
    let title = task.settings.name_for(language);
    let (prelude, given_frames) = (task.settings.prelude.as_deref().map(prelude_text), task.given_frames());
    let sheet = answers(Source::new("", &sheet_text.text).span(sheet_text.frames_heading.clone()), task)?;
    let verdict = request.check.map(|mode| {
        let (assessment, _) =
            Screen::new(&mut console.clone()).with_host(PrintMode::Dropped, |host| assess(&sheet, host));
        assessment.map(|assessment| SheetFeedback::of(&assessment, &sheet_text, mode))
    });
    Ok(RenderedSheet {
        verdict: verdict.transpose()?,
        title,
        prelude,
        given_frames,
        listing: StyledText::of(&highlight(&request.draft.text, language, &[])),
        has_store: language.has(Feature::State),
        has_procedures: language.has(Feature::Procedures),
        has_arrays: language.has(Feature::Arrays),
        names_locations: language.passing().is_some(),
        text: if request.is_set { format!("{}{SET_SHEET_LINE}\n", sheet_text.text) } else { sheet_text.text },
        picture: SvgPicture::of(&diagram::draw(&sheet)),
    })
}
