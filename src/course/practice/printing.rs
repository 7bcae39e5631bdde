//! Questions as JSON, which are printed and not asked.

use serde_json::{Map, json};

use super::question::Question;
use super::quiz::Quiz;
use crate::console::{Abort, Context, Outcome, Status};
use crate::markup::Text;
use crate::view::export::json;

pub(super) fn print_json(context: &mut Context, quiz: Quiz, count: Option<usize>) -> Outcome {
    let mut series = quiz.series();
    for _ in 0..count.unwrap_or(usize::MAX) {
        context.screen.write(&as_json(&series.next_question()?));
        if context.screen.console.is_closed() {
            break;
        }
        if context.screen.console.poll(0).is_break() {
            return Err(Abort::silent(Status::Interrupted));
        }
    }
    Ok(())
}

fn as_json(question: &Question) -> Text {
    let Question { topic, idea, kind, program, text, marked, answer, misreadings, working, .. } = question;
    let rows = working.rows.iter().map(|(label, row)| match label.is_empty() {
        true => row.as_str().into(),
        false => format!("{label}: {}", row.as_str()),
    });
    let misreadings = Map::from_iter(
        misreadings
            .iter()
            .map(|(misreading, answer)| (misreading.name.into(), json!(answer.text().as_str()))),
    );
    let mut line = json!({
        "topic": topic.name(), "kind": kind.name(), "lang": program.language.dialect.name(), "program": program.source().text,
        "question": text.as_str(), "answer": answer.text().as_str(), "misreadings": misreadings,
        "idea": idea.name, "hint": Text::join(question.hint(), " ").as_str(), "working": Vec::from_iter(rows),
    });
    if let Some(place) = marked.as_ref().map(|span| span.position()) {
        line["marked"] = json!({"line": place.line, "column": place.column});
    }
    json::line(&line)
}
