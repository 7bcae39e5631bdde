//! The limits on a run, and its line to the outside world.

use std::ops::ControlFlow;

use super::{Fault, heap};

/// Whoever started a run. It takes what the program prints, and may stop it.
pub trait Host {
    fn print(&mut self, line: &str);

    /// Asked every few thousand calls, and after each slow operation.
    fn poll(&mut self, calls: usize) -> ControlFlow<()>;
}

/// A host that discards output and never interrupts.
pub struct Unattended;

impl Host for Unattended {
    fn print(&mut self, _: &str) {}

    fn poll(&mut self, _: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// The most that a run may use. `usize::MAX` stands for no limit.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub calls: usize,
    pub depth: usize,
    pub memory_mib: usize,
}

/// A limit that was reached, with its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Calls(usize),
    Depth(usize),
    MemoryMib(usize),
    Digits,
    /// The procedural model's nested calls of `value_of`.
    Recursion(usize),
    /// The nodes that the substitution model copied.
    Rewriting(usize),
}

/// Keeps a run within its limits.
pub(super) struct Budget<'h> {
    pub limits: Limits,
    pub host: &'h mut dyn Host,
    calls: usize,
    /// The call at which to look up from the work next.
    next_review: usize,
    /// What may be held in all: what was held before the run does not count against it.
    ceiling: usize,
    nearly_ceiling: usize,
}

/// How many calls a report lists.
pub(super) const LAST_CALLS: usize = 4;

impl<'h> Budget<'h> {
    pub fn new(limits: Limits, host: &'h mut dyn Host) -> Self {
        let allowed = limits.memory_mib.saturating_mul(1 << 20);
        let ceiling = heap::held().saturating_add(allowed);
        Self { limits, host, calls: 0, next_review: 0, ceiling, nearly_ceiling: ceiling - allowed / 128 }
    }

    /// Counts a call, and tells whether it is time for a [`Budget::review`]. `stacks` are the bytes
    /// that the evaluator's own stacks take.
    #[inline]
    pub fn count_call(&mut self, stacks: usize) -> bool {
        self.calls += 1;
        self.calls >= self.next_review || heap::held() + stacks > self.nearly_ceiling
    }

    /// Whether the run is so close to a limit that every call is reviewed.
    pub fn is_nearly_spent(&self, stacks: usize) -> bool {
        self.calls + LAST_CALLS >= self.limits.calls || heap::held() + stacks > self.nearly_ceiling
    }

    pub fn review(&mut self, stacks: usize) -> Result<(), Fault> {
        const CALLS_BETWEEN_REVIEWS: usize = 4096;
        if self.calls > self.limits.calls {
            return Err(Fault::Limit(Limit::Calls(self.limits.calls)));
        }
        self.next_review =
            (self.calls + CALLS_BETWEEN_REVIEWS).min(self.limits.calls.saturating_sub(LAST_CALLS));
        self.check_memory(stacks)?;
        if self.host.poll(self.calls).is_break() { Err(Fault::Interrupted) } else { Ok(()) }
    }

    /// Counts a call and reviews it if need be, for an evaluator that has no use for the two apart.
    pub fn call(&mut self) -> Result<(), Fault> {
        if self.count_call(0) { self.review(0) } else { Ok(()) }
    }

    #[inline]
    pub fn check_memory(&self, stacks: usize) -> Result<(), Fault> {
        if heap::held() + stacks > self.ceiling {
            return Err(Fault::Limit(Limit::MemoryMib(self.limits.memory_mib)));
        }
        Ok(())
    }
}
