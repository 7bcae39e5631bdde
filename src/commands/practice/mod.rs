//! `:practice` and `rho practice`.

mod correction;
mod round;
mod sheets;
mod start;
mod word;

pub use correction::{Miss, Slip, run_of};
pub use start::{TOPIC, practise, topic_of};
