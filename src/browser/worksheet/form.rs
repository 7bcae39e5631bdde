//! The fields of the form, and their contents for a sheet that has been read.

use serde::{Deserialize, Serialize};

use crate::course::worksheet::{self, Sheet, Written};
use crate::syntax::Span;

#[derive(Deserialize, Serialize)]
pub struct Form {
    pub name: String,
    /// The first is the starting one.
    pub frames: Vec<Frame>,
    pub cells: Vec<Cell>,
    pub value: String,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct Frame {
    pub name: String,
    pub bindings: Vec<Binding>,
    pub parent: String,
    /// A line of a file that cannot be read as a frame. It stands in the place of the other fields.
    pub line: Option<String>,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct Binding {
    pub name: String,
    pub value: String,
}

#[derive(Deserialize, Serialize)]
pub struct Cell {
    pub location: String,
    pub value: String,
}

/// A place in the form at which a mistake can be marked. Numbers are indices.
#[derive(Clone, Copy, Serialize)]
#[serde(tag = "field", rename_all = "camelCase")]
pub enum Field {
    Frames,
    Frame { frame: usize },
    Binding { frame: usize, binding: usize },
    Parent { frame: usize },
    Store,
    Cell { cell: usize },
    Value,
}

fn filled(value: &worksheet::WrittenValue) -> String {
    if value.answer == Written::Blank { String::new() } else { value.span.text().into() }
}

fn text(span: Option<&Span>) -> String {
    span.map_or("", Span::text).into()
}

impl Form {
    /// `start` is the starting frame, for a sheet that leaves it out.
    pub fn of(sheet: &Sheet, name: Option<String>, start: Option<&Frame>) -> Self {
        let frame = |frame: &worksheet::WrittenFrame| {
            let binding = |binding: &worksheet::WrittenBinding| Binding {
                name: text(binding.name.as_ref()),
                value: filled(&binding.value),
            };
            let (bindings, line) = match &frame.bindings {
                Written::Given => return start.cloned(),
                Written::Read(bindings) => (bindings.iter().map(binding).collect(), None),
                Written::Blank => (vec![], None),
                Written::Unreadable => (vec![], Some(frame.span.text().into())),
            };
            Some(Frame {
                name: text(frame.name.as_ref()),
                bindings,
                parent: text(frame.parent.as_ref()),
                line,
            })
        };
        let cell = |cell: &worksheet::WrittenCell| Cell {
            location: format!("@{}", cell.location),
            value: filled(&cell.value),
        };
        Self {
            name: name.unwrap_or_default(),
            frames: sheet.frames.iter().filter_map(frame).collect(),
            cells: sheet.cells.iter().map(cell).collect(),
            value: filled(&sheet.value),
        }
    }
}
