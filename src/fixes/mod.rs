//! The search for a fix: a change to a program that is known to work, which `:fix` then enters.
//!
//! `lenient/` reads a text with the habits of other languages, and writes it again in a dialect's own
//! syntax. `search.rs` tries its readings, `validation.rs` parses and runs each, and `advice.rs` puts
//! the best into a report. Where there is none, `syntax_rules.rs` names the rule that was broken.

mod advice;
pub mod lenient;
mod search;
mod syntax_rules;
mod unbound_names;
mod validation;

pub use advice::{advise_on_failure, advise_on_syntax};
pub use validation::TrialRunner;
