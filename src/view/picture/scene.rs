//! The boxes of a picture, and which of them stands under or beside which.

use std::collections::HashMap;

use super::node::{Node, NodeId, NodeKind, NodeRow};
use crate::markup::shortened;

pub struct Scene {
    /// Each comes after the one that it stands under or beside.
    pub figures: Vec<Figure>,
    /// What has been left out, at different times.
    pub notes: Vec<NodeRow>,
}

pub struct Figure {
    /// Its pointers and its `up` are indices of figures.
    pub node: Node,
    pub place: Placement,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Placement {
    Top,
    Under(usize),
    /// To the right of a figure, level with one of its rows if there is room.
    Beside(usize, usize),
}

impl Scene {
    /// Puts each frame under its parent, if that comes before it, and each other box beside the first
    /// that points at it.
    pub fn of(frames: Vec<Node>, others: Vec<Node>) -> Self {
        let mut figures = in_order(frames, others);
        let indices: HashMap<NodeId, usize> =
            figures.iter().zip(0..).filter_map(|(figure, index)| Some((figure.node.id?, index))).collect();
        for Figure { node, .. } in &mut figures {
            node.up = node.up.and_then(|id| indices.get(&id).copied());
            for row in &mut node.rows {
                row.pointers = row.pointers.iter().filter_map(|id| indices.get(id).copied()).collect();
                if let Some(label) = row.label.take_if(|_| !row.pointers.is_empty()) {
                    row.text = label;
                }
            }
        }
        place_the_loose(&mut figures);
        Self { figures, notes: vec![] }
    }

    /// A closure that nothing points at does not repeat a long body that another box has.
    pub fn without_repeats(mut self) -> Self {
        for index in 0..self.figures.len() {
            let (earlier, [Figure { node, .. }, ..]) = self.figures.split_at_mut(index) else { break };
            let is_same = |other: &Figure| other.node.title == node.title && other.node.rows == node.rows;
            let is_held = earlier.iter().any(|other| other.node.pointers().any(|target| target == index));
            if node.kind == NodeKind::Closure && !is_held && earlier.iter().any(is_same) {
                let body = Vec::from_iter(node.rows.iter().map(|row| &*row.text)).join(" ");
                node.rows = vec![NodeRow::of(shortened(&body, 13))];
            }
        }
        self
    }
}

/// The frames, and then the others, each after the first that points at it.
fn in_order(frames: Vec<Node>, others: Vec<Node>) -> Vec<Figure> {
    let slots: HashMap<NodeId, usize> =
        others.iter().zip(0..).filter_map(|(node, slot)| Some((node.id?, slot))).collect();
    let mut others = Vec::from_iter(others.into_iter().map(Some));
    let loose = |node| Figure { node, place: Placement::Top };
    let mut figures = Vec::from_iter(frames.into_iter().map(loose));
    for holder in 0..figures.len() + others.len() {
        if holder == figures.len() {
            figures.extend(others.iter_mut().find_map(Option::take).map(loose));
        }
        let mut held = Vec::new();
        for (row, contents) in figures[holder].node.rows.iter().enumerate() {
            let nodes = contents.pointers.iter().filter_map(|id| others[*slots.get(id)?].take());
            held.extend(nodes.map(|node| Figure { node, place: Placement::Beside(holder, row) }));
        }
        figures.extend(held);
    }
    figures
}

/// A frame stands under its parent, and a closure that nothing points at beside the frame that it saved.
/// Such cells make a table beside the first box.
fn place_the_loose(figures: &mut [Figure]) {
    let is_loose_cell =
        |figure: &Figure| figure.place == Placement::Top && figure.node.kind == NodeKind::Cell;
    let cells = Vec::from_iter((1..figures.len()).filter(|&index| is_loose_cell(&figures[index])));
    let height = (3 * cells.len()).isqrt();
    for (position, &cell) in cells.iter().enumerate() {
        figures[cell].place =
            Placement::Beside(position.checked_sub(height).map_or(0, |left| cells[left]), 0);
    }
    for (index, Figure { node, place }) in figures.iter_mut().enumerate() {
        if let Some(up) = node.up.filter(|&up| *place == Placement::Top && up < index) {
            *place =
                if node.kind == NodeKind::Closure { Placement::Beside(up, 0) } else { Placement::Under(up) };
        }
    }
}
