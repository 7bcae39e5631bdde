//! The tools. Each is one function, which the prompt and the command line both call.

mod actions;
mod diagram;
mod table;
mod type_tool;

pub use actions::show_trace;
pub use diagram::show_diagram;
pub use table::{TOOLS, tool_named};
