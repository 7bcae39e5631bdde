//! A whole class of interpreters. Only the teacher's tests give marks, and the findings go in the notes.

mod results;
mod row;
mod students;
mod unpacking;

pub use results::examine_class;
pub use students::is_a_class;
