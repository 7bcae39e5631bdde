//! A tree of inference rules, each conclusion above its premises. It may derive a value or a type.

use super::outline::Outline;
use crate::markup::{RenderOptions, Style, Text, TextBuffer};

/// Its steps count from 0, and each comes before its premises.
pub trait Derivation {
    fn step_count(&self) -> usize;
    /// One of a step's premises, counted from 0.
    fn premise(&self, step: usize, index: usize) -> Option<usize>;
    fn rule_name(&self, step: usize) -> String;
    fn expr(&self, step: usize, max_chars: usize) -> Text;
    /// The value or the type, if the step came to one.
    fn result(&self, step: usize, max_chars: usize) -> Option<Text>;
    /// The letter that stands for a result too long for its place.
    fn result_letter(&self) -> char;
    /// A step's conclusion, with these in the places of its expression and its result.
    fn judgement(&self, step: usize, expr: &Text, result: Option<Text>) -> Text;
    /// The definitions of the environments that a step needs, and that have not been given yet.
    fn new_environments(&mut self, step: usize) -> Vec<Text>;

    /// The same for the stores up to the start of a step, or else up to the end.
    fn new_stores(&mut self, _step: Option<usize>) -> Vec<Text> {
        vec![]
    }

    fn premises(&self, step: usize, most: usize) -> Vec<usize> {
        (0..most).map_while(|index| self.premise(step, index)).collect()
    }
}

/// `(function «e» arguments) = result`. A step that has no result has `?`.
pub fn equation(function: &str, expr: &Text, arguments: &Text, result: Option<Text>) -> Text {
    call(function, expr, arguments)
        .append_plain(" = ")
        .append(&result.unwrap_or_else(|| Text::styled(Style::Bad, "?")))
}

pub fn call(function: &str, expr: &Text, arguments: &Text) -> Text {
    let call =
        Text::styled(Style::Dim, format!("({function} «")).append(expr).append_styled(Style::Dim, "» ");
    call.append(arguments).append_styled(Style::Dim, ")")
}

/// Draws all of it, with results of up to `max_result_chars` characters.
pub fn show(derivation: &mut dyn Derivation, max_result_chars: usize, out: &mut TextBuffer) {
    let (options, mut outline) = (out.options, Outline::new(out.options.width / 7));
    // The level of each step, and whether it is the last of its siblings.
    let mut places = vec![(0, true); derivation.step_count()];
    for step in 0..places.len() {
        let ((level, is_last), premises) = (places[step], derivation.premises(step, usize::MAX));
        premises.iter().for_each(|premise| places[*premise] = (level + 1, premises.last() == Some(premise)));
        let branch = options.transliterate(outline.branch(level, is_last));
        let name = Text::styled(Style::Keyword, derivation.rule_name(step));
        let max_chars = options.width.saturating_sub(name.width() + 1);
        let conclusion =
            conclusion(derivation, step, max_result_chars, options, max_chars.saturating_sub(branch.width()));
        out.fitted(options.fit(branch.append(&conclusion), max_chars).padded(max_chars + 1).append(&name));
        for definition in derivation.new_environments(step) {
            out.hanging(outline.under(!premises.is_empty()).append_styled(Style::Dim, "where "), definition);
        }
    }
    for definition in derivation.new_stores(None) {
        out.hanging(Text::styled(Style::Dim, "where "), definition);
    }
}

/// A step's judgement in about `width` columns.
fn conclusion(
    derivation: &dyn Derivation,
    step: usize,
    max_result_chars: usize,
    options: RenderOptions,
    width: usize,
) -> Text {
    let with = |expr: &Text| {
        options.transliterate(derivation.judgement(step, expr, derivation.result(step, max_result_chars)))
    };
    let max_chars = width.saturating_sub(with(&Text::new()).width()).max(6);
    with(&options.fit(derivation.expr(step, max_chars), max_chars))
}
