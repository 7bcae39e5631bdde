//! What a course needs besides running one program: its lessons and its test files.

pub mod lessons;
mod scheme;
mod test_files;
mod testing;

pub use test_files::{Case, cases_in, may_hold_tests};
pub use testing::{Trial, try_case};
