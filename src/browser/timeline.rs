//! The timeline of a run of threads, for the page to draw beside the stepper.

use std::collections::BTreeSet;

use serde_json::{Value as Json, json};

use super::shown;
use crate::eval::threads::ThreadId;
use crate::trace::{Event, Stop, Trace};
use crate::view::cut_notice;
use crate::view::threads::timeline::heading;
use crate::view::threads::{Timeline, TimelineEntryKind};

const MOST_ROWS: usize = 400;
/// The threads and the mutexes that can each have a column, and the threads that are named in a queue.
const MOST_THREADS: usize = 5;
const MOST_MUTEXES: usize = 4;
const MOST_QUEUED: usize = 6;

pub fn of(trace: &Trace, stops: &[Stop]) -> Json {
    let timeline = Timeline::of(trace);
    let claimed = trace.events.iter().filter_map(|event| match *event {
        Event::Thread(event, _) => event.mutex(),
        _ => None,
    });
    let mut all_mutexes = BTreeSet::new();
    all_mutexes.extend(claimed);
    let mutexes = Vec::from_iter(all_mutexes.iter().copied().take(MOST_MUTEXES));
    let mut rows = Vec::new();
    timeline.replay(MOST_ROWS, |entry, queues| {
        // A variable has its value at the stop where it begins.
        let stop = stops.partition_point(|&stop| trace.event_at(stop) < entry.event) - usize::from(entry.sort == TimelineEntryKind::Read);
        let standing = |mutex| {
            let closed = queues.closed.get(mutex)?;
            Some(json!({"closer": closed.closer.map(|ThreadId(number)| number), "queue": queue(closed.queue.iter())}))
        };
        rows.push(json!({
            "thread": entry.thread.0,
            "stop": stop,
            "sort": class_of(entry.sort),
            "text": shown::text(&entry.text),
            "ready": queue(queues.ready.iter()),
            "mutexes": Vec::from_iter(mutexes.iter().map(standing)),
        }));
    });
    let mut remarks = timeline.remarks.clone();
    if timeline.entries.len() > MOST_ROWS {
        remarks.push(format!("These are the first {MOST_ROWS} rows. A download has all of them."));
    }
    if all_mutexes.len() > MOST_MUTEXES {
        remarks.push(format!("Only the first {MOST_MUTEXES} mutexes have a column."));
    }
    remarks.extend(trace.is_cut.then(|| cut_notice(trace)));
    let columns = if trace.threads.len() <= MOST_THREADS { trace.threads.len() } else { 0 };
    json!({
        "threads": Vec::from_iter((0..columns).map(ThreadId).map(heading)),
        "mutexes": Vec::from_iter(mutexes.iter().map(|&mutex| timeline.names.mutex(mutex))),
        "rows": rows,
        "remarks": remarks,
    })
}

fn queue<'q>(threads: impl ExactSizeIterator<Item = &'q ThreadId>) -> Json {
    let more = threads.len().saturating_sub(MOST_QUEUED);
    json!({"threads": Vec::from_iter(threads.take(MOST_QUEUED).map(|ThreadId(number)| *number)), "more": more})
}

fn class_of(sort: TimelineEntryKind) -> &'static str {
    match sort {
        TimelineEntryKind::Read => "read",
        TimelineEntryKind::Write => "write",
        TimelineEntryKind::Trouble => "trouble",
        TimelineEntryKind::Switch => "switch",
        TimelineEntryKind::QuietTurns(_) => "quiet",
        TimelineEntryKind::Other => "other",
    }
}
