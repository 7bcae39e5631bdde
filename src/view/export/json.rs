//! The JSON forms of results and of a trace. Their fields are a promise to other programs.

use std::collections::BTreeSet;
use std::rc::Rc;

use serde_json::{Value as Json, json};

use crate::eval::{Failure, MAX_PRINTED};
use crate::markup::{Text, is_unsafe, shortened};
use crate::models::{Comparison, Row, Verdict};
use crate::scope::{Binding, analyse};
use crate::syntax::{Language, Name, Position, Program, Source};
use crate::trace::{Event, FrameId, Trace};
use crate::view::program::scopes::{HOLE_TEXT, holes, unused};
use crate::view::run::compare::{Guess, explanation, names};
use crate::view::speller::{NAME_ROOM, Speller};

const EXPR_ROOM: usize = 200;
/// A trace has thousands of values, so only its result is printed in full.
const VALUE_ROOM: usize = 2000;

/// One line of JSON, with every character escaped that could disturb a terminal.
pub fn line(json: &Json) -> Text {
    Text::plain(escaped(json, is_unsafe)).then("\n")
}

/// JSON in which some more characters are escaped. They must be ones that stand only in strings.
pub(super) fn escaped(json: &Json, needs_escape: impl Fn(char) -> bool) -> String {
    let mut text = String::new();
    for c in json.to_string().chars() {
        if needs_escape(c) { text += &format!("\\u{:04x}", c as u32) } else { text.push(c) }
    }
    text
}

fn failure(failure: &Failure) -> Json {
    let Position { line, column } = failure.expr.span.position();
    failure.kind().to_json(&failure.message(), line, column)
}

pub fn comparison(comparison: &Comparison, guess: Option<&Guess>) -> Text {
    let row_json = |row: &Row| {
        let mut json = match &row.outcome {
            Ok(value) => json!({"model": row.model.name(), "value": value}),
            Err(failed) => json!({"model": row.model.name(), "error": failure(failed)}),
        };
        if let Some(parting) = &row.parting {
            json["parts"] = explanation("It", parting, comparison).into();
        }
        json
    };
    let mut json = json!({"rows": comparison.rows.iter().map(row_json).collect::<Vec<_>>()});
    if let Some(reason) = comparison.omission {
        json["omitted"] = json!([{"model": "substitution", "reason": reason}]);
    }
    if let Some((written, answer)) = guess {
        let (is_right, rows) = match comparison.judge(answer) {
            Verdict::Right => (Some(true), vec![]),
            Verdict::Wrong(rows) => (Some(false), rows),
            Verdict::PastALimit | Verdict::Incomparable => (None, vec![]),
        };
        json["guess"] = json!({"value": written, "right": is_right, "misreadings": names(rows)});
    }
    line(&json)
}

pub fn scopes(program: &Program) -> Text {
    let analysis = analyse(&program.root);
    let names = |names: BTreeSet<&Name>| names.into_iter().map(Name::to_string).collect::<Vec<_>>();
    let hole = |(_, inner): (_, &Binding)| json!({"name": inner.name.as_deref(), "text": shortened(inner.scope.text(), HOLE_TEXT)});
    line(&json!({
        "free": names(analysis.free_names()),
        "bound": names(analysis.bound_names()),
        "holes": holes(&analysis).into_iter().map(hole).collect::<Vec<_>>(),
        "unused": names(unused(&analysis).filter_map(|binding| binding.name.as_ref()).collect()),
    }))
}

fn header(language: Language, source: &str) -> Text {
    line(&json!({"format": "rho-trace", "version": 1, "lang": language.dialect.name(), "source": source}))
}

fn error_event(error: Json) -> Text {
    let mut event = json!({"event": "error"});
    if let (Some(event), Json::Object(fields)) = (event.as_object_mut(), error) {
        event.extend(fields);
    }
    line(&event)
}

/// The trace of a program that did not get as far as running.
pub fn empty_trace(language: Language, source: &str, error: Json) -> Text {
    header(language, source).and(&error_event(error))
}

/// `error` is for the last line of a run that failed, if more is known than the trace tells.
pub fn trace(trace: &Trace, error: Option<Json>) -> Text {
    let speller = Speller::of(trace);
    let mut text = header(trace.program.language, &trace.program.source().text);
    let mut frames = trace.frames.ids().peekable();
    let mut sources = Sources::starting_with(trace.program.source());
    let store_event = |location: usize, contents| {
        line(
            &json!({"event": "store", "location": location, "value": speller.result(contents, VALUE_ROOM).as_str()}),
        )
    };
    for (location, contents) in trace.history.initial.iter() {
        text.append(&store_event(location, contents));
    }
    for event in &trace.events {
        match *event {
            Event::Begin(id) => {
                let step = &trace[id];
                while let Some(frame) = frames.next_if(|&frame| trace.frames.first_step(frame) <= Some(id)) {
                    text.append(&env_event(&speller, frame));
                }
                let (span, known) = (&step.expr.span, sources.all.len());
                let mut event = json!({
                    "event": "eval",
                    "step": id.number(),
                    "depth": step.depth,
                    "env": step.frame.number(),
                    "expr": speller.expr(step, EXPR_ROOM).as_str(),
                    "span": [span.range.start, span.range.end],
                });
                let source = sources.number_of(&span.source);
                if source == known {
                    text.append(&line(&json!({"event": "source", "id": source, "name": span.source.name, "text": span.source.text})));
                }
                if source > 0 {
                    event["source"] = source.into();
                }
                text.append(&line(&event));
            }
            Event::End(id) if let (None, Some(value)) = (trace.tail_of(id), &trace[id].value) => {
                text.append(&line(&json!({"event": "value", "step": id.number(), "value": speller.result(value, VALUE_ROOM).as_str()})));
            }
            Event::End(_) | Event::Pass(..) => {}
            Event::Write(index) => {
                let write = &trace.history.writes[index];
                text.append(&store_event(write.location, &write.contents));
            }
            Event::Print(ref printed) => text.append(&line(&json!({"event": "print", "text": printed}))),
        }
    }
    if trace.is_cut {
        text.append(&line(&json!({"event": "cut", "steps": trace.steps.len()})));
    }
    text.and(&match &trace.outcome {
        Ok(value) => line(&json!({"event": "result", "value": value.show(MAX_PRINTED)})),
        Err(failed) => error_event(error.unwrap_or_else(|| failure(failed))),
    })
}

fn env_event(speller: &Speller, id: FrameId) -> Text {
    let bindings = speller.frames[id].bindings().map(|(name, value)| {
        json!({"name": name.filter(|_| speller.has_names()).map(|name| shortened(name, NAME_ROOM)), "value": speller.result(&value, VALUE_ROOM).as_str()})
    });
    let parent = speller.frames.parent(id).map(FrameId::number);
    line(
        &json!({"event": "env", "id": id.number(), "parent": parent, "bindings": bindings.collect::<Vec<_>>()}),
    )
}

/// The sources that a run passes through, numbered as it meets them. The program's own is 0.
pub(super) struct Sources {
    pub all: Vec<Rc<Source>>,
}

impl Sources {
    pub fn starting_with(source: &Rc<Source>) -> Self {
        Self { all: vec![source.clone()] }
    }

    pub fn number_of(&mut self, source: &Rc<Source>) -> usize {
        self.all.iter().position(|known| Rc::ptr_eq(known, source)).unwrap_or_else(|| {
            self.all.push(source.clone());
            self.all.len() - 1
        })
    }
}
