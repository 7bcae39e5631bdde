//! Where a run first goes wrong. The student's steps and rho's are compared as trees.
//!
//! A part that starts in the wrong environment is the fault of the step that started it. A wrong value, a crash,
//! or an environment that is wrong afterwards, is the fault of the step itself.

mod comparison;
mod mistake;
mod runs;
mod walk;

pub use comparison::squeezed;
pub use mistake::{Blame, code};
pub use walk::blame;
