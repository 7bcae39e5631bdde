//! The lessons of history/, which are built into the binary.

use super::commands::{Entry, choose};
use super::{Outcome, Workbench, help, transcript};
use crate::syntax::Source;

struct Lesson {
    name: &'static str,
    summary: &'static str,
    text: &'static str,
}

macro_rules! lesson {
    ($number:literal, $name:literal, $summary:literal) => {
        Lesson {
            name: $name,
            summary: $summary,
            text: include_str!(concat!("../../history/", $number, "-", $name, ".txt")),
        }
    };
}

const LESSONS: [Lesson; 10] = [
    lesson!("01", "let", "let makes a frame; an inner name shadows an outer one"),
    lesson!("02", "closures", "a procedure keeps the environment it was made in"),
    lesson!("03", "currying", "a frame can outlive the call that made it"),
    lesson!("04", "self-application", "recursion without letrec"),
    lesson!("05", "letrec", "a procedure that sees its own name; tail calls"),
    lesson!("06", "dynamic-scope", "dynamic against lexical scope"),
    lesson!("07", "addresses", "lexical addresses in the place of names"),
    lesson!("08", "varlang", "Varlang: holes in a scope, and substitution"),
    lesson!("09", "several-names", "many names in one frame; let against let*"),
    lesson!("10", "by-hand", "calculations, rules and the stepper"),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    LESSONS.iter().map(|lesson| lesson.name)
}

/// Plays a lesson in a session of its own, so that the user's bindings stay as they are.
pub fn command(bench: &mut Workbench, entry: &Entry) -> Outcome {
    let word = entry.argument().trim_end_matches(".txt");
    if word.is_empty() {
        bench.screen.show(|page| {
            help::two_columns(
                page,
                LESSONS
                    .iter()
                    .zip(1..)
                    .map(|(lesson, number)| (format!("{number:2} {}", lesson.name), lesson.summary)),
            );
            page.paragraph("Play one with its name or its number: `:example closures`.");
        });
        return Ok(());
    }
    let lesson = match word.parse::<usize>().ok().and_then(|number| LESSONS.get(number.checked_sub(1)?)) {
        Some(lesson) => lesson,
        None => {
            let name = word.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
            choose(
                "example",
                if name.is_empty() { word } else { name },
                LESSONS.iter().map(|lesson| (lesson.name, lesson)),
            )?
        }
    };
    let (_, played) = transcript::replay(&Source::new(lesson.name, lesson.text), bench.screen.console)?;
    transcript::show(played.split_once('\n').map_or("", |(_, after_version)| after_version), bench);
    Ok(())
}
