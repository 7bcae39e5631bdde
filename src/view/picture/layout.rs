//! Where each box stands. Frames make a tree, in rows. What stands beside a frame is in its row too.

use super::geometry::{CHARACTER, GAP, GUTTER, LINE, MARGIN, PADDING, Rect};
use super::graph::{Node, Sort};
use super::scene::{Place, Scene};
use crate::markup::Text;

/// The size of a subtitle's type, beside the rest.
pub const SMALL: f32 = 0.8;

pub struct Layout {
    pub boxes: Vec<Rect>,
    /// The row of each box.
    pub rows: Vec<usize>,
    /// The top and the bottom of each row.
    pub bands: Vec<(f32, f32)>,
    /// For each row, the stretches from left to right that its boxes take.
    pub walls: Vec<Vec<(f32, f32)>>,
    pub width: f32,
    pub height: f32,
}

pub fn width_of(text: &str) -> f32 {
    Text::plain(text).width() as f32 * CHARACTER
}

fn size(node: &Node) -> Rect {
    let head = width_of(&node.title)
        + if node.subtitle.is_empty() { 0.0 } else { CHARACTER + SMALL * width_of(&node.subtitle) };
    let rows = node
        .rows
        .iter()
        .map(|row| width_of(&row.text) + if row.pointers.is_empty() { 0.0 } else { 2.0 * CHARACTER });
    if node.sort == Sort::Cell {
        let width = head + rows.fold(2.0 * CHARACTER, f32::max) + 4.0 * PADDING;
        return Rect { width: width.ceil(), height: LINE, ..Rect::default() };
    }
    Rect {
        width: (rows.fold(head, f32::max) + 2.0 * PADDING).ceil(),
        height: (node.rows.len() + 1) as f32 * LINE,
        ..Rect::default()
    }
}

/// A frame, and columns of what stands beside it, beside that, and so on.
#[derive(Default)]
struct Group {
    members: Vec<usize>,
    /// The width and the height of each column.
    columns: Vec<(f32, f32)>,
}

impl Group {
    fn left_of(&self, column: usize) -> f32 {
        self.columns[..column].iter().map(|(width, _)| width + GAP).sum()
    }
}

/// The left and the right edge of a tree in each of its rows.
type Outline = Vec<(f32, f32)>;

struct Arranger<'s> {
    scene: &'s Scene,
    boxes: Vec<Rect>,
    groups: Vec<Group>,
    /// How far to the right of its parent each frame is.
    offsets: Vec<f32>,
}

pub fn lay_out(scene: &Scene) -> Layout {
    let count = scene.figures.len();
    let mut boxes: Vec<Rect> = scene.figures.iter().map(|figure| size(&figure.node)).collect();
    let mut groups: Vec<Group> = (0..count).map(|_| Group::default()).collect();
    // For each figure: its frame, its column beside that, and its row.
    let (mut homes, mut columns, mut rows) = (Vec::from_iter(0..count), vec![0; count], vec![0; count]);
    for (index, figure) in scene.figures.iter().enumerate() {
        let mut level_with = 0.0;
        match figure.place {
            Place::Top => {}
            Place::Under(parent) => rows[index] = rows[parent] + 1,
            Place::Beside(holder, row) => {
                (homes[index], columns[index], rows[index]) =
                    (homes[holder], columns[holder] + 1, rows[holder]);
                let lines = scene.figures[holder].node.line_of(row) as f32 - figure.node.line_of(0) as f32;
                level_with = boxes[holder].y + lines * LINE;
            }
        }
        let group = &mut groups[homes[index]];
        group.members.push(index);
        group.columns.resize(group.columns.len().max(columns[index] + 1), (0.0, -LINE));
        let (width, height) = &mut group.columns[columns[index]];
        // Cells touch, so that each can be level with its name.
        let space = if figure.node.sort == Sort::Cell { 0.0 } else { LINE / 2.0 };
        boxes[index].y = level_with.max(*height + space).max(0.0);
        (*width, *height) = (width.max(boxes[index].width), boxes[index].bottom());
    }

    let mut arranger = Arranger { scene, boxes, groups, offsets: vec![0.0; count] };
    let (outline, _) = arranger.side_by_side(Place::Top);
    let Arranger { mut boxes, groups, offsets, .. } = arranger;
    let (left, right) =
        outline.iter().fold((0.0, 0.0), |all: (f32, f32), row| (all.0.min(row.0), all.1.max(row.1)));

    let mut bands: Vec<(f32, f32)> = Vec::new();
    for row in 0..outline.len() {
        let height = (0..count)
            .filter(|&index| rows[index] == row)
            .map(|index| boxes[index].bottom())
            .fold(0.0, f32::max);
        let top = bands.last().map_or(MARGIN / 2.0, |above| above.1 + GUTTER);
        bands.push((top, top + height));
    }
    let mut walls = vec![Vec::new(); bands.len()];
    for (frame, group) in groups.iter().enumerate().filter(|(_, group)| !group.members.is_empty()) {
        let x = offsets[frame]
            + if let Place::Under(parent) = scene.figures[frame].place {
                boxes[parent].x
            } else {
                MARGIN - left
            };
        for &member in &group.members {
            boxes[member].x = x + group.left_of(columns[member]);
            boxes[member].y += bands[rows[frame]].0;
        }
        for (column, (width, _)) in group.columns.iter().enumerate() {
            walls[rows[frame]].push((x + group.left_of(column), x + group.left_of(column) + width));
        }
    }
    let height = bands.last().map_or(0.0, |last| last.1) + MARGIN;
    Layout { boxes, rows, bands, walls, width: right - left + 2.0 * MARGIN, height }
}

impl Arranger<'_> {
    /// Packs the trees that have one place as closely as their outlines allow. Gives the outline of
    /// them all, and their roots.
    fn side_by_side(&mut self, place: Place) -> (Outline, Vec<usize>) {
        let roots: Vec<usize> =
            (0..self.boxes.len()).filter(|&index| self.scene.figures[index].place == place).collect();
        let mut all = Outline::new();
        for &root in &roots {
            let outline = self.tree(root);
            let offset =
                all.iter().zip(&outline).map(|(earlier, row)| earlier.1 + GAP - row.0).fold(0.0, f32::max);
            self.offsets[root] = offset;
            for (depth, (left, right)) in outline.into_iter().enumerate() {
                match all.get_mut(depth) {
                    Some(row) => row.1 = right + offset,
                    None => all.push((left + offset, right + offset)),
                }
            }
        }
        (all, roots)
    }

    /// Centres a frame over its children.
    fn tree(&mut self, frame: usize) -> Outline {
        let (below, children) = self.side_by_side(Place::Under(frame));
        let middle = |index: Option<&usize>| {
            index.map_or(0.0, |&index| self.offsets[index] + self.boxes[index].width / 2.0)
        };
        let shift = (self.boxes[frame].width / 2.0
            - middle(children.first()).midpoint(middle(children.last())))
        .round();
        for child in children {
            self.offsets[child] += shift;
        }
        let own = (0.0, self.groups[frame].left_of(self.groups[frame].columns.len()) - GAP);
        [own]
            .into_iter()
            .chain(below.into_iter().map(|(left, right)| (left + shift, right + shift)))
            .collect()
    }
}
