//! The formats that other programs read.

mod contours;
mod dot;
pub mod events;
pub mod json;
mod latex;
mod page;
mod svg;

pub use contours::contours;
pub use dot::dot;
pub use latex::diagram::{LEGIBLE_POINTS, LatexDiagram};
pub use latex::{latex, latex_fragment, latex_fragment_of_type, latex_of_type, sheet};
pub use page::html;
pub use svg::svg;
