//! The picture at one stop: which pieces of a sheet exist by then, and how each stands.

use std::collections::HashSet;

use super::geometry::{LINE, Rect, Room};
use super::graph::{Graph, NodeId, Sort};
use super::scene;
use super::sheet::{Arrow, Sheet, rectangle};
use crate::trace::{Stop, Trace};

pub struct Picture {
    /// From back to front, each with its classes.
    pub pieces: Vec<(String, String)>,
    pub width: f32,
    pub height: f32,
}

impl Picture {
    /// The SVG elements, with no `<svg>` around them.
    pub fn markup(&self) -> String {
        self.pieces.iter().map(|(piece, classes)| format!("<g class=\"{classes}\">{piece}</g>\n")).collect()
    }
}

pub struct Painter {
    graph: Graph,
    sheet: Sheet,
    /// Whether one sheet serves for every stop.
    is_short: bool,
}

impl Painter {
    /// The look of the pieces and of their classes.
    pub const STYLE: &'static str = include_str!("picture.css");
    /// What changes in that on a dark page.
    pub const DARK_STYLE: &'static str = include_str!("dark.css");

    pub fn of(trace: &Trace) -> Self {
        let graph = Graph::of(trace);
        let whole = scene::whole(&graph, trace);
        Self { is_short: whole.is_some(), sheet: Sheet::of(whole.unwrap_or_default()), graph }
    }

    pub fn at(&mut self, trace: &Trace, stop: Stop, _room: Room) -> Picture {
        let live = self.graph.live_at(trace, stop);
        if !self.is_short {
            let scene = scene::around(&self.graph, trace, stop, &live);
            if scene != self.sheet.scene {
                self.sheet = Sheet::of(scene);
            }
        }
        let (figures, path) = (&self.sheet.scene.figures, trace.search_path(stop));
        let searched: HashSet<NodeId> = path.iter().map(|frame| frame.number()).collect();
        let found = path.last().map(|frame| frame.number());
        let (time, written) = (
            trace.time_at(stop),
            Vec::from_iter(trace.writes_at(stop).iter().map(|write| self.graph.cell(trace, write.location))),
        );
        let shape = |figure: usize| match &figures[figure].node {
            node if node.sort == Sort::Cell => node.rows.iter().position(|row| row.during.contains(&time)),
            node => (node.born <= Some(stop.now)).then_some(0),
        };
        let exists = |figure: usize| shape(figure).is_some();
        let is_dead = |figure: usize| self.is_short && !live.contains(&figures[figure].id);
        let is_searched = |figure: usize| searched.contains(&figures[figure].id);

        let mut pieces = Vec::new();
        for (index, figure) in figures.iter().enumerate() {
            let Some(shape) = shape(index) else { continue };
            let is_current = figure.id == trace.frame_at(stop).number() && !trace.is_over_at(stop);
            let standing = [
                ("dead", is_dead(index)),
                ("current", is_current),
                ("searched", is_searched(index)),
                ("written", written.contains(&figure.id)),
                ("applied", Some(figure.id) == self.graph.callee_at(trace, stop)),
            ];
            pieces.push((self.sheet.shapes[index][shape].clone(), classes(&standing)));
            if let Some(row) = found_row(trace, stop).filter(|&row| {
                Some(figure.id) == found && figure.node.sort == Sort::Frame && row < figure.node.rows.len()
            }) {
                let place = self.sheet.boxes[index];
                pieces.push((
                    rectangle(
                        "found",
                        Rect { y: place.line(row + 1) - LINE / 2.0, height: LINE, ..place },
                        0.0,
                    ),
                    String::new(),
                ));
            }
        }
        // Arrows share their ways, so those that are lit come last, and those that are dead first.
        let is_lit = |arrow: &Arrow| {
            arrow.is_to_parent && is_searched(arrow.from) && Some(figures[arrow.from].id) != found
        };
        let mut arrows: Vec<_> = self
            .sheet
            .arrows
            .iter()
            .filter(|arrow| exists(arrow.from) && exists(arrow.to) && arrow.during.contains(&time))
            .collect();
        arrows.sort_by_key(|arrow| (is_lit(arrow), !is_dead(arrow.from)));
        for arrow in arrows {
            pieces
                .push((arrow.svg.clone(), classes(&[("dead", is_dead(arrow.from)), ("lit", is_lit(arrow))])));
        }
        Picture { pieces, width: self.sheet.width, height: self.sheet.height }
    }
}

fn classes(standing: &[(&str, bool)]) -> String {
    Vec::from_iter(standing.iter().filter(|(_, holds)| *holds).map(|(class, _)| *class)).join(" ")
}

/// The row of its frame in which a stop's variable is found.
fn found_row(trace: &Trace, stop: Stop) -> Option<usize> {
    let (frame, position) = trace[stop.step].found.as_ref()?;
    frame.binder().lookup_order().take(Graph::MOST_ROWS).position(|at| at == *position)
}
