//! A run as one HTML file that needs no network. The script draws everything from the data here.

use serde_json::{Value as Json, json};

use super::json::{Sources, escaped};
use super::xml::escape_markup;
use crate::markup::{Text, is_unsafe, visible};
use crate::syntax::Source;
use crate::trace::{FrameId, StepId, Trace};
use crate::view::run::diagram::{Binding, held_frames};
use crate::view::{Speller, cut_notice};

const ROOM: usize = 90;
const MOST_BINDINGS: usize = 40;

pub fn html(trace: &Trace) -> Text {
    // With `<` escaped, nothing in the data can close its element.
    let data = escaped(&data(trace), |c| is_unsafe(c) || matches!(c, '<' | '>' | '&'));
    let title = escape_markup(&trace.program.source().name);
    let fillings = [
        ("TITLE", &*title),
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

fn data(trace: &Trace) -> Json {
    let speller = Speller::of(trace);
    let mut sources = Sources::starting_with(trace.program.source());
    let source_of: Vec<usize> =
        trace.steps.iter().map(|step| sources.number_of(&step.expr.span.source)).collect();
    let offsets: Vec<Vec<u32>> = sources.all.iter().map(|source| utf16_offsets(source)).collect();
    let steps =
        trace.step_ids().zip(source_of).map(|(id, source)| step_data(trace, id, source, &offsets[source]));
    let outcome = match &trace.outcome {
        Ok(value) => json!({"value": value.show(20 * ROOM)}),
        Err(failure) => json!({"error": failure.to_string()}),
    };
    json!({
        "lang": trace.program.dialect.name(),
        "sources": sources.all.iter().map(|source| json!({"name": source.name, "text": shown(source)})).collect::<Vec<_>>(),
        "frames": trace.frames.ids().map(|id| frame_data(&speller, id)).collect::<Vec<_>>(),
        "steps": steps.collect::<Vec<_>>(),
        "outcome": outcome,
        "notice": trace.is_cut.then(|| cut_notice(trace)),
    })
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

fn numbers(frames: Vec<FrameId>) -> Vec<usize> {
    frames.into_iter().map(FrameId::number).collect()
}

fn frame_data(speller: &Speller, id: FrameId) -> Json {
    let env = &speller.frames[id];
    let bindings = Binding::all_in(speller, id)
        .take(MOST_BINDINGS)
        .map(|binding| json!({"text": binding.text.as_str(), "saved": numbers(binding.saved)}));
    json!({
        "parent": speller.frames.parent(id).map(FrameId::number),
        "origin": speller.origin(id),
        "born": speller.frames.first_step(id).map_or(0, StepId::number),
        "bindings": bindings.collect::<Vec<_>>(),
        "more": env.binder().decls.len().saturating_sub(MOST_BINDINGS),
    })
}

fn step_data(trace: &Trace, id: StepId, source: usize, offsets: &[u32]) -> Json {
    let (speller, step) = (Speller::of(trace), &trace[id]);
    let span = &step.expr.span.range;
    let mut data = json!({
        "source": source,
        "span": [offsets[span.start], offsets[span.end]],
        "expr": speller.expr(step, ROOM).as_str(),
        "frame": step.frame.number(),
        "value": step.value.as_ref().map(|value| speller.value(value, ROOM).as_str().to_owned()),
        "awaited": step.awaited_as.map(StepId::number),
    });
    if let (Some(found), Some((frame, position))) = (trace.found_in(id), &step.found) {
        let rows = frame.binder().lookup_order().take(MOST_BINDINGS).position(|at| at == *position);
        data["found"] = json!({"frame": found.number(), "row": rows});
    }
    if let Some(pending) = trace.pending(id, ROOM / 2).filter(|_| !step.is_tail) {
        data["waiter"] = json!({
            "text": pending.print(speller.printer(ROOM), |value| speller.brief(value)).as_str(),
            "holds": numbers(held_frames(trace, id)),
            "next": trace.awaited(id).nth(1).map(StepId::number),
        });
    }
    data
}
