//! The memory that it takes to show a run, so that a view too large for `max-memory` is never begun.

use crate::trace::{FREE_STEPS, Trace};

/// Bytes for each step of a record, and for each location of its store. They are rounded up from the
/// peak memory of a loop of 180,000 steps, and of a store of 500,000 locations.
#[derive(Clone, Copy)]
pub struct Cost {
    per_step: usize,
    per_location: usize,
}

impl Cost {
    pub const JSON: Self = Self { per_step: 700, per_location: 200 };
    pub const LATEX: Self = Self::per_step(500);
    pub const PICTURE: Self = Self { per_step: 700, per_location: 600 };
    pub const PAGE: Self = Self { per_step: 10_000, per_location: 600 };

    pub(super) const fn per_step(per_step: usize) -> Self {
        Self { per_step, per_location: 0 }
    }

    /// Whether a trace can be shown within its limit. Like the record itself, the start of it is free.
    pub fn is_affordable(self, trace: &Trace) -> bool {
        let steps = trace.steps.len().saturating_sub(FREE_STEPS);
        let locations = trace.history.size_at(trace.history.end()).saturating_sub(FREE_STEPS);
        let bytes =
            steps.saturating_mul(self.per_step).saturating_add(locations.saturating_mul(self.per_location));
        bytes >> 20 < trace.options.limits.memory_mib
    }
}
