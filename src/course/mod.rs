//! What a course needs besides running one program: lessons, practice, worksheets and tests.

mod case;
mod expectation;
pub mod lessons;
mod marking;
pub mod practice;
pub mod roster;
mod scheme;
mod scheme_tests;
mod test_dialect;
mod test_files;
mod testing;
pub mod worksheet;

pub use case::{Case, Finding, TestFile};
pub use expectation::Trial;
pub use marking::{Definitions, Homework, Mark, Stopped, Test, Verdict, salvage, tidied};
pub use test_dialect::dialect_of_tests;
pub use test_files::{may_hold_tests, read_tests};
pub use testing::{every_language, language_that_passes, try_case};
