//! `:practice` and `rho practice`.

mod request;
mod round;
mod sheets;

pub(super) use request::command;
pub use request::{PracticeRequest, SUMMARY};
pub(super) use round::Round;
pub(super) use sheets::print_questions;
