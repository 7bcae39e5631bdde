//! Ctrl-C. During a run it sets a flag that the machine polls. Between runs it ends the process,
//! unless someone is at the prompt.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crate::commands::Status;

static REQUESTED: AtomicBool = AtomicBool::new(false);
static RUNNING: AtomicBool = AtomicBool::new(false);
static INTERACTIVE: AtomicBool = AtomicBool::new(false);

fn listen() {
    static HANDLER: Once = Once::new();
    // If no handler can be set, Ctrl-C keeps its usual meaning.
    HANDLER.call_once(|| {
        let _ = ctrlc::set_handler(|| {
            REQUESTED.store(true, SeqCst);
            if !RUNNING.load(SeqCst) && !INTERACTIVE.load(SeqCst) {
                std::process::exit(Status::Interrupted as i32);
            }
        });
    });
}

/// From now on, Ctrl-C never ends the process.
pub fn keep_alive() {
    INTERACTIVE.store(true, SeqCst);
    listen();
}

/// Forgets a Ctrl-C that was meant for an earlier entry.
pub fn clear() {
    REQUESTED.store(false, SeqCst);
}

pub(super) fn set_running(running: bool) {
    listen();
    RUNNING.store(running, SeqCst);
}

pub(super) fn is_requested() -> bool {
    REQUESTED.load(SeqCst)
}
