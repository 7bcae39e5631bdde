//! The fields of the form, and their contents for a sheet that has been read.

use serde::{Deserialize, Serialize};

use crate::course::worksheet::{self, Sheet, Written};
use crate::syntax::Span;

#[derive(Deserialize, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct SheetForm {
    pub name: String,
    /// The first are given: the starting one, and those of any prelude.
    pub frames: Vec<FormFrame>,
    pub cells: Vec<FormCell>,
    pub value: String,
}

#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct FormFrame {
    pub name: String,
    pub bindings: Vec<FormBinding>,
    pub parent: String,
    /// A line of a file that cannot be read as a frame. It stands in the place of the other fields.
    pub line: Option<String>,
}

#[derive(Clone, Deserialize, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct FormBinding {
    pub name: String,
    pub value: String,
}

#[derive(Deserialize, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct FormCell {
    pub location: String,
    pub value: String,
}

/// A place in the form at which a mistake can be marked. Numbers are indices.
#[derive(Clone, Copy, Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(tag = "field", rename_all = "camelCase")]
pub enum FormField {
    Frames,
    Frame {
        frame: usize,
    },
    FrameName {
        frame: usize,
    },
    BindingName {
        frame: usize,
        binding: usize,
    },
    /// Its value.
    Binding {
        frame: usize,
        binding: usize,
    },
    Parent {
        frame: usize,
    },
    Store,
    Location {
        cell: usize,
    },
    /// Its contents.
    Cell {
        cell: usize,
    },
    Value,
}

fn value_text(value: &worksheet::WrittenValue) -> String {
    if value.answer == Written::Blank { String::new() } else { value.span.text().into() }
}

fn span_text(span: Option<&Span>) -> String {
    span.map_or("", Span::text).into()
}

impl SheetForm {
    /// `given` are the frames before the run, for a sheet that leaves them out.
    pub fn of(sheet: &Sheet, name: Option<String>, given: &[FormFrame]) -> Self {
        let frame = |(index, frame): (usize, &worksheet::WrittenFrame)| {
            let binding = |binding: &worksheet::WrittenBinding| FormBinding {
                name: span_text(binding.name.as_ref()),
                value: value_text(&binding.value),
            };
            let (bindings, line) = match &frame.bindings {
                Written::Given => return given.get(index).cloned(),
                Written::Read(bindings) => (bindings.iter().map(binding).collect(), None),
                Written::Blank => (vec![], None),
                Written::Unreadable => (vec![], Some(frame.span.text().into())),
            };
            Some(FormFrame {
                name: span_text(frame.name.as_ref()),
                bindings,
                parent: span_text(frame.parent.as_ref()),
                line,
            })
        };
        let cell = |cell: &worksheet::WrittenCell| FormCell {
            location: format!("@{}", cell.location),
            value: value_text(&cell.value),
        };
        Self {
            name: name.unwrap_or_default(),
            frames: sheet.frames.iter().enumerate().filter_map(frame).collect(),
            cells: sheet.cells.iter().map(cell).collect(),
            value: value_text(&sheet.value),
        }
    }
}
