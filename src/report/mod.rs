//! Errors as lessons: diagnostics, the advice that goes with them, and their drawing.

mod advice;
mod annotating;
mod circumstances;
mod control;
mod diagnostic;
mod disagreement;
mod draw;
mod excerpt;
mod ill_typed;
mod lacking;
mod meanings;
mod mending;
mod runtime;
mod scope_hints;
mod syntax;
mod syntax_rules;
mod type_words;
mod vetting;

pub use advice::{advise_on_failure, advise_on_syntax};
pub use circumstances::Circumstances;
pub use control::note_on_blocked_threads;
pub use diagnostic::{Diagnostic, ENCODING_NOTE, Fix, quoted};
pub use ill_typed::{Otherwise, explain_type_error};
pub use lacking::lacking;
pub use runtime::{describe_run, explain_failure};
pub use syntax::explain_syntax_error;
pub use type_words::meaning_of_variable;
pub use vetting::Trials;
