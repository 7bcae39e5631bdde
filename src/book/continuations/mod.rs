//! The interpreter of chapter 5, which passes continuations. `rho compare` runs it as the row
//! `continuations`. Start with `value_of_k.rs`.

mod cont;
mod procedure;
mod run;
mod threads;
mod trampoline;
mod value_of_k;

pub use trampoline::value_of_program;
