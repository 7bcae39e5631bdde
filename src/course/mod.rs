//! What a course needs besides running one program: its lessons and its test files.

mod case;
pub mod lessons;
mod scheme;
mod scheme_tests;
mod test_files;
mod testing;

pub use case::{Case, Finding};
pub use test_files::{may_hold_tests, tests_in};
pub use testing::{Trial, dialect_for, try_case};
