//! The environment diagram as a picture, laid out for the room that there is.
//!
//! `graph` has all that a run ever makes, with its store in `blocks`, and `lifetimes` says for how long each
//! thing is in use. `excerpt` chooses among the cells of a long array.
//! `whole` or else `focus` chooses what to draw, `wording` and `scene` make boxes of that, `layout` and
//! `routes` place them, and `shapes` and `pieces` draw them. `painter` says how each stands at a stop, which
//! gives a `Drawing`. `markup` writes that as SVG, and `export/latex/tikz.rs` as TikZ.
//!
//! The first layout with legible type is used: 12 pixels, or 10 on a phone. One for the whole run is tried
//! first, then one for each stop without its unreachable boxes, and then one that folds distant frames. The
//! current frame, the path of a look-up, the closure being applied, up to 12 cells just written, and the
//! first and last of the calls that have just returned are always drawn, in smaller type if need be.

mod ancestry;
mod array_shapes;
mod blocks;
mod caption;
mod clock;
mod drawing;
mod excerpt;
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
mod pieces;
mod reach;
mod routes;
mod run_index;
mod scene;
mod shapes;
mod sketch;
mod tree;
mod whole;
mod wording;

pub use caption::{CAPTION_HEIGHT, caption};
pub use drawing::{Drawing, Piece, Shape};
pub use excerpt::ArrayExcerpt;
pub use geometry::{CHARACTER, DOT_RADIUS, LINE, Point, Viewport};
pub use graph::Graph;
pub use markup::Picture;
pub use node::NodeKind;
pub use painter::Painter;
pub use sketch::{SketchedBox, sketch};
pub use wording::MAX_CELL_CHARS;

#[cfg(test)]
mod tests;
