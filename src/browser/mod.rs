//! The core as web/ sees it: one call, from a question in JSON to its reply. `web/src/core/protocol.ts`
//! has the other side of each. None of this is promised to other programs.

mod catalogue;
mod console;
mod core;
mod draft;
mod editor;
mod files;
mod lesson;
mod link;
mod opening;
mod practice;
mod prompt;
mod scroll;
mod shown;
mod stepping;
mod timeline;
mod tools;
mod typing;
mod worksheet;

pub use self::core::Core;
pub use console::Platform;
