//! The tools. Each is one function, which the prompt and the command line both call.

mod actions;
mod table;
mod tool;
mod typing;

pub use table::{TOOLS, tool_named};
pub use tool::{Tool, Work};
