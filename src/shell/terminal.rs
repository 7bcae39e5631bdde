//! The real console: the standard streams, their colours and width, the spinner, and Ctrl-C.

use std::env;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::colour::{Colour, is_capable};
use super::interrupt;
use super::processes::System;
use super::workers::share_out;
use crate::console::{Console, Job, Launcher};
use crate::markup::{Interface, RenderOptions, Text, count};
use crate::report::Diagnostic;

const ERASE_LINE: &str = "\r\x1b[2K";

/// Takes back a prompt that has been answered, so that it does not cut the output in two.
pub fn erase_line_above() {
    if is_capable(&io::stdout()) {
        let _ = write!(io::stdout(), "\x1b[A{ERASE_LINE}");
    }
}

pub struct Terminal {
    out: BufWriter<Stdout>,
    colour_out: bool,
    colour_err: bool,
    ascii: bool,
    /// Whether the output is for someone to read, as at the prompt, even if it goes into a pipe.
    on_screen: bool,
    interface: Interface,
    /// Why the output could not be written, once that has happened.
    write_error: Option<io::Error>,
    opened: Instant,
    started: Option<Instant>,
    can_spin: bool,
    /// When the spinner was last drawn, if it is on the screen.
    spun: Option<Instant>,
}

impl Terminal {
    pub fn new(colour: Colour, ascii: bool, is_session: bool) -> Self {
        Self {
            out: BufWriter::new(io::stdout()),
            colour_out: colour.is_on_for(&io::stdout()),
            colour_err: colour.is_on_for(&io::stderr()),
            ascii,
            on_screen: is_session || io::stdout().is_terminal(),
            interface: if is_session { Interface::Prompt } else { Interface::CommandLine },
            write_error: None,
            opened: Instant::now(),
            started: None,
            can_spin: is_capable(&io::stderr()),
            spun: None,
        }
    }

    /// The error that the output met, unless it was only that the reader had gone.
    pub fn write_error(&self) -> Option<&io::Error> {
        self.write_error.as_ref().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
    }

    fn try_out(&mut self, write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        if self.write_error.is_none() {
            self.write_error = write(&mut self.out).err();
        }
    }

    fn look_at(&self, size: Option<(terminal_size::Width, terminal_size::Height)>) -> RenderOptions {
        let width =
            size.map(|(width, _)| usize::from(width.0)).or_else(|| env::var("COLUMNS").ok()?.parse().ok());
        RenderOptions {
            interface: self.interface,
            width: width.unwrap_or(80).clamp(20, 1000),
            ascii: self.ascii,
            on_screen: self.on_screen,
        }
    }

    fn clear_spinner(&mut self) {
        if self.spun.take().is_some() {
            let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
        }
    }

    /// Shows that work goes on, on a line that is drawn again ten times a second.
    fn spin(&mut self, progress: impl FnOnce() -> String) {
        let is_long = self.started.is_some_and(|started| started.elapsed() > Duration::from_secs(1));
        if is_long
            && self.can_spin
            && self.spun.is_none_or(|spun| spun.elapsed() > Duration::from_millis(100))
        {
            self.spun = Some(Instant::now());
            let mark = ["|", "/", "-", "\\"][(self.opened.elapsed().as_millis() / 100 % 4) as usize];
            let line = self
                .render_options()
                .fit(Text::plain(format!("{mark} {}", progress())), self.render_options().width - 3);
            let _ = write!(io::stderr(), "{ERASE_LINE}{}", line.as_str());
        }
    }
}

impl Console for Terminal {
    fn render_options(&self) -> RenderOptions {
        self.look_at(terminal_size::terminal_size_of(io::stdout()))
    }

    fn height(&self) -> Option<usize> {
        terminal_size::terminal_size_of(io::stdout())
            .filter(|_| self.can_ask())
            .map(|(_, height)| height.0.into())
    }

    fn write(&mut self, text: &Text) {
        self.clear_spinner();
        let painted = text.painted(self.colour_out);
        // What a program prints into a file or a pipe can wait for the buffer to fill.
        let is_urgent = self.on_screen || self.started.is_none();
        self.try_out(|out| {
            out.write_all(painted.as_bytes()).and_then(|()| if is_urgent { out.flush() } else { Ok(()) })
        });
        // A program that prints shows by that that it is alive.
        self.started = self.started.map(|_| Instant::now());
    }

    fn report(&mut self, report: &Diagnostic) {
        if self.is_closed() && self.write_error().is_none() {
            return;
        }
        let options = self.look_at(terminal_size::terminal_size_of(io::stderr()));
        // There is nowhere left to report a failure to report.
        let _ = io::stderr().write_all(report.draw(options, self.colour_err).as_bytes());
    }

    fn finding(&mut self, report: &Diagnostic) {
        let drawn = report.draw(self.render_options(), self.colour_out);
        self.try_out(|out| out.write_all(drawn.as_bytes()));
    }

    fn random_seed(&self) -> u64 {
        fastrand::u64(..1_000_000)
    }

    fn in_parallel(&mut self, count: usize, work: &Job) -> ControlFlow<()> {
        const BAR: usize = 30;
        self.set_running(true);
        share_out(count, work, self.opened, |done| {
            self.spin(|| format!("[{:BAR$}] {done} of {count}", "#".repeat(BAR * done / count)))
        });
        self.set_running(false);
        if interrupt::is_requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn warn(&mut self, warning: &Text) {
        let _ = io::stderr().write_all(warning.painted(self.colour_err).as_bytes());
    }

    fn can_ask(&self) -> bool {
        io::stdin().is_terminal()
    }

    fn is_closed(&self) -> bool {
        self.write_error.is_some()
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }

    fn set_running(&mut self, running: bool) {
        self.started = running.then(Instant::now);
        let was_spinning = self.spun.is_some();
        self.clear_spinner();
        self.try_out(Write::flush);
        // The terminal has echoed a `^C`, which has gone with the spinner if there was one.
        if !running && !was_spinning && interrupt::is_requested() && io::stderr().is_terminal() {
            let _ = io::stderr().write_all(b"\n");
        }
        interrupt::set_running(running);
    }

    fn launcher(&self) -> Option<&'static dyn Launcher> {
        Some(&System)
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        self.progress(&|| count(calls, "call"))
    }

    fn progress(&mut self, so_far: &dyn Fn() -> String) -> ControlFlow<()> {
        if interrupt::is_requested() || self.is_closed() {
            return ControlFlow::Break(());
        }
        self.spin(|| format!("{}; Ctrl-C stops", so_far()));
        ControlFlow::Continue(())
    }
}
