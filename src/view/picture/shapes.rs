//! The size and the shapes of a box, and the shapes of an arrow.

use std::ops::Range;
use std::rc::Rc;

use super::clock::{NEVER, Tick};
use super::drawing::{Piece, Shape};
use super::geometry::{CHARACTER, LINE, PADDING, Point, Rect, SMALL, width_of};
use super::node::{Node, NodeKind, NodeRow};

pub struct TimedPiece {
    pub during: Range<Tick>,
    pub piece: Rc<Piece>,
}

/// The size of any box but that of an array.
pub fn size(node: &Node) -> Rect {
    let head = heading_width(&node.title, &node.subtitle);
    let rows = node.rows.iter().enumerate().map(|(index, row)| indent(node, index) + row_width(row));
    let width = match node.kind {
        NodeKind::Cell => head + rows.fold(2.0 * CHARACTER, f32::max) + 2.0 * PADDING,
        _ => rows.chain(node.result.iter().map(row_width)).fold(head, f32::max),
    };
    Rect { width: (width + 2.0 * PADDING).ceil(), height: node.lines() as f32 * LINE, ..Rect::default() }
}

pub fn heading_width(title: &str, subtitle: &str) -> f32 {
    width_of(title) + if subtitle.is_empty() { 0.0 } else { CHARACTER + SMALL * width_of(subtitle) }
}

pub fn row_width(row: &NodeRow) -> f32 {
    width_of(&row.text) + if row.pointers.is_empty() { 0.0 } else { 2.0 * CHARACTER }
}

/// The words on the first line of a box.
pub fn heading(title: &str, subtitle: &str, place: Rect) -> Vec<Shape> {
    let at = |indent: f32| (place.x + PADDING + indent, place.line(0));
    let mut words = vec![Shape::words("title", at(0.0), 1.0, title)];
    if !subtitle.is_empty() {
        words.push(Shape::words("origin", at(width_of(title) + CHARACTER), SMALL, subtitle));
    }
    words
}

/// How far to the right a row begins, on a line that it shares.
fn indent(node: &Node, row: usize) -> f32 {
    let before = if node.is_flat { &node.rows[..row] } else { &[] };
    before.iter().map(|row| width_of(&row.text) + 2.0 * PADDING).sum()
}

/// The part of its box that a row takes.
pub fn row_rect(node: &Node, place: Rect, row: usize) -> Rect {
    let width = if node.is_flat { width_of(&node.rows[row].text) + 2.0 * PADDING } else { place.width };
    Rect { x: place.x + indent(node, row), y: place.y + node.line_of(row) as f32 * LINE, width, height: LINE }
}

/// Any box but that of an array, at each stretch of stops in which it says something else.
pub fn looks(node: &Node, place: Rect) -> Vec<TimedPiece> {
    let (class, row_class, radius) = match node.kind {
        NodeKind::Frame => ("frame", "binding", 3.0),
        NodeKind::Closure => ("closure", "body", 11.0),
        NodeKind::Cell | NodeKind::Array => ("cell", "contents", 0.0),
        NodeKind::Fold => ("fold", "count", 3.0),
    };
    let rectangle = |class, place| Shape::Rectangle { class, place, radius };
    let at = |indent: f32, line: usize| (place.x + PADDING + indent, place.line(line));
    let look = |during, layers: &[&[Shape]]| TimedPiece {
        during,
        piece: Piece::of(class, Vec::from_iter(node.id.map(|id| (class, id))), layers.concat()),
    };
    let head_width = width_of(&node.title) + 2.0 * PADDING;
    let mut back = vec![rectangle("box", place)];
    match node.kind {
        NodeKind::Frame => back.push(rectangle("head", Rect { height: LINE, ..place })),
        NodeKind::Cell => back.push(rectangle("head", Rect { width: head_width, ..place })),
        NodeKind::Closure | NodeKind::Fold | NodeKind::Array => {}
    }
    let mut front = vec![rectangle("outline", place)];
    front.extend(heading(&node.title, &node.subtitle, place));
    if node.kind == NodeKind::Cell {
        let holding = |row: &NodeRow| {
            look(
                row.during.clone(),
                &[&back, &front, &[Shape::words(row_class, at(head_width, 0), 1.0, &row.text)]],
            )
        };
        return node.rows.iter().map(holding).collect();
    }
    for (index, row) in node.rows.iter().enumerate() {
        front.push(Shape::words(row_class, at(indent(node, index), node.line_of(index)), 1.0, &row.text));
    }
    if node.result.is_empty() {
        return vec![look(node.born..NEVER, &[&back, &front])];
    }
    let foot = [rectangle("foot", Rect { y: place.bottom() - LINE, height: LINE, ..place })];
    let ending = |row: &NodeRow| {
        // No call has returned at the first stop, so a line that is there from the start only waits.
        let (fill, class) = if row.during.start == 0 { (&[][..], "awaited") } else { (&foot[..], "result") };
        let result = Shape::words(class, at(0.0, node.lines() - 1), 1.0, &row.text);
        look(row.during.start.max(node.born)..row.during.end, &[&back, fill, &front, &[result]])
    };
    node.result.iter().map(ending).collect()
}

/// A line through some points, with rounded corners and a head at its end.
pub fn arrow(mut points: Vec<Point>, has_dot: bool) -> Vec<Shape> {
    const HEAD: f32 = 9.0;
    points.dedup_by(|a, b| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 0.5);
    // The place at some distance from one point towards another, but at most half way.
    let towards = |from: Point, to: Point, distance: f32| {
        let share = (distance / (to.0 - from.0).hypot(to.1 - from.1)).min(0.5);
        (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
    };
    let [start, ..] = points[..] else { return vec![] };
    let [.., before, tip] = points[..] else { return vec![] };
    let turns = |way: &&[Point]| (way[0].0 - way[2].0).abs() > 0.5 && (way[0].1 - way[2].1).abs() > 0.5;
    let curve = |way: &[Point]| [towards(way[1], way[0], 7.0), way[1], towards(way[1], way[2], 7.0)];
    let corners = points.windows(3).filter(turns).map(curve).collect();
    let length = (tip.0 - before.0).hypot(tip.1 - before.1);
    let (dx, dy) = (HEAD * (before.0 - tip.0) / length, HEAD * (before.1 - tip.1) / length);
    let (base, wing) = ((tip.0 + dx, tip.1 + dy), (dy / 2.0, dx / 2.0));
    let mut shapes = vec![
        Shape::Link { start, corners, end: (tip.0 + dx / 2.0, tip.1 + dy / 2.0) },
        Shape::Tip([tip, (base.0 + wing.0, base.1 - wing.1), (base.0 - wing.0, base.1 + wing.1)]),
    ];
    shapes.extend(has_dot.then_some(Shape::Dot(start)));
    shapes
}
