//! The environment diagram as a picture. The page and the SVG file show the same one.
//!
//! `graph` has all that a run ever makes, `scene` chooses what to draw at a stop, `layout` and
//! `routes` place that, and `sheet` writes it as SVG.

mod geometry;
mod graph;
mod layout;
mod painter;
mod routes;
mod scene;
mod sheet;

pub use geometry::{CHARACTER, LINE};
pub use graph::Graph;
pub use painter::Painter;
