//! The memory that it takes to show a run, so that a view too large for `max-memory` is never begun.

use crate::trace::Trace;

/// Bytes for each step of a record, and for each location of its store. They are rounded up from the
/// peak memory of a loop of 180,000 steps, a recursion 900 deep, and a store of 500,000 locations.
/// The page is dearest on 10,000 nested `let`s, and on a deep recursion through a fixed point by need.
#[derive(Clone, Copy)]
pub struct Cost {
    per_step: usize,
    /// Some views repeat, for each step, the evaluations that wait for it.
    per_deep_step: usize,
    per_location: usize,
    /// Whether the locations of a new array count as one.
    joins_arrays: bool,
}

impl Cost {
    pub const JSON: Self = Self { per_location: 200, ..Self::per_step(700) };
    pub const LATEX: Self = Self::per_step(500);
    pub const PICTURE: Self = Self { per_location: 600, joins_arrays: true, ..Self::per_step(700) };
    pub const PAGE: Self =
        Self { per_location: 600, joins_arrays: true, ..Self::per_step(15_000).or_if_deep(21_000) };

    pub(super) const fn per_step(per_step: usize) -> Self {
        Self { per_step, per_deep_step: per_step, per_location: 0, joins_arrays: false }
    }

    pub(super) const fn or_if_deep(self, per_deep_step: usize) -> Self {
        Self { per_deep_step, ..self }
    }

    pub fn is_affordable(self, trace: &Trace) -> bool {
        /// Any limit allows this many MiB, so that a run which has reached a small one can be seen.
        const LEAST: usize = 16;
        const DEEP: usize = 8;
        let steps =
            trace.steps.iter().map(|step| if step.depth < DEEP { self.per_step } else { self.per_deep_step });
        let history = &trace.history;
        let joined =
            history.writes.iter().filter(|_| self.joins_arrays).map(|write| write.locations().len() - 1);
        // A kept array is long stretches of the same value, and each of those counts once.
        let kept = history
            .initial
            .cells()
            .windows(2)
            .filter(|pair| self.joins_arrays && pair[0].is_same_as(&pair[1]));
        let locations = (history.size_at(history.end()) - joined.sum::<usize>() - kept.count())
            .saturating_mul(self.per_location);
        steps.fold(locations, usize::saturating_add) >> 20 < trace.options.limits.memory_mib.max(LEAST)
    }
}
