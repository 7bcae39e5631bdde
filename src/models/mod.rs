//! Other ways to evaluate the same tree: three that must agree with the machine, and the misreadings.
//! To read an interpreter beside the book, start with `value_of.rs`, and for chapter 5 with
//! `continuations/value_of_k.rs`.

mod answer;
mod compare;
pub mod continuations;
mod conversion;
mod import;
mod interpreter;
mod misreadings;
mod parting;
mod procedural;
mod race;
mod readback;
mod ribs;
mod schedules;
mod substitution;
mod term;
mod translation;
mod value_of;

pub use answer::{Answer, starts_an_arrow};
pub use compare::{Comparison, Model, NO_SUBSTITUTION, Row, Verdict, compare};
#[cfg(test)]
pub use interpreter::Reading;
pub use misreadings::{MISREADINGS, Misreading, trace_under};
pub use parting::{Fate, Parting};
pub use race::{Access, Loss, Race};
pub use readback::Stage;
pub use schedules::{Outcome, Schedules, TIME_SLICES, schedules};
pub use substitution::rewrite;
