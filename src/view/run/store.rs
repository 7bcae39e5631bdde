//! The store as text: in full for `:store`, in short for a table, and by name for a calculation.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::eval::{Chain, Store, Value};
use crate::markup::{Style, Text, TextBuffer, count, shortened};
use crate::trace::{FrameId, Time, Trace};
use crate::view::formatter::RunFormatter;

/// Each location, with the names that an environment has for it. An element of an array is named as `a[2]`.
pub fn show(formatter: &RunFormatter, store: &Store, frame: FrameId, out: &mut TextBuffer) {
    const MOST_ROWS: usize = 10_000;
    let (mut names, mut arrays) = (BTreeMap::<usize, Vec<String>>::new(), Arrays::new());
    let mut note_array = |value: &Value, name: Option<String>| {
        if let Value::Array(all) = value {
            arrays.entry(all.start).or_insert((all.end, vec![])).1.extend(name);
        }
    };
    for (name, value) in formatter.frames[frame].frames().flat_map(|frame| frame.bindings()) {
        let name = name.map(|name| shortened(name, 40));
        match value {
            Value::Ref(location) => {
                names.entry(location).or_default().extend(name.clone());
                let is_a_variable = formatter.notation.language.passing().is_some();
                store
                    .get(location)
                    .into_iter()
                    .for_each(|it| note_array(it, name.clone().filter(|_| is_a_variable)));
            }
            value => note_array(&value, name),
        }
    }
    store.cells().iter().for_each(|contents| note_array(contents, None));

    let rows = Vec::from_iter(rows(store, &arrays, |location| names.contains_key(&location)).take(MOST_ROWS));
    let margin = rows.iter().map(|row| RunFormatter::locations(row.clone()).width() + 1).max().unwrap_or(0);
    for row in &rows {
        let elements = array_of(&arrays, row.start).into_iter().flat_map(|(all, names)| {
            let (first, last) = (row.start - all.start, row.end - 1 - all.start);
            let index = if first == last { first.to_string() } else { format!("{first}..{last}") };
            names.iter().map(move |name| format!("{name}[{index}]"))
        });
        let names = Vec::from_iter(names.get(&row.start).into_iter().flatten().cloned().chain(elements));
        let names = if names.is_empty() { String::new() } else { format!("   {}", names.join(", ")) };
        let lead = RunFormatter::locations(row.clone()).padded(margin).append_plain("= ");
        let contents = formatter.value(&store[row.start], 4 * out.options.width);
        out.hanging(lead, contents.append_styled(Style::Dim, names));
    }
    match store.cells().len() - rows.iter().map(Range::len).sum::<usize>() {
        _ if rows.is_empty() => out.note("The store is empty."),
        0 => {}
        more => out.note(format!("And {}.", count(more, "more location"))),
    }
    if store.locations().missing() > 0 {
        out.note("The missing numbers are of locations that nothing could reach any more.");
    }
}

/// For the first location of each array: the one after its last, and its names.
type Arrays = BTreeMap<usize, (usize, Vec<String>)>;

fn array_of(arrays: &Arrays, location: usize) -> Option<(Range<usize>, &[String])> {
    let (&start, (end, names)) = arrays.range(..=location).next_back()?;
    (location < *end).then_some((start..*end, names))
}

/// The locations of each row. Many elements of an array that hold the same, and have no names of their own, share one.
fn rows(
    store: &Store,
    arrays: &Arrays,
    is_named: impl Fn(usize) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    const MANY: usize = 6;
    let mut slot = 0;
    std::iter::from_fn(move || {
        let (contents, first) = (store.cells().get(slot)?, store.locations().at(slot));
        let rest = first..array_of(arrays, first).map_or(first, |(all, _)| all.end);
        let alike =
            rest.take_while(|&location| !is_named(location) && store[location].is_same_as(contents)).count();
        let length = if alike >= MANY { alike } else { 1 };
        slot += length;
        Some(first..first + length)
    })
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
        .map(|write| write.locations().end - 1)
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
                    .append(&RunFormatter::of(trace).cells(write.locations(), "=", &write.contents))
                    .append_plain("]")
                    .append(&name(before))
            }
        };
        new.map(|time| name(time).append_plain(" = ").append(&contents(time))).collect()
    }
}
