//! `rho test`: the tests of a course's Scheme files, and programs that hold their own expected results.

mod passed_over;
mod results;
mod runner;

pub use runner::run_tests;
