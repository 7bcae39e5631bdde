//! A teacher's tests on one student's definitions.

mod definitions;
mod homework;
mod ordering;
mod salvage;
mod test;
mod tidying;
mod verdicts;
mod wreck;

pub use definitions::Definitions;
pub use homework::{Homework, Stopped};
pub use salvage::salvage;
pub use test::{Mark, Test, Verdict};
pub use tidying::tidied;
