//! The way of each arrow. It runs only in the gutters between rows and the gaps between boxes, so
//! it crosses no box.

use super::geometry::{GAP, GUTTER, LINE, PADDING, Point};
use super::layout::Layout;

/// A side of a box, and a height on it.
#[derive(Clone, Copy)]
struct Port {
    figure: usize,
    is_right: bool,
    y: f32,
}

/// A straight stretch of an arrow's way.
struct Stretch {
    is_upright: bool,
    /// Where its lane is, and from where to where it runs along that.
    lane: f32,
    along: (f32, f32),
    target: usize,
}

impl Stretch {
    /// Arrows to one target may share a lane. Others could not be told apart.
    fn hides(&self, other: &Self) -> bool {
        (self.is_upright == other.is_upright && self.target != other.target)
            && (self.lane - other.lane).abs() < 2.5
            && (self.along.0 <= other.along.1 && other.along.0 <= self.along.1)
    }
}

pub struct Router<'l> {
    layout: &'l Layout,
    /// For each row, the stretches from left to right that an arrow must go round.
    walls: Vec<Vec<(f32, f32)>>,
    taken: Vec<Stretch>,
}

impl<'l> Router<'l> {
    pub fn new(layout: &'l Layout, walls: Vec<Vec<(f32, f32)>>) -> Self {
        Self { layout, walls, taken: vec![] }
    }

    /// From the top of a frame, or by its trunk, to the bottom of the parent that it stands under.
    pub fn parent(&self, child: usize, parent: usize) -> Vec<Point> {
        let (from, to) = (self.layout.boxes[child], self.layout.boxes[parent]);
        let bus = self.layout.bands[self.layout.rows[parent] + 1].0 - GUTTER / 3.0;
        let start = if (from.centre() - to.centre()).abs() < 2.0 { to.centre() } else { from.centre() };
        let mut points = match self.layout.trunks[child] {
            Some(trunk) => vec![(from.x, from.line(0)), (trunk, from.line(0)), (trunk, bus)],
            None => vec![(start, from.y), (start, bus)],
        };
        points.extend([(to.centre(), bus), (to.centre(), to.bottom())]);
        points
    }

    /// From a frame to a parent that it does not stand under, as in a circle, which may be itself.
    pub fn round_about(&mut self, child: usize, parent: usize) -> Vec<Point> {
        let port =
            |figure: usize, y: f32| Port { figure, is_right: false, y: self.layout.boxes[figure].y + y };
        self.route(port(child, LINE - 4.0), port(parent, 5.0))
    }

    /// From a height on the right of a box to the side of what it points at, at a `level` if one is needed.
    pub fn pointer(&mut self, holder: usize, y: f32, target: usize, level: Option<f32>) -> Vec<Point> {
        let (from, to) = (self.layout.boxes[holder], self.layout.boxes[target]);
        let nearest = y.clamp(to.line(usize::from(to.height > LINE)), to.bottom() - LINE / 2.0);
        let level = level.unwrap_or(if holder == target { nearest - LINE / 3.0 } else { nearest });
        let start = Port { figure: holder, is_right: true, y };
        self.route(start, Port { figure: target, is_right: to.x < from.right(), y: level })
    }

    /// From the head of a closure to that of the frame that it saved.
    pub fn saved(&mut self, closure: usize, frame: usize) -> Vec<Point> {
        let (from, to) = (self.layout.boxes[closure], self.layout.boxes[frame]);
        let (row, y) = (self.layout.rows[closure], from.line(0));
        let is_right = to.centre() < from.centre();
        // On the left, the head of a frame in a stack is taken by its own arrow.
        let is_taken = !is_right && self.layout.trunks[frame].is_some() && to.height > LINE;
        let end = Port { figure: frame, is_right, y: to.line(usize::from(is_taken)) };
        // The top of a row is open to the gutter, which keeps this arrow clear of the one that comes in.
        if self.layout.rows[frame] < row && from.y == self.layout.bands[row].0 {
            return self.across_rows(vec![(from.x + 2.0 * PADDING, from.y)], row, end);
        }
        self.route(Port { figure: closure, is_right: to.x > from.x, y }, end)
    }

    fn route(&mut self, start: Port, end: Port) -> Vec<Point> {
        let row = self.layout.rows[start.figure];
        let lane = self.lane_in_gap(row, self.gap_beside(start), end.figure);
        self.across_rows(vec![(self.edge(start), start.y), (lane, start.y)], row, end)
    }

    /// Goes on from the last of some points, which is in a row and has a clear way out of it.
    fn across_rows(&mut self, mut points: Vec<Point>, mut row: usize, end: Port) -> Vec<Point> {
        let (last_row, last_gap) = (self.layout.rows[end.figure], self.gap_beside(end));
        let mut x = points[points.len() - 1].0;
        let mut has_arrived = row == last_row && self.gap_at(row, x) == Some(last_gap);
        while !has_arrived {
            // Within one row, the way to another gap is through the gutter below.
            let (gutter, next) =
                if last_row < row { (row - 1, row - 1) } else { (row, last_row.min(row + 1)) };
            has_arrived = next == last_row;
            let nearest =
                || self.gap_at(next, x).unwrap_or_else(|| self.gap_towards(next, x, self.edge(end)));
            let gap = if has_arrived { last_gap } else { nearest() };
            if self.gap_at(next, x) != Some(gap) {
                let (y, lane) =
                    (self.layout.bands[gutter].1 + GUTTER / 3.0, self.lane_in_gap(next, gap, end.figure));
                points.extend([(x, y), (lane, y)]);
                x = lane;
            }
            row = next;
        }
        points.extend([(x, end.y), (self.edge(end), end.y)]);
        self.in_free_lanes(points, end.figure)
    }

    fn edge(&self, port: Port) -> f32 {
        let figure = self.layout.boxes[port.figure];
        if port.is_right { figure.right() } else { figure.x }
    }

    fn walls_before(&self, row: usize, x: f32) -> usize {
        self.walls[row].iter().filter(|wall| wall.1 < x).count()
    }

    fn gap_beside(&self, port: Port) -> usize {
        self.walls_before(self.layout.rows[port.figure], self.layout.boxes[port.figure].x)
            + usize::from(port.is_right)
    }

    /// The gap that a place is in, unless it is on a box or too close to one.
    fn gap_at(&self, row: usize, x: f32) -> Option<usize> {
        let is_clear = self.walls[row].iter().all(|&(left, right)| x < left - 12.0 || right + 12.0 < x);
        is_clear.then(|| self.walls_before(row, x))
    }

    /// The gap beside the box that is in the way, on the side of a goal.
    fn gap_towards(&self, row: usize, x: f32, goal: f32) -> usize {
        self.walls_before(row, x - 13.0) + usize::from(goal > x)
    }

    /// Moves each inner stretch of a way aside, if it would lie on that of another arrow.
    fn in_free_lanes(&mut self, mut points: Vec<Point>, target: usize) -> Vec<Point> {
        for index in 1..points.len() - 2 {
            let (a, b) = (points[index], points[index + 1]);
            let is_upright = a.0 == b.0;
            let (lane, from, to) = if is_upright { (a.0, a.1, b.1) } else { (a.1, a.0, b.0) };
            let moved = |by: f32| Stretch {
                is_upright,
                lane: lane + by,
                along: (from.min(to), from.max(to)),
                target,
            };
            let is_free = |&by: &f32| !self.taken.iter().any(|other| other.hides(&moved(by)));
            let by = [0.0, 6.0, -6.0, 3.0, -3.0].into_iter().find(is_free).unwrap_or(0.0);
            for point in points[index..=index + 1].iter_mut().filter(|_| a != b) {
                *(if is_upright { &mut point.0 } else { &mut point.1 }) += by;
            }
            self.taken.push(moved(by));
        }
        points
    }

    fn lane_in_gap(&self, row: usize, gap: usize, target: usize) -> f32 {
        let walls = &self.walls[row];
        let after = gap.checked_sub(1).map(|before| walls[before].1 + GAP / 2.0);
        let before = walls.get(gap).map(|next| next.0 - GAP / 2.0);
        // In a wide gap, the lane is on the side of the target.
        let goal = self.layout.boxes[target].centre();
        let middle = [after, before]
            .into_iter()
            .flatten()
            .min_by(|a, b| (a - goal).abs().total_cmp(&(b - goal).abs()));
        middle.unwrap_or(goal)
    }
}
