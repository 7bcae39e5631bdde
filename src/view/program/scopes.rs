//! The `scopes` tool: an arrow from each use to its binder, drawn under the source.

use std::collections::BTreeMap;

use crate::markup::{Style, Text, TextBuffer, listed, shortened};
use crate::scope::{Analysis, Binding, analyse};
use crate::syntax::{Name, Program, Span};
use crate::view::drawing::{Listing, Wires, assign_lanes};

/// A hole's text is cut after this many characters. Holes nest, so whole they could be quadratic.
pub const HOLE_TEXT: usize = 200;
/// Arrows that join rows run down lanes in the margin. When those are full, they carry a number.
const LANES: usize = 6;

pub fn holes(analysis: &Analysis) -> Vec<(&Binding, &Binding)> {
    let mut holes: Vec<_> = analysis.holes().collect();
    holes.sort_by_key(|(_, inner)| inner.span.range.start);
    holes
}

pub fn unused(analysis: &Analysis) -> impl Iterator<Item = &Binding> {
    analysis.bindings.iter().filter(|binding| binding.uses.is_empty())
}

pub fn show(program: &Program, out: &mut TextBuffer) {
    let analysis = analyse(&program.root);
    draw_arrows(program, &analysis, out);
    out.blank();
    let at = |span: &Span| format!("{} at {}", shortened(span.text(), 40), span.position());
    let mut list = |heading: &str, items: Vec<String>| {
        let text = if items.is_empty() {
            Text::styled(Style::Dim, "none")
        } else {
            Text::styled(Style::Name, items.join(", "))
        };
        out.hanging(Text::styled(Style::Heading, heading).padded(8), text);
    };
    let addresses = analysis.free.iter().filter(|var| var.name().is_none()).map(|var| at(&var.span));
    list("free", analysis.free_names().into_iter().map(Name::to_string).chain(addresses).collect());
    list("bound", analysis.bound_names().into_iter().map(Name::to_string).collect());
    list("unused", unused(&analysis).map(|binding| at(&binding.span)).collect());
    let holes = holes(&analysis);
    if holes.is_empty() {
        list("holes", vec![]);
    }
    for (index, (outer, inner)) in holes.into_iter().enumerate() {
        let text = shortened(inner.scope.text(), HOLE_TEXT).split_whitespace().collect::<Vec<_>>().join(" ");
        let sentence = format!("{} is hidden by {} in `{text}`", at(&outer.span), at(&inner.span));
        list(if index == 0 { "holes" } else { "" }, vec![sentence]);
    }
}

/// The places of one binding's declaration and uses, by row. The declaration's column comes first.
type Marks = BTreeMap<usize, Vec<usize>>;

fn draw_arrows(program: &Program, analysis: &Analysis, out: &mut TextBuffer) {
    let used: Vec<&Binding> = analysis.bindings.iter().filter(|binding| !binding.uses.is_empty()).collect();
    let lay_out = |margin| {
        let listing = Listing::new(program.source(), program.language, out.options, margin);
        let marks_of = |binding: &&Binding| {
            let mut marks = Marks::new();
            for (row, column) in
                [&binding.span].into_iter().chain(&binding.uses).map(|span| listing.place(span.range.start))
            {
                marks.entry(row).or_default().push(column);
            }
            marks
        };
        let marks: Vec<Marks> = used.iter().map(marks_of).collect();
        (listing, marks)
    };
    // A program whose arrows all stay on their rows needs no margin.
    let (mut listing, mut marks) = lay_out(0);
    let most_lanes = LANES.min(out.options.width / 12);
    let tag_width = used.len().to_string().len() + 2;
    if marks.iter().any(|marks| marks.len() > 1) {
        (listing, marks) = lay_out(most_lanes + 1 + tag_width);
    }
    let spanning: Vec<usize> = (0..marks.len()).filter(|&index| marks[index].len() > 1).collect();
    let extent = |&index: &usize| {
        marks[index].keys().min().copied().unwrap_or(0)..=marks[index].keys().max().copied().unwrap_or(0)
    };
    let lanes = assign_lanes(&spanning.iter().map(extent).collect::<Vec<_>>(), most_lanes);
    let lane_count = lanes.iter().flatten().max().map_or(0, |last| last + 1);
    let has_tags = lanes.contains(&None);
    let margin = lane_count + usize::from(lane_count > 0) + if has_tags { tag_width } else { 0 };
    let lane_of: BTreeMap<usize, Option<usize>> = spanning.into_iter().zip(lanes).collect();

    let mut on_row: Vec<Vec<usize>> = vec![vec![]; listing.row_count()];
    marks.iter().enumerate().for_each(|(index, marks)| marks.keys().for_each(|&row| on_row[row].push(index)));
    let mut free_on_row: Vec<Vec<usize>> = vec![vec![]; listing.row_count()];
    analysis
        .free
        .iter()
        .map(|var| listing.place(var.span.range.start))
        .for_each(|(row, column)| free_on_row[row].push(column));

    // Each line of the drawing is a row of the source, or a line of wires under one.
    let mut wires = Wires::default();
    let mut lines: Vec<Option<usize>> = Vec::new();
    let mut lane_left_at: BTreeMap<usize, usize> = BTreeMap::new();
    for (row, bindings) in on_row.iter().enumerate() {
        lines.push(Some(row));
        let top = lines.len();
        let reach = |index: &usize| {
            let columns = marks[*index][&row].iter().map(|column| margin + column);
            let from_margin =
                lane_of.get(index).map(|lane| lane.map_or(lane_count + 1, |lane| lane_count - 1 - lane));
            from_margin.or(columns.clone().min()).unwrap_or(0)..=columns.max().unwrap_or(0)
        };
        let reaches: Vec<_> = bindings.iter().map(reach).collect();
        let depths = assign_lanes(&reaches, usize::MAX);
        for ((&index, reach), depth) in bindings.iter().zip(reaches).zip(&depths) {
            let line = top + 1 + depth.unwrap_or(0);
            let left = *reach.start();
            wires.across(line, reach);
            marks[index][&row].iter().for_each(|column| wires.down(margin + column, top..=line));
            if listing.row_of(used[index].span.range.start) == row {
                wires.mark(top, margin + marks[index][&row][0], "▲");
            }
            match lane_of.get(&index) {
                Some(Some(_)) => wires.down(left, lane_left_at.insert(index, line).unwrap_or(line)..=line),
                Some(None) => wires.mark(line, left, &format!("[{}]", index + 1)),
                None => {}
            }
        }
        free_on_row[row].iter().for_each(|column| wires.mark(top, margin + column, "?"));
        let under = depths
            .iter()
            .flatten()
            .max()
            .map_or(usize::from(!free_on_row[row].is_empty()), |deepest| deepest + 2);
        lines.extend(vec![None; under]);
    }
    for (line, &row) in lines.iter().enumerate() {
        let source = row.map(|row| listing.text(row, &(0..0))).unwrap_or_default();
        out.line(listing.gutter(row).append(&wires.row(line).padded(margin)).append(&source));
    }
    let legend = [
        (!used.is_empty()).then_some("▲ marks a binder"),
        (!analysis.free.is_empty()).then_some("? marks a free use"),
        has_tags.then_some("lines with one [number] are one line"),
    ];
    if legend.iter().any(Option::is_some) {
        out.note(format!("{}.", listed(legend.into_iter().flatten(), "and")));
    }
}
