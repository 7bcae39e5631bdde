//! `rho examine` and `rho trace --interpreter`: a student's own interpreter, beside rho.
//!
//! `interpreter/` runs the student's code, and `programs/` makes what it is given. `examination.rs` leads
//! through the rest, in this order:
//!
//! 1. `probes.rs` finds which constructs the interpreter parses, and so its dialect.
//! 2. `differences.rs` notes where it differs from rho in ways that are no fault.
//! 3. `faults.rs` sorts the wrong answers by their cause, and shrinks one program for each.
//! 4. `blame/` finds the first step of that program that goes wrong, and its clause.
//!
//! With `--reference`, `solution/` takes the place of those four. `class/` makes a row for each student.

mod blame;
mod book_results;
mod class;
mod differences;
mod examination;
mod examinee;
mod examiner;
mod faults;
mod interpreter;
mod paragraphs;
mod probes;
mod programs;
mod results;
mod rules;
mod solution;
mod summary;
mod test_file;
mod tool;
mod trace_tool;
mod trial;
mod waiting;

#[cfg(any(test, fuzzing))]
pub(crate) use solution::grammar;
pub use tool::examine;
pub use trace_tool::trace;
