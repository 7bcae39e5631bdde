//! Errors as lessons: diagnostics, the hints that go with them, and their drawing.

mod circumstances;
mod diagnostic;
mod draw;
mod excerpt;
mod habits;
mod rewriting;
mod runtime;
mod scope_hints;
mod slip;
mod spelling;
mod syntax;

pub use circumstances::Circumstances;
pub use diagnostic::{Diagnostic, quoted};
pub use runtime::explain_failure;
pub use spelling::nearest;
pub use syntax::explain_syntax_error;
