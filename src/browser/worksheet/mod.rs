//! A worksheet as a form. The form is written out as the text that `rho check` reads, and that text is what
//! is drawn and checked.

mod diagram;
mod form;
mod marking;
mod orders;
mod writing;

pub use orders::{Order, blank, fill_in, opened};
