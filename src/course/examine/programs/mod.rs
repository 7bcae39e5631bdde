//! The programs that an interpreter is examined with, and rho's answers to them.
//!
//! `fixed.txt` has a few for each rule and each misreading, and `generate.rs` makes more. `reference.rs`
//! admits only those whose value every right interpreter must agree on.

mod construct;
mod generate;
mod reference;
mod shrink;
mod spelling;
mod unspecified;

pub use construct::{Construct, Constructs};
pub use generate::Generator;
pub use reference::{Reference, Sample, parsed};
pub use shrink::smaller;
pub use spelling::{NAMES, Respelling, Spelling, without_begin};

pub fn fixed() -> impl Iterator<Item = &'static str> {
    include_str!("fixed.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('%'))
}
