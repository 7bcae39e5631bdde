//! The browser's console. It gathers what is written, until the reply takes it.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::time::Duration;

use super::output_buffer::OutputBuffer;
use crate::console::{Console, PrintMode, Screen};
use crate::eval::Host;
use crate::markup::{Interface, RenderOptions, Text};
use crate::report::Diagnostic;

/// What the core needs of its worker.
pub trait Platform {
    /// The time since any fixed moment.
    fn now(&self) -> Duration;
    /// Tells the page how many calls a run has made, and lets it stop the run.
    fn pause(&self, calls: usize) -> ControlFlow<()>;
}

const PAUSE_INTERVAL: Duration = Duration::from_millis(30);

/// The start of a run has this many calls, or enough to fill its record, unless they take longer than this.
const START_CALLS: usize = 100_000;
const START_TIME: Duration = Duration::from_secs(1);

/// Its clones are the same console, so one can be lent to a workbench and another still be read.
#[derive(Clone)]
pub struct BrowserConsole {
    platform: Rc<dyn Platform>,
    state: Rc<RefCell<RequestState>>,
}

/// It is reset before each request.
#[derive(Default)]
struct RequestState {
    /// `None` for output that goes into a file.
    columns: Option<usize>,
    interface: Interface,
    seed: u64,
    output: OutputBuffer,
    /// `None` while warnings go into the output.
    warnings: Option<Text>,
    last_pause: Duration,
    is_stopped: bool,
    /// The calls and the moment after which a run is cut short.
    end_of_start: Option<(usize, Duration)>,
    is_cut_short: bool,
}

impl BrowserConsole {
    pub fn new(platform: Rc<dyn Platform>) -> Self {
        Self { platform, state: Rc::default() }
    }

    pub fn reset(&self) {
        self.state.replace(RequestState { last_pause: self.platform.now(), ..RequestState::default() });
    }

    pub fn set_columns(&self, columns: usize) {
        self.state.borrow_mut().columns = Some(columns.clamp(20, 1000));
    }

    pub fn set_interface(&self, interface: Interface) {
        self.state.borrow_mut().interface = interface;
    }

    /// The page chooses it, so that an entry which is replayed asks the same questions.
    pub fn set_seed(&self, seed: u64) {
        self.state.borrow_mut().seed = seed;
    }

    /// The output is for a file, so none of it is left out.
    pub fn keep_all_output(&self) {
        self.state.borrow_mut().output = OutputBuffer::unlimited();
    }

    /// Keeps warnings for `take_warnings`, so that the output is only what a program prints.
    pub fn keep_warnings_apart(&self) {
        self.state.borrow_mut().warnings = Some(Text::new());
    }

    pub fn take_warnings(&self) -> Text {
        self.state.borrow_mut().warnings.take().unwrap_or_default()
    }

    pub fn is_stopped(&self) -> bool {
        self.state.borrow().is_stopped
    }

    pub fn allow_only_a_start(&self, steps_recorded: usize) {
        let end = (steps_recorded.max(START_CALLS), self.platform.now() + START_TIME);
        self.state.borrow_mut().end_of_start = Some(end);
    }

    pub fn has_cut_a_run_short(&self) -> bool {
        self.state.borrow().is_cut_short
    }

    /// Lends out a host that the user can stop, and that shows nothing.
    pub fn with_host<T>(&self, work: impl FnOnce(&mut dyn Host) -> T) -> T {
        Screen::new(&mut self.clone()).with_host(PrintMode::Dropped, work).0
    }

    pub fn take_output(&self) -> Text {
        std::mem::take(&mut self.state.borrow_mut().output).into_text()
    }
}

impl Console for BrowserConsole {
    fn render_options(&self) -> RenderOptions {
        let columns = self.state.borrow().columns;
        RenderOptions {
            interface: self.state.borrow().interface,
            width: columns.unwrap_or(RenderOptions::STANDARD.width),
            ascii: false,
            on_screen: columns.is_some(),
        }
    }

    fn write(&mut self, text: &Text) {
        self.state.borrow_mut().output.add(text);
    }

    fn report(&mut self, report: &Diagnostic) {
        self.write(&report.text(self.render_options()));
    }

    fn warn(&mut self, warning: &Text) {
        let RequestState { warnings, output, .. } = &mut *self.state.borrow_mut();
        match warnings {
            Some(warnings) => warnings.push_text(warning),
            None => output.add(warning),
        }
    }

    fn now(&self) -> Duration {
        self.platform.now()
    }

    fn random_seed(&self) -> u64 {
        self.state.borrow().seed
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        let (mut state, now) = (self.state.borrow_mut(), self.platform.now());
        if !state.is_stopped && now > state.last_pause + PAUSE_INTERVAL {
            state.is_stopped = self.platform.pause(calls).is_break();
            state.last_pause = self.platform.now();
        }
        state.is_cut_short |= state.end_of_start.is_some_and(|(most, end)| calls > most || now > end);
        if state.is_stopped || state.is_cut_short {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
