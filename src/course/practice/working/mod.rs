//! How an answer is reached, in a few lines. It is read from the true run, the scope analysis, or the typing.

mod frame;
mod names;
mod rows;
mod run;
mod types;
mod words;

pub(super) use frame::of_a_frame;
pub(super) use names::{of_a_binder, of_an_address, of_free_names};
pub use rows::Working;
pub(super) use run::{of_a_location, of_a_value};
pub(super) use types::of_a_type;
