//! Ctrl-C. During a run it sets a flag that the machine polls. Between runs it ends the process,
//! unless someone is at the prompt.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, Once};

use crate::console::Status;

static REQUESTED: AtomicBool = AtomicBool::new(false);
static RUNNING: AtomicBool = AtomicBool::new(false);
static INTERACTIVE: AtomicBool = AtomicBool::new(false);
/// What to write when it is pressed.
static ANSWER: Mutex<String> = Mutex::new(String::new());

fn listen() {
    static HANDLER: Once = Once::new();
    // If no handler can be set, Ctrl-C keeps its usual meaning.
    HANDLER.call_once(|| {
        let _ = ctrlc::set_handler(|| {
            REQUESTED.store(true, SeqCst);
            let _ = ANSWER.lock().map(|answer| std::io::stderr().write_all(answer.as_bytes()));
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

/// Waits for something that Ctrl-C does not cut short, and answers it meanwhile with some text.
pub fn answering<T>(answer: String, wait: impl FnOnce() -> T) -> T {
    let set = |text| drop(ANSWER.lock().map(|mut answer| *answer = text));
    clear();
    set(answer);
    let result = wait();
    set(String::new());
    result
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
