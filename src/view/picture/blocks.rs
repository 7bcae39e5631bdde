//! The store in blocks, each of which is one node: a lone cell, or all the cells of an array.
//!
//! An array may have millions of locations, so nothing is kept for each of them.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use crate::eval::Value;
use crate::trace::{Time, Trace};

/// Of the kept locations that nothing names, only this many get a block. The others are only counted.
const MOST_UNNAMED: usize = 100;

pub struct Block {
    pub locations: Range<usize>,
    pub is_array: bool,
    /// The times at which its cells are written again, each with the cell's location, in order.
    pub overwrites: Vec<(Time, usize)>,
    /// Some of its locations, in order. Whatever it points at, at any time, one of these does.
    pub samples: Vec<usize>,
}

/// The blocks of a run, in the order of their locations.
pub fn blocks(trace: &Trace) -> Vec<Block> {
    let history = &trace.history;
    let (arrays, mut named) = arrays_and_named_locations(trace);
    let is_lone = |location: &usize| index_of(&arrays, |array| array, *location).is_none();
    let kept = history.initial.iter().map(|(location, _)| location);
    named.extend(kept.filter(is_lone).take(MOST_UNNAMED));
    named.retain(is_lone);

    let block = |locations, is_array| Block { locations, is_array, overwrites: vec![], samples: vec![] };
    let mut blocks = Vec::from_iter(named.into_iter().map(|location| block(location..location + 1, false)));
    blocks.extend(arrays.into_iter().map(|locations| block(locations, true)));
    blocks.retain(|block| history.contents(block.locations.end - 1, history.end()).is_some());
    blocks.sort_by_key(|block| block.locations.start);
    for (write, time) in history.writes.iter().zip(1..).filter(|(write, _)| !write.is_new) {
        let Some(index) = index_of(&blocks, |block| &block.locations, write.location) else { continue };
        blocks[index].overwrites.push((time, write.location));
    }
    blocks.iter_mut().for_each(|block| block.samples = samples(trace, block));
    blocks
}

/// Which of some things has a location, if they are in the order of their locations.
pub fn index_of<T>(all: &[T], locations: impl Fn(&T) -> &Range<usize>, location: usize) -> Option<usize> {
    let index = all.partition_point(|one| locations(one).end <= location);
    locations(all.get(index)?).contains(&location).then_some(index)
}

/// The arrays of a run in order, and the locations that it writes or has other pointers to.
fn arrays_and_named_locations(trace: &Trace) -> (Vec<Range<usize>>, BTreeSet<usize>) {
    let (mut arrays, mut named) = (HashSet::new(), BTreeSet::new());
    let mut add = |locations: Range<usize>, is_array: bool| {
        if is_array { arrays.extend([locations]) } else { named.extend(locations) }
    };
    for write in &trace.history.writes {
        add(write.locations(), write.locations().len() > 1);
    }
    let bound = Vec::from_iter(trace.frames.ids().flat_map(|frame| trace.frames[frame].values()));
    let computed = trace.steps.iter().flat_map(|step| &step.value);
    for value in bound.iter().chain(stored_values(trace)).flat_map(Value::parts).chain(computed) {
        add(value.own_locations(), matches!(value, Value::Array(_)));
    }
    let mut arrays = Vec::from_iter(arrays);
    arrays.sort_by_key(|array| array.start);
    (arrays, named)
}

/// What the store ever holds, but only one of each stretch of kept cells that point alike.
pub fn stored_values(trace: &Trace) -> impl Iterator<Item = &Value> {
    let kept = trace.history.initial.cells().chunk_by(point_alike).map(|stretch| &stretch[0]);
    kept.chain(trace.history.writes.iter().map(|write| &write.contents))
}

fn point_alike(one: &Value, other: &Value) -> bool {
    let is_plain = |value: &Value| {
        !matches!(value, Value::Pair(_)) && value.as_code().is_none() && value.own_locations().is_empty()
    };
    (is_plain(one) && is_plain(other)) || one.is_same_as(other)
}

/// Each cell that is written again, and one of the others from each stretch that starts out alike.
fn samples(trace: &Trace, Block { locations, overwrites, .. }: &Block) -> Vec<usize> {
    let (history, mut start) = (&trace.history, locations.start);
    let mut samples = BTreeSet::from_iter(overwrites.iter().map(|&(_, location)| location));
    while start < locations.end {
        let first = history.initial.get(start);
        let is_unlike = |&location: &usize| {
            !first.zip(history.initial.get(location)).is_some_and(|(one, other)| point_alike(one, other))
        };
        let end = match history.allocation_of(start) {
            Some(write) => write.locations().end,
            None => (start + 1..locations.end).find(is_unlike).unwrap_or(locations.end),
        };
        samples.extend((start..end).find(|location| !samples.contains(location)));
        start = end;
    }
    samples.into_iter().collect()
}
