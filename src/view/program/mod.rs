//! Views of a program that has not been run.

pub mod ast;
pub mod derive;
pub mod listing;
pub mod scopes;
pub mod tokens;
