//! The moments at which a viewer stops: where a step begins, where a value comes back, and the end.

use super::history::{Time, Write};
use super::ids::{FrameId, StepId};
use super::record::Trace;
use super::step::Event;
use crate::eval::Value;
use crate::syntax::Kind;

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
        for event in &self.events {
            match (event, stops.last()) {
                (&Event::Begin(step), _) => stops.push(Stop::at(step)),
                (&Event::End(step), Some(&Stop { now, .. })) if self.returns(step) => {
                    stops.push(Stop { moment: Moment::Return, step, now })
                }
                _ => {}
            }
        }
        stops.extend(self.last_step().map(|step| Stop { moment: Moment::End, ..Stop::at(step) }));
        stops
    }

    /// Whether a step's value is worth a stop of its own.
    fn returns(&self, id: StepId) -> bool {
        let step = &self[id];
        matches!(step.expr.kind, Kind::Prim { .. } | Kind::Set { .. })
            || (!step.is_leaf() && !step.binds() && !step.writes.is_empty())
            || (!step.is_leaf() && !step.is_tail && step.parent.is_some())
    }

    /// The value that has just been computed at a stop, if one has.
    pub fn value_at(&self, Stop { moment, step, .. }: Stop) -> Option<&Value> {
        match moment {
            Moment::Begin => self[step].value.as_ref().filter(|_| self[step].is_leaf()),
            Moment::Return => self[step].value.as_ref(),
            Moment::End => self.outcome.as_ref().ok(),
        }
    }

    /// The time of the store that a stop shows.
    pub fn time_at(&self, Stop { moment, step, .. }: Stop) -> Time {
        match moment {
            Moment::Begin if !self[step].is_leaf() => self[step].began,
            Moment::Begin | Moment::Return => self[step].ended,
            Moment::End => self.history.end(),
        }
    }

    /// The writes that have just been made at a stop: for the frame that it enters, and by its own step.
    pub fn writes_at(&self, stop: Stop) -> Vec<&Write> {
        let (id, step) = (stop.step, &self[stop.step]);
        let is_fresh = |write: &&Write| match stop.moment {
            Moment::Begin => write.step == id || (write.next == id && self[write.step].binds()),
            Moment::Return => write.step == id && !step.binds(),
            Moment::End => false,
        };
        let mut writes =
            Vec::from_iter(self.history.writes[..self.time_at(stop)].iter().rev().take_while(is_fresh));
        writes.reverse();
        writes
    }

    /// The lines that have been printed by a stop, as far as the record goes.
    pub fn printed_by(&self, stop: Stop) -> Vec<&str> {
        let is_earlier = |event: &&Event| match (event, stop.moment) {
            (&&Event::Begin(step), Moment::Begin) | (&&Event::End(step), Moment::Return) => step != stop.step,
            _ => true,
        };
        let events = self.events.iter().take_while(is_earlier);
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
        let mut around = std::iter::successors(Some(stop.step), |&step| self[step].parent);
        match &self.outcome {
            _ if stop.moment != Moment::End || self.is_cut => stop.step,
            Ok(_) => around.last().unwrap_or(stop.step),
            Err(failure) => around
                .find(|&step| self[step].expr.span == failure.expr.span && self[step].value.is_none())
                .unwrap_or(stop.step),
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
