//! The search for a fix: a change to a program that is known to work, which `:fix` then enters.
//!
//! `lenient/` reads a text with the habits of other languages, and writes it again in a dialect's own
//! syntax. `search.rs` tries its readings, and `validation.rs` parses and runs each. `desugaring/` brings
//! one that needs a larger dialect back into the student's. `offer.rs` puts the best into words. Where
//! there is none, `advice.rs` falls back on `missing_features.rs`, `syntax_rules.rs` and `usual_forms.rs`.

mod additions;
mod advice;
mod desugaring;
pub mod lenient;
mod missing_features;
mod offer;
mod other_dialects;
mod search;
mod syntax_rules;
mod unbound_names;
mod usual_forms;
mod validation;
mod written_types;

pub use advice::{advise_on_failure, advise_on_syntax, note_on_skipped_code};
pub use validation::TrialRunner;
