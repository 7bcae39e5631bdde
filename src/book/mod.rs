//! The book's interpreters, written to be read beside it. `rho compare` runs them.
//!
//! Start with `value_of.rs`: it is `value-of` from chapters 3 and 4, with one clause for each rule.
//! For chapter 5, go on to `continuations/value_of_k.rs`. Chapter 7's `type-of` is in `types/type_of.rs`.
//!
//! The other files are what those pages take for granted:
//! - `ribs.rs` has the environments.
//! - `interpreter.rs` has `extend_env`, `apply_procedure`, the store and the trampoline.
//! - `procedural.rs` starts a run, and records it.
//! - `import.rs` and `conversion.rs` copy in the bindings that the prompt has kept.

pub mod continuations;
mod conversion;
mod import;
mod interpreter;
mod procedural;
mod ribs;
mod value_of;

pub use conversion::{Conversion, ConvertedPairs};
pub use interpreter::{Bounce, Env, Environments, Function, Interpreter, Reading, Result, Try, Value};
pub use ribs::RibContents;
pub use value_of::{procedure, value_of, value_of_operand};
