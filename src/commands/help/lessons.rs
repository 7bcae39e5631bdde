//! `:example`, which lists the lessons or plays one.

use crate::console::{Context, Entry, FollowUp, Outcome, choose};
use crate::course::lessons::{self, LESSONS};
use crate::report::Diagnostic;
use crate::syntax::Source;

pub fn example(context: &mut Context, entry: &Entry) -> Outcome<FollowUp> {
    let word = entry.argument();
    if word.is_empty() {
        context.screen.show(|out| {
            out.two_columns(
                LESSONS
                    .iter()
                    .zip(1..)
                    .map(|(lesson, number)| (format!("{number:2} {}", lesson.name), lesson.summary)),
            );
            out.paragraph("Play one with its name or its number: `:example closures`.");
        });
        return Ok(FollowUp::Stay);
    }
    let by_name = || choose("example", word, LESSONS.iter().map(|lesson| (lesson.name, lesson)));
    let lesson =
        lessons::find(word).map_or_else(by_name, Ok).map_err(|report| pointing_to_a_lesson(report, word))?;
    Ok(FollowUp::Play(Source::new(lesson.name, lesson.text)))
}

pub fn how_to_play(lesson: &str) -> String {
    format!("`:example {lesson}` plays a lesson on that.")
}

pub fn pointing_to_a_lesson(report: Diagnostic, word: &str) -> Diagnostic {
    let hint = lessons::search(word).map(|lesson| how_to_play(lesson.name));
    Diagnostic { hints: hint.map_or(report.hints, |hint| vec![hint.into()]), ..report }
}
