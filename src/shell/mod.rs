//! The only door to the outside: arguments, the terminal, files, the clock and signals.

mod arguments;
mod cli;
mod colour;
mod disk;
mod interrupt;
mod not_a_program;
mod prompt;
mod replay;
mod terminal;
mod workers;

pub use cli::main;
