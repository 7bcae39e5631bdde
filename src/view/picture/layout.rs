//! Where each box stands. Frames make a tree, in rows. What stands beside a frame is in its row too.

use super::geometry::{GAP, GUTTER, LINE, MARGIN, Rect};
use super::node::{Node, NodeKind};
use super::scene::{Placement, Scene};
use super::tree::{Branch, Tree};
use super::{array_shapes, shapes};

pub struct Layout {
    pub boxes: Vec<Rect>,
    /// The row of each box.
    pub rows: Vec<usize>,
    /// For a box that stands in a stack: where the trunk runs that its arrow joins.
    pub trunks: Vec<Option<f32>>,
    /// The top and the bottom of each row.
    pub bands: Vec<(f32, f32)>,
    pub width: f32,
    pub height: f32,
}

/// What is the same in every layout of a scene: its groups, each a frame and what stands beside it.
pub struct LayoutPlan {
    pub tree: Tree,
    /// Each from the top left corner of its group.
    boxes: Vec<Rect>,
    /// For each figure: the first of its group, and its column there.
    homes: Vec<(usize, usize)>,
    /// For the first of each group: the width and the height of each column.
    columns: Vec<Vec<(f32, f32)>>,
}

impl LayoutPlan {
    pub fn of(scene: &Scene) -> Self {
        let size = |node: &Node| {
            if node.kind == NodeKind::Array { array_shapes::size(node) } else { shapes::size(node) }
        };
        let mut boxes = Vec::from_iter(scene.figures.iter().map(|figure| size(&figure.node)));
        let (mut homes, mut columns) = (Vec::<(usize, usize)>::new(), vec![Vec::new(); boxes.len()]);
        for (index, figure) in scene.figures.iter().enumerate() {
            let (mut home, mut column, mut level_with) = (index, 0, 0.0);
            if let Placement::Beside(holder, row) = figure.place {
                let lines =
                    scene.figures[holder].node.line_of(row) as f32 - figure.node.line_pointed_at() as f32;
                (home, column, level_with) =
                    (homes[holder].0, homes[holder].1 + 1, boxes[holder].y + lines * LINE);
            }
            homes.push((home, column));
            if column == columns[home].len() {
                columns[home].push((0.0, -LINE));
            }
            let (width, height): &mut (f32, f32) = &mut columns[home][column];
            // Cells touch, so that each can be level with its name.
            let space = if figure.node.kind == NodeKind::Cell { 0.0 } else { LINE / 3.0 };
            boxes[index].y = level_with.max(*height + space).max(0.0);
            (*width, *height) = (width.max(boxes[index].width), boxes[index].bottom());
        }
        for (place, &(home, column)) in boxes.iter_mut().zip(&homes) {
            place.x = columns[home][..column].iter().map(|(width, _)| width + GAP).sum();
        }
        Self { tree: Tree::of(scene), boxes, homes, columns }
    }

    pub fn lay_out(&self, columns: usize) -> Layout {
        let branch = |(place, group): (&Rect, &Vec<(f32, f32)>)| Branch {
            width: place.width,
            reach: group.iter().map(|(width, _)| width + GAP).sum::<f32>() - GAP,
            ..Branch::default()
        };
        let mut branches = Vec::from_iter(self.boxes.iter().zip(&self.columns).map(branch));
        let width = self.tree.arrange(&mut branches, columns) + 2.0 * MARGIN;
        let rows = Vec::from_iter(self.homes.iter().map(|&(home, _)| branches[home].row));

        let mut heights = vec![0.0_f32; rows.iter().max().map_or(0, |last| last + 1)];
        rows.iter()
            .zip(&self.boxes)
            .for_each(|(&row, place)| heights[row] = heights[row].max(place.bottom()));
        let mut bands: Vec<(f32, f32)> = Vec::new();
        for height in heights {
            let top = bands.last().map_or(MARGIN / 4.0, |above| above.1 + GUTTER);
            bands.push((top, top + height));
        }
        let placed = |(place, &(home, _)): (&Rect, &(usize, usize))| Rect {
            x: MARGIN + branches[home].x + place.x,
            y: bands[branches[home].row].0 + place.y,
            ..*place
        };
        Layout {
            boxes: self.boxes.iter().zip(&self.homes).map(placed).collect(),
            trunks: branches.iter().map(|branch| Some(MARGIN + branch.x - branch.trunk?)).collect(),
            height: bands.last().map_or(0.0, |last| last.1) + MARGIN,
            rows,
            bands,
            width,
        }
    }

    /// For each row, the stretches from left to right that its boxes take, with the trunks beside them.
    pub fn walls(&self, scene: &Scene, layout: &Layout) -> Vec<Vec<(f32, f32)>> {
        let mut walls = vec![Vec::new(); layout.bands.len()];
        for (index, &(home, column)) in self.homes.iter().enumerate() {
            let left = layout.boxes[index].x;
            walls[layout.rows[index]].push((left, left + self.columns[home][column].0));
        }
        for row in &mut walls {
            row.sort_by(|a, b| a.0.total_cmp(&b.0));
            row.dedup();
        }
        for (index, figure) in scene.figures.iter().enumerate() {
            let (Placement::Under(parent), Some(trunk)) = (figure.place, layout.trunks[index]) else {
                continue;
            };
            for row in &mut walls[layout.rows[parent] + 1..=layout.rows[index]] {
                let beside = row.iter_mut().find(|wall| wall.1 > trunk);
                beside.into_iter().for_each(|wall| wall.0 = wall.0.min(trunk));
            }
        }
        walls
    }
}
