//! A worksheet as a student has filled it in.

use super::task::Task;
use crate::models::Answer;
use crate::syntax::Span;

pub struct Sheet {
    pub task: Task,
    pub frames: Vec<Frame>,
    pub cells: Vec<Cell>,
    pub value: Value,
    /// The headings, at which what is missing under them is reported.
    pub frames_heading: Span,
    pub store_heading: Span,
}

pub struct Frame {
    pub span: Span,
    pub name: Span,
    pub bindings: Vec<Binding>,
    pub parent: Option<Span>,
}

pub struct Binding {
    /// A nameless frame has only values.
    pub name: Option<Span>,
    pub value: Value,
}

pub struct Cell {
    pub span: Span,
    pub location: usize,
    pub value: Value,
}

pub struct Value {
    pub span: Span,
    /// It has a placeholder for each closure, and is missing where the sheet has `?`.
    pub answer: Option<Answer>,
    pub closures: Vec<Closure>,
}

pub struct Closure {
    pub is_thunk: bool,
    pub params: Option<Vec<String>>,
    pub body: Option<String>,
    pub frame: Option<String>,
}
