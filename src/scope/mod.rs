//! Binders and uses: what can be known about names without running anything.

mod analysis;
mod resolve;
mod senv;

pub use analysis::{Analysis, Binding, analyse};
pub use resolve::{FreeNames, resolve, without_names};
pub use senv::{Declared, StaticEnv};
