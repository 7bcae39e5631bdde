//! The way of each arrow. It runs only in the gutters between rows and the gaps between boxes, so
//! it crosses no box.

use std::collections::HashMap;

use super::geometry::{GAP, GUTTER, LINE, PADDING, Point};
use super::layout::Layout;

/// A side of a box, and a height on it.
#[derive(Clone, Copy)]
struct Port {
    figure: usize,
    is_right: bool,
    y: f32,
}

/// A gap of a row, by how many boxes stand left of it; or with none, the gutter under the row.
type Channel = (usize, Option<usize>);

pub struct Router<'l> {
    layout: &'l Layout,
    /// The targets of the arrows in each channel. Arrows to one target share a lane.
    users: HashMap<Channel, Vec<usize>>,
}

impl<'l> Router<'l> {
    pub fn new(layout: &'l Layout) -> Self {
        Self { layout, users: HashMap::new() }
    }

    /// From the top of a frame to the bottom of its parent.
    pub fn parent(&self, child: usize, parent: usize) -> Vec<Point> {
        let (from, to) = (self.layout.boxes[child], self.layout.boxes[parent]);
        let (start, bus) = (
            if (from.centre() - to.centre()).abs() < 2.0 { to.centre() } else { from.centre() },
            from.y - GUTTER / 4.0,
        );
        vec![(start, from.y), (start, bus), (to.centre(), bus), (to.centre(), to.bottom())]
    }

    /// From the dot at the end of a line to what it points at.
    pub fn pointer(&mut self, holder: usize, line: usize, target: usize) -> Vec<Point> {
        let (from, to) = (self.layout.boxes[holder], self.layout.boxes[target]);
        let y = from.line(line);
        let start = Port { figure: holder, is_right: true, y };
        let level = y.clamp(to.line(usize::from(to.height > LINE)), to.bottom() - LINE / 2.0);
        let mut points = self.route(start, Port { figure: target, is_right: to.x < from.right(), y: level });
        points[0].0 -= PADDING + 3.0;
        points
    }

    /// From the head of a closure to that of the frame that it saved.
    pub fn saved(&mut self, closure: usize, frame: usize) -> Vec<Point> {
        let (from, to) = (self.layout.boxes[closure], self.layout.boxes[frame]);
        let (row, y) = (self.layout.rows[closure], from.line(0));
        let end = Port { figure: frame, is_right: to.centre() < from.centre(), y: to.line(0) };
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
                    (self.lane_in_gutter(gutter, end.figure), self.lane_in_gap(next, gap, end.figure));
                points.extend([(x, y), (lane, y)]);
                x = lane;
            }
            row = next;
        }
        points.extend([(x, end.y), (self.edge(end), end.y)]);
        points
    }

    fn edge(&self, port: Port) -> f32 {
        let figure = self.layout.boxes[port.figure];
        if port.is_right { figure.right() } else { figure.x }
    }

    fn walls_before(&self, row: usize, x: f32) -> usize {
        self.layout.walls[row].iter().filter(|wall| wall.1 < x).count()
    }

    fn gap_beside(&self, port: Port) -> usize {
        self.walls_before(self.layout.rows[port.figure], self.layout.boxes[port.figure].x)
            + usize::from(port.is_right)
    }

    /// The gap that a place is in, unless it is on a box or too close to one.
    fn gap_at(&self, row: usize, x: f32) -> Option<usize> {
        let is_clear = self.layout.walls[row].iter().all(|&(left, right)| x < left - 8.0 || right + 8.0 < x);
        is_clear.then(|| self.walls_before(row, x))
    }

    /// The gap beside the box that is in the way, on the side of a goal.
    fn gap_towards(&self, row: usize, x: f32, goal: f32) -> usize {
        self.walls_before(row, x - 9.0) + usize::from(goal > x)
    }

    fn turn(&mut self, channel: Channel, target: usize) -> f32 {
        let users = self.users.entry(channel).or_default();
        if !users.contains(&target) {
            users.push(target);
        }
        [0.0, 1.0, -1.0][users.iter().position(|&user| user == target).unwrap_or(0) % 3]
    }

    fn lane_in_gap(&mut self, row: usize, gap: usize, target: usize) -> f32 {
        let mut walls = self.layout.walls[row].clone();
        walls.sort_by(|a, b| a.0.total_cmp(&b.0));
        let after = gap.checked_sub(1).map(|before| walls[before].1 + GAP / 2.0);
        let before = walls.get(gap).map(|next| next.0 - GAP / 2.0);
        // In a wide gap, the lane is on the side of the target.
        let goal = self.layout.boxes[target].centre();
        let middle = [after, before]
            .into_iter()
            .flatten()
            .min_by(|a, b| (a - goal).abs().total_cmp(&(b - goal).abs()));
        middle.unwrap_or(goal) + 5.0 * self.turn((row, Some(gap)), target)
    }

    fn lane_in_gutter(&mut self, row: usize, target: usize) -> f32 {
        self.layout.bands[row].1 + GUTTER * 0.36 + 5.0 * self.turn((row, None), target)
    }
}
