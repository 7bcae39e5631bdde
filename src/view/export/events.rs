//! A trace as lines of JSON, one for each event. Their fields are a promise to other programs.

use std::rc::Rc;

use serde_json::{Value as Json, json};

use super::json::{failure, line};
use crate::eval::threads::{Pause, ThreadEvent, ThreadId};
use crate::eval::{MAX_PRINTED, Value};
use crate::markup::{Text, shortened};
use crate::syntax::{Language, Source};
use crate::trace::{Event, FrameId, StepId, Trace};
use crate::view::continuation::innermost_at;
use crate::view::formatter::{MAX_NAME_CHARS, RunFormatter};

const MAX_EXPR_CHARS: usize = 200;
/// A trace has thousands of values, so only its result is printed in full.
const MAX_VALUE_CHARS: usize = 2000;

fn header(language: Language, source: &str) -> Text {
    line(&json!({"format": "rho-trace", "version": 1, "lang": language.dialect.name(), "source": source}))
}

fn error_event(error: Json) -> Json {
    let mut event = json!({"event": "error"});
    if let (Some(event), Json::Object(fields)) = (event.as_object_mut(), error) {
        event.extend(fields);
    }
    event
}

/// The trace of a program that did not get as far as running.
pub fn empty_trace(language: Language, source: &str, error: Json) -> Text {
    header(language, source).append(&line(&error_event(error)))
}

/// `error` is for the last line of a run that failed, if more is known than the trace tells.
pub fn trace(trace: &Trace, error: Option<Json>) -> Text {
    let formatter = RunFormatter::of(trace);
    let mut text = header(trace.program.language, &trace.program.source().text);
    let mut write = |mut event: Json, thread: Option<ThreadId>| {
        if let Some(ThreadId(number)) = thread.filter(|_| trace.has_threads()) {
            event["thread"] = number.into();
        }
        text.push_text(&line(&event));
    };
    let shown = |value: &Value| formatter.result(value, MAX_VALUE_CHARS).as_str().to_owned();
    let store_event =
        |location, contents| json!({"event": "store", "location": location, "value": shown(contents)});
    let mut frames = trace.frames.ids().peekable();
    let mut sources = Sources::starting_with(trace.program.source());
    for (location, contents) in trace.history.initial.iter() {
        write(store_event(location, contents), Some(ThreadId::MAIN));
    }
    for (thread, event) in trace.events_by_thread() {
        let event = match *event {
            Event::Begin(id) => {
                while let Some(frame) = frames.next_if(|&frame| trace.frames.first_step(frame) <= Some(id)) {
                    write(env_event(&formatter, frame), Some(thread));
                }
                let (own, known) = (&trace[id].expr.span.source, sources.all.len());
                let source = sources.number_of(own);
                if source == known {
                    write(
                        json!({"event": "source", "id": source, "name": own.name, "text": own.text}),
                        Some(thread),
                    );
                }
                eval_event(trace, id, source)
            }
            Event::End(id) if let (None, Some(value)) = (trace.tail_of(id), &trace[id].value) => {
                json!({"event": "value", "step": id.number(), "value": shown(value)})
            }
            Event::End(_) | Event::Pass(..) => continue,
            Event::Write(index) => {
                let own = &trace.history.writes[index];
                own.locations()
                    .for_each(|location| write(store_event(location, &own.contents), Some(thread)));
                continue;
            }
            Event::Print(ref printed) => json!({"event": "print", "text": printed}),
            Event::Raise(id) => {
                let (value, catcher) =
                    (trace.raised_by(id).map(shown), trace.catcher_of(id).map(StepId::number));
                json!({"event": "raise", "step": id.number(), "value": value, "try": catcher})
            }
            Event::Discard(id) => json!({"event": "discard", "step": id.number()}),
            Event::Thread(event, _) => thread_event(event),
        };
        write(event, Some(thread));
    }
    if trace.is_cut {
        write(json!({"event": "cut", "steps": trace.steps.len()}), Some(trace.last_running));
    }
    match &trace.outcome {
        Ok(value) => {
            write(json!({"event": "result", "value": value.show(MAX_PRINTED)}), Some(ThreadId::MAIN))
        }
        Err(failed) => write(error_event(error.unwrap_or_else(|| failure(failed))), failed.thread),
    }
    text
}

fn eval_event(trace: &Trace, id: StepId, source: usize) -> Json {
    let step = &trace[id];
    let mut event = json!({
        "event": "eval",
        "step": id.number(),
        "depth": step.depth,
        "env": step.frame.number(),
        "expr": RunFormatter::of(trace).expr(step, MAX_EXPR_CHARS).as_str(),
        "span": [step.expr.span.range.start, step.expr.span.range.end],
        "cont": innermost_at(trace, id),
    });
    if source > 0 {
        event["source"] = source.into();
    }
    event
}

fn env_event(formatter: &RunFormatter, id: FrameId) -> Json {
    let bindings = formatter.frames[id].bindings().map(|(name, value)| {
        json!({"name": name.filter(|_| formatter.has_names()).map(|name| shortened(name, MAX_NAME_CHARS)), "value": formatter.result(&value, MAX_VALUE_CHARS).as_str()})
    });
    let parent = formatter.frames.parent(id).map(FrameId::number);
    json!({"event": "env", "id": id.number(), "parent": parent, "bindings": bindings.collect::<Vec<_>>()})
}

fn thread_event(event: ThreadEvent) -> Json {
    match event {
        ThreadEvent::Spawns(ThreadId(other)) => json!({"event": "spawn", "other": other}),
        ThreadEvent::Closes(mutex) => json!({"event": "close", "mutex": mutex}),
        ThreadEvent::Opens(mutex) => json!({"event": "open", "mutex": mutex}),
        ThreadEvent::Wakes(mutex, ThreadId(other)) => {
            json!({"event": "wake", "mutex": mutex, "other": other})
        }
        ThreadEvent::Pauses(Pause::OutOfTicks) => json!({"event": "pause", "reason": "ticks"}),
        ThreadEvent::Pauses(Pause::Yields) => json!({"event": "pause", "reason": "yield"}),
        ThreadEvent::Pauses(Pause::Waits(mutex)) => {
            json!({"event": "pause", "reason": "wait", "mutex": mutex})
        }
        ThreadEvent::Pauses(Pause::Ends) => json!({"event": "pause", "reason": "end"}),
        ThreadEvent::Runs(_) => json!({"event": "run"}),
    }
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
