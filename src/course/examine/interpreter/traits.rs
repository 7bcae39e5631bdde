//! What any interpreter can be asked to do.

use std::time::Duration;

use super::reply::{Question, Reply};
use super::steps::TheirRun;
use crate::eval::Host;
use crate::report::Diagnostic;

/// Each method fails only if the work cannot go on, as after Ctrl-C.
pub trait Interpreter {
    fn run(&mut self, question: &Question, host: &mut dyn Host) -> Result<Reply, Diagnostic>;

    /// Up to `most` steps of a run, with what some names are bound to at each, if steps can be seen.
    fn trace(
        &mut self,
        _question: &Question,
        _names: &[&str],
        _most: usize,
        _host: &mut dyn Host,
    ) -> Result<Option<TheirRun>, Diagnostic> {
        Ok(None)
    }

    /// Ends any process, so that the next program runs as the first does.
    fn forget(&mut self) {}

    /// How often a process that should have lasted has been started again.
    fn restarts(&self) -> usize;

    /// How long the program `7` took, with any starting that each program needs.
    fn least_time(&self) -> Duration;
}
