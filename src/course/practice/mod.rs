//! Practice questions. A program is drafted at random, and kept only if it is worth asking about.

mod draft;
mod idea;
mod phrasing;
mod quality;
mod question;
mod quiz;
mod reply;
mod search;
mod topic;
mod working;

pub use question::Question;
pub use quiz::{Quiz, Series};
pub use reply::{Reply, Sort};
pub use topic::Topic;
