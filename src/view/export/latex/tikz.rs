//! The drawings of some stops as one TikZ picture. `tikz.tex` has a style for each class of `picture.css`.

use super::escape::code;
use crate::markup::Text;
use crate::trace::{Stop, Trace};
use crate::view::picture::{
    CAPTION_HEIGHT, CHARACTER, DOT_RADIUS, Drawing, LINE, Painter, Piece, Point, Shape, Viewport, caption,
};

const STYLES: &str = include_str!("tikz.tex");
/// The size of the type in points, before the picture shrinks to fit.
pub const TYPE_SIZE: f32 = 12.0;
/// A unit of a drawing in points. A character of Latin Modern Mono is 0.525 of its size wide.
pub const UNIT: f32 = 0.525 * TYPE_SIZE / CHARACTER;

pub struct TikzPicture {
    /// For each stop: its caption, and its drawing.
    stops: Vec<(String, Drawing)>,
    pub width: f32,
    pub height: f32,
}

impl TikzPicture {
    pub fn of(trace: &Trace, stops: &[Stop], viewport: Viewport) -> Self {
        let mut picture = Self { stops: vec![], width: 0.0, height: 0.0 };
        for (&stop, drawing) in stops.iter().zip(Painter::of(trace).series(trace, stops, viewport)) {
            let (caption, width) = caption(trace, stop, drawing.width);
            (picture.width, picture.height) = (picture.width.max(width), drawing.height + CAPTION_HEIGHT);
            picture.stops.push((caption, drawing));
        }
        picture
    }

    /// The size of its smallest type, where the usual is 1.
    pub fn smallest_type(&self) -> f32 {
        let pieces = self.stops.iter().flat_map(|(_, drawing)| &drawing.pieces);
        let size = |shape: &Shape| if let Shape::Words { size, .. } = *shape { size } else { 1.0 };
        pieces.flat_map(|(piece, _)| &piece.shapes).map(size).fold(1.0, f32::min)
    }

    /// It needs `macros.tex`, and shrinks to the line and to `\rhoHeight`. With overlays, a handout has the last.
    pub fn latex(&self, has_overlays: bool) -> String {
        let mut latex = format!(
            "\\def\\rhoSize{{\\fontsize{{{TYPE_SIZE}}}{{{TYPE_SIZE}}}\\selectfont}}\\def\\rhoColumn{{\\dimexpr{:.2}pt\\relax}}\n\
             {STYLES}\\rhoBlock{{\\begin{{tikzpicture}}[x={UNIT:.4}pt, y=-{UNIT:.4}pt]\n\
             \\useasboundingbox (0,-{CAPTION_HEIGHT}) rectangle {};\n",
            CHARACTER * UNIT,
            point((self.width, self.height - CAPTION_HEIGHT)),
        );
        for ((caption, drawing), number) in self.stops.iter().zip(1..) {
            let start = (LINE, LINE - CAPTION_HEIGHT);
            let mut stop =
                command(&Shape::Words { class: "caption", start, size: 1.0, text: caption.clone() });
            stop.extend(drawing.pieces.iter().map(|(piece, classes)| scope(piece, classes)));
            let handout = usize::from(number == self.stops.len());
            latex += &if has_overlays {
                format!("\\only<{number}|handout:{handout}>{{\n{stop}}}\n")
            } else {
                stop
            };
        }
        latex + "\\end{tikzpicture}}\n"
    }
}

fn scope(piece: &Piece, standing: &str) -> String {
    let classes = piece.classes.split_whitespace().chain(standing.split_whitespace());
    let styles = Vec::from_iter(classes.map(|class| format!("rho {class}"))).join(", ");
    let commands = String::from_iter(piece.shapes.iter().map(command));
    if styles.is_empty() {
        commands
    } else {
        format!("\\begin{{scope}}[{styles}]\n{commands}\\end{{scope}}\n")
    }
}

fn command(shape: &Shape) -> String {
    match *shape {
        Shape::Rectangle { class, place, radius } => format!(
            "  \\path[rho {class}, rounded corners={:.1}pt] {} rectangle {};\n",
            radius * UNIT,
            point((place.x, place.y)),
            point((place.right(), place.bottom()))
        ),
        Shape::Words { class, start, size, ref text } => {
            let scale = if size == 1.0 { String::new() } else { format!(", scale={size}") };
            format!("  \\node[rho words, rho {class}{scale}] at {} {{{}}};\n", point(start), words(text))
        }
        Shape::Link { start, ref corners, end } => {
            let curve = |&[into, corner, out]: &[Point; 3]| {
                format!(" -- {} .. controls {} .. {}", point(into), point(corner), point(out))
            };
            let curves = String::from_iter(corners.iter().map(curve));
            format!("  \\path[rho link] {}{curves} -- {};\n", point(start), point(end))
        }
        Shape::Tip(corners) => format!("  \\path[rho tip] {} -- cycle;\n", corners.map(point).join(" -- ")),
        Shape::Dot(centre) => format!("  \\path[rho tip] {} circle[radius={DOT_RADIUS}];\n", point(centre)),
    }
}

fn point((x, y): Point) -> String {
    format!("({x:.0},{y:.0})")
}

/// A sign from another font may be wider than a character. Words with one get a character to spare, and no more.
fn words(text: &str) -> String {
    let text = Text::plain(text);
    if text.as_str().is_ascii() {
        return code(&text);
    }
    format!("\\rhoFit{{{}\\rhoColumn}}{{{}}}", text.width() + 1, code(&text))
}
