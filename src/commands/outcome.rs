//! How a command ends.

use crate::error_kind::ErrorKind;
use crate::report::Diagnostic;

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

pub fn misuse<T>(title: impl Into<String>) -> Outcome<T> {
    Err(Diagnostic::misuse(title).into())
}
