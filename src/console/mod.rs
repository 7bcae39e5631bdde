//! What every command works with. A command gets a `Context`, with the session, the `Screen` and the
//! files. A tool also gets a `Request`, which its flags have filled in. Each ends with an `Outcome`,
//! and may ask for a `FollowUp`.
//!
//! The outside world is known only through the traits `Console` and `Files`, in `traits.rs`, and
//! `Launcher`, in `processes.rs`.

mod arguments;
mod context;
mod entries;
mod files;
pub mod flags;
mod follow_up;
mod legend;
mod memory_files;
mod outcome;
mod pager;
mod paths;
mod prelude;
mod processes;
mod request;
mod screen;
mod spreadsheet;
mod tool;
mod traits;
pub mod transcript;

pub use arguments::{choose, dialect_named, likely_meant, redirected, step_number, step_numbered};
pub use context::{Context, Entry, EntryOrigin, ViewChoice};
pub use entries::{Entries, EntryKind, KindOfEntry};
pub use files::{ReadError, io_error, read_file, read_found, read_source, reason_of};
pub use follow_up::{FollowUp, Questioner};
pub use memory_files::MemoryFiles;
pub use outcome::{Abort, Outcome, Status, check_memory, usage_error};
pub use pager::PagerItem;
pub use paths::path_in;
#[cfg(feature = "browser")]
pub use prelude::PRELUDE_NAME;
pub use prelude::{Overrides, bare_entry, prelude_entry, prelude_text, session_under};
pub use processes::{Launcher, Process, ProcessEvent, TemporaryFolder};
pub use request::{Format, Grouping, Request, Visibility};
pub use screen::{PrintMode, Screen};
pub use spreadsheet::csv;
pub use tool::{Tool, ToolAction};
pub use traits::{Console, FileKind, Files, FoundFile, Job, SilentConsole, Stream};
