//! The size and the shapes of an array: a title, over one row of cells with their indices.
//!
//! Under the row is a lane for each arrow that starts or ends at one cell. It leads out to the side.

use super::clock::NEVER;
use super::drawing::{Piece, Shape};
use super::geometry::{DOT_INSET, LINE, PADDING, Point, Rect};
use super::node::{Column, Node, NodeRow};
use super::shapes::{TimedPiece, heading, heading_width, row_width};

/// The first lane leaves room for the head of an arrow.
const FIRST_LANE: f32 = 17.0;
const LANE: f32 = 8.0;

#[derive(Clone, Copy, PartialEq)]
enum Lane {
    /// To the cell at a location.
    In(usize),
    /// From any cells to a figure.
    Out(usize),
}

/// From the top, in the order in which the fewest arrows cross.
fn lanes(array: &Node) -> Vec<Lane> {
    let pointed_at = array.columns.iter().filter(|column| column.is_pointed_at);
    let mut lanes = Vec::from_iter(pointed_at.filter_map(|column| column.location).map(Lane::In));
    for lane in array.rows.iter().rev().flat_map(|row| &row.pointers).copied().map(Lane::Out) {
        lanes.extend((!lanes.contains(&lane)).then_some(lane));
    }
    lanes
}

fn least_width(array: &Node, column: &Column) -> f32 {
    let contents = array.rows[column.rows.clone()].iter().map(row_width);
    (contents.fold(heading_width(&column.title, &column.subtitle), f32::max) + 2.0 * PADDING).ceil()
}

pub fn size(array: &Node) -> Rect {
    let cells = array.columns.iter().map(|column| least_width(array, column)).sum::<f32>();
    let title = (heading_width(&array.title, &array.subtitle) + 2.0 * PADDING).ceil();
    let lanes = lanes(array).len().checked_sub(1).map_or(0.0, |more| FIRST_LANE + more as f32 * LANE);
    Rect { width: cells.max(title), height: 3.0 * LINE + lanes, ..Rect::default() }
}

/// Each column, with the place of its index and its contents. They share what a wide title leaves over.
fn columns(array: &Node, place: Rect) -> impl Iterator<Item = (&Column, Rect)> {
    let least = array.columns.iter().map(|column| least_width(array, column)).sum::<f32>();
    let spare = (place.width - least) / array.columns.len() as f32;
    array.columns.iter().scan(place.x, move |next, column| {
        let x = next.round();
        *next += least_width(array, column) + spare;
        Some((column, Rect { x, y: place.y + LINE, width: next.round() - x, height: 2.0 * LINE }))
    })
}

pub fn title(array: &Node, place: Rect) -> TimedPiece {
    let place = Rect { height: LINE, ..place };
    let mut shapes = vec![rectangle("box", place), rectangle("outline", place)];
    shapes.extend(heading(&array.title, &array.subtitle, place));
    let ids = Vec::from_iter(array.id.map(|id| ("array", id)));
    TimedPiece { during: array.born..NEVER, piece: Piece::of("cell", ids, shapes) }
}

/// Each cell with its location, at each stretch of stops in which it holds something else.
pub fn cells(array: &Node, place: Rect) -> Vec<(Option<usize>, TimedPiece)> {
    let mut cells = Vec::new();
    for (column, place) in columns(array, place) {
        let head = rectangle("head", Rect { height: LINE, ..place });
        let mut empty = vec![rectangle("box", place), head, rectangle("outline", place)];
        empty.extend(heading(&column.title, &column.subtitle, place));
        for NodeRow { text, during, .. } in &array.rows[column.rows.clone()] {
            let contents = Shape::words("contents", (place.x + PADDING, place.line(1)), 1.0, text);
            let piece = Piece::of("cell", vec![], [&empty[..], &[contents]].concat());
            cells.push((column.location, TimedPiece { during: during.clone(), piece }));
        }
    }
    cells
}

fn rectangle(class: &'static str, place: Rect) -> Shape {
    Shape::Rectangle { class, place, radius: 0.0 }
}

fn lane_height(array: &Node, cell: Rect, lane: Lane) -> Option<f32> {
    Some(cell.bottom() + FIRST_LANE + lanes(array).iter().position(|&other| other == lane)? as f32 * LANE)
}

/// The way from the dot of a row down to the lane for its target.
pub fn way_out(array: &Node, place: Rect, row: usize, target: usize) -> Option<[Point; 2]> {
    let (_, cell) = columns(array, place).find(|(column, _)| column.rows.contains(&row))?;
    let x = cell.right() - DOT_INSET;
    Some([(x, cell.line(1)), (x, lane_height(array, cell, Lane::Out(target))?)])
}

/// The way from its lane up to the cell at a location, if that is drawn.
pub fn way_in(array: &Node, place: Rect, location: usize) -> Option<[Point; 2]> {
    let (_, cell) = columns(array, place).find(|(column, _)| column.location == Some(location))?;
    let x = cell.x + PADDING + 5.0;
    Some([(x, lane_height(array, cell, Lane::In(location))?), (x, cell.bottom())])
}
