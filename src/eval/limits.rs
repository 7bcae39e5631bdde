//! The limits on a run, and its line to the outside world.

use std::ops::ControlFlow;
use std::time::Duration;

use super::fault::{Fault, Limit};
use super::heap;
use super::threads::Deadlock;

/// Whoever started a run. It takes what the program prints, tells the time, and may stop the run.
pub trait Host {
    /// A line is formatted only if someone wants it.
    fn print(&mut self, _line: &dyn Fn() -> String) {}

    /// The run has a value, but some of its threads never ended.
    fn threads_are_left_waiting(&mut self, _deadlock: &Deadlock) {}

    /// The time since any fixed moment. Without a clock, no limit on time is ever reached.
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    /// Asked every few hundred calls, and after each slow operation.
    fn poll(&mut self, _calls: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// A host that discards output, has no clock and never interrupts.
pub struct NullHost;

impl Host for NullHost {}

/// The most that a run may use. `usize::MAX` stands for no limit.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub calls: usize,
    pub depth: usize,
    pub memory_mib: usize,
    pub time: Option<Duration>,
}

impl Limits {
    pub const FOR_A_HINT: Self = Self { calls: 10_000, depth: 10_000, memory_mib: 2, time: None };
}

/// How many calls a report lists.
pub(super) const LAST_CALLS: usize = 4;

/// Keeps a run within its limits. Wherever it asks for `stacks`, those are the bytes that the
/// evaluator's own stacks take.
pub struct Budget<'h> {
    pub limits: Limits,
    pub host: &'h mut dyn Host,
    started: Duration,
    calls: usize,
    /// The calls and returns to make before looking up from the work.
    until_check: usize,
    /// What may be held in all: what was held before the run does not count against it.
    ceiling: usize,
    nearly_ceiling: usize,
}

impl<'h> Budget<'h> {
    pub fn new(limits: Limits, host: &'h mut dyn Host) -> Self {
        let allowed = limits.memory_mib.saturating_mul(1 << 20);
        let ceiling = heap::bytes_in_use().saturating_add(allowed);
        let (started, nearly_ceiling) = (host.now(), ceiling - allowed / 128);
        Self { limits, host, started, calls: 0, until_check: 1, ceiling, nearly_ceiling }
    }

    pub fn calls(&self) -> usize {
        self.calls
    }

    #[inline]
    pub fn count_call(&mut self) {
        self.calls += 1;
    }

    /// Asked at each call and each return, since between those a run does a bounded amount of
    /// work. After a yes, [`Budget::review`] must follow.
    #[inline]
    pub fn is_due(&mut self, stacks: usize) -> bool {
        self.until_check -= 1;
        self.until_check == 0 || heap::bytes_in_use() + stacks > self.nearly_ceiling
    }

    /// Whether the run is so close to a limit that every call is reviewed.
    pub fn is_nearly_spent(&self, stacks: usize) -> bool {
        self.calls + LAST_CALLS >= self.limits.calls || heap::bytes_in_use() + stacks > self.nearly_ceiling
    }

    /// Checks that the run may take so many more bytes at once.
    pub fn check_room_for(&self, bytes: usize) -> Result<(), Fault> {
        let fits = heap::bytes_in_use().saturating_add(bytes) <= self.ceiling;
        if fits { Ok(()) } else { Err(Fault::Limit(Limit::MemoryMib(self.limits.memory_mib))) }
    }

    /// Checks every limit, and asks the host whether to go on.
    #[cold]
    pub fn check_all(&mut self, stacks: usize) -> Result<(), Fault> {
        const BETWEEN_REVIEWS: usize = 512;
        let Limits { calls, memory_mib, time, .. } = self.limits;
        self.until_check = calls.saturating_sub(self.calls + LAST_CALLS).clamp(1, BETWEEN_REVIEWS);
        if self.calls > calls {
            return Err(Fault::Limit(Limit::Calls(calls)));
        }
        if heap::bytes_in_use() + stacks > self.ceiling {
            return Err(Fault::Limit(Limit::MemoryMib(memory_mib)));
        }
        if let Some(time) = time.filter(|&time| self.host.now() > self.started + time) {
            return Err(Fault::Limit(Limit::Time(time)));
        }
        if self.host.poll(self.calls).is_break() { Err(Fault::Interrupted) } else { Ok(()) }
    }

    /// Reviews the run if that is due, for an evaluator whose stacks are charged for already.
    pub fn check(&mut self) -> Result<(), Fault> {
        self.check_after(false)
    }

    /// The same, but always after slow work.
    pub fn check_after(&mut self, was_slow: bool) -> Result<(), Fault> {
        if self.is_due(0) || was_slow { self.check_all(0) } else { Ok(()) }
    }
}
