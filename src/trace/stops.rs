//! The moments at which a viewer stops: where a step begins, where a value comes back or is raised, and
//! the end.

use super::history::{Time, Write};
use super::ids::{FrameId, StepId};
use super::record::Trace;
use super::step::{Event, Step};
use crate::eval::{Fault, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    pub moment: Moment,
    /// The step that begins or has its value. At the end it is the last that began.
    pub step: StepId,
    /// The last step that has begun.
    pub now: StepId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    Begin,
    /// A primitive has been applied, or a value goes back to the evaluation that waits for it.
    Return,
    /// A `raise` has its value, and is about to throw away what waits.
    Raise,
    End,
}

impl Stop {
    pub fn at(step: StepId) -> Self {
        Self { moment: Moment::Begin, step, now: step }
    }
}

impl Trace {
    pub fn stops(&self) -> Vec<Stop> {
        let mut stops: Vec<Stop> = Vec::new();
        for (moment, step) in self.events.iter().filter_map(|event| self.stop_at(event)) {
            stops.push(Stop { moment, step, now: stops.last().map_or(step, |last| last.now.max(step)) });
        }
        stops.extend(self.last_stop());
        stops
    }

    pub fn last_stop(&self) -> Option<Stop> {
        self.last_step().map(|step| Stop { moment: Moment::End, ..Stop::at(step) })
    }

    pub(super) fn stop_at(&self, event: &Event) -> Option<(Moment, StepId)> {
        match *event {
            Event::Begin(step) => Some((Moment::Begin, step)),
            Event::End(step) if self.returns(step) => Some((Moment::Return, step)),
            Event::Raise(step) => Some((Moment::Raise, step)),
            _ => None,
        }
    }

    /// The index of the event that a stop is at. The end comes after them all.
    pub fn event_at(&self, Stop { moment, step, .. }: Stop) -> usize {
        let (first, last) = (self[step].first_event, self[step].last_event.unwrap_or(self.events.len()));
        match moment {
            Moment::Begin => first,
            Moment::Return => last,
            Moment::Raise => last - 1,
            Moment::End => self.events.len(),
        }
    }

    /// Whether a step's value is worth a stop of its own.
    fn returns(&self, id: StepId) -> bool {
        let step = &self[id];
        step.expr.evaluation().computes()
            || (!step.is_leaf() && !step.binds() && !step.writes.is_empty())
            || (!step.is_leaf() && !step.is_tail && (step.parent.is_some() || self.has_threads()))
    }

    /// The value that has just been computed at a stop, if one has.
    pub fn value_at(&self, Stop { moment, step, .. }: Stop) -> Option<&Value> {
        match moment {
            Moment::Begin => self[step].value.as_ref().filter(|_| self[step].is_leaf()),
            Moment::Return => self[step].value.as_ref(),
            Moment::Raise => None,
            Moment::End => self.outcome.as_ref().ok(),
        }
    }

    /// The time of the store that a stop shows.
    pub fn time_at(&self, Stop { moment, step, .. }: Stop) -> Time {
        match moment {
            Moment::Begin if !self[step].is_leaf() => self[step].began,
            Moment::Begin | Moment::Return | Moment::Raise => self[step].ended,
            Moment::End => self.history.end(),
        }
    }

    /// The writes that have just been made at a stop: for the frame that it enters, and by its own step.
    pub fn writes_at(&self, stop: Stop) -> Vec<&Write> {
        let (id, step) = (stop.step, &self[stop.step]);
        let is_fresh = |write: &&Write| match stop.moment {
            Moment::Begin => {
                let is_for_its_frame =
                    self[write.step].binds() || self.maker_of(step.frame) == Some(write.step);
                write.step == id || (write.next == id && is_for_its_frame)
            }
            Moment::Return => write.step == id && !step.binds(),
            Moment::Raise | Moment::End => false,
        };
        let mut writes =
            Vec::from_iter(self.history.writes[..self.time_at(stop)].iter().rev().take_while(is_fresh));
        writes.reverse();
        writes
    }

    /// The lines that have been printed by a stop, as far as the record goes.
    pub fn printed_by(&self, stop: Stop) -> Vec<&str> {
        let events = self.events[..self.event_at(stop)].iter();
        events.filter_map(|event| if let Event::Print(line) = event { Some(&**line) } else { None }).collect()
    }

    /// The stop that a picture of the whole run shows: its last step, or a later write.
    pub fn stop_to_draw(&self) -> Option<Stop> {
        let last = Stop::at(self.last_step()?);
        let later =
            self.stops().into_iter().rfind(|&stop| stop.now == last.now && !self.writes_at(stop).is_empty());
        Some(later.unwrap_or(last))
    }

    /// Whether the run has its value at a stop, so that nothing is being evaluated or waits.
    pub fn is_over_at(&self, stop: Stop) -> bool {
        stop.moment == Moment::End && self.outcome.is_ok() && !self.is_cut
    }

    /// The step whose expression a stop is about. At the end of a run that failed, that is the one that did.
    pub fn subject_of(&self, stop: Stop) -> StepId {
        match &self.outcome {
            _ if stop.moment != Moment::End || self.is_cut => stop.step,
            Ok(_) => StepId(0),
            Err(failure) => {
                let is_deadlock = matches!(failure.fault, Fault::Deadlock(_));
                let thread = &self.threads[if is_deadlock { 0 } else { self.last_running.0 }];
                let latest = thread.latest.or(thread.spawned_by).unwrap_or(stop.step);
                let has_failed =
                    |step: &Step| step.expr.span == failure.expr.span && step.last_event.is_none();
                self.enclosing(latest).find(|&step| has_failed(&self[step])).unwrap_or(latest)
            }
        }
    }

    pub fn frame_at(&self, stop: Stop) -> FrameId {
        self[self.subject_of(stop)].frame
    }

    /// The frame in which a stop's look-up finds its name.
    pub fn found_at(&self, stop: Stop) -> Option<FrameId> {
        self.found_in(stop.step).filter(|_| stop.moment == Moment::Begin)
    }
}
