//! The formats that other programs read.

mod contours;
mod dot;
pub mod json;
mod latex;
mod page;
mod svg;

pub use contours::contours;
pub use dot::dot;
pub use latex::{latex, latex_fragment};
pub use page::html;
pub use svg::svg;
