//! The formats that other programs read.

mod dot;
pub mod json;
mod latex;
mod page;
mod xml;

pub use dot::dot;
pub use latex::latex;
pub use page::html;
