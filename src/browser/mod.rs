//! The core as web/ sees it: one call, from a request in JSON to its reply. None of this is promised to other
//! programs.
//!
//! Start at `protocol.rs`, which lists the requests. `core.rs` hands each to the file that answers it, and
//! that file defines the reply's type. `web/src/core/protocol.ts` is generated from those types.

mod catalogue;
mod console;
mod core;
mod draft;
mod editor;
mod files;
mod lesson;
mod link;
mod markup;
mod one_program;
mod output_buffer;
mod panels;
mod practice;
mod prompt;
mod protocol;
mod ranges;
mod record;
mod report;
mod settings;
mod stepper;
mod timeline;
mod tools;
mod transcript;
mod types;
mod worksheet;

pub use self::core::Core;
pub use console::Platform;

pub use crate::stack::set_stack_probe;
