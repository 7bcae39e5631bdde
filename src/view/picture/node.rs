//! What one box says.

use std::ops::Range;

use super::clock::{NEVER, Tick};

/// In a run, the frames come first, under their own numbers, then the cells and arrays, and then the closures.
pub type NodeId = usize;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum NodeKind {
    #[default]
    Frame,
    /// Or a thunk.
    Closure,
    /// Its rows are its contents at different times, and it shows one.
    Cell,
    /// Its rows are the contents of its columns at different times.
    Array,
    /// It stands for several frames.
    Fold,
}

#[derive(Clone, Default)]
pub struct Node {
    /// A box that stands for many things may have none.
    pub id: Option<NodeId>,
    pub kind: NodeKind,
    pub title: String,
    pub subtitle: String,
    pub rows: Vec<NodeRow>,
    /// The cells of an array.
    pub columns: Vec<Column>,
    /// Whether its rows stand side by side, on one line.
    pub is_flat: bool,
    /// What the last line of a call's frame says of its value, at different times.
    pub result: Vec<NodeRow>,
    /// The frame that a frame extends, or that a closure saved.
    pub up: Option<NodeId>,
    pub born: Tick,
}

#[derive(Clone)]
pub struct Column {
    /// There is none for a stretch of cells that is left out.
    pub location: Option<usize>,
    pub title: String,
    pub subtitle: String,
    /// Which of the array's rows are its own.
    pub rows: Range<usize>,
    pub is_pointed_at: bool,
}

#[derive(Clone, PartialEq)]
pub struct NodeRow {
    pub text: String,
    /// What is enough to write, where an arrow leads to the closure or the array that is its value.
    pub label: Option<String>,
    pub pointers: Vec<NodeId>,
    /// The location that its value is, which may be that of one cell of an array.
    pub location: Option<usize>,
    pub during: Range<Tick>,
}

impl Node {
    /// The line of its box that a row stands on.
    pub fn line_of(&self, row: usize) -> usize {
        match self.kind {
            NodeKind::Cell => 0,
            NodeKind::Array => 2,
            _ if self.is_flat => 1,
            _ => row + 1,
        }
    }

    /// The line that is best level with a pointer to it.
    pub fn line_pointed_at(&self) -> usize {
        if self.kind == NodeKind::Array { 0 } else { self.line_of(0) }
    }

    /// How many locations it shows.
    pub fn cells(&self) -> usize {
        usize::from(self.kind == NodeKind::Cell)
            + self.columns.iter().flat_map(|column| column.location).count()
    }

    pub fn lines(&self) -> usize {
        let last = self.rows.len().checked_sub(1).map_or(0, |row| self.line_of(row));
        last + 1 + usize::from(!self.result.is_empty())
    }

    pub fn pointers(&self) -> impl Iterator<Item = NodeId> {
        self.rows.iter().flat_map(|row| &row.pointers).copied()
    }
}

impl NodeRow {
    pub fn of(text: impl Into<String>) -> Self {
        Self { text: text.into(), label: None, pointers: vec![], location: None, during: 0..NEVER }
    }
}
