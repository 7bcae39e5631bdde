//! What there is to say at one stop of a run. The terminal's stepper, the exported page and the browser
//! each lay this out in their own way.

use super::continuation::name_of;
use super::formatter::RunFormatter;
use super::narration::{headline, rule};
use super::threads::words::queues_in_words;
use crate::eval::threads::ThreadId;
use crate::markup::{Style, Text};
use crate::trace::{FrameId, Moment, StepId, Stop, Trace};

/// The lists are methods, because they are costly in a long run and not every stepper shows them.
pub struct StopDescription<'t> {
    trace: &'t Trace,
    stop: Stop,
    /// The step whose expression the stop is about.
    pub subject: StepId,
    /// The subject's thread, if the run has several.
    pub thread: Option<ThreadId>,
    /// The subject's expression, with the values that are known by now.
    pub headline: Text,
    /// The rule that is used here, in sentences in which `backticks` mark code.
    pub rule: String,
    /// How many of the innermost waiting evaluations a `raise` is about to throw away.
    pub thrown_count: usize,
}

impl<'t> StopDescription<'t> {
    /// The headline has up to `max_chars` characters of the expression.
    pub fn of(trace: &'t Trace, stop: Stop, max_chars: usize) -> Self {
        let subject = trace.subject_of(stop);
        Self {
            trace,
            stop,
            subject,
            thread: (trace.threads.len() > 1).then_some(trace[subject].thread),
            headline: headline(trace, stop, max_chars),
            rule: rule(trace, stop),
            thrown_count: trace.count_thrown_at(stop),
        }
    }

    pub fn headline_with_thread(&self) -> Text {
        let thread = self.thread.map(|thread| format!("{thread}: "));
        Text::styled(Style::Heading, thread.unwrap_or_default()).append(&self.headline)
    }

    /// The evaluations that wait for the subject's value, innermost first.
    pub fn waiting(&self, max_chars: usize) -> impl Iterator<Item = WaitingEvaluation> {
        self.trace.awaited(self.subject).enumerate().filter_map(move |(level, child)| {
            let waiting = WaitingEvaluation::for_child(self.trace, child, max_chars)?;
            Some(WaitingEvaluation { is_thrown: level < self.thrown_count, ..waiting })
        })
    }

    /// A line for the ready queue and for that of each mutex. A run with one thread has none.
    pub fn queues(&self) -> Vec<String> {
        match self.thread {
            Some(_) => queues_in_words(&self.trace.queues_after(self.trace.event_at(self.stop))),
            None => vec![],
        }
    }
}

/// An evaluation that waits for the value of one of its parts: one layer of the continuation.
pub struct WaitingEvaluation {
    /// Its expression, with a box for that part: `-(□, y)`.
    pub text: Text,
    pub frame: FrameId,
    /// Its name in the book's chapter 5, such as `diff1-cont`.
    pub continuation: String,
    /// Whether a `raise` is about to throw it away. That is known only at a stop.
    pub is_thrown: bool,
}

impl WaitingEvaluation {
    /// The one that waits for a step, if one does.
    pub fn for_child(trace: &Trace, child: StepId, max_chars: usize) -> Option<Self> {
        Some(Self {
            text: RunFormatter::of(trace).waiting_expr(trace, child, max_chars)?,
            frame: trace[child].frame,
            continuation: name_of(trace, child),
            is_thrown: false,
        })
    }
}

/// What made the frame that a stop is the first to be in. A stepper can jump to such stops.
#[derive(Clone, Copy, PartialEq)]
pub enum EnteredFrame {
    OfCall,
    /// That of a `let`, a `letrec` or a handler, for example.
    Other,
}

impl EnteredFrame {
    pub fn at(trace: &Trace, stop: Stop) -> Option<Self> {
        (stop.moment == Moment::Begin && trace.enters_new_frame(stop.step))
            .then(|| if trace.call_of(trace[stop.step].frame).is_some() { Self::OfCall } else { Self::Other })
    }
}
