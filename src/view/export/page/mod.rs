//! A run as one HTML file that needs no network. Its script shows the stops that the data here describes.

use std::collections::HashMap;
use std::hash::Hash;

use serde_json::{Value as Json, json};

use super::json::{Sources, escaped};
use crate::markup::{Text, is_unsafe, visible};
use crate::syntax::Source;
use crate::trace::{Moment, StepId, Stop, Trace};
use crate::view::Speller;
use crate::view::narration::{headline, rule};
use crate::view::picture::{Painter, Room};
use crate::view::xml::escape_markup;

const ROOM: usize = 90;

pub fn html(trace: &Trace) -> Text {
    // With these two escaped, nothing in the data can close its element or keep it open.
    let data = escaped(&data(trace), is_unsafe).replace("</", "<\\/").replace("<!", "\\u003c!");
    let title = escape_markup(&trace.program.source().name);
    let fillings = [
        ("TITLE", &*title),
        ("PICTURE", Painter::STYLE),
        ("DARK", Painter::DARK_STYLE),
        ("STYLE", include_str!("page.css")),
        ("DATA", &data),
        ("SCRIPT", include_str!("page.js")),
    ];
    // One pass over the template, so that a user's text is never taken for a place to fill.
    let pieces = include_str!("page.html").split("@@");
    let filled = pieces
        .map(|piece| fillings.iter().find(|(name, _)| *name == piece).map_or(piece, |&(_, filling)| filling));
    Text::plain(filled.collect::<String>())
}

/// Things that many stops share, each written once and then named by its index.
struct Pool<T>(HashMap<T, usize>);

impl<T: Eq + Hash> Pool<T> {
    fn new() -> Self {
        Self(HashMap::new())
    }

    fn index(&mut self, item: T) -> usize {
        let next = self.0.len();
        *self.0.entry(item).or_insert(next)
    }

    fn into_items(self) -> Vec<T> {
        let mut items: Vec<_> = self.0.into_iter().collect();
        items.sort_unstable_by_key(|&(_, index)| index);
        items.into_iter().map(|(item, _)| item).collect()
    }
}

fn data(trace: &Trace) -> Json {
    let (mut pieces, mut classes, mut pictures, mut rules) =
        (Pool::new(), Pool::new(), Pool::new(), Pool::new());
    let (mut painter, mut sources) = (Painter::of(trace), Sources::starting_with(trace.program.source()));
    let (mut stops, mut beginnings, mut sizes) = (Vec::new(), Vec::new(), Vec::<[usize; 2]>::new());
    for (index, stop) in trace.stops().into_iter().enumerate() {
        let picture = painter.at(trace, stop, Room::SLIDE);
        let size = [picture.width.ceil() as usize, picture.height.ceil() as usize];
        let drawn: Vec<_> = picture
            .pieces
            .into_iter()
            .map(|(piece, class)| [pieces.index(piece), classes.index(class)])
            .collect();
        stops.push(stop_data(trace, stop, rules.index(rule(trace, stop)), pictures.index((size, drawn))));
        if stop.moment == Moment::Begin {
            beginnings.push(index);
        }
        sizes.push(size);
    }
    let source_of: Vec<usize> =
        trace.steps.iter().map(|step| sources.number_of(&step.expr.span.source)).collect();
    let offsets: Vec<Vec<u32>> = sources.all.iter().map(|source| utf16_offsets(source)).collect();
    let steps = trace
        .step_ids()
        .zip(source_of)
        .zip(beginnings)
        .map(|((id, source), stop)| step_data(trace, id, stop, source, &offsets[source]));
    // Most pictures are shown at the scale that suits this size, so that the type seldom changes.
    let usual = |side: usize| {
        let mut lengths: Vec<usize> = sizes.iter().map(|size| size[side]).collect();
        lengths.sort_unstable();
        lengths.get(lengths.len() * 9 / 10).copied().unwrap_or(1)
    };
    let picture_data = |([width, height], pieces): ([usize; 2], Vec<[usize; 2]>)| json!({"width": width, "height": height, "pieces": pieces});
    json!({
        "lang": trace.program.language.dialect.name(),
        "sources": sources.all.iter().map(|source| json!({"name": source.name, "text": shown(source)})).collect::<Vec<_>>(),
        "steps": steps.collect::<Vec<_>>(),
        "stops": stops,
        "rules": rules.into_items(),
        "pictures": pictures.into_items().into_iter().map(picture_data).collect::<Vec<_>>(),
        "pieces": pieces.into_items(),
        "classes": classes.into_items(),
        "usualSize": [usual(0), usual(1)],
        "outcome": trace.outcome.as_ref().map_or_else(ToString::to_string, |value| format!("Value: {}", value.show(3 * ROOM))),
        "hasFailed": trace.outcome.is_err(),
    })
}

fn stop_data(trace: &Trace, stop: Stop, rule: usize, picture: usize) -> Json {
    let mut data = json!({
        "step": trace.subject_of(stop).number(),
        "now": stop.now.number(),
        "headline": headline(trace, stop, ROOM).as_str(),
        "rule": rule,
        "picture": picture,
    });
    if stop.moment == Moment::Begin && trace.enters_new_frame(stop.step) {
        data["frame"] = true.into();
        data["call"] = trace.call_of(trace[stop.step].frame).is_some().into();
    }
    data
}

/// The text with plain line ends and no control characters, each character still in its place.
fn shown(source: &Source) -> String {
    let text = source.text.replace("\r\n", " \n").replace('\r', "\n");
    text.chars().map(|c| if matches!(c, '\n' | '\t') { c } else { visible(c) }).collect()
}

/// For each byte offset, the index that JavaScript gives the same place.
fn utf16_offsets(source: &Source) -> Vec<u32> {
    let mut offsets = vec![0];
    for c in source.text.chars() {
        let end = offsets[offsets.len() - 1] + c.len_utf16() as u32;
        offsets.extend(std::iter::repeat_n(end, c.len_utf8()));
    }
    offsets
}

fn step_data(trace: &Trace, id: StepId, stop: usize, source: usize, offsets: &[u32]) -> Json {
    let (speller, step) = (Speller::of(trace), &trace[id]);
    let span = &step.expr.span.range;
    let mut data = json!({
        "stop": stop,
        "source": source,
        "span": [offsets[span.start], offsets[span.end]],
        "depth": step.depth,
        "awaited": step.awaited_as.map(StepId::number),
    });
    if let Some(pending) = trace.pending(id, ROOM / 2).filter(|_| !step.is_tail) {
        data["waiter"] = json!({
            "text": pending.print(speller.printer(ROOM), |value| speller.brief(value)).as_str(),
            "frame": step.frame.number(),
            "next": trace.awaited(id).nth(1).map(StepId::number),
        });
    }
    data
}
