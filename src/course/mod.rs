//! What a course needs besides running one program: lessons, practice, worksheets and tests.

pub mod class;
pub mod lessons;
pub mod marking;
pub mod practice;
pub mod tests;
pub mod worksheet;
