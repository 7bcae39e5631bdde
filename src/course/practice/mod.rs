//! Practice questions. A program is drafted at random, and kept only if it is worth asking about.

mod draft;
mod idea;
mod phrasing;
mod progress;
mod quality;
mod question;
mod quiz;
mod reply;
mod search;
mod topic;
mod typing;
mod working;

pub use progress::{Progress, USUAL_COUNT};
pub use question::Question;
pub use quiz::Quiz;
pub use reply::{Reply, Sort};
pub use topic::Topic;
