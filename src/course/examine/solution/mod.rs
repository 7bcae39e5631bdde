//! `--reference`: a student's interpreter beside the teacher's solution, for constructs that rho does not have.
//!
//! `suite.rs` leads through what is done once for a solution:
//!
//! 1. `grammar/` reads its syntax, and `oracle.rs` runs it.
//! 2. `evaluation.rs` finds the kind of each value in a run of an example.
//! 3. `templates.rs` keeps what each construct was given, and `generate.rs` makes new programs from that.
//!    `mutate.rs` changes examples, and `samples.rs` keeps those that have a value.
//! 4. `coverage.rs` keeps the facts of the examples. `facts.rs` and `experiments.rs` find those of a program.
//!
//! Then `comparison.rs` runs the programs on a student's interpreter. `shrink.rs` makes each difference small, and
//! `divergence.rs` finds its clause. It is a fault if the examples have all its facts, and otherwise a question.

mod book;
mod comparison;
mod confirm;
mod coverage;
mod divergence;
mod evaluation;
mod experiments;
mod facts;
mod finding;
mod generate;
pub(crate) mod grammar;
mod mutate;
mod oracle;
mod results;
mod samples;
mod shrink;
mod steps;
mod suite;
mod templates;
mod test_list;

pub use comparison::{Comparison, compare};
pub use finding::Ignored;
pub use oracle::Oracle;
pub use suite::Suite;
pub use test_list::{findings_as_tests, suite_as_tests};
