//! The pieces of a scene that has been laid out, and the stops at which each is shown.

use std::ops::Range;

use super::array_shapes;
use super::clock::{NEVER, Tick};
use super::drawing::{Piece, Shape};
use super::fit::{Arrangement, Fit};
use super::geometry::{DOT_INSET, MARGIN, NOTE_LINE, Point, Rect, SMALL};
use super::node::{NodeKind, NodeRow};
use super::routes::Router;
use super::scene::{Figure, Placement, Scene};
use super::shapes::{TimedPiece, arrow, looks};

pub struct ScenePieces {
    pub figures: Vec<Figure>,
    pub boxes: Vec<Rect>,
    /// The ways in which each figure looks, one after another.
    pub looks: Vec<Vec<TimedPiece>>,
    /// For each figure that is an array: the same for its cells, each with its location.
    pub cells: Vec<Vec<(Option<usize>, TimedPiece)>>,
    pub arrows: Vec<Arrow>,
    pub notes: Vec<TimedPiece>,
    pub width: f32,
    pub height: f32,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub role: ArrowKind,
    pub look: TimedPiece,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ArrowKind {
    Parent,
    Saved,
    Pointer,
}

impl ScenePieces {
    pub fn of(fit: Fit) -> Self {
        let arrows = arrows(&fit);
        let Fit { scene, arrangement: Arrangement { layout, notes, width, height, .. }, .. } = fit;
        let line = |(index, line): (usize, &NodeRow)| {
            let start = (MARGIN, layout.height + NOTE_LINE * (index as f32 + 0.3));
            TimedPiece {
                during: line.during.clone(),
                piece: Piece::alone(Shape::words("note", start, SMALL, &line.text)),
            }
        };
        let draw = |(Figure { node, .. }, &place): (&Figure, &Rect)| match node.kind {
            NodeKind::Array => (vec![array_shapes::title(node, place)], array_shapes::cells(node, place)),
            _ => (looks(node, place), vec![]),
        };
        let (looks, cells) = scene.figures.iter().zip(&layout.boxes).map(draw).unzip();
        Self {
            looks,
            cells,
            notes: notes.iter().flat_map(|lines| lines.iter().enumerate().map(line)).collect(),
            figures: scene.figures,
            boxes: layout.boxes,
            arrows,
            width,
            height,
        }
    }
}

fn arrows(Fit { scene, plan, arrangement: Arrangement { layout, .. }, .. }: &Fit) -> Vec<Arrow> {
    let (mut router, mut arrows) = (Router::new(layout, plan.walls(scene, layout)), Vec::new());
    for (from, Figure { node, place }) in scene.figures.iter().enumerate() {
        let mut add = |to: usize, role: ArrowKind, points: Vec<Point>, during: Range<Tick>| {
            let classes = match role {
                ArrowKind::Parent => "arrow parent",
                ArrowKind::Saved => "arrow saved",
                ArrowKind::Pointer => "arrow pointer",
            };
            let ends = node.id.zip(scene.figures[to].node.id);
            let ends = ends.map_or(vec![], |(from, to)| vec![("from", from), ("to", to)]);
            let piece = Piece::of(classes, ends, arrow(points, role == ArrowKind::Pointer));
            arrows.push(Arrow { from, to, role, look: TimedPiece { during, piece } });
        };
        match node.up {
            Some(up) if node.kind == NodeKind::Closure => {
                add(up, ArrowKind::Saved, router.saved(from, up), 0..NEVER)
            }
            Some(up) if *place == Placement::Under(up) => {
                add(up, ArrowKind::Parent, router.parent(from, up), 0..NEVER)
            }
            Some(up) => add(up, ArrowKind::Parent, router.round_about(from, up), 0..NEVER),
            None => {}
        }
        for (index, row) in node.rows.iter().enumerate() {
            for &target in &row.pointers {
                if let Some(points) = pointer(&mut router, scene, &layout.boxes, (from, index), target) {
                    add(target, ArrowKind::Pointer, points, row.during.clone());
                }
            }
        }
    }
    arrows
}

/// The way from the dot of a row to what it points at. There is none to a cell of an array that is not drawn.
fn pointer(
    router: &mut Router,
    scene: &Scene,
    boxes: &[Rect],
    (holder, row): (usize, usize),
    target: usize,
) -> Option<Vec<Point>> {
    let (from, to) = (&scene.figures[holder].node, &scene.figures[target].node);
    let mut points = match from.kind {
        NodeKind::Array => array_shapes::way_out(from, boxes[holder], row, target)?.to_vec(),
        _ => vec![(boxes[holder].right() - DOT_INSET, boxes[holder].line(from.line_of(row)))],
    };
    let (level, way_in) = match (to.kind, from.rows[row].location) {
        (NodeKind::Array, Some(location)) => {
            let way = array_shapes::way_in(to, boxes[target], location)?;
            (Some(way[0].1), way.to_vec())
        }
        (NodeKind::Array, None) => (Some(boxes[target].line(0)), vec![]),
        _ => (None, vec![]),
    };
    let (_, y) = *points.last()?;
    points.extend(router.pointer(holder, y, target, level).into_iter().skip(1).chain(way_in));
    Some(points)
}
