//! A teacher's tests on one student's definitions.

mod definitions;
mod homework;
mod salvage;
mod test;

pub use definitions::{Definitions, Problem};
pub use homework::{Homework, Stopped};
pub use salvage::salvage;
pub use test::{Mark, Test};
