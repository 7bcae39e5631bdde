//! Practice questions. A program is drafted at random, and kept only if it is worth asking about.

mod draft;
mod quality;
mod question;
mod quiz;
mod topic;

pub use question::{Question, Sort};
pub use quiz::Quiz;
pub use topic::Topic;
