//! From a trace or a tree to marked-up text: views of a run, of a program and of its typing, and the formats
//! that other programs read.

pub mod continuation;
mod cost;
mod drawing;
pub mod export;
pub mod narration;
pub mod picture;
pub mod program;
pub mod run;
mod speller;
pub mod threads;
pub mod types;
mod xml;

pub use cost::Cost;
pub use speller::{Speller, cut_notice};
