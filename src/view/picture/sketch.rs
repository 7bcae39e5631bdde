//! A student's own diagram, which may be half done or wrong, in the look of a run's.

use super::graph::{Node, Row, Sort};
use super::painter::Picture;
use super::scene::assemble;
use super::sheet::Sheet;

pub struct SketchedBox {
    pub sort: Sort,
    pub title: String,
    /// Each has its text, and the indices of the closures and the cells that it points at.
    pub rows: Vec<(String, Vec<usize>)>,
    /// The index of a frame's parent, or of the frame that a closure saved.
    pub up: Option<usize>,
}

pub fn sketch(boxes: &[SketchedBox]) -> Picture {
    let node = |sketched: &SketchedBox| {
        let row =
            |(text, pointers): &(String, Vec<usize>)| Row { pointers: pointers.clone(), ..Row::of(text) };
        Node {
            sort: sketched.sort,
            title: sketched.title.clone(),
            rows: sketched.rows.iter().map(row).collect(),
            up: sketched.up.filter(|&up| boxes.get(up).is_some_and(|up| up.sort == Sort::Frame)),
            ..Node::default()
        }
    };
    let (frames, others) = boxes.iter().map(node).enumerate().partition(|(_, node)| node.sort == Sort::Frame);
    let sheet = Sheet::of(assemble(frames, &[], others));
    let pieces = sheet.shapes.into_iter().flatten().chain(sheet.arrows.into_iter().map(|arrow| arrow.svg));
    Picture {
        pieces: pieces.map(|piece| (piece, String::new())).collect(),
        width: sheet.width,
        height: sheet.height,
    }
}
