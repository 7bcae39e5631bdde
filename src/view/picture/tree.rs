//! Where the boxes of a tree stand, in a given number of columns.
//!
//! With columns enough, a frame's children stand side by side. With fewer, some stand one below
//! another, and their arrows share a trunk that runs up on their left.

use super::geometry::{GAP, TRUNK};
use super::scene::{Placement, Scene};

/// A box that stands under another or at the top.
#[derive(Clone, Copy, Default)]
pub struct Branch {
    pub width: f32,
    /// The width of it and of what stands beside it.
    pub reach: f32,
    pub x: f32,
    pub row: usize,
    /// How far to its left its trunk runs, if it has one.
    pub trunk: Option<f32>,
}

/// The left and the right edge of a tree in each of its rows.
type TreeEdges = Vec<(f32, f32)>;

/// Its lists have a last entry for the top of the picture, as if that were a frame.
pub struct Tree {
    children: Vec<Vec<usize>>,
    /// How many boxes each subtree has, and how many of them have none under them.
    sizes: Vec<usize>,
    leaves: Vec<usize>,
}

impl Tree {
    pub fn of(scene: &Scene) -> Self {
        let top = scene.figures.len();
        let mut tree =
            Self { children: vec![vec![]; top + 1], sizes: vec![1; top + 1], leaves: vec![0; top + 1] };
        for (index, figure) in scene.figures.iter().enumerate().rev() {
            let parent = match figure.place {
                Placement::Top => top,
                Placement::Under(parent) => parent,
                Placement::Beside(..) => continue,
            };
            tree.leaves[index] = tree.leaves[index].max(1);
            tree.children[parent].insert(0, index);
            tree.sizes[parent] += tree.sizes[index];
            tree.leaves[parent] += tree.leaves[index];
        }
        tree
    }

    /// The number of columns in which no box stands below a sibling.
    pub fn most_columns(&self) -> usize {
        self.leaves[self.leaves.len() - 1].max(1)
    }

    /// Places the branches, the leftmost at 0, and gives the width that they take.
    pub fn arrange(&self, branches: &mut [Branch], columns: usize) -> f32 {
        let top = branches.len();
        let downwards = || [top].into_iter().chain(0..top);
        let (mut allowed, mut stacks) = (vec![columns; top + 1], vec![vec![]; top + 1]);
        for parent in downwards() {
            stacks[parent] = self.deal(parent, &mut allowed);
        }
        // Each is placed beside its siblings, from the leaves up, and then moved with its parent.
        let mut outlines = vec![TreeEdges::new(); top];
        for parent in (0..top).rev() {
            let below = side_by_side(&stacks[parent], branches, &mut outlines);
            outlines[parent] = self.over(parent, &stacks[parent], below, branches);
        }
        let (left, right) = extent(&side_by_side(&stacks[top], branches, &mut outlines));
        for parent in downwards() {
            let (x, row) = branches.get(parent).map_or((-left, 0), |parent| (parent.x, parent.row + 1));
            for &child in &self.children[parent] {
                branches[child].x += x;
                branches[child].row += row;
            }
        }
        right - left
    }

    /// Deals a frame's children into stacks, each to the lowest, and shares its columns among those.
    fn deal(&self, parent: usize, allowed: &mut [usize]) -> Vec<Vec<usize>> {
        let children = &self.children[parent];
        let mut stacks = vec![(0, Vec::new()); allowed[parent].min(children.len())];
        for &child in children {
            let Some((size, stack)) = stacks.iter_mut().min_by_key(|(size, _)| *size) else { break };
            *size += self.sizes[child];
            stack.push(child);
        }
        let mut shares = vec![1; stacks.len()];
        let need = |stack: usize| stacks[stack].1.iter().map(|&child| self.leaves[child]).max().unwrap_or(1);
        for _ in stacks.len()..allowed[parent] {
            let wanting = (0..stacks.len()).filter(|&stack| shares[stack] < need(stack));
            let Some(fullest) = wanting.max_by_key(|&stack| 60 * stacks[stack].0 / shares[stack]) else {
                break;
            };
            shares[fullest] += 1;
        }
        for ((_, stack), share) in stacks.iter().zip(shares) {
            stack.iter().for_each(|&child| allowed[child] = share);
        }
        stacks.into_iter().map(|(_, stack)| stack).collect()
    }

    /// Centres a frame over its children, or moves it left where what is beside it would jut out.
    fn over(
        &self,
        parent: usize,
        stacks: &[Vec<usize>],
        below: TreeEdges,
        branches: &mut [Branch],
    ) -> TreeEdges {
        let Branch { width, reach, .. } = branches[parent];
        let middle = |stack: Option<&Vec<usize>>| {
            stack.map_or(0.0, |stack| branches[stack[0]].x + branches[stack[0]].width / 2.0)
        };
        let (first, last) = (middle(stacks.first()), middle(stacks.last()));
        let flush = extent(&below).1 - reach + width / 2.0;
        let shift = (width / 2.0 - first.midpoint(last).min(flush).max(first)).round();
        self.children[parent].iter().for_each(|&child| branches[child].x += shift);
        [(0.0, reach)].into_iter().chain(moved(below, shift)).collect()
    }
}

fn extent(outline: &TreeEdges) -> (f32, f32) {
    outline.iter().copied().reduce(|all, row| (all.0.min(row.0), all.1.max(row.1))).unwrap_or_default()
}

fn moved(outline: TreeEdges, by: f32) -> impl Iterator<Item = (f32, f32)> {
    outline.into_iter().map(move |(left, right)| (left + by, right + by))
}

/// Packs some stacks as closely as their outlines allow, and gives the outline of them all.
fn side_by_side(stacks: &[Vec<usize>], branches: &mut [Branch], outlines: &mut [TreeEdges]) -> TreeEdges {
    let mut all = TreeEdges::new();
    for stack in stacks {
        let outline = stacked(stack, branches, outlines);
        let offset =
            all.iter().zip(&outline).map(|(earlier, row)| earlier.1 + GAP - row.0).fold(0.0, f32::max);
        stack.iter().for_each(|&child| branches[child].x += offset);
        for (depth, row) in moved(outline, offset).enumerate() {
            match all.get_mut(depth) {
                Some(earlier) => earlier.1 = row.1,
                None => all.push(row),
            }
        }
    }
    all
}

/// Puts some trees one below another, to the right of their trunk.
fn stacked(stack: &[usize], branches: &mut [Branch], outlines: &mut [TreeEdges]) -> TreeEdges {
    if let [only] = *stack {
        return std::mem::take(&mut outlines[only]);
    }
    let mut all = TreeEdges::new();
    for &child in stack {
        let outline = std::mem::take(&mut outlines[child]);
        let distance = TRUNK - extent(&outline).0;
        branches[child] = Branch { x: distance, row: all.len(), trunk: Some(distance), ..branches[child] };
        all.extend(moved(outline, distance).map(|(_, right)| (0.0, right)));
    }
    all
}
