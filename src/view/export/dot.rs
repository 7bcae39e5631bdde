//! The environment diagram in Graphviz's DOT.

use std::collections::HashSet;

use crate::markup::{RenderOptions, Text, shortened};
use crate::trace::{Stop, Trace};
use crate::view::run::snapshot::{Diagram, DiagramBinding, Pointee};
use crate::view::xml::escape_markup;

/// A run that failed before its first step has an empty diagram.
pub fn dot(trace: &Trace, stop: Option<Stop>, options: RenderOptions) -> Text {
    let Some(stop) = stop else { return Text::plain("digraph environment {}\n") };
    let diagram = Diagram::at(trace, stop, 200, 40);
    let drawn: HashSet<_> = diagram.frames.iter().map(|frame| frame.id).collect();
    // Graphviz reads a backslash even inside an HTML-like label.
    let label = |text: &str| {
        escape_markup(&shortened(options.transliterate(Text::plain(text)).as_str(), 120))
            .replace('\\', "\\\\")
    };
    let contents = |binding: &DiagramBinding| {
        let folds = binding.body.iter().flat_map(|body| body.wrapped(48));
        let body: String = folds.map(|fold| format!("<br/>&#160;&#160;{}", label(fold.as_str()))).collect();
        format!("align=\"left\" balign=\"left\">{}{body}", label(binding.text.as_str()))
    };
    let cells =
        diagram.cells.iter().map(|cell| (Pointee::Cell(cell.location), format!("cell{}", cell.location)));
    let mut ends = Vec::from_iter(cells);
    for array in &diagram.arrays {
        let node = array.excerpt.locations.start;
        ends.push((Pointee::Array(node), format!("array{node}:head:e")));
        ends.extend(
            array.excerpt.drawn.iter().map(|&at| (Pointee::Cell(at), format!("array{node}:c{at}:s"))),
        );
    }
    let arrows = |from: &str, binding: &DiagramBinding| {
        let frames = binding.saved.iter().filter(|saved| drawn.contains(saved));
        let frames = frames.map(|saved| {
            format!("  {from} -> frame{}:head:e [style=dashed, color=\"#b3541e\"];", saved.number())
        });
        let ends = ends.iter().filter(|(pointee, _)| binding.pointees.contains(pointee));
        Vec::from_iter(frames.chain(ends.map(|(_, end)| format!("  {from} -> {end} [color=\"#2c7a45\"];"))))
    };
    let is_last_recorded = trace.is_cut && Some(stop.now) == trace.last_step();
    let notice = if is_last_recorded { "(the last recorded) " } else { "" };
    let caption = format!("step {} {notice}{}", diagram.step, diagram.omission().unwrap_or_default());
    let mut lines = vec![
        "digraph environment {".into(),
        format!(
            "  graph [rankdir=BT, nodesep=0.5, fontname=\"monospace\", label=<{}>];",
            label(caption.trim_end())
        ),
        "  node [shape=plain, fontname=\"monospace\"];".into(),
    ];
    for frame in &diagram.frames {
        let node = frame.id.number();
        let fill = if frame.id == diagram.current { "#ffe9a8" } else { "#e8eef7" };
        let ink = if frame.is_reachable { "black" } else { "gray50" };
        lines.push(format!("  frame{node} [color={ink}, fontcolor={ink}, label=<"));
        lines.push("    <table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"5\">".into());
        let title = label(&format!("{}: {}", frame.id, frame.caption(diagram.current)));
        lines.push(format!("    <tr><td port=\"head\" bgcolor=\"{fill}\">{title}</td></tr>"));
        for (row, binding) in frame.bindings.iter().enumerate() {
            lines.push(format!("    <tr><td port=\"b{row}\" {}</td></tr>", contents(binding)));
        }
        lines.push("    </table>>];".into());
        if let Some(parent) = frame.parent.filter(|parent| drawn.contains(parent)) {
            lines.push(format!("  frame{node} -> frame{} [color={ink}];", parent.number()));
        }
        for (row, binding) in frame.bindings.iter().enumerate() {
            lines.extend(arrows(&format!("frame{node}:b{row}:e"), binding));
        }
    }
    for cell in &diagram.cells {
        let (node, fill) = (cell.location, if cell.is_written { "#ffe9a8" } else { "#dff3e4" });
        let ink = if cell.is_reachable { "black" } else { "gray50" };
        let table = format!(
            "<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"5\" bgcolor=\"{fill}\">"
        );
        lines.push(format!(
            "  cell{node} [color={ink}, fontcolor={ink}, label=<{table}<tr><td {}</td></tr></table>>];",
            contents(&cell.contents)
        ));
        lines.extend(arrows(&format!("cell{node}:e"), &cell.contents));
    }
    for array in &diagram.arrays {
        let (node, columns) = (array.excerpt.locations.start, array.excerpt.columns());
        let ink = if array.is_reachable { "black" } else { "gray50" };
        let column = |location: &Option<usize>| match location.and_then(|location| array.cell(location)) {
            Some(cell) => {
                let (at, fill) = (cell.location, if cell.is_written { "#ffe9a8" } else { "#dff3e4" });
                format!("<td port=\"c{at}\" bgcolor=\"{fill}\" {}</td>", contents(&cell.contents))
            }
            None => format!("<td>{}</td>", label("…")),
        };
        let head = |location: &Option<usize>| {
            format!("<td>{}</td>", location.map_or(label("…"), |at| format!("[{}] @{at}", at - node)))
        };
        lines.extend([
            format!("  array{node} [color={ink}, fontcolor={ink}, label=<"),
            "    <table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"5\">".into(),
            format!(
                "    <tr><td port=\"head\" colspan=\"{}\">{}</td></tr>",
                columns.len(),
                label(&array.title())
            ),
            format!("    <tr>{}</tr>", String::from_iter(columns.iter().map(head))),
            format!("    <tr>{}</tr>", String::from_iter(columns.iter().map(column))),
            "    </table>>];".into(),
        ]);
        for cell in &array.cells {
            lines.extend(arrows(&format!("array{node}:c{}:s", cell.location), &cell.contents));
        }
    }
    Text::plain(lines.join("\n")).append_plain("\n}\n")
}
