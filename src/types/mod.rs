//! Types: what can be known about values without running anything.
//!
//! `type_of.rs` and `unifier.rs` are the ones to read beside the book's chapter 7.

#![allow(clippy::mutable_key_type, reason = "a type is hashed by its address, which never changes")]

mod blame;
mod checker;
mod equations;
mod guess;
mod kept;
mod print;
mod signatures;
mod solving;
mod substitution;
mod ty;
mod type_of;
mod typing;
mod unifier;

pub use blame::Blame;
pub use equations::Equations;
pub use guess::{Guess, Verdict};
pub use kept::{KeptTypes, Premises};
pub use print::{LONGEST_TYPE, Names};
pub use solving::{Solving, Turn};
pub use substitution::{Moment, Substitution};
pub use ty::{Origin, Shape, Type};
pub use typing::{Demand, Event, Scheme, TypeError, Typing, Why};
pub use unifier::{Conflict, Move};
