//! The picture at one stop: which pieces of a scene exist by then, and how each stands.

use std::ops::Range;
use std::rc::Rc;

use super::clock::Tick;
use super::drawing::{Drawing, Piece, Shape};
use super::focus::Focus;
use super::geometry::Viewport;
use super::markup::Picture;
use super::node::{Node, NodeId, NodeKind};
use super::pieces::{Arrow, ArrowKind, ScenePieces};
use super::run_index::RunIndex;
use super::shapes::{TimedPiece, row_rect};
use super::whole;
use super::wording::MOST_ROWS;
use crate::trace::{FrameId, Stop, Trace, Write};

pub struct Painter {
    run_index: RunIndex,
    /// The last viewport, and the one scene that serves for every stop in it, if any fits.
    whole: Option<(Viewport, Option<ScenePieces>)>,
    /// Otherwise, the scene of the last stop, which often serves for the next.
    focused: Option<(Focus, ScenePieces)>,
}

impl Painter {
    /// The look of the pieces and of their classes.
    pub const STYLE: &'static str = include_str!("picture.css");
    /// What changes in that on a dark page.
    pub const DARK_STYLE: &'static str = include_str!("dark.css");

    pub fn of(trace: &Trace) -> Self {
        Self { run_index: RunIndex::of(trace), whole: None, focused: None }
    }

    /// The trace must be the one that the painter was made for.
    pub fn at(&mut self, trace: &Trace, stop: Stop, viewport: Viewport) -> Picture {
        let Self { run_index, whole, focused } = self;
        if whole.take_if(|(last, _)| *last != viewport).is_some() {
            *focused = None;
        }
        let (_, whole) = whole
            .get_or_insert_with(|| (viewport, whole::fit(trace, run_index, viewport).map(ScenePieces::of)));
        let highlights = Highlights::at(trace, run_index, stop);
        if let Some(scene) = whole {
            return Picture::of(highlights.paint(scene));
        }
        let (focus, tick) = (Focus::at(trace, run_index, stop), highlights.tick);
        let scene = focused.take().filter(|(last, _)| *last == focus).map(|(_, scene)| scene);
        let scene =
            scene.unwrap_or_else(|| ScenePieces::of(focus.fit(trace, run_index, tick..=tick, viewport)));
        Picture::of(highlights.paint(&focused.insert((focus, scene)).1))
    }

    /// Some stops in a row, all from one layout, so that nothing moves between them.
    pub fn series(&self, trace: &Trace, stops: &[Stop], viewport: Viewport) -> Vec<Drawing> {
        let (run_index, Some((&first, &last))) = (&self.run_index, stops.first().zip(stops.last())) else {
            return vec![];
        };
        let ticks = run_index.clock.tick(first)..=run_index.clock.tick(last);
        let focused =
            || Focus::during(trace, run_index, ticks.clone()).fit(trace, run_index, ticks, viewport);
        let scene = ScenePieces::of(whole::fit(trace, run_index, viewport).unwrap_or_else(focused));
        stops.iter().map(|&stop| Highlights::at(trace, run_index, stop).paint(&scene)).collect()
    }
}

/// What stands out at a stop.
struct Highlights<'s> {
    run_index: &'s RunIndex,
    tick: Tick,
    /// There is none once the run is over.
    current: Option<NodeId>,
    /// The frame in which a look-up finds its name, and the row if that is drawn.
    found: Option<NodeId>,
    found_row: Option<usize>,
    applied: Option<NodeId>,
    written: Vec<NodeId>,
    writes: Vec<Range<usize>>,
}

impl<'s> Highlights<'s> {
    fn at(trace: &Trace, run_index: &'s RunIndex, stop: Stop) -> Self {
        let found_row = trace[stop.step].found.as_ref().and_then(|(frame, position)| {
            frame.binder().lookup_order().take(MOST_ROWS).position(|at| at == *position)
        });
        Self {
            run_index,
            tick: run_index.clock.tick(stop),
            current: (!trace.is_over_at(stop)).then(|| trace.frame_at(stop).number()),
            found: trace.found_at(stop).map(FrameId::number),
            found_row,
            applied: run_index.graph.callee_at(trace, stop),
            written: run_index.graph.written_at(trace, stop),
            writes: trace.writes_at(stop).into_iter().map(Write::locations).collect(),
        }
    }

    fn is_returning(&self, node: &Node) -> bool {
        node.kind == NodeKind::Frame && node.id.is_some_and(|id| self.run_index.is_returning(id, self.tick))
    }

    /// A call is not dimmed at the stop that shows its value, nor a fold, which may hold frames of both kinds.
    fn is_dead(&self, node: &Node) -> bool {
        let is_dead = node.id.is_some_and(|id| self.run_index.is_dead(id, self.tick));
        is_dead && node.kind != NodeKind::Fold && !self.is_returning(node)
    }

    fn is_searched(&self, node: &Node) -> bool {
        let (Some(id), Some(current), Some(found)) = (node.id, self.current, self.found) else {
            return false;
        };
        matches!(node.kind, NodeKind::Frame | NodeKind::Fold)
            && id >= found
            && self.run_index.ancestry.encloses(id, current)
    }

    /// A box for many cells gets a new line when one of them is made.
    fn is_written(&self, node: &Node) -> bool {
        match node.id {
            Some(id) => node.kind == NodeKind::Cell && self.written.contains(&id),
            None => node.kind == NodeKind::Cell && node.rows.iter().any(|row| row.during.start == self.tick),
        }
    }

    /// Those that have just been written come last, so that no neighbour hides their outlines.
    fn cells_of_array(
        &self,
        array: &Node,
        cells: &[(Option<usize>, TimedPiece)],
    ) -> Vec<(Rc<Piece>, String)> {
        let is_written = |location: Option<usize>| {
            location.is_some_and(|it| self.writes.iter().any(|write| write.contains(&it)))
        };
        let mut cells = Vec::from_iter(cells.iter().filter(|(_, look)| look.during.contains(&self.tick)));
        cells.sort_by_key(|(location, _)| is_written(*location));
        let standing =
            |location| classes(&[("dead", self.is_dead(array)), ("written", is_written(location))]);
        cells.into_iter().map(|(location, look)| (look.piece.clone(), standing(*location))).collect()
    }

    fn paint(&self, scene: &ScenePieces) -> Drawing {
        let node = |figure: usize| &scene.figures[figure].node;
        let look_of =
            |figure: usize| scene.looks[figure].iter().find(|look| look.during.contains(&self.tick));
        let mut pieces = Vec::new();
        for (index, look) in (0..scene.figures.len()).filter_map(|index| Some((index, look_of(index)?))) {
            let node = node(index);
            let is = |id: Option<NodeId>| id.is_some() && id == node.id;
            let highlights = [
                ("dead", self.is_dead(node)),
                ("current", is(self.current)),
                ("searched", self.is_searched(node)),
                ("written", self.is_written(node)),
                ("applied", is(self.applied)),
                ("returning", self.is_returning(node)),
            ];
            pieces.push((look.piece.clone(), classes(&highlights)));
            pieces.extend(self.cells_of_array(node, &scene.cells[index]));
            if let Some(row) = self.found_row.filter(|&row| is(self.found) && row < node.rows.len()) {
                let place = row_rect(node, scene.boxes[index], row);
                pieces.push((
                    Piece::alone(Shape::Rectangle { class: "found", place, radius: 0.0 }),
                    String::new(),
                ));
            }
        }
        let exists = |arrow: &&Arrow| {
            look_of(arrow.from).is_some()
                && look_of(arrow.to).is_some()
                && arrow.look.during.contains(&self.tick)
        };
        let is_lit = |arrow: &Arrow| {
            arrow.role == ArrowKind::Parent
                && self.is_searched(node(arrow.from))
                && node(arrow.from).id != self.found
        };
        // Arrows share their ways, so those that are lit come last, and those that are dead first.
        let mut arrows = Vec::from_iter(scene.arrows.iter().filter(exists));
        arrows.sort_by_cached_key(|arrow| (is_lit(arrow), !self.is_dead(node(arrow.from))));
        for arrow in arrows {
            let highlights = [("dead", self.is_dead(node(arrow.from))), ("lit", is_lit(arrow))];
            pieces.push((arrow.look.piece.clone(), classes(&highlights)));
        }
        let note = scene.notes.iter().filter(|line| line.during.contains(&self.tick));
        pieces.extend(note.map(|line| (line.piece.clone(), String::new())));
        Drawing { pieces, width: scene.width, height: scene.height }
    }
}

fn classes(highlights: &[(&str, bool)]) -> String {
    Vec::from_iter(highlights.iter().filter(|(_, holds)| *holds).map(|(class, _)| *class)).join(" ")
}
