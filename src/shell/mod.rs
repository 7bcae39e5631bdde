//! The only door to the outside: arguments, the terminal, files, other programs, the clock and signals.

mod arguments;
mod cli;
mod colour;
mod disk;
mod interrupt;
mod not_a_program;
mod processes;
mod prompt;
mod replay;
mod terminal;
mod workers;

pub use cli::main;
