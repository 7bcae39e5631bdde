//! Everything that can be asked of a session. The prompt and the command line are thin shells
//! around this, and it sees the world only through the traits of `world.rs`.
//!
//! The `Workbench` takes an entry, finds its command in the table, and hands that command's handler
//! the `Desk`. A handler that wants more than to show something leaves a `Sequel` there.

mod bindings;
mod breakpoint;
mod checking;
mod command;
mod completion;
mod desk;
mod entries;
mod export;
mod files;
mod help;
mod marking;
mod outcome;
mod paths;
mod practice;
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

pub use checking::{SUMMARY as CHECK_SUMMARY, check_sheets};
pub use completion::{Completion, Vocabulary};
pub use desk::Desk;
pub use entries::Entries;
pub use files::{read_file, read_source};
pub use marking::{SUMMARY as MARK_SUMMARY, mark_files};
pub use outcome::{Abort, Outcome, Status};
pub use practice::{PracticeRequest, SUMMARY as PRACTICE_SUMMARY};
pub use testing::{SUMMARY as TEST_SUMMARY, TestRequest, run_tests};
pub use tools::{Flag, Format, Request, TOOLS, Tool};
pub use transcript::{MAX_TRANSCRIPT_BYTES, continuation_prompt, picked_out};
pub use workbench::{Workbench, replay};
pub use world::{Console, FileKind, Files, Found, Work};
