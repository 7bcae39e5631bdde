//! Practice questions. A program is drafted at random, and kept only if it is worth asking about.
//!
//! A seed must give the same questions in a terminal and in a browser, where `usize` has 32 bits. So nothing
//! that decides a question may depend on its width.

mod correction;
mod draft;
mod idea;
mod key_place;
mod own_program;
mod phrasing;
mod premises;
mod printing;
mod progress;
mod quality;
mod question;
mod quiz;
mod reply;
mod round;
mod search;
mod sheet;
mod tool;
mod topic;
mod type_question;
mod word;
mod working;

pub use correction::WrongAnswer;
pub use key_place::KeyPlace;
pub use progress::Progress;
pub use question::Question;
pub use quiz::{Quiz, USUAL_COUNT};
#[cfg(test)]
pub use reply::{QuestionKind, Reply};
pub use tool::{TOPIC, practise};
pub use topic::Topic;
