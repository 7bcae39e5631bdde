//! Everything that can be asked of a session. The prompt and the command line are thin shells
//! around this, and it sees the world only through the traits of `world.rs`.
//!
//! The `Workbench` takes an entry, finds its command in the table, and hands that command's handler
//! the `Desk`. A handler that wants more than to show something returns a `FollowUp`.

mod bindings;
mod breakpoint;
mod checking;
mod class;
mod command;
mod completion;
mod desk;
mod entries;
mod export;
mod files;
pub mod flags;
mod follow_up;
mod help;
mod marking;
mod memory_files;
mod mode;
mod outcome;
mod pager;
mod paths;
mod practice;
mod request;
mod screen;
mod spreadsheet;
mod stepper;
mod table;
mod testing;
mod tools;
mod transcript;
mod words;
mod workbench;
mod world;

pub use completion::{Completion, Vocabulary};
pub use desk::Desk;
pub use entries::Entries;
pub use files::{Unread, read_file, read_source};
pub use memory_files::MemoryFiles;
pub use outcome::{Abort, Outcome, Status, afford, misuse};
pub use practice::{Miss, Slip, TOPIC, run_of, topic_of};
pub use request::Request;
pub use screen::{Printing, Screen};
pub use table::{has_commands, reading_command};
pub use tools::{TOOLS, Tool, Work, tool_named};
pub use transcript::{MAX_TRANSCRIPT_BYTES, continuation_prompt, is_transcript, picked_out};
pub use words::{choose, dialect_named, step_number};
pub use workbench::{Workbench, recorded_entries, replay};
pub use world::{Console, FileKind, Files, Found, Job, Stream};
