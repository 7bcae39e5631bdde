//! Which thread runs at each moment of a record, and which queue each of the others is in.

use std::collections::{BTreeMap, VecDeque};

use super::ids::StepId;
use super::record::Trace;
use super::step::Event;
use super::stops::Stop;
use crate::eval::threads::{Mutex, Pause, ThreadEvent, ThreadId};
use crate::eval::{ExpVal, Store};

#[derive(Clone)]
pub struct Queues {
    /// There is none between a pause and the next thread's turn, or at the end.
    pub running: Option<ThreadId>,
    pub ready: VecDeque<ThreadId>,
    pub closed: BTreeMap<Mutex, ClosedMutex>,
}

#[derive(Clone, Default)]
pub struct ClosedMutex {
    /// The thread that closed it, or was last let through. There is none if it was closed before the run.
    pub closer: Option<ThreadId>,
    pub queue: VecDeque<ThreadId>,
}

impl Queues {
    pub fn starting_with(store: &Store) -> Self {
        let mut closed = BTreeMap::new();
        let mutexes = store.iter().filter(|(_, contents)| matches!(contents, ExpVal::Closed));
        closed.extend(mutexes.map(|(mutex, _)| (mutex, ClosedMutex::default())));
        Self { running: Some(ThreadId::MAIN), ready: VecDeque::new(), closed }
    }

    pub fn on_event(&mut self, event: ThreadEvent) {
        match event {
            ThreadEvent::Spawns(thread) => self.ready.push_back(thread),
            ThreadEvent::Closes(mutex) => self.closed.entry(mutex).or_default().closer = self.running,
            ThreadEvent::Opens(mutex) => drop(self.closed.remove(&mutex)),
            ThreadEvent::Wakes(mutex, thread) => {
                let closed = self.closed.entry(mutex).or_default();
                closed.closer = closed.queue.pop_front();
                self.ready.push_back(thread);
            }
            ThreadEvent::Pauses(Pause::OutOfTicks | Pause::Yields) => self.ready.extend(self.running.take()),
            ThreadEvent::Pauses(Pause::Waits(mutex)) => {
                self.closed.entry(mutex).or_default().queue.extend(self.running.take())
            }
            ThreadEvent::Pauses(Pause::Ends) => self.running = None,
            ThreadEvent::Runs(_) => self.running = self.ready.pop_front(),
        }
    }
}

impl Trace {
    /// Each event, with the thread that it happens in. A thread's turn starts with its [`ThreadEvent::Runs`].
    pub fn events_by_thread(&self) -> impl Iterator<Item = (ThreadId, &Event)> {
        self.events.iter().scan(ThreadId::MAIN, |running, event| {
            if let Event::Thread(ThreadEvent::Runs(thread), _) = *event {
                *running = thread;
            }
            Some((*running, event))
        })
    }

    /// The queues after some number of events.
    pub fn queues_after(&self, events: usize) -> Queues {
        let mut queues = Queues::starting_with(&self.history.initial);
        for event in &self.events[..events] {
            if let Event::Thread(event, _) = *event {
                queues.on_event(event);
            }
        }
        queues
    }

    /// Whether other threads may have run between a step's start and its value.
    pub fn is_interrupted(&self, step: StepId) -> bool {
        let events = &self.events[self[step].first_event..self[step].last_event.unwrap_or(self.events.len())];
        events.iter().any(|event| matches!(event, Event::Thread(ThreadEvent::Pauses(_), _)))
    }

    /// The thread that a `spawn` or a `signal` made ready, if it made one.
    pub fn thread_readied_by(&self, step: StepId) -> Option<ThreadId> {
        match self.events[self[step].last_event? - 1] {
            Event::Thread(ThreadEvent::Spawns(thread) | ThreadEvent::Wakes(_, thread), _) => Some(thread),
            _ => None,
        }
    }

    /// What threads have done since the stop before this one, each with the thread that did it.
    pub fn events_at(&self, stop: Stop) -> Vec<(ThreadId, ThreadEvent)> {
        let earlier = &self.events[..self.event_at(stop)];
        let previous = earlier.iter().rposition(|event| self.stop_at(event).is_some());
        let Some((_, step)) = previous.and_then(|index| self.stop_at(&earlier[index])) else { return vec![] };
        let (mut running, mut all) = (self[step].thread, Vec::new());
        for event in &earlier[previous.unwrap_or(0)..] {
            if let Event::Thread(event, _) = *event {
                running = if let ThreadEvent::Runs(thread) = event { thread } else { running };
                all.push((running, event));
            }
        }
        all
    }
}
