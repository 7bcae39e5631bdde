//! What threads do, and how the queues stand, in words.

use crate::eval::threads::{Mutex, Pause, ThreadEvent, ThreadId};
use crate::markup::{abridged, listed};
use crate::trace::{Queues, Stop, Trace};

/// It follows the name of the thread that does it.
pub fn what_it_does(event: ThreadEvent) -> String {
    match event {
        ThreadEvent::Spawns(other) => format!("spawns {other}"),
        ThreadEvent::Closes(mutex) => format!("closes <mutex {mutex}>"),
        ThreadEvent::Opens(mutex) => format!("opens <mutex {mutex}>"),
        ThreadEvent::Wakes(mutex, other) => format!("passes <mutex {mutex}> to {other}"),
        ThreadEvent::Pauses(Pause::OutOfTicks) => "is out of ticks".into(),
        ThreadEvent::Pauses(Pause::Yields) => "yields".into(),
        ThreadEvent::Pauses(Pause::Waits(mutex)) => format!("waits for <mutex {mutex}>"),
        ThreadEvent::Pauses(Pause::Ends) => "ends".into(),
        ThreadEvent::Runs(_) => "runs".into(),
    }
}

/// What has happened since the stop before this one. Each sentence is followed by a space.
pub fn events_in_sentences(trace: &Trace, stop: Stop) -> String {
    const MOST: usize = 6;
    let all = trace.events_at(stop);
    let out_of_ticks =
        format!(" (the time slice is {}), and goes to the back of the ready queue", trace.options.time_slice);
    let sentence = |&(ThreadId(number), event): &(ThreadId, ThreadEvent)| {
        let sequel = match event {
            ThreadEvent::Spawns(_) | ThreadEvent::Wakes(..) => ", which goes to the back of the ready queue",
            ThreadEvent::Pauses(Pause::OutOfTicks) => &out_of_ticks,
            ThreadEvent::Pauses(Pause::Yields) => ", and goes to the back of the ready queue",
            ThreadEvent::Pauses(Pause::Waits(_)) => ", which is closed",
            _ => "",
        };
        format!("Thread {number} {}{sequel}. ", what_it_does(event))
    };
    match &all[..] {
        [(_, ThreadEvent::Pauses(Pause::Ends))] if trace.threads.len() == 1 => String::new(),
        [first, .., last] if all.len() > MOST => {
            format!("{}Several threads take turns, and begin no step. {}", sentence(first), sentence(last))
        }
        _ => all.iter().map(sentence).collect(),
    }
}

/// `thread 1`, or `threads 2, 0 and 1`.
pub fn threads_listed(threads: impl IntoIterator<Item = ThreadId>) -> String {
    let numbers = Vec::from_iter(threads.into_iter().map(|ThreadId(number)| number.to_string()));
    format!("thread{} {}", if numbers.len() == 1 { "" } else { "s" }, listed(abridged(numbers, 8), "and"))
}

pub fn held_by(closer: Option<ThreadId>) -> String {
    closer.map_or("closed since before this run".into(), |thread| format!("held by {thread}"))
}

/// A sentence on the threads that are in the queues of mutexes when a run ends, if there are any.
pub fn left_waiting(queues: &Queues, name: impl Fn(Mutex) -> String) -> Option<String> {
    let wanted = queues.closed.iter().filter(|(_, closed)| !closed.queue.is_empty());
    let clauses = Vec::from_iter(wanted.map(|(&mutex, closed)| {
        let threads = threads_listed(closed.queue.iter().copied());
        format!("{threads} for {}, {}", name(mutex), held_by(closed.closer))
    }));
    (!clauses.is_empty()).then(|| format!("Left waiting: {}.", abridged(clauses, 8).join("; ")))
}

/// A line for the ready queue, and one for each closed mutex.
pub fn queues_in_words(queues: &Queues) -> Vec<String> {
    let ready =
        if queues.ready.is_empty() { "none".into() } else { threads_listed(queues.ready.iter().copied()) };
    let mutexes = queues.closed.iter().map(|(mutex, closed)| {
        let queue = (!closed.queue.is_empty())
            .then(|| format!("; in its queue: {}", threads_listed(closed.queue.iter().copied())));
        format!("<mutex {mutex}> is {}{}", held_by(closed.closer), queue.unwrap_or_default())
    });
    [format!("ready: {ready}")].into_iter().chain(mutexes).collect()
}
