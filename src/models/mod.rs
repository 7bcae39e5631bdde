//! Other ways to evaluate the same tree: two that must agree with the machine, and the misreadings.
//! To read an interpreter beside the book, start with `procedural/mod.rs`.

mod answer;
mod compare;
mod import;
mod log;
mod misreadings;
mod parting;
mod procedural;
mod readback;
pub mod record;
mod ribs;
mod substitution;
mod term;
mod translation;

pub use answer::Answer;
pub use compare::{Comparison, Model, NO_SUBSTITUTION, Row, Verdict, compare};
pub use log::{LOOKUPS_COMPARED, Sighting};
pub use misreadings::Misreading;
pub use parting::Parting;
pub use readback::Stage;
pub use substitution::rewrite;
