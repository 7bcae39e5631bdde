//! Worksheets: a student writes down the frames, the store and the value of a run, and rho checks them.

mod alignment;
mod answers;
mod chains;
mod check;
mod checker;
mod grammar;
mod in_full;
mod key;
mod likeness;
mod locations;
mod mistake;
mod naming;
mod notation;
mod reader;
mod results;
mod rules;
mod sheet;
mod task;
mod tool;
mod writer;

pub use answers::answers;
pub use check::{Assessment, assess};
pub use grammar::FramePart;
pub use mistake::{FrameFault, Mistake, MistakeKind};
pub use naming::{frames_named, plain_names};
pub use reader::{is_meant_as_a_sheet, name_on, read};
pub use sheet::{
    Sheet, Written, WrittenBinding, WrittenBody, WrittenCell, WrittenClosure, WrittenFrame, WrittenValue,
};
pub use task::Task;
pub use tool::{check_sheets, worksheet};
pub use writer::{head, write};
#[cfg(test)]
pub use {
    key::{AnswerKey, KeyClosure},
    writer::sheet,
};
