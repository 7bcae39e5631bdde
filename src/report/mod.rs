//! Errors as lessons: diagnostics, the advice that goes with them, and their drawing.

mod control;
mod diagnostic;
mod draw;
mod excerpt;
mod hint;
mod recursion;
mod run_context;
mod runtime;
mod scope_hints;
mod syntax;
mod type_conflict;
mod type_error;
mod type_words;
mod unsupported;

pub use control::note_on_blocked_threads;
pub use diagnostic::{Diagnostic, ENCODING_NOTE, Fix, quoted};
pub use hint::{Hint, how_to_set, how_to_switch};
pub use run_context::RunContext;
pub use runtime::{contents_of, describe_run, explain_failure};
pub use scope_hints::{SelfReference, self_reference};
pub use syntax::{explain_syntax_error, wanted};
pub use type_error::{UnderOtherSettings, explain_type_error};
pub use type_words::meaning_of_variable;
pub use unsupported::{Unsupported, check_additions, how_to_assign, unsupported_words};
