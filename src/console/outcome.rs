//! How a command ends.

use crate::error_kind::ErrorKind;
use crate::markup::{count, grouped};
use crate::report::Diagnostic;
use crate::trace::Trace;
use crate::view::Cost;

/// The numbers are the exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    /// The program or a test failed.
    Failed = 1,
    /// Wrong usage, or a file that cannot be opened.
    Misused = 2,
    Interrupted = 130,
}

pub type Outcome<T = ()> = Result<T, Abort>;

#[derive(Debug)]
pub struct Abort {
    pub status: Status,
    /// Missing if all has been said already.
    pub report: Option<Box<Diagnostic>>,
}

impl Abort {
    pub fn silent(status: Status) -> Self {
        Self { status, report: None }
    }

    /// A failure, even if the report is of the kind that usually means misuse.
    pub fn failed(report: Diagnostic) -> Self {
        Self { status: Status::Failed, ..report.into() }
    }
}

impl From<Diagnostic> for Abort {
    fn from(report: Diagnostic) -> Self {
        let status = match report.kind {
            ErrorKind::Input => Status::Misused,
            ErrorKind::Interrupted => Status::Interrupted,
            _ => Status::Failed,
        };
        Self { status, report: Some(Box::new(report)) }
    }
}

/// Refuses to show a run in a way that would take more than `max-memory`.
pub fn check_memory(cost: Cost, trace: &Trace) -> Result<(), Diagnostic> {
    if cost.is_affordable(trace) {
        return Ok(());
    }
    let (steps, locations) = (trace.steps.len(), trace.history.size_at(trace.history.end()));
    let store =
        if trace.has_store() { format!(" and {}", count(locations, "location")) } else { String::new() };
    let most = grouped(trace.options.limits.memory_mib);
    let title = format!(
        "to show {}{store} in this way would take more than {most} MiB of memory",
        count(steps, "step")
    );
    Err(Diagnostic::new(ErrorKind::Limit, title)
        .with_hint("Raise the limit `max-memory`, or lower `max-trace`, and run the program again."))
}

pub fn usage_error<T>(title: impl Into<String>) -> Outcome<T> {
    Err(Diagnostic::usage_error(title).into())
}
