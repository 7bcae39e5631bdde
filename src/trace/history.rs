//! The store all through a run, kept as its writes.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::ids::StepId;
use crate::eval::{Store, Value};

/// How many writes have been made. The store at time 3 is the book's σ3.
pub type Time = usize;

pub struct StoreHistory {
    pub initial: Rc<Store>,
    pub writes: Vec<Write>,
    /// For each location that is written after it is made, the indices of those writes.
    by_location: HashMap<usize, Vec<usize>>,
    /// The indices of the writes that make locations.
    makings: Vec<usize>,
}

pub struct Write {
    pub location: usize,
    /// One write makes all the locations of an array, from `location` on. Any other has just that one.
    count: usize,
    pub contents: Value,
    /// Whether it makes its locations.
    pub is_new: bool,
    /// The step that makes it, and the one that begins next, if any does.
    pub step: StepId,
    pub next: StepId,
}

impl Write {
    pub fn locations(&self) -> Range<usize> {
        self.location..self.location + self.count
    }
}

impl StoreHistory {
    pub(super) fn starting_with(store: &Rc<Store>) -> Self {
        Self { initial: store.clone(), writes: vec![], by_location: HashMap::new(), makings: vec![] }
    }

    pub(super) fn add(&mut self, locations: Range<usize>, contents: &Value, step: StepId, next: StepId) {
        let (location, count) = (locations.start, locations.len());
        let is_new = location == self.next_location_after(&self.makings);
        let indices = if is_new { &mut self.makings } else { self.by_location.entry(location).or_default() };
        indices.push(self.writes.len());
        self.writes.push(Write { location, count, contents: contents.clone(), is_new, step, next });
    }

    fn next_location_after(&self, makings: &[usize]) -> usize {
        makings.last().map_or(self.initial.next_location(), |&last| self.writes[last].locations().end)
    }

    pub fn end(&self) -> Time {
        self.writes.len()
    }

    /// The number of locations at a time.
    pub fn size_at(&self, time: Time) -> usize {
        let makings = &self.makings[..self.makings.partition_point(|&index| index < time)];
        self.next_location_after(makings) - self.initial.locations().missing()
    }

    /// The locations at a time, oldest first.
    pub fn locations_at(&self, time: Time) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.size_at(time)).map(|slot| self.initial.locations().at(slot))
    }

    /// The write that made a location, if one did during this run.
    pub fn allocation_of(&self, location: usize) -> Option<&Write> {
        self.making_of(location).map(|index| &self.writes[index])
    }

    fn making_of(&self, location: usize) -> Option<usize> {
        let earlier = self.makings.partition_point(|&index| self.writes[index].locations().end <= location);
        self.makings.get(earlier).copied().filter(|&index| self.writes[index].location <= location)
    }

    /// The index of the write whose contents a location has at a time, unless they are from before the run.
    pub fn last_write(&self, location: usize, time: Time) -> Option<usize> {
        let writes = self.by_location.get(&location).map_or(&[][..], Vec::as_slice);
        let last = writes[..writes.partition_point(|&index| index < time)].last().copied();
        last.or_else(|| self.making_of(location).filter(|&index| index < time))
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
