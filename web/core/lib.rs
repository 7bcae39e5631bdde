//! The core's ties to its worker, which is `src/core/worker.ts`.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::Duration;

use rho::browser::{Core, Platform, set_stack_probe};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    fn request() -> String;
    fn respond(response: &str);
    fn panicked(message: &str);
    fn milliseconds() -> f64;
    #[wasm_bindgen(js_name = hasStack)]
    fn has_stack(bytes: usize) -> bool;
    /// Whether the run is to stop. Where the browser can suspend the core, this is where it does.
    fn pause(calls: usize) -> u32;
}

struct Worker;

impl Platform for Worker {
    fn now(&self) -> Duration {
        Duration::from_secs_f64(milliseconds() / 1000.0)
    }

    fn pause(&self, calls: usize) -> ControlFlow<()> {
        if pause(calls) == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

thread_local! {
    static CORE: RefCell<Core> = {
        std::panic::set_hook(Box::new(|panic| panicked(&panic.to_string())));
        set_stack_probe(has_stack);
        RefCell::new(Core::new(Worker))
    };
}

/// Answers one request. It takes and gives nothing, so that the worker can call it with no glue between.
#[wasm_bindgen]
pub fn work() {
    respond(&CORE.with_borrow_mut(|core| core.answer(&request())));
}
