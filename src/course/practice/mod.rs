//! Practice questions. A program is drafted at random, and kept only if it is worth asking about.

mod draft;
mod quality;
mod question;
mod quiz;
mod reply;
mod topic;

pub use question::Question;
pub use quiz::Quiz;
pub use reply::{Reply, Sort};
pub use topic::Topic;
