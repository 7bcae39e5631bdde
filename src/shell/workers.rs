//! Work on several threads at once.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::interrupt;
use crate::console::Job;
use crate::eval::Host;

/// Each may take all the memory that a run is allowed.
const MOST_THREADS: usize = 8;

struct Worker(Instant);

impl Host for Worker {
    fn now(&self) -> Duration {
        self.0.elapsed()
    }

    fn poll(&mut self, _: usize) -> ControlFlow<()> {
        if interrupt::is_requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Does the work for each number below `count`, and tells `progress` often how much is done. The
/// workers count time from `opened`.
pub(super) fn share_out(count: usize, work: &Job, opened: Instant, mut progress: impl FnMut(usize)) {
    let (next, (finished, event)) = (AtomicUsize::new(0), channel());
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS) {
            let (next, finished) = (&next, finished.clone());
            scope.spawn(move || {
                let jobs = std::iter::repeat_with(|| next.fetch_add(1, SeqCst));
                for index in jobs.take_while(|&index| index < count && !interrupt::is_requested()) {
                    work(index, &mut Worker(opened));
                    let _ = finished.send(());
                }
            });
        }
        drop(finished);
        let mut done = 0;
        while let message @ (Ok(()) | Err(RecvTimeoutError::Timeout)) =
            event.recv_timeout(Duration::from_millis(100))
        {
            done += usize::from(message.is_ok());
            progress(done);
        }
    });
}
