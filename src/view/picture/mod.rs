//! The environment diagram as a picture, laid out for the room that there is.
//!
//! `graph` has all that a run ever makes, and `lives` says for how long each thing is in use. `whole`
//! or else `focus` chooses what to draw, `wording` and `scene` make boxes of that, `layout` and
//! `routes` place them, `sheet` writes them as SVG, and `painter` shows how each stands at a stop.

mod ancestry;
mod clock;
mod fit;
mod focus;
mod folds;
mod geometry;
mod graph;
mod layout;
mod lifetimes;
mod markup;
mod node;
mod painter;
mod reach;
mod routes;
mod run_index;
mod scene;
mod shapes;
mod sketch;
mod tree;
mod whole;
mod wording;

pub use geometry::{CHARACTER, LINE, Viewport};
pub use graph::Graph;
pub use markup::Picture;
pub use node::NodeKind;
pub use painter::Painter;
pub use sketch::{SketchedBox, sketch};

#[cfg(test)]
mod tests;
