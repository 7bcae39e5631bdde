//! A worksheet as text: blank, or as its key.

use super::key::{AnswerKey, KeyCell, KeyClosure, KeyFrame};
use super::task::Task;
use crate::console::prelude_text;
use crate::eval::Host;
use crate::report::Diagnostic;
use crate::syntax::{Feature, split_lines};

pub const VERSION_LINE: &str = "rho worksheet 1";

pub fn write(task: &Task, is_key: bool, host: &mut dyn Host) -> Result<String, Diagnostic> {
    task.answer_key(host).map(|key| sheet(task, key, is_key, &|closure| closure.spelt(&name)))
}

fn name(frame: usize) -> String {
    format!("r{frame}")
}

/// The lines above `frames:`. A key has none for a name.
pub fn head(task: &Task, name: Option<&str>) -> Vec<String> {
    let mut lines = vec![VERSION_LINE.to_owned()];
    lines.extend(name.map(|name| format!("name: {name}").trim_end().into()));
    lines.push(format!("lang: {}", task.program.language));
    let prelude = task.settings.prelude.as_deref();
    let choices = prelude
        .map_or_else(|| task.settings.choices(), |prelude| task.settings.choices_since(&prelude.settings));
    lines.extend(choices.into_iter().map(|(name, value)| format!("{name}: {value}")));
    if let Some(prelude) = prelude {
        lines.push("prelude:".into());
        lines.extend(indented(&prelude_text(prelude)));
    }
    lines.push("program:".into());
    let source = task.program.source();
    lines.extend(indented(&source.text[source.start..]));
    lines
}

fn indented(text: &str) -> impl Iterator<Item = String> {
    split_lines(text.trim_end()).map(|line| format!("  {line}").trim_end().into())
}

/// The sheet of a run, blank or filled in. `spell` writes its closures.
pub fn sheet(task: &Task, key: AnswerKey, is_key: bool, spell: &dyn Fn(&KeyClosure) -> String) -> String {
    let (AnswerKey { frames, store, outcome }, language) = (key, task.program.language);
    let frame_line = |(number, KeyFrame { binder, values, parent }): (usize, &KeyFrame)| {
        let binding = |position: usize| {
            binder.name(position).map_or(String::new(), |name| format!("{name}="))
                + &values[position].spelt(spell)
        };
        let parent = parent.map(name).unwrap_or_default();
        format!(
            "  {} = [{}]{parent}",
            name(number),
            Vec::from_iter((0..values.len()).map(binding)).join(", ")
        )
    };
    let help = |text: &str| {
        if is_key { vec![] } else { text.lines().map(|line| format!("  % {}", line.trim())).collect() }
    };

    let mut lines = head(task, (!is_key).then_some(""));
    lines.push("frames:".into());
    lines.extend(
        frames.iter().enumerate().take(if is_key { usize::MAX } else { task.given_frames() }).map(frame_line),
    );
    let outer = name(task.starting_frames().iter().position(|frame| *frame == task.start().env).unwrap_or(0));
    let value = if language.passing().is_some() { "@3" } else { "7" };
    let example = format!("{} = [a={value}]{outer}", name(task.given_frames()));
    if outer != name(0) {
        lines.extend(help(&format!("These frames are the prelude's, and the run starts in {outer}.")));
    }
    lines.extend(help(&format!(
        "Add a line for each frame, in the order in which the run makes them.
         A frame that extends {outer} looks like this: {example}"
    )));
    if language.has(Feature::Procedures) {
        lines.extend(help("A closure of parameter p that saved r9 looks like this: <proc (p) in r9>"));
    }
    if language.has(Feature::State) {
        lines.push("store:".into());
        let given = if is_key { store.len() } else { task.start().store.cells().len() };
        lines.extend(store.iter().take(given).map(|KeyCell { location, contents, .. }| {
            format!("  @{location} = {}", if is_key { contents.spelt(spell) } else { "?".into() })
        }));
        lines.extend(help(
            "Give each location a line, with what it holds at the end: @3 = 7
             A pair looks like <pair @3 @4>, and a thunk like <thunk -(a, 1) in r1>.",
        ));
        if language.has(Feature::Arrays) {
            lines.extend(help(
                "An array of three looks like <array @3 @5>, with its first and its last location.",
            ));
        }
    }
    lines.push(match outcome {
        _ if !is_key => "value: ?   % a value, or the word error".into(),
        Ok(value) => format!("value: {}", value.spelt(spell)),
        Err(failure) => format!("value: {} error", failure.kind()),
    });
    lines.join("\n") + "\n"
}
