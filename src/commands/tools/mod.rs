//! The tools that take one program. Each is one function, which the prompt and the command line
//! both call.

mod actions;
mod request;
mod tool;

pub use request::{Flag, Format, Request};
pub use tool::{TOOLS, Tool};
