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
mod sketch;

pub use geometry::{CHARACTER, LINE, Room};
pub use graph::{Graph, Sort};
pub use painter::{Painter, Picture};
pub use sketch::{SketchedBox, sketch};
