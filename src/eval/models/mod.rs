//! Other ways to evaluate the same tree: two that must agree with the machine, and the misreadings.

mod compare;
mod misreading;
mod procedural;
mod readback;
mod ribs;
mod substitution;
mod term;

pub use compare::{Row, compare};
pub use misreading::{LOOKUPS_COMPARED, Parting, Sighting};
pub use substitution::{Stage, rewrite};
