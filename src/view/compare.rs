//! The `compare` tool: each model's outcome, where the misreadings go wrong, and a guess judged.

use serde_json::json;

use crate::error_kind::ErrorKind;
use crate::eval::models::{LOOKUPS_COMPARED, Parting, Row, Sighting};
use crate::eval::reads_as;
use crate::markup::{Page, Style, Text, grouped, listed, shortened};
use crate::syntax::Span;

/// Whether two rows have the same value, or the same kind of error.
fn agree(a: &Row, b: &Row) -> bool {
    match (&a.outcome, &b.outcome) {
        (Ok(a), Ok(b)) => a == b,
        (Err(a), Err(b)) => a.kind() == b.kind(),
        _ => false,
    }
}

/// A guess is a value, `error`, or a kind of error.
fn gives(row: &Row, guess: &str) -> bool {
    match &row.outcome {
        Ok(value) => reads_as(value, guess),
        Err(failure) => {
            guess == failure.kind().name() || (guess == "error" && failure.kind() != ErrorKind::Limit)
        }
    }
}

fn misreadings_giving<'r>(rows: &'r [Row], guess: &str) -> Vec<&'r Row> {
    rows.iter().filter(|row| row.model.mistake().is_some() && gives(row, guess)).collect()
}

/// The parting of a misreading whose outcome is not the true one.
fn parting<'r>(row: &'r Row, truth: &Row) -> Option<&'r Parting> {
    row.parting.as_ref().filter(|_| !agree(row, truth))
}

pub fn json(rows: &[Row], guess: Option<&str>) -> Text {
    let row_json = |row: &Row| {
        let mut json = match &row.outcome {
            Ok(value) => json!({"model": row.model.name(), "value": value}),
            Err(failure) => json!({"model": row.model.name(), "error": super::json::failure(failure)}),
        };
        if let Some(parting) = parting(row, &rows[0]) {
            json["parts"] = explanation(parting).into();
        }
        json
    };
    let mut json = json!({"rows": rows.iter().map(row_json).collect::<Vec<_>>()});
    if let Some(guess) = guess {
        let is_right = gives(&rows[0], guess);
        let models: Vec<_> = misreadings_giving(rows, guess)
            .iter()
            .filter(|_| !is_right)
            .map(|row| row.model.name())
            .collect();
        json["guess"] = json!({"value": guess, "right": is_right, "misreadings": models});
    }
    super::json::line(&json)
}

pub fn show(rows: &[Row], guess: Option<&str>, page: &mut Page) {
    let truth = &rows[0];
    for row in rows {
        let outcome = match &row.outcome {
            Ok(value) => Text::styled(
                if agree(row, truth) { Style::Value } else { Style::Bad },
                shortened(value, 4 * page.look.width),
            ),
            Err(failure) => Text::styled(Style::Bad, format!("{} error: ", failure.kind()))
                .and(&Text::prose(failure.message())),
        };
        page.hanging(Text::styled(Style::Heading, row.model.name()).padded(14), outcome);
    }
    for row in rows.iter().filter(|row| !agree(row, truth)) {
        let Some(mistake) = row.model.mistake() else { continue };
        let reached_limit =
            |row: &Row| row.outcome.as_ref().is_err_and(|failure| failure.kind() == ErrorKind::Limit);
        let detail = match parting(row, truth) {
            Some(parting) => explanation(parting),
            None if reached_limit(row) || reached_limit(truth) => continue,
            None => format!(
                "It does not part from the truth in the look-ups that are compared, which are the first {}.",
                grouped(LOOKUPS_COMPARED)
            ),
        };
        page.blank();
        page.paragraph(format!("The {} misreading: {mistake}. {detail}", row.model.name()));
    }
    if let Some(guess) = guess {
        page.blank();
        page.paragraph(verdict(rows, guess));
    }
}

fn verdict(rows: &[Row], guess: &str) -> String {
    let shown = shortened(guess, 60);
    if gives(&rows[0], guess) {
        return format!("{shown} is right.");
    }
    match &misreadings_giving(rows, guess)[..] {
        [] => format!("{shown} is wrong, and none of these misreadings gives it."),
        [row] => format!("{shown} is wrong. It is what the {} misreading gives.", row.model.name()),
        rows => format!(
            "{shown} is wrong. It is what the {} misreadings give.",
            listed(rows.iter().map(|row| row.model.name()), "and")
        ),
    }
}

fn explanation(Parting { var, truth, misread }: &Parting) -> String {
    let name = format!("`{}`", shortened(var.span.text(), 40));
    let decls = [truth, misread].into_iter().flatten().filter_map(|sighting| sighting.decl.span.as_ref());
    let is_one_source = decls.into_iter().all(|span| span.is_in(&var.span.source));
    let place = |span: &Span| match is_one_source {
        true => span.position().to_string(),
        false => format!("{}:{}", span.source.name, span.position()),
    };
    let found = |sighting: &Option<Sighting>| match sighting {
        None => "no binding".into(),
        Some(Sighting { decl, value }) => match &decl.span {
            Some(span) => format!("the {name} bound at {} ({value})", place(span)),
            None => format!("the {name} of the starting environment ({value})"),
        },
    };
    let finding = match (truth, misread) {
        (Some(right), Some(wrong)) if right.decl.span == wrong.decl.span => {
            format!(
                "{}, but from another time that this binder ran: the right value is {}",
                found(misread),
                right.value
            )
        }
        (None, _) => format!("{}, though none is in scope", found(misread)),
        _ => format!("{} and not {}", found(misread), found(truth)),
    };
    format!("It first goes wrong for {name} at {}, where it finds {finding}.", place(&var.span))
}
