//! Views of threads: the timeline of one run, and the outcomes under many time slices.

mod entries;
pub mod names;
pub mod schedules;
pub mod timeline;
pub mod words;

pub use entries::{Timeline, TimelineEntryKind};
