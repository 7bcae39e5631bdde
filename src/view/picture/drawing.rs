//! A picture as plain shapes, which SVG and TikZ each write in their own way.

use std::cell::OnceCell;
use std::rc::Rc;

use super::geometry::{Point, Rect};
use super::node::NodeId;

/// The picture at one stop. Its type is 16 units high, and `y` grows downwards.
pub struct Drawing {
    /// From back to front, each with the classes that say how it stands, such as `current`.
    pub pieces: Vec<(Rc<Piece>, String)>,
    pub width: f32,
    pub height: f32,
}

/// A box, an arrow or a line of a note. It is the same at every stop that shows it.
pub struct Piece {
    /// The classes that say what it is, such as `frame`. `picture.css` gives each its look.
    pub classes: &'static str,
    /// The nodes that it shows or joins, each under a name for its part in that.
    pub ids: Vec<(&'static str, NodeId)>,
    pub shapes: Vec<Shape>,
    /// Written when it is first needed, since a page shows a piece at many stops.
    pub(super) svg: OnceCell<Rc<str>>,
}

#[derive(Clone)]
pub enum Shape {
    Rectangle {
        class: &'static str,
        place: Rect,
        radius: f32,
    },
    /// `start` is the left end of their baseline, and `size` is 1 for the usual type.
    Words {
        class: &'static str,
        start: Point,
        size: f32,
        text: String,
    },
    /// The line of an arrow. Each corner is a curve, as its start, the point that it bends round, and its end.
    Link {
        start: Point,
        corners: Vec<[Point; 3]>,
        end: Point,
    },
    /// The head of an arrow, with its point first.
    Tip([Point; 3]),
    /// The start of a pointer.
    Dot(Point),
}

impl Piece {
    pub(super) fn of(
        classes: &'static str,
        ids: Vec<(&'static str, NodeId)>,
        shapes: Vec<Shape>,
    ) -> Rc<Self> {
        Rc::new(Self { classes, ids, shapes, svg: OnceCell::new() })
    }

    /// One shape that is part of no box or arrow.
    pub(super) fn alone(shape: Shape) -> Rc<Self> {
        Self::of("", vec![], vec![shape])
    }
}

impl Shape {
    /// Some words, on the line whose left end has its middle at a point.
    pub fn words(class: &'static str, (x, y): Point, size: f32, text: &str) -> Self {
        Self::Words { class, start: (x, y + 5.5), size, text: text.into() }
    }
}
