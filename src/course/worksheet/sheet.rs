//! A worksheet as a student has filled it in.

use std::borrow::Cow;
use std::collections::HashMap;

use super::mistake::Mistake;
use super::task::Task;
use crate::models::Answer;
use crate::syntax::{Span, normalised};

pub struct Sheet {
    pub task: Task,
    pub frames: Vec<WrittenFrame>,
    pub cells: Vec<WrittenCell>,
    pub value: WrittenValue,
    /// What is wrong whatever the run does, such as a line that cannot be read.
    pub slips: Vec<Mistake>,
    /// How many lines of the store cannot be read. Each may stand for a location.
    pub unread_cells: usize,
    /// For each text such as `[y=2][x=1]r0`, the frames that it may stand for.
    pub spelt_out: HashMap<String, Vec<usize>>,
    /// The headings, at which what is missing under them is reported.
    pub frames_heading: Span,
    pub store_heading: Span,
}

impl Sheet {
    pub fn bindings(&self) -> impl Iterator<Item = &WrittenBinding> {
        self.frames
            .iter()
            .flat_map(|frame| if let Written::Read(all) = &frame.bindings { &all[..] } else { &[] })
    }

    pub fn closures(&self) -> impl Iterator<Item = &WrittenClosure> {
        let values =
            self.bindings().map(|binding| &binding.value).chain(self.cells.iter().map(|cell| &cell.value));
        values.chain([&self.value]).flat_map(|value| &value.closures)
    }

    /// Whether any procedure on it is written with a frame.
    pub fn names_saved_frames(&self) -> bool {
        let mut procedures = self.closures().filter(|closure| !closure.is_thunk);
        procedures.any(|closure| closure.readings.iter().all(|code| code.frame.is_some()))
    }
}

pub struct WrittenFrame {
    pub span: Span,
    pub name: Option<Span>,
    pub bindings: Written<Vec<WrittenBinding>>,
    /// A name, or the brackets of the frames that it extends, as in the book's `[y=2][x=1]ρ0`.
    /// Without one, the bindings may be those of the whole environment.
    pub parent: Option<Span>,
}

#[derive(Clone, PartialEq)]
pub enum Written<T> {
    /// Nothing, or `?`.
    Blank,
    /// It is left out, as the starting frame may be.
    Given,
    Unreadable,
    Read(T),
}

pub struct WrittenBinding {
    /// A nameless frame has only values.
    pub name: Option<Span>,
    pub value: WrittenValue,
}

impl WrittenBinding {
    /// Its name, spelt as a program's names are.
    pub fn plain_name(&self) -> Option<Cow<'_, str>> {
        self.name.as_ref().map(|name| normalised(name.text()))
    }
}

pub struct WrittenCell {
    pub span: Span,
    pub location: usize,
    pub value: WrittenValue,
}

#[derive(Clone)]
pub struct WrittenValue {
    pub span: Span,
    /// It has a placeholder for each closure.
    pub answer: Written<Answer>,
    pub closures: Vec<WrittenClosure>,
}

#[derive(Clone)]
pub struct WrittenClosure {
    pub is_thunk: bool,
    /// Each way to read it. The `z` of `<proc z in r0>` may be a parameter or a body.
    pub readings: Vec<WrittenCode>,
}

/// Any part may be left out.
#[derive(Clone)]
pub struct WrittenCode {
    pub params: Option<Vec<String>>,
    pub body: Option<WrittenBody>,
    pub frame: Option<String>,
}

#[derive(Clone, PartialEq)]
pub enum WrittenBody {
    /// As rho prints it.
    Whole(String),
    /// What stands before and after an ellipsis, less spaces.
    Cut(String, String),
}
