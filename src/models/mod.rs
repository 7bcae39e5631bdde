//! Other ways to evaluate the same tree: two that must agree with the machine, and the misreadings.
//! To read an interpreter beside the book, start with `value_of.rs`.

mod answer;
mod compare;
mod conversion;
mod interpreter;
mod misreadings;
mod parting;
mod procedural;
mod readback;
mod ribs;
mod substitution;
mod term;
mod translation;
mod value_of;

pub use answer::{Answer, starts_an_arrow};
pub use compare::{Comparison, Model, NO_SUBSTITUTION, Row, Verdict, compare};
#[cfg(test)]
pub use interpreter::Reading;
pub use misreadings::{MISREADINGS, Misreading, trace_under};
pub use parting::Parting;
pub use readback::Stage;
pub use substitution::rewrite;
