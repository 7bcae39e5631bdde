//! The size and the SVG of a box, and the SVG of an arrow.

use std::ops::Range;

use super::clock::{NEVER, Tick};
use super::geometry::{CHARACTER, LINE, PADDING, Point, Rect, SMALL, width_of};
use super::node::{Node, NodeKind, NodeRow};
use crate::view::xml::escape_markup;

pub fn size(node: &Node) -> Rect {
    let subtitle = if node.subtitle.is_empty() { 0.0 } else { CHARACTER + SMALL * width_of(&node.subtitle) };
    let head = width_of(&node.title) + subtitle;
    let width =
        |row: &NodeRow| width_of(&row.text) + if row.pointers.is_empty() { 0.0 } else { 2.0 * CHARACTER };
    let rows = node.rows.iter().enumerate().map(|(index, row)| indent(node, index) + width(row));
    let width = match node.kind {
        NodeKind::Cell => head + rows.fold(2.0 * CHARACTER, f32::max) + 2.0 * PADDING,
        _ => rows.chain(node.result.iter().map(width)).fold(head, f32::max),
    };
    Rect { width: (width + 2.0 * PADDING).ceil(), height: node.lines() as f32 * LINE, ..Rect::default() }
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

pub fn rectangle(class: &str, Rect { x, y, width, height }: Rect, radius: f32) -> String {
    format!(
        "<rect class=\"{class}\" x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" rx=\"{radius}\"/>"
    )
}

/// Some words, on the line whose left end has its middle at a point.
pub fn words(class: &str, (x, y): Point, size: f32, text: &str) -> String {
    let size = if size == 1.0 { String::new() } else { format!(" font-size=\"{}\"", 16.0 * size) };
    format!("<text class=\"{class}\"{size} x=\"{x:.0}\" y=\"{:.0}\">{}</text>", y + 5.5, escape_markup(text))
}

/// The SVG of a box, at each stretch of stops in which it says something else.
pub fn shapes(node: &Node, place: Rect) -> Vec<(Range<Tick>, String)> {
    let (class, row_class, radius) = match node.kind {
        NodeKind::Frame => ("frame", "binding", 3.0),
        NodeKind::Closure => ("closure", "body", 11.0),
        NodeKind::Cell => ("cell", "contents", 0.0),
        NodeKind::Fold => ("fold", "count", 3.0),
    };
    let at = |indent: f32, line: usize| (place.x + PADDING + indent, place.line(line));
    let id = node.id.map_or(String::new(), |id| format!(" data-{class}=\"{id}\""));
    let head_width = width_of(&node.title) + 2.0 * PADDING;
    let mut back = format!("<g class=\"{class}\"{id}>{}", rectangle("box", place, radius));
    match node.kind {
        NodeKind::Frame => back += &rectangle("head", Rect { height: LINE, ..place }, radius),
        NodeKind::Cell => back += &rectangle("head", Rect { width: head_width, ..place }, radius),
        NodeKind::Closure | NodeKind::Fold => {}
    }
    let mut front = rectangle("outline", place, radius) + &words("title", at(0.0, 0), 1.0, &node.title);
    if !node.subtitle.is_empty() {
        front += &words("origin", at(width_of(&node.title) + CHARACTER, 0), SMALL, &node.subtitle);
    }
    if node.kind == NodeKind::Cell {
        let holding = |row: &NodeRow| {
            format!("{back}{front}{}</g>", words(row_class, at(head_width, 0), 1.0, &row.text))
        };
        return node.rows.iter().map(|row| (row.during.clone(), holding(row))).collect();
    }
    for (index, row) in node.rows.iter().enumerate() {
        front += &words(row_class, at(indent(node, index), node.line_of(index)), 1.0, &row.text);
    }
    if node.result.is_empty() {
        return vec![(node.born..NEVER, format!("{back}{front}</g>"))];
    }
    let foot = Rect { y: place.bottom() - LINE, height: LINE, ..place };
    let ending = |row: &NodeRow| {
        // No call has returned at the first stop, so a line that is there from the start only waits.
        let (fill, class) = if row.during.start == 0 {
            (String::new(), "awaited")
        } else {
            (rectangle("foot", foot, radius), "result")
        };
        let result = words(class, at(0.0, node.lines() - 1), 1.0, &row.text);
        (row.during.start.max(node.born)..row.during.end, format!("{back}{fill}{front}{result}</g>"))
    };
    node.result.iter().map(ending).collect()
}

/// A line through some points, with rounded corners and a head at its end.
pub fn arrow(mut points: Vec<Point>, has_dot: bool) -> String {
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
