//! `rho examine` and `rho trace --interpreter`: a student's own interpreter, beside rho.
//!
//! `interpreter/` runs the student's code, and `programs/` makes what it is given. `examination.rs` leads
//! through the rest, in this order:
//!
//! 1. `probes.rs` finds which constructs the interpreter parses, and so its dialect.
//! 2. `differences.rs` notes where it differs from rho in ways that are no fault.
//! 3. `faults.rs` sorts the wrong answers by their cause, and shrinks one program for each.
//! 4. `blame/` finds the first step of that program that goes wrong, and its clause.

mod blame;
mod differences;
mod examination;
mod examinee;
mod faults;
mod interpreter;
mod probes;
mod programs;
mod results;
mod rules;
mod test_file;
mod tool;
mod trace_tool;
mod trial;
mod waiting;

pub use tool::examine;
pub use trace_tool::trace;
