//! What a course needs besides running one program: lessons, practice, worksheets, tests, and the
//! examining of a student's own interpreter.

pub mod class;
#[cfg(feature = "cli")]
pub mod examine;
pub mod lessons;
pub mod marking;
pub mod practice;
pub mod tests;
pub mod worksheet;
