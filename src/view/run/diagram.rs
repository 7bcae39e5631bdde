//! The environment diagram as text. Arrows on the left lead to parents, and those on the right to
//! saved frames and to locations.

use std::collections::{BTreeMap, HashMap};

use super::snapshot::{Diagram, DiagramBinding, DiagramCell, DiagramFrame};
use crate::markup::{RenderOptions, Style, Text, TextBuffer};
use crate::trace::{FrameId, Moment, Stop, Trace};
use crate::view::drawing::{Wires, assign_lanes};
use crate::view::formatter::RunFormatter;
use crate::view::narration::{headline, when};

/// The lines on which arrows start, for each line on which they end.
type ArrowLines = BTreeMap<usize, Vec<usize>>;

/// The box of a frame or of the store. It has a line above it, a top, its rows, and a bottom.
struct Panel {
    frame: Option<FrameId>,
    parent: Option<FrameId>,
    title: Text,
    /// Each with the location whose row it is, if it is one's.
    rows: Vec<(Option<usize>, DiagramBinding)>,
    is_reachable: bool,
    top: usize,
}

impl Panel {
    fn of_frame(frame: DiagramFrame, current: FrameId, options: RenderOptions) -> Self {
        let extends = frame.parent.map(|parent| format!(" extends {parent}")).unwrap_or_default();
        let title = Text::plain(" ")
            .append_styled(Style::Env, frame.id.to_string())
            .append_plain(format!("{extends}: {} ", frame.caption(current)));
        let rows =
            frame.bindings.into_iter().flat_map(|binding| with_body(binding, options)).map(|row| (None, row));
        Self {
            frame: Some(frame.id),
            parent: frame.parent,
            title: options.transliterate(title),
            rows: rows.collect(),
            is_reachable: frame.is_reachable,
            top: 0,
        }
    }

    fn of_store(cells: Vec<DiagramCell>, options: RenderOptions) -> Self {
        let mut rows = Vec::new();
        for mut cell in cells {
            let caption = cell.caption();
            cell.contents.text.push(if cell.is_written { Style::Good } else { Style::Dim }, caption);
            let mut own = with_body(cell.contents, options);
            // Arrows end on a cell's first row, so they start only from the row of a body.
            let saved = std::mem::take(&mut own[0].saved);
            own[0].locations.clear();
            own.get_mut(1).into_iter().for_each(|body| body.saved = saved.clone());
            rows.extend(
                own.into_iter().enumerate().map(|(index, row)| ((index == 0).then_some(cell.location), row)),
            );
        }
        Self {
            frame: None,
            parent: None,
            title: Text::styled(Style::Env, " store "),
            rows,
            is_reachable: true,
            top: 0,
        }
    }

    fn bottom(&self) -> usize {
        self.top + 1 + self.rows.len()
    }

    fn numbered_rows(&self) -> impl Iterator<Item = (usize, &(Option<usize>, DiagramBinding))> {
        (self.top + 1..).zip(&self.rows)
    }
}

/// A closure's body has rows of its own, under its binding.
fn with_body(binding: DiagramBinding, options: RenderOptions) -> Vec<DiagramBinding> {
    let folds = binding.body.iter().flat_map(|body| {
        options.transliterate(body.clone()).wrapped((options.width * 2 / 3).saturating_sub(8))
    });
    let rows =
        Vec::from_iter(folds.take(4).map(|fold| DiagramBinding {
            text: Text::plain("  ").append(&fold),
            ..DiagramBinding::default()
        }));
    [binding].into_iter().chain(rows).collect()
}

pub fn show(trace: &Trace, stop: Stop, out: &mut TextBuffer) {
    let (options, diagram) = (out.options, Diagram::at(trace, stop, 30, 12));
    let expr = match stop.moment {
        Moment::End => headline(trace, stop, options.width.saturating_sub(16)),
        _ => RunFormatter::of(trace).expr(&trace[stop.step], options.width),
    };
    out.fitted(Text::styled(Style::Heading, format!("{}: ", when(trace, stop))).append(&expr));

    let omission = diagram.omission();
    let mut panels = Vec::from_iter(
        diagram.frames.into_iter().map(|frame| Panel::of_frame(frame, diagram.current, options)),
    );
    if !diagram.cells.is_empty() {
        panels.push(Panel::of_store(diagram.cells, options));
    }
    let mut top = 1;
    for panel in &mut panels {
        panel.top = top;
        top = panel.bottom() + 2;
    }
    let panel_of =
        |frame: Option<FrameId>| panels.iter().find(|panel| frame.is_some() && panel.frame == frame);
    let is_under_parent =
        |panel: &Panel| panel_of(panel.parent).is_some_and(|parent| parent.bottom() + 2 == panel.top);
    let rows = || panels.iter().flat_map(Panel::numbered_rows);
    let cells: HashMap<usize, usize> =
        rows().filter_map(|(line, (location, _))| Some(((*location)?, line))).collect();

    let (mut to_parents, mut pointers) = (ArrowLines::new(), ArrowLines::new());
    for panel in panels.iter().filter(|panel| !is_under_parent(panel)) {
        if let Some(parent) = panel_of(panel.parent) {
            to_parents.entry(parent.bottom()).or_default().push(panel.top);
        }
    }
    for (line, (_, row)) in rows() {
        let frames = row.saved.iter().filter_map(|&saved| Some(panel_of(Some(saved))?.top));
        for end in frames.chain(row.locations.iter().filter_map(|location| cells.get(location).copied())) {
            pointers.entry(end).or_default().push(line);
        }
    }
    // Lanes are few, so a location that only the starting environment names gets none.
    pointers.retain(|end, starts| {
        !cells.values().any(|cell| cell == end) || starts.iter().any(|&line| line > panels[0].bottom())
    });
    let most_lanes = (options.width / 12).max(1);
    let ((left, left_width), (right, right_width)) =
        (margin(&mut to_parents, most_lanes, true), margin(&mut pointers, most_lanes, false));
    let widths = rows()
        .map(|(_, (_, row))| options.transliterate(row.text.clone()).width() + 4)
        .chain(panels.iter().map(|panel| panel.title.width() + 3));
    let inner =
        widths.max().unwrap_or(0).min(options.width.saturating_sub(left_width + right_width + 2)).max(8);

    let mut lines = Vec::new();
    for panel in &panels {
        let (border, stem) =
            (if panel.is_reachable { Style::Plain } else { Style::Dim }, is_under_parent(panel));
        lines.push(Text::styled(Style::Env, if stem { "  ▲" } else { "" }));
        let title = options.fit(panel.title.clone(), inner - 3);
        let top = Text::styled(border, if stem { "┌─┴" } else { "┌──" }).append(&title);
        lines.push(top.append_styled(border, format!("{}┐", "─".repeat(inner - 2 - title.width()))));
        for (line, (_, row)) in panel.numbered_rows() {
            let points = pointers.values().any(|starts| starts.contains(&line));
            let end =
                if points { Text::styled(Style::Env, "●─┼") } else { Text::styled(border, "  │") };
            lines.push(
                Text::styled(border, "│ ")
                    .append(&options.fit(row.text.clone(), inner - 4).padded(inner - 3))
                    .append(&end),
            );
        }
        lines.push(Text::styled(border, format!("└{}┘", "─".repeat(inner))));
    }
    for (index, line) in lines.into_iter().enumerate().skip(1) {
        out.line(
            left.row(index).padded(left_width).append(&line.padded(inner + 2)).append(&right.row(index)),
        );
    }
    omission.into_iter().for_each(|omission| out.note(omission));
}

/// Arrows in lanes beside the boxes, and the columns they take. One for which no lane is left is
/// taken out: the boxes name their targets anyway.
fn margin(arrows: &mut ArrowLines, most_lanes: usize, is_left: bool) -> (Wires, usize) {
    let extent = |(&end, starts): (&usize, &Vec<usize>)| {
        starts.iter().fold(end..=end, |all, &line| line.min(*all.start())..=line.max(*all.end()))
    };
    let extents: Vec<_> = arrows.iter().map(extent).collect();
    let lanes = assign_lanes(&extents, most_lanes);
    let width = lanes.iter().flatten().max().map_or(0, |last| 2 * last + 3);
    let mut wires = Wires::default();
    for (((&end, starts), extent), lane) in arrows.iter().zip(extents).zip(&lanes) {
        let Some(distance) = lane.map(|lane| 2 * lane + 2) else { continue };
        let (edge, column) = if is_left { (width - 1, width - 1 - distance) } else { (0, distance) };
        wires.down(column, extent);
        starts.iter().chain([&end]).for_each(|&line| wires.across(line, edge.min(column)..=edge.max(column)));
        wires.mark(end, edge, if is_left { "▶" } else { "◀" });
    }
    let mut lanes = lanes.into_iter();
    arrows.retain(|_, _| lanes.next().flatten().is_some());
    (wires, width)
}
