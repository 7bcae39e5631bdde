//! A lenient parser, for text that the real one has refused. It knows the habits of other languages,
//! such as infix operators, `f(x)`, Lisp's prefix forms, grouping and `lambda`. It builds a loose
//! tree, which is then written in a dialect's own syntax. That is only a proposal: the real parser
//! has the last word.

mod annotations;
mod bindings;
mod brackets;
mod comments;
mod expressions;
mod forms;
mod guesses;
mod habit;
mod parser;
mod primitives;
mod procedures;
mod proposal;
mod spellings;
mod statements;
mod tokens;
mod tree;
mod wrapping;
mod writer;

pub use annotations::has_annotations;
pub use comments::{CommentVerdict, pieces, skipped_code};
pub use guesses::{Guesses, IntendedName};
pub use habit::{Edit, Habit};
pub use proposal::{Blanks, Proposal, WrittenTypes, propose};
pub use spellings::{has_control_words, is_foreign_word, may_need_a_store, opens_a_python_block};
pub use wrapping::{unwrappings, with_own_comments};
