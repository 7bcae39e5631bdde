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
mod solution;
mod substitution;
mod ty;
mod type_of;
mod typing;
mod unifier;

pub use blame::Blame;
pub use equations::Equations;
pub use guess::{TypeGuess, TypeVerdict};
pub use kept::{KeptType, KeptTypes, TypingContext};
pub use print::{LONGEST_TYPE, TypePrinter};
pub use solution::{Solution, SolvingStep};
pub use substitution::{Substitution, SubstitutionTime};
pub use ty::{Type, TypeKind, TypeOrigin};
pub use typing::{Constraint, ConstraintReason, Scheme, TypeError, TypeEvent, Typing};
pub use unifier::{Conflict, UnifierMove};
