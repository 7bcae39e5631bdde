//! Questions that are printed, and not asked.

use std::collections::BTreeSet;

use serde_json::{Map, json};

use super::question::Question;
use super::quiz::Quiz;
use super::reply::Reply;
use crate::console::{Abort, Context, Format, Outcome, Status, usage_error};
use crate::markup::Text;
use crate::models::Misreading;
use crate::syntax::highlight;
use crate::view::export::json;
use crate::view::export::sheet::{Exercise, latex_sheet};

pub(super) fn print_questions(
    context: &mut Context,
    quiz: Quiz,
    count: Option<usize>,
    format: Format,
    is_key: bool,
) -> Outcome {
    const MOST_ON_A_SHEET: usize = 1000;
    let mut series = quiz.series();
    let questions = (0..count.unwrap_or(usize::MAX)).map(|_| series.next_question());
    if format == Format::Json {
        for question in questions {
            context.screen.write(&as_json(&question?));
            if context.screen.console.is_closed() {
                break;
            }
            if context.screen.console.poll(0).is_break() {
                return Err(Abort::silent(Status::Interrupted));
            }
        }
    } else if count.is_some_and(|count| count <= MOST_ON_A_SHEET) {
        let title = format!("{}, seed {}", if is_key { "Key" } else { "Practice" }, quiz.seed);
        let questions = questions.collect::<Result<Vec<_>, _>>()?;
        let exercises =
            questions.iter().zip(1..).map(|(question, number)| exercise(question, number, is_key));
        let named = questions.iter().filter(|_| is_key).flat_map(|question| &question.misreadings);
        let legend = BTreeSet::from_iter(named.map(|(misreading, _)| (misreading.name, misreading.belief)));
        context.screen.write(&latex_sheet(&title, exercises.collect(), &Vec::from_iter(legend)));
    } else {
        return usage_error(format!("a sheet has from 1 to {MOST_ON_A_SHEET} questions"));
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

fn exercise(question: &Question, number: usize, is_key: bool) -> Exercise {
    let (program, marked) =
        (&question.program, Vec::from_iter(question.marked.iter().map(|span| span.range.clone())));
    let gives = |(misreading, answer): &(&Misreading, Reply)| {
        Text::plain(misreading.name).append_plain(" gives ").append(&answer.text())
    };
    let others = Text::join(question.misreadings.iter().map(gives), "; ");
    let lead = if others.is_empty() { "" } else { ". Of the misreadings, " };
    let key = question.answer.text().append_plain(lead).append(&others).append_plain(".");
    Exercise {
        heading: format!("{number}. In the dialect {}", program.language),
        program: highlight(&program.source().text, program.language, &marked),
        question: question.text.clone(),
        key: is_key.then_some(key),
    }
}
