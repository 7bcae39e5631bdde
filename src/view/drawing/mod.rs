//! Pieces of layout that several views use.

pub mod derivation;
mod formula;
mod listing;
mod outline;
mod rows;
mod wires;

pub use formula::{Formula, quoted};
pub use listing::Listing;
pub use outline::Outline;
pub use rows::{Columns, StepRow};
pub use wires::{Wires, assign_lanes};
