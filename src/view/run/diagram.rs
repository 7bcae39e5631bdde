//! The environment diagram at one step: frames, parent links, and closures pointing at the frames
//! that they saved.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::eval::{Procedure, Value};
use crate::markup::{Page, Style, Text, count};
use crate::trace::{FrameId, StepId, Stop, Trace};
use crate::view::Speller;
use crate::view::drawing::{Wires, assign_lanes};
use crate::view::picture::Graph;

pub struct Diagram {
    pub step: StepId,
    pub current: FrameId,
    /// Oldest first.
    pub frames: Vec<Frame>,
    pub omitted: usize,
}

pub struct Frame {
    pub id: FrameId,
    pub parent: Option<FrameId>,
    pub origin: String,
    pub bindings: Vec<Binding>,
    pub is_reachable: bool,
}

pub struct Binding {
    pub text: Text,
    /// That of the closure that it is.
    pub body: Option<Text>,
    /// The frames that the closures in its value saved.
    pub saved: Vec<FrameId>,
}

impl Binding {
    fn all_in(speller: &Speller, frame: FrameId) -> impl Iterator<Item = Self> {
        speller.bindings(frame, " = ").zip(speller.frames[frame].bindings()).map(|(text, (_, value))| {
            let body = if let Value::Proc(closure) = &value {
                Some(speller.printer(200).print(&closure.lambda().body))
            } else {
                None
            };
            Self { text, body, saved: speller.saved_frames(&value) }
        })
    }
}

impl Diagram {
    /// The frames made up to a step. Of too many, it keeps the reachable ones and then the newest.
    pub fn at(trace: &Trace, stop: Stop, most_frames: usize, most_bindings: usize) -> Self {
        let speller = Speller::of(trace);
        let step = stop.now;
        let reachable: Vec<FrameId> =
            Graph::of(trace).live_at(stop).into_iter().filter_map(|id| trace.frames.numbered(id)).collect();
        let is_reachable: HashSet<FrameId> = reachable.iter().copied().collect();
        let is_garbage =
            |id: &FrameId| !is_reachable.contains(id) && trace.frames.first_step(*id) <= Some(step);
        let mut ids: Vec<FrameId> =
            reachable.into_iter().chain(trace.frames.ids().rev().filter(is_garbage)).collect();
        let omitted = ids.len().saturating_sub(most_frames);
        ids.truncate(most_frames);
        ids.sort_unstable();
        let frame = |id| {
            let env = &trace.frames[id];
            let mut bindings: Vec<_> = Binding::all_in(&speller, id).take(most_bindings).collect();
            let note = match env.binder().decls.len() - bindings.len() {
                0 => bindings.is_empty().then(|| "empty".into()),
                more => Some(format!("and {}", count(more, "more binding"))),
            };
            bindings.extend(note.map(|note| Binding {
                text: Text::styled(Style::Dim, note),
                body: None,
                saved: vec![],
            }));
            Frame {
                id,
                parent: trace.frames.parent(id),
                origin: speller.origin(id),
                bindings,
                is_reachable: is_reachable.contains(&id),
            }
        };
        Self { step, current: trace.frame_at(stop), frames: ids.into_iter().map(frame).collect(), omitted }
    }

    pub fn omission(&self) -> Option<String> {
        (self.omitted > 0).then(|| format!("{} not drawn.", count(self.omitted, "more frame")))
    }
}

impl Frame {
    /// What made it, and how it stands.
    pub fn caption(&self, current: FrameId) -> String {
        let standing = match (self.id == current, self.is_reachable) {
            (true, _) => ", current",
            (_, false) => ", unreachable",
            _ => "",
        };
        format!("{}{standing}", self.origin)
    }
}

/// The lines on which arrows start, for each line on which they end.
type Arrows = BTreeMap<usize, Vec<usize>>;

pub fn show(trace: &Trace, stop: Stop, page: &mut Page) {
    let (look, speller) = (page.look, Speller::of(trace));
    let mut diagram = Diagram::at(trace, stop, 30, 12);
    // A closure's body has rows of its own, under its binding.
    let with_body = |binding: Binding| {
        let folds = binding
            .body
            .iter()
            .flat_map(|body| look.spell(body.clone()).wrapped((look.width * 2 / 3).saturating_sub(8)));
        let row = |fold| Binding { text: Text::plain("  ").and(&fold), body: None, saved: vec![] };
        let rows: Vec<Binding> = folds.take(4).map(row).collect();
        [binding].into_iter().chain(rows)
    };
    for frame in &mut diagram.frames {
        frame.bindings = frame.bindings.drain(..).flat_map(with_body).collect();
    }
    page.fitted(
        Text::styled(Style::Heading, format!("Step {}: ", stop.now))
            .and(&speller.expr(&trace[stop.step], look.width)),
    );

    // Each box has a line above it, a top, a line for each binding, and a bottom.
    let mut tops = HashMap::new();
    let mut bottoms = HashMap::new();
    let mut line = 0;
    for frame in &diagram.frames {
        tops.insert(frame.id, line + 1);
        bottoms.insert(frame.id, line + 2 + frame.bindings.len());
        line += 3 + frame.bindings.len();
    }
    let is_under_parent = |frame: &Frame| {
        frame
            .parent
            .and_then(|parent| bottoms.get(&parent))
            .is_some_and(|bottom| bottom + 2 == tops[&frame.id])
    };
    let (mut to_parents, mut to_saved) = (Arrows::new(), Arrows::new());
    for frame in &diagram.frames {
        if let Some(&bottom) =
            frame.parent.and_then(|parent| bottoms.get(&parent)).filter(|_| !is_under_parent(frame))
        {
            to_parents.entry(bottom).or_default().push(tops[&frame.id]);
        }
        for (row, binding) in frame.bindings.iter().enumerate() {
            for &top in binding.saved.iter().filter_map(|saved| tops.get(saved)) {
                to_saved.entry(top).or_default().push(tops[&frame.id] + 1 + row);
            }
        }
    }
    let most_lanes = (look.width / 12).max(1);
    let (left, left_width) = margin(&to_parents, most_lanes, true);
    let (right, right_width) = margin(&to_saved, most_lanes, false);

    let title = |frame: &Frame| {
        let extends = frame.parent.map(|parent| format!(" extends {parent}")).unwrap_or_default();
        look.spell(
            Text::plain(" ")
                .and(&speller.frame(frame.id))
                .then(format!("{extends}: {} ", frame.caption(diagram.current))),
        )
    };
    let widths = diagram.frames.iter().flat_map(|frame| {
        frame.bindings.iter().map(|binding| look.spell(binding.text.clone()).width() + 4).chain([title(
            frame,
        )
        .width()
            + 3])
    });
    let inner = widths.max().unwrap_or(0).min(look.width.saturating_sub(left_width + right_width + 2)).max(8);
    let rule = |width: usize| "─".repeat(width);
    let mut lines = Vec::new();
    for frame in &diagram.frames {
        let border = if frame.is_reachable { Style::Plain } else { Style::Dim };
        let stem = is_under_parent(frame);
        lines.push(Text::styled(Style::Env, if stem { "  ▲" } else { "" }));
        let title = look.fit(title(frame), inner - 3);
        let top = Text::styled(border, if stem { "┌─┴" } else { "┌──" }).and(&title);
        lines.push(top.with(border, format!("{}┐", rule(inner - 2 - title.width()))));
        for binding in &frame.bindings {
            let text = look.fit(binding.text.clone(), inner - 4).padded(inner - 3);
            let points = binding.saved.iter().any(|saved| tops.contains_key(saved));
            let end =
                if points { Text::styled(Style::Env, "●─┼") } else { Text::styled(border, "  │") };
            lines.push(Text::styled(border, "│ ").and(&text).and(&end));
        }
        lines.push(Text::styled(border, format!("└{}┘", rule(inner))));
    }
    for (index, line) in lines.into_iter().enumerate().skip(1) {
        page.line(left.row(index).padded(left_width).and(&line.padded(inner + 2)).and(&right.row(index)));
    }
    if let Some(omission) = diagram.omission() {
        page.note(omission);
    }
}

/// Arrows in lanes beside the boxes, and the columns they take. One for which no lane is left is
/// not drawn: the boxes name their targets anyway.
fn margin(arrows: &Arrows, most_lanes: usize, is_left: bool) -> (Wires, usize) {
    let extent = |(&end, starts): (&usize, &Vec<usize>)| {
        starts.iter().fold(end..=end, |all, &line| line.min(*all.start())..=line.max(*all.end()))
    };
    let extents: Vec<_> = arrows.iter().map(extent).collect();
    let lanes = assign_lanes(&extents, most_lanes);
    let width = lanes.iter().flatten().max().map_or(0, |last| 2 * last + 3);
    let mut wires = Wires::default();
    for (((&end, starts), extent), lane) in arrows.iter().zip(extents).zip(lanes) {
        let Some(distance) = lane.map(|lane| 2 * lane + 2) else { continue };
        let (edge, column) = if is_left { (width - 1, width - 1 - distance) } else { (0, distance) };
        wires.down(column, extent);
        starts.iter().chain([&end]).for_each(|&line| wires.across(line, edge.min(column)..=edge.max(column)));
        wires.mark(end, edge, if is_left { "▶" } else { "◀" });
    }
    (wires, width)
}
