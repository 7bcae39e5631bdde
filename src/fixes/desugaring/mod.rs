//! Saying a program of a larger dialect in a smaller one, as the book does: `+` by subtraction, several
//! parameters by currying, and several names by nested `let`s. The rest of the text stays as it was typed.

mod binders;
mod sugar;
mod writer;

pub use sugar::Sugar;
pub use writer::{Desugared, desugar};
