//! The stops of a run, numbered, so that "before" and "after" are comparisons.

use crate::trace::{Moment, StepId, Stop, Time, Trace};

/// The number of a stop, from 0.
pub type Tick = usize;

pub const NEVER: Tick = Tick::MAX;

pub struct Clock {
    pub stops: Vec<Stop>,
    /// For each step: the stop at which it begins, and the one at which its value comes back or is raised.
    steps: Vec<(Tick, Tick)>,
    /// The time of the store at each stop.
    pub times: Vec<Time>,
}

impl Clock {
    pub fn of(trace: &Trace) -> Self {
        let (stops, mut steps) = (trace.stops(), vec![(NEVER, NEVER); trace.steps.len()]);
        for (tick, stop) in stops.iter().enumerate() {
            match stop.moment {
                Moment::Begin => steps[stop.step.number() - 1].0 = tick,
                Moment::Return | Moment::Raise => steps[stop.step.number() - 1].1 = tick,
                Moment::End => {}
            }
        }
        Self { times: stops.iter().map(|&stop| trace.time_at(stop)).collect(), stops, steps }
    }

    pub fn tick(&self, stop: Stop) -> Tick {
        let (begins, returns) = self.steps[stop.step.number() - 1];
        match stop.moment {
            Moment::Begin => begins,
            Moment::Return | Moment::Raise => returns,
            Moment::End => self.stops.len() - 1,
        }
    }

    /// The first stop that shows the store at some time, or later.
    pub fn first_with(&self, time: Time) -> Tick {
        self.times.partition_point(|&shown| shown < time)
    }

    /// The stop at which the body of a call hands its value back. A chain of tail calls does so all at
    /// once: to the evaluation that waits, or else at the end of its thread or of the run. For a body
    /// that is thrown away, it is the stop of the `raise`.
    pub fn return_of(&self, trace: &Trace, body: StepId) -> Tick {
        if let Some(raise) = trace[body].thrown_by {
            return self.steps[raise.number() - 1].1;
        }
        let root = trace.threads[trace[body].thread.0].root.filter(|_| trace.has_threads());
        match (trace[body].awaited_as.or(root), self.stops.last()) {
            _ if trace[body].value.is_none() => NEVER,
            (Some(outermost), _) => self.steps[outermost.number() - 1].1,
            (None, Some(&end)) if trace.is_over_at(end) => self.tick(end),
            (None, _) => NEVER,
        }
    }
}
