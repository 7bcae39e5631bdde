//! The browser's console. It gathers what is written, until the reply takes it.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::time::Duration;

use super::scroll::Scroll;
use crate::console::Console;
use crate::markup::{RenderOptions, Text};
use crate::report::Diagnostic;

/// What the core needs of its worker.
pub trait Platform {
    /// The time since any fixed moment.
    fn now(&self) -> Duration;
    /// Tells the page how many calls a run has made, and lets it stop the run.
    fn pause(&self, calls: usize) -> ControlFlow<()>;
}

const BETWEEN_PAUSES: Duration = Duration::from_millis(30);

/// Its clones are the same console, so one can be lent to a workbench and another still be read.
#[derive(Clone)]
pub(super) struct Tab {
    platform: Rc<dyn Platform>,
    state: Rc<RefCell<State>>,
}

/// It lasts for one question.
#[derive(Default)]
struct State {
    /// There are none for output that goes into a file.
    columns: Option<usize>,
    seed: u64,
    scroll: Scroll,
    /// Without this, they go into the output.
    warnings: Option<Text>,
    paused: Duration,
    is_stopped: bool,
}

impl Tab {
    pub fn on(platform: Rc<dyn Platform>) -> Self {
        Self { platform, state: Rc::default() }
    }

    pub fn begin_afresh(&self) {
        self.state.replace(State { paused: self.platform.now(), ..State::default() });
    }

    pub fn set_columns(&self, columns: usize) {
        self.state.borrow_mut().columns = Some(columns.clamp(20, 1000));
    }

    /// The page chooses it, so that an entry which is made again asks the same questions.
    pub fn set_seed(&self, seed: u64) {
        self.state.borrow_mut().seed = seed;
    }

    /// The output is for a file, so none of it is left out.
    pub fn keep_all(&self) {
        self.state.borrow_mut().scroll = Scroll::endless();
    }

    /// The output is to be only what a program prints.
    pub fn keep_warnings_apart(&self) {
        self.state.borrow_mut().warnings = Some(Text::new());
    }

    pub fn take_warnings(&self) -> Text {
        self.state.borrow_mut().warnings.take().unwrap_or_default()
    }

    pub fn is_stopped(&self) -> bool {
        self.state.borrow().is_stopped
    }

    pub fn take_output(&self) -> Text {
        std::mem::take(&mut self.state.borrow_mut().scroll).into_text()
    }
}

impl Console for Tab {
    fn render_options(&self) -> RenderOptions {
        let columns = self.state.borrow().columns;
        RenderOptions {
            width: columns.unwrap_or(RenderOptions::STANDARD.width),
            ascii: false,
            on_screen: columns.is_some(),
        }
    }

    fn write(&mut self, text: &Text) {
        self.state.borrow_mut().scroll.add(text);
    }

    fn report(&mut self, report: &Diagnostic) {
        self.write(&report.text(self.render_options()));
    }

    fn warn(&mut self, warning: &Text) {
        let State { warnings, scroll, .. } = &mut *self.state.borrow_mut();
        match warnings {
            Some(warnings) => warnings.push_text(warning),
            None => scroll.add(warning),
        }
    }

    fn now(&self) -> Duration {
        self.platform.now()
    }

    fn random_seed(&self) -> u64 {
        self.state.borrow().seed
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        let mut state = self.state.borrow_mut();
        if !state.is_stopped && self.platform.now() > state.paused + BETWEEN_PAUSES {
            state.is_stopped = self.platform.pause(calls).is_break();
            state.paused = self.platform.now();
        }
        if state.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
