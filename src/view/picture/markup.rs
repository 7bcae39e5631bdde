//! A drawing as SVG.

use std::rc::Rc;

use super::drawing::{Drawing, Piece, Shape};
use super::geometry::{DOT_RADIUS, Point, Rect};
use crate::view::xml::escape_markup;

/// Its type is 16 units high.
pub struct Picture {
    /// From back to front, each with its classes.
    pub pieces: Vec<(Rc<str>, String)>,
    pub width: f32,
    pub height: f32,
}

impl Picture {
    pub fn of(Drawing { pieces, width, height }: Drawing) -> Self {
        let written = |piece: &Piece| piece.svg.get_or_init(|| group(piece).into()).clone();
        let pieces = pieces.into_iter().map(|(piece, classes)| (written(&piece), classes));
        Self { pieces: pieces.collect(), width, height }
    }

    /// The SVG elements, with no `<svg>` around them.
    pub fn markup(&self) -> String {
        self.pieces.iter().map(|(piece, classes)| format!("<g class=\"{classes}\">{piece}</g>\n")).collect()
    }
}

fn group(Piece { classes, ids, shapes, .. }: &Piece) -> String {
    let ids = String::from_iter(ids.iter().map(|(name, id)| format!(" data-{name}=\"{id}\"")));
    let elements = String::from_iter(shapes.iter().map(element));
    if classes.is_empty() { elements } else { format!("<g class=\"{classes}\"{ids}>{elements}</g>") }
}

fn element(shape: &Shape) -> String {
    let point = |(x, y): Point| format!("{x:.0} {y:.0}");
    match *shape {
        Shape::Rectangle { class, place: Rect { x, y, width, height }, radius } => format!(
            "<rect class=\"{class}\" x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" rx=\"{radius}\"/>"
        ),
        Shape::Words { class, start: (x, y), size, ref text } => {
            let size = if size == 1.0 { String::new() } else { format!(" font-size=\"{}\"", 16.0 * size) };
            format!("<text class=\"{class}\"{size} x=\"{x:.0}\" y=\"{y:.0}\">{}</text>", escape_markup(text))
        }
        Shape::Link { start, ref corners, end } => {
            let curve = |&[into, corner, out]: &[Point; 3]| {
                format!("L{}Q{} {}", point(into), point(corner), point(out))
            };
            let curves = String::from_iter(corners.iter().map(curve));
            format!("<path class=\"link\" d=\"M{}{curves}L{}\"/>", point(start), point(end))
        }
        Shape::Tip([tip, (x1, y1), (x2, y2)]) => {
            format!("<path class=\"tip\" d=\"M{}L{x1:.1} {y1:.1}L{x2:.1} {y2:.1}Z\"/>", point(tip))
        }
        Shape::Dot((x, y)) => {
            format!("<circle class=\"tip\" cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"{DOT_RADIUS}\"/>")
        }
    }
}
