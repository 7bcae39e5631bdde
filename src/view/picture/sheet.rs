//! A scene as pieces of SVG, which are the same at every stop that shows it.

use std::ops::Range;

use super::geometry::{CHARACTER, LINE, PADDING, Point, Rect};
use super::graph::{Node, Sort};
use super::layout::{SMALL, lay_out, width_of};
use super::routes::Router;
use super::scene::{Place, Scene};
use crate::trace::Time;
use crate::view::xml::escape_markup;

pub struct Sheet {
    pub scene: Scene,
    pub boxes: Vec<Rect>,
    /// The SVG of each figure. A cell has one for each of its rows.
    pub shapes: Vec<Vec<String>>,
    pub arrows: Vec<Arrow>,
    pub width: f32,
    pub height: f32,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub is_to_parent: bool,
    pub during: Range<Time>,
    pub svg: String,
}

impl Sheet {
    pub fn of(scene: Scene) -> Self {
        let layout = lay_out(&scene);
        let (mut router, mut arrows) = (Router::new(&layout), Vec::new());
        for (from, figure) in scene.figures.iter().enumerate() {
            let mut add = |to: usize, kind: &str, points: Vec<Point>, during: Range<Time>| {
                let ends = format!("data-from=\"{}\" data-to=\"{}\"", figure.id, scene.figures[to].id);
                let svg =
                    format!("<g class=\"arrow {kind}\" {ends}>{}</g>", arrow(points, kind == "pointer"));
                arrows.push(Arrow { from, to, is_to_parent: kind == "parent", during, svg });
            };
            match (figure.place, figure.node.up) {
                (Place::Under(saved), _) if figure.node.sort == Sort::Closure => {
                    add(saved, "saved", router.saved(from, saved), 0..Time::MAX)
                }
                (Place::Under(parent), _) => add(parent, "parent", router.parent(from, parent), 0..Time::MAX),
                (_, Some(parent)) if figure.node.sort == Sort::Frame => {
                    add(parent, "parent", router.saved(from, parent), 0..Time::MAX)
                }
                (_, Some(saved)) => add(saved, "saved", router.saved(from, saved), 0..Time::MAX),
                (_, None) => {}
            }
            for (row, contents) in figure.node.rows.iter().enumerate() {
                for &target in &contents.pointers {
                    add(
                        target,
                        "pointer",
                        router.pointer(from, figure.node.line_of(row), target),
                        contents.during.clone(),
                    );
                }
            }
        }
        let shapes = scene
            .figures
            .iter()
            .zip(&layout.boxes)
            .map(|(figure, &place)| shape(figure.id, &figure.node, place))
            .collect();
        Self { shapes, arrows, width: layout.width, height: layout.height, boxes: layout.boxes, scene }
    }
}

pub fn rectangle(class: &str, Rect { x, y, width, height }: Rect, radius: f32) -> String {
    format!(
        "<rect class=\"{class}\" x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" rx=\"{radius}\"/>"
    )
}

fn shape(id: usize, node: &Node, place: Rect) -> Vec<String> {
    let (class, row_class, radius) = match node.sort {
        Sort::Frame => ("frame", "binding", 3.0),
        Sort::Closure => ("closure", "body", 11.0),
        Sort::Cell => ("cell", "contents", 0.0),
        Sort::Fold => ("fold", "count", 3.0),
    };
    let text = |class: &str, indent: f32, line: usize, text: &str| {
        let (x, y) = (place.x + PADDING + indent, place.line(line) + 5.5);
        format!("<text class=\"{class}\" x=\"{x:.0}\" y=\"{y:.0}\">{}</text>", escape_markup(text))
    };
    let mut svg = format!("<g class=\"{class}\" data-{class}=\"{id}\">{}", rectangle("box", place, radius));
    if node.sort == Sort::Frame {
        svg += &rectangle("head", Rect { height: LINE, ..place }, radius);
    }
    let head_width = width_of(&node.title) + 2.0 * PADDING;
    if node.sort == Sort::Cell {
        svg += &rectangle("head", Rect { width: head_width, ..place }, radius);
    }
    svg += &rectangle("outline", place, radius);
    svg += &text("title", 0.0, 0, &node.title);
    if !node.subtitle.is_empty() {
        let subtitle = text("origin", width_of(&node.title) + CHARACTER, 0, &node.subtitle);
        svg += &subtitle.replacen(" x=", &format!(" font-size=\"{}\" x=", 16.0 * SMALL), 1);
    }
    if node.sort == Sort::Cell {
        return node
            .rows
            .iter()
            .map(|row| format!("{svg}{}</g>", text(row_class, head_width, 0, &row.text)))
            .collect();
    }
    for (row, contents) in node.rows.iter().enumerate() {
        svg += &text(row_class, 0.0, row + 1, &contents.text);
    }
    vec![svg + "</g>"]
}

/// A line through some points, with rounded corners and a head at its end.
fn arrow(mut points: Vec<Point>, has_dot: bool) -> String {
    const HEAD: f32 = 9.0;
    points.dedup_by(|a, b| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 0.5);
    // The place at some distance from one point towards another, but at most half way.
    let towards = |from: Point, to: Point, distance: f32| {
        let share = (distance / (to.0 - from.0).hypot(to.1 - from.1)).min(0.5);
        (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
    };
    let [first, ..] = points[..] else { return String::new() };
    let [.., before, tip] = points[..] else { return String::new() };
    let mut path = format!("M{:.0} {:.0}", first.0, first.1);
    for corner in points.windows(3) {
        let (into, out) = (towards(corner[1], corner[0], 7.0), towards(corner[1], corner[2], 7.0));
        if (corner[0].0 - corner[2].0).abs() > 0.5 && (corner[0].1 - corner[2].1).abs() > 0.5 {
            path += &format!(
                "L{:.0} {:.0}Q{:.0} {:.0} {:.0} {:.0}",
                into.0, into.1, corner[1].0, corner[1].1, out.0, out.1
            );
        }
    }
    let length = (tip.0 - before.0).hypot(tip.1 - before.1);
    let (dx, dy) = (HEAD * (before.0 - tip.0) / length, HEAD * (before.1 - tip.1) / length);
    let (base, wing) = ((tip.0 + dx, tip.1 + dy), (dy / 2.0, dx / 2.0));
    let dot = if has_dot {
        format!("<circle class=\"tip\" cx=\"{:.0}\" cy=\"{:.0}\" r=\"4\"/>", first.0, first.1)
    } else {
        String::new()
    };
    format!(
        "<path class=\"link\" d=\"{path}L{:.0} {:.0}\"/><path class=\"tip\" d=\"M{:.0} {:.0}L{:.1} {:.1}L{:.1} {:.1}Z\"/>{dot}",
        tip.0 + dx / 2.0,
        tip.1 + dy / 2.0,
        tip.0,
        tip.1,
        base.0 + wing.0,
        base.1 - wing.1,
        base.0 - wing.0,
        base.1 + wing.1,
    )
}
