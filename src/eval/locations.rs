//! Which locations a store has. A run numbers them in turn, as the book does. Between entries, those
//! that nothing reaches are given back, and the others keep their numbers. That leaves gaps.

use std::rc::Rc;

/// A location's *slot* is its place among those that the store has.
#[derive(Clone, Default)]
pub struct Locations {
    /// Those before the last gap, in order.
    early: Rc<[usize]>,
    /// How many are missing in all.
    missing: usize,
}

impl Locations {
    /// These, which are in order, and all that come after the last of them.
    pub fn keeping(mut kept: Vec<usize>) -> Self {
        let missing = kept.last().map_or(0, |last| last + 1 - kept.len());
        while kept.last().is_some_and(|last| last + 1 - kept.len() == missing) {
            kept.pop();
        }
        Self { early: kept.into(), missing }
    }

    #[inline]
    pub fn slot(&self, location: usize) -> Option<usize> {
        if location >= self.early.len() + self.missing {
            return Some(location - self.missing);
        }
        self.early.binary_search(&location).ok()
    }

    #[inline]
    pub fn at(&self, slot: usize) -> usize {
        self.early.get(slot).copied().unwrap_or(slot + self.missing)
    }

    /// Those of the first slots.
    pub fn first(&self, slots: usize) -> Vec<usize> {
        let early = &self.early[..slots.min(self.early.len())];
        early.iter().copied().chain(early.len() + self.missing..slots + self.missing).collect()
    }

    pub fn missing(&self) -> usize {
        self.missing
    }
}

#[cfg(test)]
mod tests {
    use super::Locations;

    #[test]
    fn kept_locations_keep_their_numbers_and_new_ones_follow_the_last() {
        let locations = Locations::keeping(vec![0, 2, 7, 8]);
        assert_eq!(Vec::from_iter((0..6).map(|slot| locations.at(slot))), [0, 2, 7, 8, 9, 10]);
        assert_eq!(
            [0, 1, 2, 6, 7, 10].map(|at| locations.slot(at)),
            [Some(0), None, Some(1), None, Some(2), Some(5)]
        );
    }
}
