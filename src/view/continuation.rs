//! The evaluations that wait are the book's continuation. These are its names for them, and its size.

use crate::eval::threads::ThreadId;
use crate::markup::grouped;
use crate::trace::{StepId, Stop, Trace};

/// The name of the continuation that waits for a child, such as `diff1-cont`.
pub fn name_of(trace: &Trace, child: StepId) -> String {
    let (Some(waiter), slot) = (trace[child].parent, trace[child].slot) else {
        return end_of(trace[child].thread).into();
    };
    let name = trace[waiter].expr.evaluation().continuation.in_slot(slot);
    name.unwrap_or_else(|| innermost_at(trace, waiter))
}

/// The name of a thread's outermost continuation.
pub fn end_of(thread: ThreadId) -> &'static str {
    if thread == ThreadId::MAIN { "end-cont" } else { "end-subthread-cont" }
}

/// The name of a step's innermost continuation.
pub fn innermost_at(trace: &Trace, step: StepId) -> String {
    trace[step].awaited_as.map_or_else(|| end_of(trace[step].thread).into(), |child| name_of(trace, child))
}

pub fn sizes_at(trace: &Trace, stops: impl IntoIterator<Item = Stop>) -> Vec<usize> {
    stops.into_iter().map(|stop| trace[trace.subject_of(stop)].depth).collect()
}

pub fn largest_size(trace: &Trace) -> usize {
    trace.steps.iter().map(|step| step.depth).max().unwrap_or(0)
}

/// What stands over the [`profile`].
pub fn caption(trace: &Trace) -> String {
    format!(
        "waiting: at most {}{}",
        grouped(largest_size(trace)),
        if trace.is_cut { " in these steps" } else { "" }
    )
}

/// Some sizes in up to `most` equal stretches: the largest in each.
pub fn in_stretches(sizes: &[usize], most: usize) -> Vec<usize> {
    let stretches = sizes.len().min(most);
    let start = |stretch: usize| (stretch as u64 * sizes.len() as u64 / stretches as u64) as usize;
    (0..stretches)
        .filter_map(|stretch| sizes[start(stretch)..start(stretch + 1)].iter().copied().max())
        .collect()
}

/// Their outline, as the points of an SVG polygon in a box of 1000 by 100. A small continuation does
/// not fill the height, so that it does not look like a large one.
pub fn profile(sizes: &[usize]) -> String {
    const LEAST_SCALE: usize = 8;
    let sizes = in_stretches(sizes, 400);
    let scale = sizes.iter().copied().max().unwrap_or(0).max(LEAST_SCALE);
    let corners = sizes.iter().enumerate().map(|(index, size)| {
        let [left, right] = [index, index + 1].map(|at| 1000 * at / sizes.len());
        format!("{left},{top} {right},{top} ", top = 100 - 100 * size / scale)
    });
    format!("0,100 {}1000,100", String::from_iter(corners))
}
