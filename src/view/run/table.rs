//! The `table` view: the current expression beside the whole environment, going in and coming back
//! out, in the manner of the Varlang chapter's figure 3.5.

use std::collections::{BTreeSet, HashSet};

use crate::markup::{Page, Style, Text};
use crate::syntax::{Family, Kind};
use crate::trace::{Event, FrameId, Step, Trace};
use crate::view::Speller;

pub const HEADINGS: [&str; 2] = ["Current Expression", "Current Environment"];

pub struct Table {
    pub rows: Vec<[Text; 2]>,
    /// The frames that the closures in those rows name.
    pub definitions: Vec<Text>,
}

/// The first `most` rows or so, with cells of about `room` characters at most.
pub fn table(trace: &Trace, room: usize, most: usize) -> Table {
    let speller = Speller::of(trace);
    let (mut rows, mut named) = (Vec::new(), Vec::new());
    let mut shown = HashSet::new();
    for event in &trace.events {
        let (cells, step) = match *event {
            _ if rows.len() >= most => break,
            Event::Begin(id) => (going_in(&speller, &trace[id], room).into_iter().collect(), &trace[id]),
            Event::End(id) => {
                named.extend(trace[id].value.iter().flat_map(|value| speller.saved_frames(value)));
                (coming_out(trace, &trace[id], room), &trace[id])
            }
            Event::Print(_) => continue,
        };
        for frame in trace.frames.chain(step.frame).take_while(|&frame| shown.insert(frame)) {
            named.extend(trace.frames[frame].values().flat_map(|value| speller.saved_frames(&value)));
        }
        rows.extend(cells.into_iter().map(|cell| [cell, whole_environment(&speller, step.frame, room)]));
    }
    let mut defined = BTreeSet::new();
    while let Some(frame) = named.pop() {
        if defined.insert(frame) {
            named.extend(speller.named_by(frame));
        }
    }
    Table { rows, definitions: defined.into_iter().map(|frame| speller.definition(frame)).collect() }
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
    let Table { rows, definitions } = table(trace, look.width, page.rows());
    let rows = [headings].into_iter().chain(rows);
    let rows: Vec<[Text; 2]> = rows.map(|row| row.map(|cell| look.spell(cell))).collect();
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let room = look.width - GAP;
    let column = widest(0).min(room - widest(1).min(room / 2));
    for [expr, env] in &rows {
        let mut left = look.fit(expr.clone(), column);
        for line in env.wrapped(room - column) {
            page.line(std::mem::take(&mut left).padded(column + GAP).and(&line));
        }
    }
    page.lift_limit();
    for definition in definitions {
        page.hanging(Text::styled(Style::Dim, "where "), definition);
    }
}
