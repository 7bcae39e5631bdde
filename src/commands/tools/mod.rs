//! The tools. Each is one function, which the prompt and the command line both call.

mod actions;
mod table;
mod type_tool;

pub use actions::{show_diagram, show_trace};
pub use table::{TOOLS, tool_named};
