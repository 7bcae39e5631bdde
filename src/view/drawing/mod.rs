//! Pieces of layout that several views use.

mod formula;
mod listing;
mod outline;
mod wires;

pub use formula::Formula;
pub use listing::Listing;
pub use outline::{Outline, bars};
pub use wires::{Wires, assign_lanes};
