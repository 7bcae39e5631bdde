//! `rho mark`: a teacher's tests on every student's definitions.

mod reading;
mod results;
mod row;
mod tool;
mod warnings;

pub use tool::mark;
