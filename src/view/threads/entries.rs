//! What a timeline shows: all that one thread does which another could notice, and each switch.

use super::names::Names;
use super::words::{held_by, left_waiting};
use crate::error_kind::ErrorKind;
use crate::eval::threads::{News, Pause, ThreadId};
use crate::markup::{Style, Text, count};
use crate::syntax::{Kind, Primitive};
use crate::trace::{Event, Queues, StepId, Trace};
use crate::view::formatter::Speller;

pub struct Timeline<'t> {
    pub trace: &'t Trace,
    pub entries: Vec<Entry>,
    pub names: Names,
    /// What is left to say at the end.
    pub remarks: Vec<String>,
}

pub struct Entry {
    pub thread: ThreadId,
    /// The index of its event, or of the last of them.
    pub event: usize,
    /// There is none if it goes back to a step that began before that of an earlier entry.
    pub step: Option<StepId>,
    pub sort: Sort,
    pub text: Text,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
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
        let mut timeline = Self { trace, entries: vec![], names: Names::of(trace), remarks: vec![] };
        let (mut queues, mut is_quiet) = (Queues::starting_with(&trace.history.initial), true);
        for (index, (thread, event)) in trace.events_by_thread().enumerate() {
            let told = match *event {
                Event::Thread(News::Pauses(Pause::OutOfTicks), _) if is_quiet => {
                    Some((None, timeline.one_more_quiet_turn(thread)))
                }
                Event::Thread(news, step) => {
                    let step = step.filter(|_| news != News::Pauses(Pause::OutOfTicks));
                    timeline.of_news(news, step, &queues).map(|told| (step, told))
                }
                Event::End(step) => timeline.of_a_step(step).map(|told| (Some(step), told)),
                _ => None,
            };
            if let Event::Thread(news, _) = *event {
                queues.hear(news);
            }
            is_quiet = matches!(event, Event::Thread(News::Runs(_), _)) || (is_quiet && told.is_none());
            timeline.entries.extend(told.map(|(step, (sort, text))| Entry {
                thread,
                event: index,
                step,
                sort,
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

    fn one_more_quiet_turn(&mut self, thread: ThreadId) -> (Sort, Text) {
        let earlier = self.entries.pop_if(|last| matches!(last.sort, Sort::QuietTurns(_)));
        let turns =
            if let Some(Entry { sort: Sort::QuietTurns(turns), .. }) = earlier { turns + 1 } else { 1 };
        let which = if turns == 1 {
            format!("a turn of {thread}")
        } else {
            format!("{} go by", count(turns, "turn"))
        };
        (Sort::QuietTurns(turns), Text::styled(Style::Dim, format!("({which}, with nothing to show)")))
    }

    fn of_a_step(&self, id: StepId) -> Option<(Sort, Text)> {
        let (trace, step) = (self.trace, &self.trace[id]);
        let variable = || Some(Text::styled(Style::Name, self.names.variables.get(&trace.location_of(id)?)?));
        let shown = |value| Speller::of(trace).brief(value);
        Some(match &step.expr.kind {
            Kind::Var(_) => (
                Sort::Read,
                Text::plain("reads ").and(&variable()?).then(" = ").and(&shown(step.value.as_ref()?)),
            ),
            Kind::Set { .. } => {
                let text =
                    Text::plain("writes ").and(&variable()?).then(" ← ").and(&shown(trace.operand(step, 1)?));
                match trace.update_lost_by(id) {
                    Some(update) => {
                        let loss = format!(", and so loses {}'s update", trace[update.lost].thread);
                        (Sort::Trouble, text.with(Style::Bad, loss))
                    }
                    None => (Sort::Write, text),
                }
            }
            Kind::Prim { op: Primitive::Print, .. } => {
                (Sort::Other, Text::plain("prints ").and(&shown(trace.operand(step, 0)?)))
            }
            Kind::Prim { op: Primitive::Signal, .. }
                if step.writes.is_empty() && trace.thread_readied_by(id).is_none() =>
            {
                let mutex = self.names.mutex(trace.operand(step, 0)?.own_locations().start);
                (Sort::Other, Text::plain("signals ").with(Style::Name, mutex).then(", which is open"))
            }
            _ => return None,
        })
    }

    fn of_news(&self, news: News, step: Option<StepId>, queues: &Queues) -> Option<(Sort, Text)> {
        let about = |verb: &str, mutex| Text::plain(verb).with(Style::Name, self.names.mutex(mutex));
        let switch = |text| (Sort::Switch, Text::styled(Style::Dim, text));
        Some(match news {
            News::Spawns(other) => (Sort::Other, Text::plain(format!("spawns {other}"))),
            News::Closes(mutex) => (Sort::Other, about("closes ", mutex)),
            News::Opens(mutex) => (Sort::Other, about("opens ", mutex)),
            News::Wakes(mutex, other) => (Sort::Other, about("passes ", mutex).then(format!(" to {other}"))),
            News::Pauses(Pause::Waits(mutex)) => {
                let closer = queues.closed.get(&mutex).and_then(|closed| closed.closer);
                let is_for_ever = has_run_out(self.trace) && self.trace[step?].value.is_none();
                let (sort, style) =
                    if is_for_ever { (Sort::Trouble, Style::Bad) } else { (Sort::Switch, Style::Dim) };
                (sort, about("waits for ", mutex).with(style, format!(", {}", held_by(closer))))
            }
            News::Pauses(Pause::OutOfTicks) => switch("out of ticks"),
            News::Pauses(Pause::Yields) => switch("yields"),
            News::Pauses(Pause::Ends) => switch("ends"),
            News::Runs(_) => return None,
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
            Err(kind) => self.entries.push(Entry {
                thread: trace.last_running,
                event: trace.events.len().saturating_sub(1),
                step: trace.last_stop().map(|stop| trace.subject_of(stop)),
                sort: Sort::Trouble,
                text: Text::styled(Style::Bad, format!("stops the run: {kind} error")),
            }),
        }
    }

    /// Each of the first `most` entries, with the queues as it leaves them.
    pub fn replay(&self, most: usize, mut visit: impl FnMut(&Entry, &Queues)) {
        let (mut queues, mut heard) = (Queues::starting_with(&self.trace.history.initial), 0);
        for entry in self.entries.iter().take(most) {
            for event in self.trace.events.iter().take(entry.event + 1).skip(heard) {
                if let Event::Thread(news, _) = *event {
                    queues.hear(news);
                }
            }
            heard = entry.event + 1;
            visit(entry, &queues);
        }
    }
}
