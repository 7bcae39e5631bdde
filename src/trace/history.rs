//! The store all through a run, kept as its writes.

use super::ids::StepId;
use crate::eval::{Store, Value};

/// How many writes have been made. The store at time 3 is the book's σ3.
pub type Time = usize;

pub struct History {
    pub initial: Store,
    pub writes: Vec<Write>,
    /// For each location, the indices of its writes.
    by_location: Vec<Vec<usize>>,
}

pub struct Write {
    pub location: usize,
    pub contents: Value,
    /// Whether it makes its location.
    pub is_new: bool,
    /// The step that makes it, and the one that begins next, if any does.
    pub step: StepId,
    pub next: StepId,
}

impl History {
    pub(super) fn starting_with(store: &Store) -> Self {
        Self { initial: store.clone(), writes: vec![], by_location: vec![vec![]; store.cells().len()] }
    }

    pub(super) fn add(&mut self, location: usize, contents: &Value, step: StepId, next: StepId) {
        let is_new = location == self.by_location.len();
        if is_new {
            self.by_location.push(Vec::new());
        }
        self.by_location[location].push(self.writes.len());
        self.writes.push(Write { location, contents: contents.clone(), is_new, step, next });
    }

    pub fn end(&self) -> Time {
        self.writes.len()
    }

    /// The number of locations at a time.
    pub fn size_at(&self, time: Time) -> usize {
        let made = &self.by_location[self.initial.cells().len()..];
        self.initial.cells().len() + made.partition_point(|writes| writes[0] < time)
    }

    /// The write that made a location, if one did during this run.
    pub fn making(&self, location: usize) -> Option<&Write> {
        Some(&self.writes[*self.by_location.get(location)?.first()?]).filter(|write| write.is_new)
    }

    pub fn contents(&self, location: usize, time: Time) -> Option<&Value> {
        let writes = self.by_location.get(location)?;
        match writes[..writes.partition_point(|&index| index < time)].last() {
            Some(&last) => Some(&self.writes[last].contents),
            None => self.initial.cells().get(location),
        }
    }

    pub fn at(&self, time: Time) -> Store {
        (0..).map_while(|location| self.contents(location, time).cloned()).collect()
    }
}
