//! Which cells of an array are drawn, and what is said of the rest. Every kind of diagram asks here.

use std::collections::HashSet;
use std::ops::{Range, RangeInclusive};

use super::blocks::Block;
use crate::markup::grouped;
use crate::trace::Time;
use crate::view::formatter::RunFormatter;

/// The cells that are drawn of an array that cannot be drawn whole, unless more are written or pointed at.
const FEW_CELLS: usize = 6;
const MOST_POINTED_AT: usize = 6;

#[derive(Clone)]
pub struct ArrayExcerpt {
    pub locations: Range<usize>,
    /// The locations of the cells that are drawn, the most important first.
    pub drawn: Vec<usize>,
}

impl ArrayExcerpt {
    /// The whole of an array of up to `most` cells. Of a longer one, the cells that are written at some
    /// times or last before them, some that are `pointed` at, and then its ends and earlier writes.
    pub fn of(array: &Block, times: RangeInclusive<Time>, pointed: &[usize], most: usize) -> Self {
        let locations = array.locations.clone();
        let written_by = |time: Time| array.overwrites.partition_point(|&(then, _)| then <= time);
        let (earlier, fresh) = array.overwrites[..written_by(*times.end())]
            .split_at(written_by(*times.start()).saturating_sub(1));
        let mut seen = HashSet::new();
        let mut drawn =
            Vec::from_iter(fresh.iter().rev().map(|&(_, location)| location).filter(|&it| seen.insert(it)));
        let pointed = pointed.iter().copied().filter(|it| locations.contains(it) && seen.insert(*it));
        drawn.extend(pointed.take(MOST_POINTED_AT));

        let wanted = if locations.len() <= most { most } else { most.min(FEW_CELLS) };
        let earlier = earlier.iter().rev().take(2).map(|&(_, location)| location);
        let others = [locations.start, locations.end - 1].into_iter().chain(earlier).chain(locations.clone());
        let missing = wanted.saturating_sub(drawn.len());
        drawn.extend(others.filter(|&it| seen.insert(it)).take(missing));
        Self { locations, drawn }
    }

    /// The drawn locations from left to right, with `None` for each stretch that is left out.
    pub fn columns(&self) -> Vec<Option<usize>> {
        let (mut drawn, mut columns, mut next) = (self.drawn.clone(), Vec::new(), self.locations.start);
        drawn.sort_unstable();
        for location in drawn {
            columns.extend((next < location).then_some(None));
            columns.push(Some(location));
            next = location + 1;
        }
        columns.extend((next < self.locations.end).then_some(None));
        columns
    }

    /// `@3..@5`, or `6 of 1,000 cells drawn`.
    pub fn caption(&self) -> String {
        match (self.drawn.len(), self.locations.len()) {
            (drawn, all) if drawn < all => format!("{drawn} of {} cells drawn", grouped(all)),
            _ => RunFormatter::locations(self.locations.clone()).as_str().into(),
        }
    }
}
