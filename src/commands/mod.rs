//! Everything that can be asked of a session. The prompt and the command line are thin shells
//! around this, and it sees the world only through the traits of `console/traits.rs`.
//!
//! The `Workbench` takes an entry, finds its command in the table, and hands that command's handler
//! the `Context`. A handler that wants more than to show something returns a `FollowUp`.

mod bindings;
mod breakpoint;
mod command;
mod completion;
mod env;
mod export;
mod help;
mod mode;
mod near_misses;
mod prelude;
mod stepper;
mod table;
mod tools;
mod workbench;

pub use completion::{Completion, Vocabulary};
#[cfg(feature = "browser")]
pub use help::glossary::GLOSSARY;
pub use table::{command_name, has_commands, kind_of_entry, reading_command};
pub use tools::{TOOLS, show_diagram, show_trace, tool_named};
pub use workbench::replay::recorded_exchanges;
pub use workbench::{EntryContext, LoadedEntry, Workbench};
