//! The `table` view: the current expression beside the whole environment, going in and coming back
//! out, in the manner of the Varlang chapter's figure 3.5.

use std::collections::BTreeSet;

use crate::markup::{Page, Style, Text};
use crate::syntax::{Family, Kind};
use crate::trace::{Event, FrameId, Step, Trace};
use crate::view::Speller;

pub const HEADINGS: [&str; 2] = ["Current Expression", "Current Environment"];

/// The first `most` rows or so, with cells of about `room` characters at most.
pub fn rows(trace: &Trace, room: usize, most: usize) -> Vec<[Text; 2]> {
    let speller = Speller::of(trace);
    let mut rows = Vec::new();
    for event in &trace.events {
        let (cells, step) = match *event {
            _ if rows.len() > most => break,
            Event::Begin(id) => (going_in(&speller, &trace[id], room).into_iter().collect(), &trace[id]),
            Event::End(id) => (coming_out(trace, &trace[id], room), &trace[id]),
            Event::Print(_) => continue,
        };
        rows.extend(cells.into_iter().map(|cell| [cell, whole_environment(&speller, step.frame, room)]));
    }
    rows
}

/// The frames that the closures in some cells name, and those that these name in turn.
pub fn definitions<'c>(trace: &Trace, cells: impl IntoIterator<Item = &'c Text>) -> Vec<Text> {
    let speller = Speller::of(trace);
    let mut named: Vec<FrameId> = cells.into_iter().flat_map(|cell| speller.named_in(cell)).collect();
    let mut defined = BTreeSet::new();
    while let Some(frame) = named.pop() {
        if defined.insert(frame) {
            named.extend(speller.named_by(frame));
        }
    }
    defined.into_iter().map(|frame| speller.definition(frame)).collect()
}

/// A constant operand needs no row: it is a value where it stands.
fn going_in(speller: &Speller, step: &Step, room: usize) -> Option<Text> {
    (!step.is_constant() || step.is_tail || step.parent.is_none()).then(|| speller.expr(step, room))
}

/// The expression with values in its parts, and then its own value.
fn coming_out(trace: &Trace, step: &Step, room: usize) -> Vec<Text> {
    let speller = Speller::of(trace);
    let with_values = match &step.expr.kind {
        _ if step.is_constant() => return vec![],
        Kind::Const(_) | Kind::Var(_) | Kind::Proc(_) | Kind::Call { .. } => None,
        Kind::Prim { .. } if step.children.iter().all(|&rand| trace[rand].is_constant()) => None,
        _ => Some(speller.filled(trace, step, room)),
    };
    // The value of a form in tail position shows in the next row, inside the form around it.
    let shows_value = !step.is_tail || with_values.is_none() || matches!(step.expr.kind, Kind::Prim { .. });
    let value = step.value.as_ref().filter(|_| shows_value).map(|value| speller.value(value, room));
    with_values.into_iter().chain(value).collect()
}

fn whole_environment(speller: &Speller, id: FrameId, room: usize) -> Text {
    let (open, maps_to, between, close) = match speller.notation.dialect.family() {
        Family::Eopl => ("[", "=", ", ", "]"),
        Family::Varlang => ("", " ↦ ", " :: ", ""),
    };
    let empty =
        (speller.notation.dialect.family() == Family::Varlang).then(|| Text::styled(Style::Env, "Empty"));
    let mut bindings =
        speller.frames.chain(id).flat_map(|frame| speller.bindings(frame, maps_to)).chain(empty);
    let mut shown = Vec::new();
    let mut used = 0;
    while let Some(binding) = bindings.next() {
        used += binding.as_str().len() + between.len();
        shown.push(binding);
        if used > 3 * room {
            shown.extend(bindings.next().map(|_| Text::styled(Style::Dim, "…")));
            break;
        }
    }
    Text::plain(open).and(&Text::join(shown, between)).then(close)
}

pub fn show(trace: &Trace, page: &mut Page) {
    const GAP: usize = 2;
    let look = page.look;
    let headings = HEADINGS.map(|heading| Text::styled(Style::Heading, heading));
    let rows = [headings].into_iter().chain(rows(trace, look.width, usize::MAX));
    let rows: Vec<[Text; 2]> = rows.map(|row| row.map(|cell| look.spell(cell))).collect();
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let room = look.width - GAP;
    let column = widest(0).min(room - widest(1).min(room / 2));
    let lines = |index: usize| {
        let [expr, env] = &rows[index];
        let mut left = look.fit(expr.clone(), column);
        env.wrapped(room - column)
            .iter()
            .map(|line| std::mem::take(&mut left).padded(column + GAP).and(line))
            .collect()
    };
    let reach = page.height.unwrap_or(usize::MAX);
    let near = rows.iter().enumerate().filter(|&(index, _)| index < reach || rows.len() - index <= reach);
    let legend = page.draft(|page| {
        page.height = page.height.map(|height| (height / 3).max(3));
        let definitions = definitions(trace, near.flat_map(|(_, cells)| cells));
        let spelt = |index: usize| look.spell(Text::styled(Style::Dim, "where ").and(&definitions[index]));
        page.excerpt(definitions.len(), |index| spelt(index).wrapped(look.width));
    });
    page.height = page.height.map(|height| height.saturating_sub(legend.len()));
    page.excerpt(rows.len(), lines);
    legend.into_iter().for_each(|line| page.line(line));
}
