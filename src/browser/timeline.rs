//! The timeline of a run of threads, for the page to draw beside the stepper.

use std::collections::BTreeSet;

use serde::Serialize;

use super::markup::StyledText;
use crate::eval::threads::ThreadId;
use crate::trace::{Event, Stop, Trace};
use crate::view::cut_notice;
use crate::view::threads::timeline::heading;
use crate::view::threads::{Timeline, TimelineEntryKind};

const MAX_ROWS: usize = 400;
/// The threads and the mutexes that can each have a column, and the threads that are named in a queue.
const MAX_THREADS: usize = 5;
const MAX_MUTEXES: usize = 4;
const MAX_QUEUED: usize = 6;

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
pub struct RenderedTimeline {
    /// The heading of each thread's column. With too many threads for a column each, it is empty.
    threads: Vec<String>,
    mutexes: Vec<String>,
    rows: Vec<TimelineRow>,
    remarks: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct TimelineRow {
    thread: usize,
    /// The index of the stop at which it has happened.
    stop: usize,
    sort: TimelineRowClass,
    text: StyledText,
    ready: ThreadQueue,
    /// An open mutex has none.
    mutexes: Vec<Option<MutexCell>>,
}

/// The CSS class of a row.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
enum TimelineRowClass {
    Read,
    Write,
    Trouble,
    Switch,
    Quiet,
    Other,
}

/// A closed mutex, and the threads that wait for it.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct MutexCell {
    /// The thread that closed it, unless that was before the run.
    closer: Option<usize>,
    queue: ThreadQueue,
}

/// Its first threads, and how many `more` there are.
#[derive(Serialize)]
#[cfg_attr(feature = "protocol", derive(ts_rs::TS))]
struct ThreadQueue {
    threads: Vec<usize>,
    more: usize,
}

pub fn render(trace: &Trace, stops: &[Stop]) -> RenderedTimeline {
    let timeline = Timeline::of(trace);
    let used_mutexes = trace.events.iter().filter_map(|event| match *event {
        Event::Thread(event, _) => event.mutex(),
        _ => None,
    });
    let mut all_mutexes = BTreeSet::new();
    all_mutexes.extend(used_mutexes);
    let mutexes = Vec::from_iter(all_mutexes.iter().copied().take(MAX_MUTEXES));
    let mut rows = Vec::new();
    timeline.replay(MAX_ROWS, |entry, queues| {
        // A variable has its value at the stop where it begins.
        let stop = stops.partition_point(|&stop| trace.event_at(stop) < entry.event)
            - usize::from(entry.kind == TimelineEntryKind::Read);
        let mutex_cell = |mutex| {
            let closed = queues.closed.get(mutex)?;
            Some(MutexCell {
                closer: closed.closer.map(|ThreadId(number)| number),
                queue: queue(closed.queue.iter()),
            })
        };
        rows.push(TimelineRow {
            thread: entry.thread.0,
            stop,
            sort: class_of(entry.kind),
            text: StyledText::of(&entry.text),
            ready: queue(queues.ready.iter()),
            mutexes: mutexes.iter().map(mutex_cell).collect(),
        });
    });
    let mut remarks = timeline.remarks.clone();
    if timeline.entries.len() > MAX_ROWS {
        remarks.push(format!("These are the first {MAX_ROWS} rows. A download has all of them."));
    }
    if all_mutexes.len() > MAX_MUTEXES {
        remarks.push(format!("Only the first {MAX_MUTEXES} mutexes have a column."));
    }
    remarks.extend(trace.is_cut.then(|| cut_notice(trace)));
    let columns = if trace.threads.len() <= MAX_THREADS { trace.threads.len() } else { 0 };
    RenderedTimeline {
        threads: (0..columns).map(ThreadId).map(heading).collect(),
        mutexes: mutexes.iter().map(|&mutex| timeline.names.mutex(mutex)).collect(),
        rows,
        remarks,
    }
}

fn queue<'q>(threads: impl ExactSizeIterator<Item = &'q ThreadId>) -> ThreadQueue {
    let more = threads.len().saturating_sub(MAX_QUEUED);
    ThreadQueue { threads: threads.take(MAX_QUEUED).map(|ThreadId(number)| *number).collect(), more }
}

fn class_of(kind: TimelineEntryKind) -> TimelineRowClass {
    match kind {
        TimelineEntryKind::Read => TimelineRowClass::Read,
        TimelineEntryKind::Write => TimelineRowClass::Write,
        TimelineEntryKind::Trouble => TimelineRowClass::Trouble,
        TimelineEntryKind::Switch => TimelineRowClass::Switch,
        TimelineEntryKind::QuietTurns(_) => TimelineRowClass::Quiet,
        TimelineEntryKind::Other => TimelineRowClass::Other,
    }
}
