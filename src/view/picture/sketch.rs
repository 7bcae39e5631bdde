//! A student's own diagram, which may be half done or wrong, in the look of a run's.

use super::drawing::Drawing;
use super::fit::Fit;
use super::geometry::Viewport;
use super::markup::Picture;
use super::node::{Node, NodeKind, NodeRow};
use super::pieces::ScenePieces;
use super::scene::Scene;
use crate::markup::{shortened, visible};

/// About the shape of a pane beside a worksheet.
const VIEWPORT: Viewport = Viewport { width: 740.0, height: 520.0 };
const MAX_TEXT_CHARS: usize = 60;

pub struct SketchedBox {
    pub kind: NodeKind,
    pub title: String,
    /// Each has its text, and the indices of the closures and the cells that it points at.
    pub rows: Vec<(String, Vec<usize>)>,
    /// The index of a frame's parent, or of the frame that a closure saved.
    pub up: Option<usize>,
}

/// An index that names no box of the right sort gets no arrow.
pub fn sketch(boxes: &[SketchedBox]) -> Picture {
    let others = (0..boxes.len()).filter(|&id| !is_frame(boxes, id)).map(|id| node(boxes, id));
    let frames = parents_first(boxes).into_iter().map(|id| node(boxes, id));
    let ScenePieces { looks, arrows, width, height, .. } =
        ScenePieces::of(Fit::of(Scene::of(frames.collect(), others.collect()), VIEWPORT));
    let looks = looks.into_iter().flatten().chain(arrows.into_iter().map(|arrow| arrow.look));
    Picture::of(Drawing { pieces: looks.map(|look| (look.piece, String::new())).collect(), width, height })
}

fn is_frame(boxes: &[SketchedBox], id: usize) -> bool {
    boxes.get(id).is_some_and(|sketched| matches!(sketched.kind, NodeKind::Frame | NodeKind::Fold))
}

/// The frames, each after its parent, but for one in each circle.
fn parents_first(boxes: &[SketchedBox]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; boxes.len()]);
    for start in 0..boxes.len() {
        let (done, mut next) = (order.len(), Some(start));
        while let Some(id) = next.filter(|&id| is_frame(boxes, id) && !is_seen[id]) {
            (is_seen[id], next) = (true, boxes[id].up);
            order.push(id);
        }
        order[done..].reverse();
    }
    order
}

fn node(boxes: &[SketchedBox], id: usize) -> Node {
    let SketchedBox { kind, title, rows, up } = &boxes[id];
    let line = |text: &str| {
        shortened(&String::from_iter(text.replace(['\n', '\t'], " ").chars().map(visible)), MAX_TEXT_CHARS)
    };
    let row = |text: &str, pointers: &[usize]| NodeRow {
        pointers: pointers.iter().copied().filter(|&target| !is_frame(boxes, target)).collect(),
        ..NodeRow::of(line(text))
    };
    let rows = if *kind == NodeKind::Cell {
        // A cell has one line, whatever it is said to hold.
        let (texts, pointers): (Vec<_>, Vec<_>) = rows.iter().cloned().unzip();
        vec![row(&texts.join(", "), &pointers.concat())]
    } else {
        rows.iter().map(|(text, pointers)| row(text, pointers)).collect()
    };
    let up = up.filter(|&up| *kind != NodeKind::Cell && is_frame(boxes, up));
    Node { id: Some(id), kind: *kind, title: line(title), rows, up, ..Node::default() }
}
