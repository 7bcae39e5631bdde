//! A class as it is handed over: files, folders and zips, sorted by student. Nothing is written to disk.

mod archive;
mod gathering;
mod owners;
mod roles;
mod submission;

pub use gathering::gather;
pub use owners::is_from_a_service;
pub use roles::{dialect_of_homework, is_lesser};
pub use submission::{Owner, Submission, SubmittedFile};
