//! A scene as pieces of SVG, which are the same at every stop that shows it.

use std::ops::Range;
use std::rc::Rc;

use super::clock::{NEVER, Tick};
use super::fit::{Arrangement, Fit};
use super::geometry::{MARGIN, NOTE_LINE, Point, Rect, SMALL};
use super::node::NodeKind;
use super::routes::Router;
use super::scene::{Figure, Placement};
use super::shapes::{arrow, shapes, words};

/// Its type is 16 units high.
pub struct Picture {
    /// From back to front, each with its classes.
    pub pieces: Vec<(Rc<str>, String)>,
    pub width: f32,
    pub height: f32,
}

impl Picture {
    /// The SVG elements, with no `<svg>` around them.
    pub fn markup(&self) -> String {
        self.pieces.iter().map(|(piece, classes)| format!("<g class=\"{classes}\">{piece}</g>\n")).collect()
    }
}

pub struct SvgScene {
    pub figures: Vec<Figure>,
    pub boxes: Vec<Rect>,
    /// The ways in which each figure looks, one after another.
    pub shapes: Vec<Vec<SvgFragment>>,
    pub arrows: Vec<Arrow>,
    pub note: Vec<Rc<str>>,
    pub width: f32,
    pub height: f32,
}

pub struct SvgFragment {
    pub during: Range<Tick>,
    pub svg: Rc<str>,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub role: ArrowKind,
    pub piece: SvgFragment,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ArrowKind {
    Parent,
    Saved,
    Pointer,
}

impl SvgScene {
    pub fn of(fit: Fit) -> Self {
        let arrows = arrows(&fit);
        let Fit { scene, arrangement: Arrangement { layout, note, width, height, .. }, .. } = fit;
        let looks = |(figure, &place): (&Figure, &Rect)| {
            shapes(&figure.node, place)
                .into_iter()
                .map(|(during, svg)| SvgFragment { during, svg: svg.into() })
                .collect()
        };
        let line = |(index, line): (usize, &String)| {
            words("note", (MARGIN, layout.height + NOTE_LINE * (index as f32 + 0.3)), SMALL, line).into()
        };
        Self {
            shapes: scene.figures.iter().zip(&layout.boxes).map(looks).collect(),
            note: note.iter().enumerate().map(line).collect(),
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
            let class = match role {
                ArrowKind::Parent => "parent",
                ArrowKind::Saved => "saved",
                ArrowKind::Pointer => "pointer",
            };
            let ends = node.id.zip(scene.figures[to].node.id);
            let ends =
                ends.map_or(String::new(), |(from, to)| format!(" data-from=\"{from}\" data-to=\"{to}\""));
            let svg =
                format!("<g class=\"arrow {class}\"{ends}>{}</g>", arrow(points, role == ArrowKind::Pointer));
            arrows.push(Arrow { from, to, role, piece: SvgFragment { during, svg: svg.into() } });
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
                add(
                    target,
                    ArrowKind::Pointer,
                    router.pointer(from, node.line_of(index), target),
                    row.during.clone(),
                );
            }
        }
    }
    arrows
}
