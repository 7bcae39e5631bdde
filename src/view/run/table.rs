//! The `table` view: the current expression beside the whole environment, going in and coming back
//! out, in the manner of the Varlang chapter's figure 3.5.

use std::collections::BTreeSet;

use super::store;
use crate::eval::threads::ThreadEvent;
use crate::markup::{Style, Text, TextBuffer};
use crate::syntax::{Action, Family};
use crate::trace::{Event, FrameId, Step, StepId, Time, Trace};
use crate::view::formatter::RunFormatter;
use crate::view::threads::words::what_it_does;

pub fn headings(trace: &Trace) -> &'static [&'static str] {
    if trace.has_store() {
        &["Expression", "Environment", "Store"]
    } else {
        &["Current Expression", "Current Environment"]
    }
}

/// The first `most` rows or so, with cells of about `max_chars` characters at most.
pub fn rows(trace: &Trace, max_chars: usize, most: usize) -> Vec<Vec<Text>> {
    let formatter = RunFormatter::of(trace);
    let mut rows = Vec::new();
    for (thread, event) in trace.events_by_thread() {
        let (cells, step) = match *event {
            _ if rows.len() > most => break,
            Event::Begin(id) => (Vec::from_iter(going_in(&formatter, &trace[id], max_chars)), &trace[id]),
            Event::End(id) => (coming_out(trace, &trace[id], max_chars), &trace[id]),
            Event::Raise(id) if let Some(value) = trace.raised_by(id) => (
                vec![(Text::styled(Style::Bad, "raises ").append(&formatter.brief(value)), trace[id].began)],
                &trace[id],
            ),
            Event::Discard(id) if let Some(cell) = thrown_away(trace, id, max_chars) => {
                (vec![(cell, trace[id].ended)], &trace[id])
            }
            Event::Thread(event @ (ThreadEvent::Pauses(_) | ThreadEvent::Runs(_)), _)
                if trace.threads.len() > 1 =>
            {
                let cell = Text::styled(Style::Heading, format!("{thread} {}", what_it_does(event)));
                rows.push(vec![cell, Text::new(), Text::new()]);
                continue;
            }
            _ => continue,
        };
        for (cell, time) in cells {
            let store = trace.has_store().then(|| store::in_short(trace, time));
            rows.push(
                [cell, whole_environment(&formatter, step.frame, max_chars)]
                    .into_iter()
                    .chain(store)
                    .collect(),
            );
        }
    }
    rows
}

/// The frames that the closures in some cells name, and those that these name in turn.
pub fn definitions<'c>(trace: &Trace, cells: impl IntoIterator<Item = &'c Text>) -> Vec<Text> {
    let formatter = RunFormatter::of(trace);
    let mut named: Vec<FrameId> = cells.into_iter().flat_map(|cell| formatter.named_in(cell)).collect();
    let mut defined = BTreeSet::new();
    while let Some(frame) = named.pop() {
        if defined.insert(frame) {
            named.extend(formatter.named_by(frame));
        }
    }
    defined.into_iter().map(|frame| formatter.definition(frame)).collect()
}

/// A constant operand needs no row: it is a value where it stands.
fn going_in(formatter: &RunFormatter, step: &Step, max_chars: usize) -> Option<(Text, Time)> {
    (!step.is_constant() || step.is_tail || step.parent.is_none())
        .then(|| (formatter.expr(step, max_chars), step.began))
}

/// A step that a `raise` leaves, if it was waiting for one of its parts.
fn thrown_away(trace: &Trace, id: StepId, max_chars: usize) -> Option<Text> {
    let &awaited =
        trace[id].children.last().filter(|&&last| !trace[last].is_tail && trace[last].value.is_none())?;
    Some(
        Text::styled(Style::Bad, "thrown away: ")
            .append(&RunFormatter::of(trace).waiting_expr(trace, awaited, max_chars)?),
    )
}

/// The expression with values in its parts, and then its own value.
fn coming_out(trace: &Trace, step: &Step, max_chars: usize) -> Vec<(Text, Time)> {
    let formatter = RunFormatter::of(trace);
    let evaluation = step.expr.evaluation();
    let has_values_to_show = match evaluation.action {
        _ if step.is_constant() => return vec![],
        Action::Immediate | Action::Call => false,
        Action::Compute | Action::Assign => !step.children.iter().all(|&rand| trace[rand].is_constant()),
        Action::Choose | Action::EnterTail | Action::Catch | Action::Raise => true,
    };
    let with_values = has_values_to_show.then(|| formatter.filled(trace, step, max_chars));
    // The value of a form in tail position shows in the next row, inside the form around it.
    let shows_value = !step.is_tail || with_values.is_none() || evaluation.computes();
    let value = step.value.as_ref().filter(|_| shows_value).map(|value| formatter.value(value, max_chars));
    let parts_ended = step.children.last().map_or(step.began, |&last| trace[last].ended);
    let before_its_own_writes =
        step.ended - step.writes.iter().filter(|&&write| write >= parts_ended).count();
    let with_values = with_values.map(|text| (text, before_its_own_writes));
    with_values.into_iter().chain(value.map(|text| (text, step.ended))).collect()
}

fn whole_environment(formatter: &RunFormatter, id: FrameId, max_chars: usize) -> Text {
    let (open, maps_to, between, close) = match formatter.notation.language.family() {
        Family::Eopl => ("[", "=", ", ", "]"),
        Family::Varlang => ("", " ↦ ", " :: ", ""),
    };
    let empty =
        (formatter.notation.language.family() == Family::Varlang).then(|| Text::styled(Style::Env, "Empty"));
    let mut bindings =
        formatter.frames.chain(id).flat_map(|frame| formatter.bindings(frame, maps_to)).chain(empty);
    let mut shown = Vec::new();
    let mut used = 0;
    while let Some(binding) = bindings.next() {
        used += binding.as_str().len() + between.len();
        shown.push(binding);
        if used > 3 * max_chars {
            shown.extend(bindings.next().map(|_| Text::styled(Style::Dim, "…")));
            break;
        }
    }
    Text::plain(open).append(&Text::join(shown, between)).append_plain(close)
}

pub fn show(trace: &Trace, out: &mut TextBuffer) {
    const GAP: usize = 2;
    let options = out.options;
    let headings =
        Vec::from_iter(headings(trace).iter().map(|heading| Text::styled(Style::Heading, heading)));
    let rows = [headings].into_iter().chain(rows(trace, options.width, usize::MAX));
    let rows: Vec<Vec<Text>> =
        rows.map(|row| row.into_iter().map(|cell| options.transliterate(cell)).collect()).collect();
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    // From the right, each column takes up to its share, and the expression has what is left.
    let (count, max_chars) = (rows[0].len(), options.width - GAP * (rows[0].len() - 1));
    let mut widths = Vec::from_iter((0..count).map(|column| widest(column).min(max_chars / count)));
    widths[0] = widest(0).min(max_chars - widths[1..].iter().sum::<usize>());
    widths[count - 1] = max_chars - widths[..count - 1].iter().sum::<usize>();
    let lines = |index: usize| {
        let (mut lines, mut margin) = (vec![options.fit(rows[index][0].clone(), widths[0])], 0);
        for column in 1..count {
            margin += widths[column - 1] + GAP;
            for (line, fold) in rows[index][column].wrapped(widths[column]).iter().enumerate() {
                lines.resize(lines.len().max(line + 1), Text::new());
                lines[line] = std::mem::take(&mut lines[line]).padded(margin).append(fold);
            }
        }
        lines
    };
    let reach = out.height.unwrap_or(usize::MAX);
    let near = rows.iter().enumerate().filter(|&(index, _)| index < reach || rows.len() - index <= reach);
    let legend = out.draft(|out| {
        out.height = out.height.map(|height| (height / 3).max(3));
        let definitions = definitions(trace, near.flat_map(|(_, cells)| cells));
        let spelt = |index: usize| {
            options.transliterate(Text::styled(Style::Dim, "where ").append(&definitions[index]))
        };
        out.excerpt(definitions.len(), |index| spelt(index).wrapped(options.width));
    });
    out.height = out.height.map(|height| height.saturating_sub(legend.len()));
    out.excerpt(rows.len(), lines);
    legend.into_iter().for_each(|line| out.line(line));
}
