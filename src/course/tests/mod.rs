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
pub use dialect::dialect_of_tests;
pub use expectation::{Expectation, ExpectedResult, TestResult};
pub use files::{is_scheme, may_hold_tests, read_tests};
pub use scheme::{Datum, read as read_scheme};
pub use tool::run_tests;
pub use trial::ONLY_BY_NOT_PARSING;
