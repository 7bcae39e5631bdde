//! One stop of the stepper, laid out for a terminal: where it is, the environment, and what is waiting.

use super::store;
use crate::eval::threads::ThreadId;
use crate::markup::{Style, Text, TextBuffer, grouped};
use crate::trace::{Moment, Stop, Trace};
use crate::view::formatter::RunFormatter;
use crate::view::program::listing;
use crate::view::stop_description::StopDescription;

const MAX_SOURCE_ROWS: usize = 10;
const MAX_FRAMES: usize = 8;
const MAX_LIST_ROWS: usize = 6;

/// With `names_continuations`, each waiting evaluation has the name that the book's chapter 5 gives it.
pub fn show(trace: &Trace, stop: Stop, names_continuations: bool, out: &mut TextBuffer) {
    let (formatter, width) = (RunFormatter::of(trace), out.options.width);
    let description = StopDescription::of(trace, stop, width);
    let step = &trace[description.subject];

    let when = if stop.moment == Moment::Begin { "Step" } else { "After step" };
    let mut heading = Text::styled(Style::Heading, format!("{when} {} of {}", stop.now, trace.steps.len()));
    if trace.is_cut {
        heading.push(Style::Dim, " recorded");
    }
    if !step.expr.span.is_in(trace.program.source()) {
        heading.push(Style::Dim, format!(", in {}", step.expr.span.source.name));
    }
    if let Some(thread) = description.thread {
        heading.push(Style::Heading, format!(", in {thread}"));
    }
    out.fitted(heading);
    listing::show(
        &step.expr.span.source,
        trace.program.language,
        Some(&step.expr.span),
        MAX_SOURCE_ROWS,
        out,
    );

    section(out, "expression", [description.headline.clone()].into_iter(), 1, 0);
    let sentence = out.options.transliterate(Text::prose(&description.rule)).wrapped(width - margin(out));
    section(out, "rule", sentence.into_iter(), usize::MAX, 0);

    let found = trace.found_at(stop);
    let frames = trace.frames.chain(step.frame).map(|frame| {
        let bindings = Text::join(formatter.bindings(frame, " = ").take(width), ", ");
        let mark = if found == Some(frame) { "   found here" } else { "" };
        let bindings = if bindings.is_empty() { Text::styled(Style::Dim, "empty") } else { bindings };
        formatter.frame(frame).append_plain("  ").append(&bindings).append_styled(Style::Good, mark)
    });
    section(out, "environment", frames, MAX_FRAMES, trace.frames.chain(step.frame).count());

    if trace.has_store() {
        let cells = out
            .options
            .transliterate(store::in_short(trace, trace.time_at(stop)))
            .wrapped(width - margin(out));
        section(out, "store", cells.into_iter(), usize::MAX, 0);
    }

    if description.thread.is_some() {
        let queues = description.queues();
        section(out, "threads", queues.iter().map(Text::plain), MAX_LIST_ROWS, queues.len());
    }

    let waiting = description.waiting(width / 2).map(|waiting| {
        let mut line =
            waiting.text.append_styled(Style::Dim, "   in ").append(&formatter.frame(waiting.frame));
        if names_continuations {
            line.push(Style::Dim, format!("   {}", waiting.continuation));
        }
        line.append_styled(Style::Bad, if waiting.is_thrown { "   thrown away" } else { "" })
    });
    let nothing = match stop.moment {
        Moment::Raise => "nothing",
        _ if step.thread == ThreadId::MAIN => "nothing: its value is the program's",
        _ => "nothing: with its value, this thread ends",
    };
    let nothing = (step.depth == 0).then(|| Text::styled(Style::Dim, nothing));
    section(out, "waiting", waiting.chain(nothing), MAX_LIST_ROWS, step.depth);
}

fn margin(out: &TextBuffer) -> usize {
    if out.options.width < 50 { 2 } else { 13 }
}

/// Up to `most` of some lines, of which there are `total`, beside a heading.
fn section(
    out: &mut TextBuffer,
    heading: &str,
    lines: impl Iterator<Item = Text>,
    most: usize,
    total: usize,
) {
    let mut lead = Text::styled(Style::Dim, heading);
    let margin = margin(out);
    if margin < lead.width() {
        out.line(std::mem::take(&mut lead));
    }
    let more =
        (total > most).then(|| Text::styled(Style::Dim, format!("and {} more", grouped(total - most))));
    for line in lines.take(most).chain(more) {
        out.fitted(std::mem::take(&mut lead).padded(margin).append(&line));
    }
}
