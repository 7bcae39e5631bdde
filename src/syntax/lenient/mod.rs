//! A lenient reader, for text that the parser has refused. It knows the habits of other languages,
//! such as infix operators, `f(x)`, Lisp's prefix forms, grouping and `lambda`, and edits the text
//! into a dialect's own syntax. What it gives is only a proposal: the parser has the last word.

mod binding_forms;
mod draft;
mod expressions;
mod habit;
mod other_forms;
mod wrapping;

pub use draft::{Draft, Guesses, Meant, Proposal};
pub use habit::{Habit, Slip};
pub use wrapping::unwrappings;
