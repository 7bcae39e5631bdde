//! `:help` and `:example`, written from the tables that they describe.

mod commands;
mod dialects;
pub mod glossary;
mod lessons;
mod subjects;
mod topics;

pub use dialects::dialects;
pub use lessons::example;
pub use subjects::settings;
pub use topics::{command, topics};
