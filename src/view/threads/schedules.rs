//! The `schedules` tool: each outcome with its time slices, and the accesses whose order tells two apart.

use crate::eval::Settings;
use crate::markup::{Interface, Style, Text, TextBuffer, abridged, count, grouped, shortened};
use crate::models::{Access, Race, RaceLoss, ScheduleOutcome, Schedules, TIME_SLICES, UnguardedUpdate};
use crate::syntax::{Exp, ExprKind, Program};

const MARGIN: usize = 8;

pub fn show(Schedules { outcomes, races, unguarded, program }: &Schedules, out: &mut TextBuffer) {
    let slices = format!("the time slices from {} to {}", TIME_SLICES.start(), TIME_SLICES.end());
    let known = outcomes.iter().filter(|outcome| outcome.is_known()).count();
    // Runs that reached different limits are not known to differ.
    out.paragraph(format!("{} under {slices}.", count(outcomes.len().min(known + 1), "outcome")));
    for outcome in outcomes {
        out.blank();
        show_outcome(outcome, program, out);
    }
    let mut told = Vec::new();
    for race in races {
        // Several outcomes often go back to the same two expressions.
        let places = [&race.earlier, &race.later].map(|access| (access.thread, access.expr.span.clone()));
        if !told.contains(&places) {
            out.blank();
            out.paragraph(race_in_words(race, program));
            told.push(places);
        }
    }
    if known < outcomes.len() {
        out.blank();
        out.paragraph("A run that reached a limit could have had any outcome. `max-calls` and `max-time` set those limits.");
    }
    if outcomes.iter().any(|outcome| outcome.is_shortened) {
        out.paragraph(
            "Once one run had reached a limit, others were stopped sooner, to save time. If you set `max-calls`, \
            each run may make that many calls.",
        );
    }
    match known {
        1 if outcomes.len() == 1 => {
            out.blank();
            out.paragraph("One outcome does not prove that there is no race: the threads could be switched in many other ways.");
            if let Some(UnguardedUpdate { read, set }) = unguarded {
                let (read, set) = (placed(read, program), placed(set, program));
                out.paragraph(format!(
                    "To force a switch, put a `yield()` after the read of {read}, and before {set} assigns its value."
                ));
            }
        }
        2.. if races.is_empty() => {
            out.blank();
            out.paragraph(format!(
                "rho could not trace the difference to two accesses. To see it, compare {} under one time \
                slice of each outcome.",
                timeline_in_words(out)
            ));
        }
        _ => {}
    }
}

fn timeline_in_words(out: &TextBuffer) -> &'static str {
    let is_in_a_tab = out.options.interface == Interface::Editor && out.options.on_screen;
    if is_in_a_tab { "the timeline" } else { "the view `threads`" }
}

fn show_outcome(outcome: &ScheduleOutcome, program: &Program, out: &mut TextBuffer) {
    let timeline = timeline_in_words(out);
    let mut row =
        |heading: &str, text: Text| out.hanging(Text::styled(Style::Dim, heading).padded(MARGIN), text);
    match &outcome.ending {
        Ok(value) => row("value", Text::styled(Style::Value, shortened(value, 300))),
        Err(failure) if outcome.is_known() => {
            let lead = Text::styled(
                Style::Bad,
                format!("{} at {}: ", failure.kind(), failure.expr.span.place_seen_from(program.source())),
            );
            row("error", lead.append(&Text::prose(failure.message())))
        }
        Err(failure) => {
            row("limit", Text::styled(Style::Bad, "not known: ").append(&Text::prose(failure.message())))
        }
    }
    if !outcome.output.is_empty() {
        let lines = abridged(outcome.output.lines().map(|line| shortened(line, 60)).collect(), 40).join(", ");
        row(
            "prints",
            Text::styled(Style::Value, lines).append_plain(if outcome.is_known() { "" } else { ", …" }),
        );
    }
    row("slices", in_stretches(&outcome.slices));
    let mut loss = format!("a thread loses another's update, as {timeline} shows with such a time slice");
    if outcome.steps_to_a_loss > Settings::default().steps_recorded() {
        loss += &format!(" if `max-trace` is {} or more", grouped(outcome.steps_to_a_loss));
    }
    for (heading, slices, trouble) in [
        ("lost", &outcome.losing, &*loss),
        (
            "lost?",
            &outcome.unsearched,
            "an update may be lost, but `max-memory` or `max-time` ended the search for it",
        ),
        ("blocked", &outcome.blocking, "some thread is left waiting for a mutex"),
    ] {
        if !slices.is_empty() {
            let under = match *slices == outcome.slices {
                true => Text::styled(Style::Bad, "under each of these"),
                false => Text::styled(Style::Bad, "under ").append(&in_stretches(slices)),
            };
            row(heading, under.append(&Text::prose(format!(", {trouble}"))));
        }
    }
}

/// `1-3, 5`
fn in_stretches(slices: &[usize]) -> Text {
    let number = |slice: &usize| Text::styled(Style::TimeSlice, slice.to_string());
    let stretch = |slices: &[usize]| match slices {
        [first, .., last] => number(first).append_plain("-").append(&number(last)),
        _ => number(&slices[0]),
    };
    Text::join(slices.chunk_by(|a, b| a + 1 == *b).map(stretch), ", ")
}

fn placed(expr: &Exp, program: &Program) -> String {
    format!("`{}` at {}", expr.span.in_short(), expr.span.place_seen_from(program.source()))
}

pub fn race_in_words(race: &Race, program: &Program) -> String {
    let Race { slices: [first, second], earlier, later, is_the_cause, loss } = race;
    let deed = |Access { thread, expr, .. }: &Access| {
        format!(
            "{thread} {} {}",
            if let ExprKind::Var(_) = expr.kind { "reads" } else { "does" },
            placed(expr, program)
        )
    };
    let order = format!("With a time slice of {first}, {} before {}", deed(earlier), deed(later));
    let meaning = match is_the_cause {
        true => "The difference in the outcomes goes back to that.",
        false => "That is the first such pair, and may not be the cause.",
    };
    let loss = loss.as_ref().map(|RaceLoss { stale_read, loser, overwriting }| {
        let (read, set) = (deed(stale_read), placed(overwriting, program));
        format!(" With {first}, an update is lost: {read}, {loser} then assigns it, and {} overwrites that with {set}.", stale_read.thread)
    });
    let renumbered =
        [earlier, later].into_iter().filter(|access| access.thread != access.thread_under_the_second);
    let renumbered = Vec::from_iter(
        renumbered
            .map(|access| format!("{} has the number {}", access.thread, access.thread_under_the_second.0)),
    );
    let renumbered =
        if renumbered.is_empty() { String::new() } else { format!(" (there {})", renumbered.join(", and ")) };
    format!(
        "{order}. With {second}, the two come the other way round{renumbered}. {meaning}{}",
        loss.unwrap_or_default()
    )
}
