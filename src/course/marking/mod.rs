//! A teacher's tests on one student's definitions.

mod definitions;
mod entries;
mod fixing;
mod homework;
mod ordering;
mod reading;
mod results;
mod row;
mod salvage;
mod scheme;
mod test;
mod tidying;
mod tool;
mod unparsed;
mod verdicts;
mod warnings;

pub use tool::mark;
