//! The environment diagram as text. Arrows on the left lead to parents, and those on the right to
//! saved frames and to locations.

use std::collections::{BTreeMap, HashMap};
use std::mem::take;

use super::snapshot::{Diagram, DiagramArray, DiagramBinding, DiagramCell, DiagramFrame, Pointee};
use crate::markup::{RenderOptions, Style, Text, TextBuffer};
use crate::trace::{FrameId, Moment, Stop, Trace};
use crate::view::drawing::{Wires, assign_lanes};
use crate::view::formatter::RunFormatter;
use crate::view::narration::{headline, when};

/// The lines on which arrows start, for each line on which they end.
type ArrowLines = BTreeMap<usize, Vec<usize>>;

/// A row, with what the arrows that end on it point at.
type PanelRow = (Vec<Pointee>, DiagramBinding);

/// The box of a frame or of the store. It has a line above it, a top, its rows, and a bottom.
struct Panel {
    frame: Option<FrameId>,
    parent: Option<FrameId>,
    title: Text,
    rows: Vec<PanelRow>,
    is_reachable: bool,
    top: usize,
}

impl Panel {
    fn of_frame(frame: DiagramFrame, current: FrameId, options: RenderOptions) -> Self {
        let extends = frame.parent.map(|parent| format!(" extends {parent}")).unwrap_or_default();
        let title = Text::plain(" ")
            .append_styled(Style::Env, frame.id.to_string())
            .append_plain(format!("{extends}: {} ", frame.caption(current)));
        let rows = frame
            .bindings
            .into_iter()
            .flat_map(|binding| with_body(binding, options))
            .map(|row| (vec![], row));
        Self {
            frame: Some(frame.id),
            parent: frame.parent,
            title: options.transliterate(title),
            rows: rows.collect(),
            is_reachable: frame.is_reachable,
            top: 0,
        }
    }

    fn of_store(diagram: &Diagram, array_width: usize, options: RenderOptions) -> Self {
        let cells = diagram.cells.iter().map(|cell| (cell.location, rows_of_cell(cell.clone(), options)));
        let arrays = diagram
            .arrays
            .iter()
            .map(|array| (array.excerpt.locations.start, rows_of_array(array.clone(), array_width, options)));
        let rows = BTreeMap::from_iter(cells.chain(arrays)).into_values().flatten().collect();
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

    fn is_under_parent(&self, panels: &[Self]) -> bool {
        panel_of(panels, self.parent).is_some_and(|parent| parent.bottom() + 2 == self.top)
    }

    fn numbered_rows(&self) -> impl Iterator<Item = (usize, &PanelRow)> {
        (self.top + 1..).zip(&self.rows)
    }
}

/// Arrows end on a cell's first row, so they start only from the row of a body, or from one for an array.
fn rows_of_cell(mut cell: DiagramCell, options: RenderOptions) -> Vec<PanelRow> {
    let caption = cell.caption();
    cell.contents.text.push(if cell.is_written { Style::Good } else { Style::Dim }, caption);
    let (saved, mut pointees) = (take(&mut cell.contents.saved), take(&mut cell.contents.pointees));
    let mut rows = Vec::from_iter(with_body(cell.contents, options).into_iter().map(|row| (vec![], row)));
    rows[0].0.push(Pointee::Cell(cell.location));
    rows.get_mut(1).into_iter().for_each(|(_, body)| body.saved = saved.clone());
    pointees.retain(|pointee| matches!(pointee, Pointee::Array(_)));
    if !pointees.is_empty() {
        let text = Text::styled(Style::Dim, "  its cells");
        rows.push((vec![], DiagramBinding { text, pointees, ..DiagramBinding::default() }));
    }
    rows
}

/// A title, over the cells side by side. The least important are left out until they fit.
fn rows_of_array(mut array: DiagramArray, width: usize, options: RenderOptions) -> Vec<PanelRow> {
    while array.cells.len() > 1 && side_by_side(&array, options)[0].width() > width {
        array.cells.pop();
        array.excerpt.drawn.pop();
    }
    let [indices, locations, contents] =
        side_by_side(&array, options).map(|line| DiagramBinding { text: line, ..DiagramBinding::default() });
    let written = Vec::from_iter(array.cells.iter().filter(|cell| cell.is_written));
    let standing = match written[..] {
        [] => Text::styled(Style::Dim, if array.is_reachable { "" } else { "  unreachable" }),
        [cell] => Text::styled(Style::Good, format!("  @{} just written", cell.location)),
        _ => Text::styled(Style::Good, "  just written"),
    };
    let title =
        DiagramBinding { text: Text::plain(array.title()).append(&standing), ..DiagramBinding::default() };
    let held = || array.cells.iter().map(|cell| &cell.contents);
    let saved = held().flat_map(|contents| contents.saved.clone()).collect();
    let pointees = held().flat_map(|contents| contents.pointees.clone()).collect();
    vec![
        (vec![Pointee::Array(array.excerpt.locations.start)], title),
        (vec![], indices),
        (array.excerpt.drawn.iter().copied().map(Pointee::Cell).collect(), locations),
        (vec![], DiagramBinding { saved, pointees, ..contents }),
    ]
}

/// A line for the indices of an array's cells, one for their locations, and one for their contents.
fn side_by_side(array: &DiagramArray, options: RenderOptions) -> [Text; 3] {
    let mut lines = ["│"; 3].map(|edge| Text::styled(Style::Dim, edge));
    for location in array.excerpt.columns() {
        let column = match location.and_then(|location| array.cell(location)) {
            Some(cell) => [
                Text::styled(Style::Dim, format!("[{}]", cell.location - array.excerpt.locations.start)),
                Text::styled(Style::Value, format!("@{}", cell.location)),
                cell.contents.text.clone(),
            ],
            None => ["…"; 3].map(Text::plain),
        };
        let column = column.map(|text| options.transliterate(text));
        let width = column.iter().map(Text::width).max().unwrap_or(0);
        for (line, text) in lines.iter_mut().zip(column) {
            *line = take(line).append(&text.padded(width)).append_styled(Style::Dim, "│");
        }
    }
    lines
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

/// The boxes from top to bottom, with arrays of at most some width.
fn panels(diagram: &Diagram, array_width: usize, options: RenderOptions) -> Vec<Panel> {
    let frames = diagram.frames.iter().map(|frame| Panel::of_frame(frame.clone(), diagram.current, options));
    let store = Some(Panel::of_store(diagram, array_width, options)).filter(|store| !store.rows.is_empty());
    let (mut panels, mut top) = (Vec::from_iter(frames.chain(store)), 1);
    for panel in &mut panels {
        panel.top = top;
        top = panel.bottom() + 2;
    }
    panels
}

fn panel_of(panels: &[Panel], frame: Option<FrameId>) -> Option<&Panel> {
    panels.iter().find(|panel| frame.is_some() && panel.frame == frame)
}

/// The arrows on each side of the boxes, with the columns that they take.
struct Margins {
    left: (Wires, usize),
    right: (Wires, usize),
    /// Those on the right.
    pointers: ArrowLines,
}

impl Margins {
    fn of(panels: &[Panel], options: RenderOptions) -> Self {
        let rows = || panels.iter().flat_map(Panel::numbered_rows);
        let cells: HashMap<Pointee, usize> =
            rows().flat_map(|(line, (pointees, _))| pointees.iter().map(move |&it| (it, line))).collect();

        let (mut to_parents, mut pointers) = (ArrowLines::new(), ArrowLines::new());
        for panel in panels.iter().filter(|panel| !panel.is_under_parent(panels)) {
            if let Some(parent) = panel_of(panels, panel.parent) {
                to_parents.entry(parent.bottom()).or_default().push(panel.top);
            }
        }
        for (line, (_, row)) in rows() {
            let frames = row.saved.iter().filter_map(|&saved| Some(panel_of(panels, Some(saved))?.top));
            for end in frames.chain(row.pointees.iter().filter_map(|pointee| cells.get(pointee).copied())) {
                pointers.entry(end).or_default().push(line);
            }
        }
        // Lanes are few, so a location that only the starting environment names gets none.
        pointers.retain(|end, starts| {
            !cells.values().any(|cell| cell == end) || starts.iter().any(|&line| line > panels[0].bottom())
        });
        let most_lanes = (options.width / 12).max(1);
        let (left, right) =
            (margin(&mut to_parents, most_lanes, true), margin(&mut pointers, most_lanes, false));
        Self { left, right, pointers }
    }
}

pub fn show(trace: &Trace, stop: Stop, out: &mut TextBuffer) {
    let (options, diagram) = (out.options, Diagram::at(trace, stop, 30, 12));
    let expr = match stop.moment {
        Moment::End => headline(trace, stop, options.width.saturating_sub(16)),
        _ => RunFormatter::of(trace).expr(&trace[stop.step], options.width),
    };
    out.fitted(Text::styled(Style::Heading, format!("{}: ", when(trace, stop))).append(&expr));

    // An array takes the width that the arrows leave, and has no more arrows for being narrower.
    let inner_width = |margins: &Margins| options.width.saturating_sub(margins.left.1 + margins.right.1 + 2);
    let widest = Margins::of(&panels(&diagram, options.width, options), options);
    let panels = panels(&diagram, inner_width(&widest).saturating_sub(4), options);
    let margins = Margins::of(&panels, options);
    let rows = || panels.iter().flat_map(Panel::numbered_rows);
    let widths = rows()
        .map(|(_, (_, row))| options.transliterate(row.text.clone()).width() + 4)
        .chain(panels.iter().map(|panel| panel.title.width() + 3));
    let inner = widths.max().unwrap_or(0).min(inner_width(&margins)).max(8);
    let Margins { left: (left, left_width), right: (right, _), pointers } = margins;

    let mut lines = Vec::new();
    for panel in &panels {
        let (border, stem) =
            (if panel.is_reachable { Style::Plain } else { Style::Dim }, panel.is_under_parent(&panels));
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
    diagram.omission().into_iter().for_each(|omission| out.note(omission));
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
