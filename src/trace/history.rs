//! The store all through a run, kept as its writes.

use std::collections::HashMap;
use std::rc::Rc;

use super::ids::StepId;
use crate::eval::{Store, Value};

/// How many writes have been made. The store at time 3 is the book's σ3.
pub type Time = usize;

pub struct StoreHistory {
    pub initial: Rc<Store>,
    pub writes: Vec<Write>,
    /// For each location that is written, the indices of its writes.
    by_location: HashMap<usize, Vec<usize>>,
    /// The indices of the writes that make locations.
    makings: Vec<usize>,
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

impl StoreHistory {
    pub(super) fn starting_with(store: &Rc<Store>) -> Self {
        Self { initial: store.clone(), writes: vec![], by_location: HashMap::new(), makings: vec![] }
    }

    pub(super) fn add(&mut self, location: usize, contents: &Value, step: StepId, next: StepId) {
        let is_new = location == self.initial.next_location() + self.makings.len();
        if is_new {
            self.makings.push(self.writes.len());
        }
        self.by_location.entry(location).or_default().push(self.writes.len());
        self.writes.push(Write { location, contents: contents.clone(), is_new, step, next });
    }

    pub fn end(&self) -> Time {
        self.writes.len()
    }

    /// The number of locations at a time.
    pub fn size_at(&self, time: Time) -> usize {
        self.initial.cells().len() + self.makings.partition_point(|&index| index < time)
    }

    /// The locations at a time, oldest first.
    pub fn locations_at(&self, time: Time) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.size_at(time)).map(|slot| self.initial.locations().at(slot))
    }

    /// The write that made a location, if one did during this run.
    pub fn allocation_of(&self, location: usize) -> Option<&Write> {
        Some(&self.writes[*self.makings.get(location.checked_sub(self.initial.next_location())?)?])
    }

    /// The index of the write whose contents a location has at a time, unless they are from before the run.
    pub fn last_write(&self, location: usize, time: Time) -> Option<usize> {
        let writes = self.by_location.get(&location)?;
        writes[..writes.partition_point(|&index| index < time)].last().copied()
    }

    pub fn contents(&self, location: usize, time: Time) -> Option<&Value> {
        match self.last_write(location, time) {
            Some(last) => Some(&self.writes[last].contents),
            None => self.initial.get(location),
        }
    }

    pub fn at(&self, time: Time) -> Store {
        let cells = self.locations_at(time).filter_map(|location| self.contents(location, time).cloned());
        Store::new(self.initial.locations().clone(), cells.collect())
    }
}
