//! All that the commands know of other programs. The shell starts the real ones.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub trait Launcher: Sync {
    /// Starts a program, which is the first word. No shell reads the words.
    fn start(&self, words: &[OsString]) -> io::Result<Box<dyn Process>>;
    fn temporary_folder(&self) -> io::Result<Box<dyn TemporaryFolder>>;
    /// The `racket` on the path, or else where one of its installers puts it.
    fn find_racket(&self) -> Option<PathBuf>;
}

/// Dropping it ends the process, and those that it has started.
pub trait Process: Send {
    /// Writes to its input, and does not wait for it to read.
    fn send(&mut self, text: String);
    fn close_input(&mut self);
    /// What it does next, if it does anything within a time.
    fn next_event(&mut self, wait: Duration) -> Option<ProcessEvent>;
}

pub enum ProcessEvent {
    Output(Vec<u8>),
    ErrorOutput(Vec<u8>),
    /// It comes after all the output. There is no status if a signal ended the process.
    Ended(Option<i32>),
}

/// Dropping it removes the folder.
pub trait TemporaryFolder: Send + Sync {
    fn path(&self) -> &Path;
    /// Writes a file under the folder, and gives its path. It refuses a name that would lead out.
    fn write(&self, name: &Path, contents: &str) -> io::Result<PathBuf>;
}
