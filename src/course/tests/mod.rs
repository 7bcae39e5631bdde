//! `rho test`: the tests of a course's Scheme files, and programs that hold their own expected results.

mod case;
mod dialect;
mod expectation;
mod files;
mod passed_over;
mod results;
mod scheme;
mod tool;
mod trial;

pub use case::{Case, FileItem};
pub use expectation::{Expectation, TestResult};
pub use files::{may_hold_tests, read_tests};
pub use tool::run_tests;
