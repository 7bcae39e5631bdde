//! Worksheets: a student writes down the frames, the store and the value of a run, and rho checks them.

mod alignment;
mod check;
mod grammar;
mod key;
mod reader;
mod sheet;
mod task;
mod values;
mod writer;

pub use check::{Assessment, assess};
pub use reader::{is_sheet, read};
pub use task::Task;
pub use writer::write;
