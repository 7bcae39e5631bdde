//! What both tools need to start a student's interpreter, and to wait for it.

use std::ops::ControlFlow;
use std::time::Duration;

use super::interpreter::StartLimit;
use crate::console::{Console, Context, Launcher};
use crate::eval::{Host, LimitPreset, Settings};
use crate::markup::count;
use crate::report::Diagnostic;
use crate::syntax::Family;

pub fn launcher(context: &Context) -> Result<&'static dyn Launcher, Diagnostic> {
    context
        .screen
        .console
        .launcher()
        .ok_or_else(|| Diagnostic::usage_error("no other program can be started here"))
}

pub struct TimeLimits {
    pub start: StartLimit,
    /// That of `max-time`, if the user has set it.
    pub chosen: Option<Duration>,
    /// For a program that the user wrote, which may be a long one.
    pub users_program: Duration,
}

impl TimeLimits {
    pub fn of(settings: &Settings) -> Self {
        const TO_START: Duration = Duration::from_secs(15);
        const A_DAY: Duration = Duration::from_secs(24 * 60 * 60);
        let limit = |preset| settings.options(Family::Eopl, preset).limits.time;
        let users_program = limit(LimitPreset::Check).unwrap_or(A_DAY).min(A_DAY);
        let is_chosen = limit(LimitPreset::Value) == limit(LimitPreset::Check);
        Self {
            start: StartLimit(users_program.max(TO_START)),
            chosen: is_chosen.then_some(users_program),
            users_program,
        }
    }
}

/// Lends out a host that shows how far the work has come. Its `poll` takes the number of programs so far, or 0
/// if there is no news. Each process must be gone when `work` ends, since Ctrl-C then ends rho at once.
pub fn with_progress<T>(console: &mut dyn Console, work: impl FnOnce(&mut dyn Host) -> T) -> T {
    struct Progress<'c>(&'c mut dyn Console, usize);

    impl Host for Progress<'_> {
        fn now(&self) -> Duration {
            self.0.now()
        }

        fn poll(&mut self, programs: usize) -> ControlFlow<()> {
            self.1 = self.1.max(programs);
            let programs = self.1;
            self.0.progress(&|| {
                if programs == 0 { "waiting for the interpreter".into() } else { count(programs, "program") }
            })
        }
    }

    console.set_running(true);
    let result = work(&mut Progress(console, 0));
    console.set_running(false);
    result
}
