//! A class as it is handed over: files, folders and zips, sorted by student. Nothing is written to disk.

mod archive;
mod gathering;
mod submission;

pub use gathering::gather;
pub use submission::{Handed, Owner, Submission};
