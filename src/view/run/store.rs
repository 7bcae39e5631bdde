//! The store as text: in full for `:store`, in short for a table, and by name for a calculation.

use std::ops::Range;

use crate::eval::{Chain, Store, Value};
use crate::markup::{Style, Text, TextBuffer, count, shortened};
use crate::trace::{FrameId, Time, Trace};
use crate::view::formatter::RunFormatter;

/// Each location, with the names that an environment has for it.
pub fn show(formatter: &RunFormatter, store: &Store, frame: FrameId, out: &mut TextBuffer) {
    const MOST: usize = 10_000;
    let mut names = vec![Vec::new(); store.cells().len().min(MOST)];
    let env = &formatter.frames[frame];
    for (name, value) in env.frames().flat_map(|frame| frame.bindings()) {
        if let (Some(name), Value::Ref(location)) = (name, value)
            && let Some(names) = store.locations().slot(location).and_then(|slot| names.get_mut(slot))
        {
            names.push(shortened(name, 40));
        }
    }
    let margin = format!("@{} ", store.locations().at(names.len().saturating_sub(1))).len();
    for ((location, contents), names) in store.iter().zip(&names) {
        let lead = Text::styled(Style::Value, format!("@{location}")).padded(margin).append_plain("= ");
        let names = if names.is_empty() { String::new() } else { format!("   {}", names.join(", ")) };
        out.hanging(lead, formatter.value(contents, 4 * out.options.width).append_styled(Style::Dim, names));
    }
    match store.cells().len() {
        0 => out.note("The store is empty."),
        all if all > MOST => out.note(format!("And {}.", count(all - MOST, "more location"))),
        _ => {}
    }
    if store.locations().missing() > 0 {
        out.note("The missing numbers are of locations that nothing could reach any more.");
    }
}

/// `[@0=1, @1=5]`. Of a large store it has the newest locations, and the one last written.
pub fn in_short(trace: &Trace, time: Time) -> Text {
    const NEWEST: usize = 9;
    let (history, formatter) = (&trace.history, RunFormatter::of(trace));
    let mut newest = Vec::from_iter(history.locations_at(time).rev().take(NEWEST));
    newest.reverse();
    let cell = |location| Some(formatter.cell(location, "=", history.contents(location, time)?));
    let written = history.writes[..time]
        .last()
        .map(|write| write.location)
        .filter(|location| !newest.contains(location));
    let gap = (history.size_at(time) > NEWEST).then(|| Text::styled(Style::Dim, "…"));
    let cells = written.and_then(cell).into_iter().chain(gap).chain(newest.into_iter().filter_map(cell));
    Text::plain("[").append(&Text::join(cells, ", ")).append_plain("]")
}

/// `σ3`
pub fn name(time: Time) -> Text {
    Text::styled(Style::Frame, format!("σ{time}"))
}

/// Tells a view which stores it has yet to spell out.
#[derive(Default)]
pub struct ShownStores {
    spelt: usize,
}

impl ShownStores {
    /// `σ1 = [@3=7]σ0`, for each store up to a time that is new to the reader.
    pub fn up_to(&mut self, trace: &Trace, time: Time) -> Vec<Text> {
        let new: Range<Time> = self.spelt..if trace.has_store() { time + 1 } else { 0 };
        self.spelt = self.spelt.max(new.end);
        let contents = |time: Time| match time.checked_sub(1) {
            None => in_short(trace, 0),
            Some(before) => {
                let write = &trace.history.writes[before];
                Text::plain("[")
                    .append(&RunFormatter::of(trace).cell(write.location, "=", &write.contents))
                    .append_plain("]")
                    .append(&name(before))
            }
        };
        new.map(|time| name(time).append_plain(" = ").append(&contents(time))).collect()
    }
}
