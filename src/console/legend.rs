//! The legend under a session's first trace.

use crate::markup::{abridged, listed};
use crate::report::Diagnostic;
use crate::trace::{Step, Trace};
use crate::view::run::View;

/// Remembers which of its lines have been given.
#[derive(Default)]
pub struct Legend {
    has_told_of_the_start: bool,
    has_told_of_numbers: bool,
    has_told_of_waiting: bool,
}

impl Legend {
    /// The lines that explain something in this view of a run, and have not been given before.
    pub fn new_lines(&mut self, view: View, trace: &Trace) -> Vec<String> {
        let mut lines = Vec::new();
        // A program that is only a constant has no row to explain.
        if trace.steps.iter().all(Step::is_constant) {
            return lines;
        }
        let names_frames = matches!(view, View::Steps | View::Calc | View::Rules | View::Cont);
        if names_frames && !std::mem::replace(&mut self.has_told_of_the_start, true) {
            lines.extend(starting_environment(trace));
        }
        if view == View::Steps && !std::mem::replace(&mut self.has_told_of_numbers, true) {
            lines.push("Skipped step numbers belong to constants. `:help trace` explains more.".into());
        }
        lines
    }

    /// The line that explains a report's `waiting`, the first time that one has it.
    pub fn new_line_for(&mut self, report: &Diagnostic) -> Option<String> {
        let has_waiting = report.facts.iter().any(|(heading, _)| *heading == "waiting");
        (has_waiting && !std::mem::replace(&mut self.has_told_of_waiting, true))
            .then(|| "Below, `waiting` is what was left to do, and `□` is where a value was to go.".into())
    }
}

fn starting_environment(trace: &Trace) -> Option<String> {
    const MOST_NAMES: usize = 3;
    let start = trace.frames.chain(trace.frames.id_of(&trace.env)?).last()?;
    let names = Vec::from_iter(trace.frames[start].binder().names().map(|name| format!("`{name}`")));
    Some(match names.is_empty() {
        true => format!("{start} is the starting environment, which is empty."),
        false => {
            let names = listed(abridged(names, MOST_NAMES), "and");
            format!("{start} is the starting environment, where {names} are already bound.")
        }
    })
}
