//! A class as it is handed over: files, folders and zips, sorted by student. And its marks, as they are handed back.

mod archive;
mod gathering;
pub mod marks;
mod owners;
mod roles;
mod services;
mod submission;
mod warnings;

pub use gathering::{Class, gather, is_replaced, is_zip};
pub use roles::{dialect_of_homework, is_lesser};
pub use services::is_from_a_service;
pub use submission::{Owner, Submission, SubmittedFile};
pub use warnings::some_names;
