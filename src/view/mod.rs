//! From a trace or a tree to marked-up text: views of a run, views of a program, and the formats
//! that other programs read.

mod drawing;
pub mod export;
pub mod program;
pub mod run;
mod speller;

pub use speller::{Speller, cut_notice};
