//! From a trace or a tree to marked-up text: views of a run, of a program and of its typing, and the formats
//! that other programs read.

pub mod continuation;
mod cost;
mod drawing;
pub mod export;
mod formatter;
pub mod narration;
pub mod picture;
pub mod program;
pub mod run;
pub mod stop_description;
pub mod threads;
pub mod types;
mod xml;

pub use cost::Cost;
pub use drawing::{Columns, StepRow};
pub use formatter::{RunFormatter, cut_notice};
