//! The JSON forms of results. Their fields are a promise to other programs.

use std::collections::BTreeSet;

use serde_json::{Value as Json, json};

use crate::eval::Failure;
use crate::markup::{Text, is_unsafe, shortened};
use crate::models::{Comparison, GuessVerdict, ModelResult, ScheduleOutcome, Schedules};
use crate::scope::{Binding, analyse};
use crate::syntax::{Name, Position, Program};
use crate::view::program::scopes::{HOLE_TEXT, holes, unused};
use crate::view::run::compare::{ValueGuess, explanation, names};
use crate::view::threads::schedules::race_in_words;

/// One line of JSON, with every character escaped that could disturb a terminal.
pub fn line(json: &Json) -> Text {
    Text::plain(escaped(json, is_unsafe)).append_plain("\n")
}

/// JSON in which some more characters are escaped. They must be ones that stand only in strings.
pub(super) fn escaped(json: &Json, needs_escape: impl Fn(char) -> bool) -> String {
    let mut text = String::new();
    for c in json.to_string().chars() {
        if needs_escape(c) { text += &format!("\\u{:04x}", c as u32) } else { text.push(c) }
    }
    text
}

pub(super) fn failure(failure: &Failure) -> Json {
    let Position { line, column } = failure.expr.span.position();
    failure.kind().to_json(&failure.message(), line, column)
}

pub fn comparison(comparison: &Comparison, guess: Option<&ValueGuess>) -> Text {
    let row_json = |row: &ModelResult| {
        let mut json = match &row.outcome {
            Ok(value) => json!({"model": row.model.name(), "value": value}),
            Err(failed) => json!({"model": row.model.name(), "error": failure(failed)}),
        };
        if let Some(divergence) = &row.divergence {
            json["parts"] = explanation("It", divergence, comparison).into();
        }
        json
    };
    let mut json = json!({"rows": comparison.rows.iter().map(row_json).collect::<Vec<_>>()});
    if !comparison.omissions.is_empty() {
        let omitted = comparison.omissions.iter();
        json["omitted"] =
            omitted.map(|(model, reason)| json!({"model": model.name(), "reason": reason})).collect();
    }
    if let Some((written, answer)) = guess {
        let (is_right, rows) = match comparison.judge(answer) {
            GuessVerdict::Right => (Some(true), vec![]),
            GuessVerdict::Wrong(rows) => (Some(false), rows),
            GuessVerdict::PastALimit | GuessVerdict::Incomparable => (None, vec![]),
        };
        json["guess"] = json!({"value": written, "right": is_right, "misreadings": names(rows)});
    }
    line(&json)
}

pub fn schedules(schedules: &Schedules) -> Text {
    let outcome = |outcome: &ScheduleOutcome| {
        let mut json = match &outcome.ending {
            Ok(value) => json!({"value": value}),
            Err(failed) => json!({"error": failure(failed)}),
        };
        (json["output"], json["slices"]) = (outcome.output.lines().collect(), outcome.slices.clone().into());
        json
    };
    let races = schedules
        .races
        .iter()
        .map(|race| json!({"slices": race.slices, "text": race_in_words(race, &schedules.program)}));
    let mut json = json!({"outcomes": Vec::from_iter(schedules.outcomes.iter().map(outcome))});
    if races.len() > 0 {
        json["races"] = races.collect();
    }
    let all = |slices: fn(&ScheduleOutcome) -> &[usize]| {
        BTreeSet::from_iter(schedules.outcomes.iter().flat_map(slices).copied())
    };
    for (field, slices) in [
        ("blocked", all(|outcome| &outcome.blocking)),
        ("lost", all(|outcome| &outcome.losing)),
        ("unsearched", all(|outcome| &outcome.unsearched)),
    ] {
        if !slices.is_empty() {
            json[field] = slices.into_iter().collect();
        }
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
