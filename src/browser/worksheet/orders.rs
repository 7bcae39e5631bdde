//! What the page asks about a worksheet.

use std::rc::Rc;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::form::Form;
use super::writing::Writing;
use super::{diagram, marking};
use crate::browser::console::Tab;
use crate::browser::draft::Draft;
use crate::browser::shown;
use crate::console::{Outcome, PrintMode, Screen};
use crate::course::worksheet::{self, Task, answers, assess, name_on, read};
use crate::eval::{Host, NullHost};
use crate::syntax::{Feature, Goal, Source, highlight, split_lines};

#[derive(Deserialize)]
pub struct Order {
    draft: Draft,
    form: Form,
    check: Option<Check>,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
enum Check {
    /// With what would be right.
    Openly,
    Discreetly,
}

fn task_of(draft: &Draft) -> Outcome<Task> {
    let (session, input) = draft.open()?;
    Ok(Task { program: session.parse(&input, Goal::Expression, None)?, settings: session.settings().clone() })
}

fn blank_form(task: &Task, host: &mut dyn Host) -> Outcome<Form> {
    Ok(Form::of(&read(&Source::new("", worksheet::write(task, false, host)?))?, None, None))
}

pub fn blank(draft: &Draft, tab: &Tab) -> Outcome<Json> {
    let task = task_of(draft)?;
    Ok(json!(Screen::new(&mut tab.clone()).with_host(PrintMode::Dropped, |host| blank_form(&task, host)).0?))
}

/// A sheet's program and its answers, and the lines that the form has no field for.
pub fn opened(source: &Rc<Source>) -> Outcome<Json> {
    let sheet = read(source)?;
    let (Task { program, settings }, start) = (&sheet.task, blank_form(&sheet.task, &mut NullHost)?.frames);
    let text = &program.source().text[program.source().start..];
    let lines = split_lines(text).map(|line| line.strip_prefix("  ").unwrap_or(line));
    Ok(json!({
        "kind": "sheet",
        "draft": Draft::new(Vec::from_iter(lines).join("\n").trim(), program.language, settings),
        "form": Form::of(&sheet, name_on(source), start.first()),
        "slips": Vec::from_iter(sheet.slips.iter().map(|slip| shown::sentence(format!("Line {}: {}", slip.span.position().line, slip.message)))),
    }))
}

pub fn fill_in(Order { draft, form, check }: &Order, tab: &Tab) -> Outcome<Json> {
    let task = task_of(draft)?;
    let (writing, language) = (Writing::of(&task, form), task.program.language);
    let title = task.settings.name_for(language);
    let sheet = answers(Source::new("", &writing.text).span(writing.frames_heading.clone()), task)?;
    let assessed =
        |_| Screen::new(&mut tab.clone()).with_host(PrintMode::Dropped, |host| assess(&sheet, host)).0;
    let assessment = check.map(assessed).transpose()?;
    Ok(json!({
        "title": title,
        "listing": shown::text(&highlight(&draft.text, language, &[])),
        "hasStore": language.has(Feature::State),
        "hasProcedures": language.has(Feature::Procedures),
        "namesLocations": language.passing().is_some(),
        "text": writing.text,
        "picture": shown::picture(&diagram::of(&sheet)),
        "verdict": assessment.map(|assessment| marking::verdict(&assessment, &writing, *check == Some(Check::Discreetly))),
    }))
}
