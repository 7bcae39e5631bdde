//! A run as one HTML file that needs no network. Its script shows the stops that the data here describes.

use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;

use serde_json::{Value as Json, json};

use super::events::Sources;
use super::json::escaped;
use crate::markup::{Text, is_unsafe, visible};
use crate::syntax::Source;
use crate::trace::{Moment, StepId, Stop, Trace};
use crate::view::continuation::{caption, profile, sizes_at};
use crate::view::picture::{Painter, Picture, Viewport};
use crate::view::run::View;
use crate::view::stop_description::{EnteredFrame, StopDescription, WaitingEvaluation};
use crate::view::xml::escape_markup;

const MAX_CHARS: usize = 90;

/// The picture's pane beside the program in a window of 1280 by 720, and under it on a phone.
const BESIDE: Viewport = Viewport { width: 700.0, height: 640.0 };
const NARROW: Viewport = Viewport { width: 366.0, height: 420.0 };
/// A long run is painted once, for a pane whose pictures can be read in both of those.
const ANY: Viewport = Viewport { width: 520.0, height: 600.0 };
const MAX_STOPS_PAINTED_TWICE: usize = 1000;

pub fn html(trace: &Trace, view: View) -> Text {
    // With these two escaped, nothing in the data can close its element or keep it open.
    let data = escaped(&data(trace, view), is_unsafe).replace("</", "<\\/").replace("<!", "\\u003c!");
    let title = escape_markup(&trace.program.source().name);
    let (profile, caption) = (profile(&sizes_at(trace, trace.step_ids().map(Stop::at))), caption(trace));
    let fillings = [
        ("PROFILE", &*profile),
        ("CAPTION", &caption),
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

/// The pictures of a run, and the pieces that they share.
struct PicturePool {
    pieces: Pool<Rc<str>>,
    classes: Pool<String>,
    /// Each has its width and its height, and then the indices of each piece and of its classes.
    pictures: Pool<Vec<usize>>,
}

impl PicturePool {
    /// Paints every stop for a pane. Gives the indices of those pictures, and a size that few exceed,
    /// whose scale most are shown at so that the type seldom changes.
    fn paint(&mut self, painter: &mut Painter, trace: &Trace, stops: &[Stop], pane: Viewport) -> Json {
        let (mut indices, mut sizes) = (Vec::new(), Vec::new());
        for &stop in stops {
            let Picture { pieces, width, height } = painter.at(trace, stop, pane);
            let mut numbers = vec![width as usize, height as usize];
            for (piece, classes) in pieces {
                numbers.extend([self.pieces.index(piece), self.classes.index(classes)]);
            }
            indices.push(self.pictures.index(numbers));
            sizes.push((width, height));
        }
        sizes.sort_by(|a, b| pane.scale_for(a.0, a.1).total_cmp(&pane.scale_for(b.0, b.1)));
        json!({"pictures": indices, "usualSize": sizes.get(sizes.len() / 4).unwrap_or(&(1.0, 1.0))})
    }
}

fn data(trace: &Trace, view: View) -> Json {
    let (all_stops, mut rules) = (trace.stops(), Pool::new());
    let (mut painter, mut sources) = (Painter::of(trace), Sources::starting_with(trace.program.source()));
    let mut pool = PicturePool { pieces: Pool::new(), classes: Pool::new(), pictures: Pool::new() };
    let panes = if all_stops.len() <= MAX_STOPS_PAINTED_TWICE { &[BESIDE, NARROW][..] } else { &[ANY] };
    let panes = Vec::from_iter(panes.iter().map(|&pane| pool.paint(&mut painter, trace, &all_stops, pane)));
    let stops = all_stops.iter().map(|&stop| stop_data(trace, stop, &mut rules));
    let stops = Vec::from_iter(stops);
    let beginnings = (0..all_stops.len()).filter(|&index| all_stops[index].moment == Moment::Begin);
    let source_of: Vec<usize> =
        trace.steps.iter().map(|step| sources.number_of(&step.expr.span.source)).collect();
    let offsets: Vec<Vec<u32>> = sources.all.iter().map(|source| utf16_offsets(source)).collect();
    let steps = trace
        .step_ids()
        .zip(source_of)
        .zip(beginnings)
        .map(|((id, source), stop)| step_data(trace, view, id, stop, source, &offsets[source]));
    let picture_data = |numbers: Vec<usize>| json!({"width": numbers[0], "height": numbers[1], "pieces": Vec::from_iter(numbers[2..].chunks(2))});
    json!({
        "lang": trace.program.language.dialect.name(),
        "sources": sources.all.iter().map(|source| json!({"name": source.name, "text": printable_text(source)})).collect::<Vec<_>>(),
        "steps": steps.collect::<Vec<_>>(),
        "stops": stops,
        "rules": rules.into_items(),
        "panes": panes,
        "pictures": pool.pictures.into_items().into_iter().map(picture_data).collect::<Vec<_>>(),
        "pieces": Vec::from_iter(pool.pieces.into_items().iter().map(|piece| &**piece)),
        "classes": pool.classes.into_items(),
        "outcome": trace.outcome.as_ref().map_or_else(ToString::to_string, |value| format!("Value: {}", value.show(3 * MAX_CHARS))),
        "hasFailed": trace.outcome.is_err(),
    })
}

fn stop_data(trace: &Trace, stop: Stop, rules: &mut Pool<String>) -> Json {
    let description = StopDescription::of(trace, stop, MAX_CHARS);
    let mut data = json!({
        "step": description.subject.number(),
        "now": stop.now.number(),
        "headline": description.headline_with_thread().as_str(),
        "rule": rules.index(description.rule),
    });
    if let Some(entered) = EnteredFrame::at(trace, stop) {
        data["frame"] = true.into();
        data["call"] = (entered == EnteredFrame::OfCall).into();
    }
    if let thrown @ 1.. = description.thrown_count {
        data["thrown"] = thrown.into();
    }
    data
}

/// The text with plain line ends and no control characters, each character still in its place.
fn printable_text(source: &Source) -> String {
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

/// Many stops share a waiting evaluation, so it is written once, with the step that it waits for.
fn step_data(trace: &Trace, view: View, id: StepId, stop: usize, source: usize, offsets: &[u32]) -> Json {
    let step = &trace[id];
    let span = &step.expr.span.range;
    let mut data = json!({
        "stop": stop,
        "source": source,
        "span": [offsets[span.start], offsets[span.end]],
        "depth": step.depth,
        "awaited": step.awaited_as.map(StepId::number),
    });
    if !step.is_tail
        && let Some(waiting) = WaitingEvaluation::for_child(trace, id, MAX_CHARS)
    {
        data["waiter"] = json!({
            "text": waiting.text.as_str(),
            "cont": view.names_continuations(trace).then_some(waiting.continuation),
            "frame": waiting.frame.number(),
            "next": trace.awaited(id).nth(1).map(StepId::number),
        });
    }
    data
}
