//! What a timeline shows: all that one thread does which another could notice, and each switch.

use super::names::ThreadNames;
use super::words::{held_by, left_waiting};
use crate::error_kind::ErrorKind;
use crate::eval::threads::{Pause, ThreadEvent, ThreadId};
use crate::markup::{Style, Text, count};
use crate::syntax::{ExprKind, Primitive};
use crate::trace::{Event, Queues, StepId, Trace};
use crate::view::formatter::RunFormatter;

pub struct Timeline<'t> {
    pub trace: &'t Trace,
    pub entries: Vec<TimelineEntry>,
    pub names: ThreadNames,
    /// What is left to say at the end.
    pub remarks: Vec<String>,
}

pub struct TimelineEntry {
    pub thread: ThreadId,
    /// The index of its event, or of the last of them.
    pub event: usize,
    /// There is none if it goes back to a step that began before that of an earlier entry.
    pub step: Option<StepId>,
    pub kind: TimelineEntryKind,
    pub text: Text,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TimelineEntryKind {
    Read,
    Write,
    /// A write that loses another thread's update, a wait that never ends, or a fault.
    Trouble,
    Switch,
    /// Stands for this many turns, of any threads, in which nothing is done that has an entry.
    QuietTurns(usize),
    Other,
}

/// Whether the record goes on until no thread is ready.
fn has_run_out(trace: &Trace) -> bool {
    !trace.is_cut && matches!(trace.summary(), Ok(_) | Err(ErrorKind::Deadlock))
}

impl<'t> Timeline<'t> {
    pub fn of(trace: &'t Trace) -> Self {
        let mut timeline = Self { trace, entries: vec![], names: ThreadNames::of(trace), remarks: vec![] };
        let (mut queues, mut is_quiet) = (Queues::starting_with(&trace.history.initial), true);
        for (index, (thread, event)) in trace.events_by_thread().enumerate() {
            let told = match *event {
                Event::Thread(ThreadEvent::Pauses(Pause::OutOfTicks), _) if is_quiet => {
                    Some((None, timeline.one_more_quiet_turn(thread)))
                }
                Event::Thread(event, step) => {
                    let step = step.filter(|_| event != ThreadEvent::Pauses(Pause::OutOfTicks));
                    timeline.of_event(event, step, &queues).map(|told| (step, told))
                }
                Event::End(step) => timeline.of_a_step(step).map(|told| (Some(step), told)),
                _ => None,
            };
            if let Event::Thread(event, _) = *event {
                queues.on_event(event);
            }
            is_quiet =
                matches!(event, Event::Thread(ThreadEvent::Runs(_), _)) || (is_quiet && told.is_none());
            timeline.entries.extend(told.map(|(step, (kind, text))| TimelineEntry {
                thread,
                event: index,
                step,
                kind,
                text,
            }));
        }
        timeline.conclude(&queues);
        let mut latest = None;
        for entry in &mut timeline.entries {
            entry.step = entry.step.filter(|&step| Some(step) > latest);
            latest = latest.max(entry.step);
        }
        timeline
    }

    fn one_more_quiet_turn(&mut self, thread: ThreadId) -> (TimelineEntryKind, Text) {
        let earlier = self.entries.pop_if(|last| matches!(last.kind, TimelineEntryKind::QuietTurns(_)));
        let turns = if let Some(TimelineEntry { kind: TimelineEntryKind::QuietTurns(turns), .. }) = earlier {
            turns + 1
        } else {
            1
        };
        let which = if turns == 1 {
            format!("a turn of {thread}")
        } else {
            format!("{} go by", count(turns, "turn"))
        };
        (
            TimelineEntryKind::QuietTurns(turns),
            Text::styled(Style::Dim, format!("({which}, with nothing to show)")),
        )
    }

    fn of_a_step(&self, id: StepId) -> Option<(TimelineEntryKind, Text)> {
        let (trace, step) = (self.trace, &self.trace[id]);
        let variable = || Some(Text::styled(Style::Name, self.names.variables.get(&trace.location_of(id)?)?));
        let shown = |value| RunFormatter::of(trace).brief(value);
        Some(match &step.expr.kind {
            ExprKind::Var(_) => (
                TimelineEntryKind::Read,
                Text::plain("reads ")
                    .append(&variable()?)
                    .append_plain(" = ")
                    .append(&shown(step.value.as_ref()?)),
            ),
            ExprKind::Set { .. } => {
                let text = Text::plain("writes ")
                    .append(&variable()?)
                    .append_plain(" ← ")
                    .append(&shown(trace.operand(step, 1)?));
                match trace.update_lost_by(id) {
                    Some(update) => {
                        let loss = format!(", and so loses {}'s update", trace[update.lost].thread);
                        (TimelineEntryKind::Trouble, text.append_styled(Style::Bad, loss))
                    }
                    None => (TimelineEntryKind::Write, text),
                }
            }
            ExprKind::Prim { op: Primitive::Print, .. } => {
                (TimelineEntryKind::Other, Text::plain("prints ").append(&shown(trace.operand(step, 0)?)))
            }
            ExprKind::Prim { op: Primitive::Signal, .. }
                if step.writes.is_empty() && trace.thread_readied_by(id).is_none() =>
            {
                let mutex = self.names.mutex(trace.operand(step, 0)?.own_locations().start);
                (
                    TimelineEntryKind::Other,
                    Text::plain("signals ").append_styled(Style::Name, mutex).append_plain(", which is open"),
                )
            }
            _ => return None,
        })
    }

    fn of_event(
        &self,
        event: ThreadEvent,
        step: Option<StepId>,
        queues: &Queues,
    ) -> Option<(TimelineEntryKind, Text)> {
        let about = |verb: &str, mutex| Text::plain(verb).append_styled(Style::Name, self.names.mutex(mutex));
        let switch = |text| (TimelineEntryKind::Switch, Text::styled(Style::Dim, text));
        Some(match event {
            ThreadEvent::Spawns(other) => (TimelineEntryKind::Other, Text::plain(format!("spawns {other}"))),
            ThreadEvent::Closes(mutex) => (TimelineEntryKind::Other, about("closes ", mutex)),
            ThreadEvent::Opens(mutex) => (TimelineEntryKind::Other, about("opens ", mutex)),
            ThreadEvent::Wakes(mutex, other) => {
                (TimelineEntryKind::Other, about("passes ", mutex).append_plain(format!(" to {other}")))
            }
            ThreadEvent::Pauses(Pause::Waits(mutex)) => {
                let closer = queues.closed.get(&mutex).and_then(|closed| closed.closer);
                let is_for_ever = has_run_out(self.trace) && self.trace[step?].value.is_none();
                let (kind, style) = if is_for_ever {
                    (TimelineEntryKind::Trouble, Style::Bad)
                } else {
                    (TimelineEntryKind::Switch, Style::Dim)
                };
                (kind, about("waits for ", mutex).append_styled(style, format!(", {}", held_by(closer))))
            }
            ThreadEvent::Pauses(Pause::OutOfTicks) => switch("out of ticks"),
            ThreadEvent::Pauses(Pause::Yields) => switch("yields"),
            ThreadEvent::Pauses(Pause::Ends) => switch("ends"),
            ThreadEvent::Runs(_) => return None,
        })
    }

    fn conclude(&mut self, queues: &Queues) {
        let trace = self.trace;
        match trace.summary() {
            _ if trace.is_cut => {}
            Ok(_) | Err(ErrorKind::Deadlock) => {
                let blocked = left_waiting(queues, |mutex| self.names.mutex(mutex));
                self.remarks.extend(blocked.map(|blocked| format!("No thread is ready. {blocked}")));
            }
            Err(kind) => self.entries.push(TimelineEntry {
                thread: trace.last_running,
                event: trace.events.len().saturating_sub(1),
                step: trace.last_stop().map(|stop| trace.subject_of(stop)),
                kind: TimelineEntryKind::Trouble,
                text: Text::styled(Style::Bad, format!("stops the run: {kind} error")),
            }),
        }
    }

    /// Each of the first `most` entries, with the queues as it leaves them.
    pub fn replay(&self, most: usize, mut visit: impl FnMut(&TimelineEntry, &Queues)) {
        let (mut queues, mut heard) = (Queues::starting_with(&self.trace.history.initial), 0);
        for entry in self.entries.iter().take(most) {
            for event in self.trace.events.iter().take(entry.event + 1).skip(heard) {
                if let Event::Thread(event, _) = *event {
                    queues.on_event(event);
                }
            }
            heard = entry.event + 1;
            visit(entry, &queues);
        }
    }
}
