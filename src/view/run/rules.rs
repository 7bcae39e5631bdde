//! The `rules` view: the derivation of a run's value.

use super::store::{self, ShownStores};
use crate::markup::{Style, Text, TextBuffer};
use crate::syntax::ExprKind;
use crate::syntax::grammar::{NUM_EXP, production_of};
use crate::trace::Trace;
use crate::view::drawing::derivation::{self, Derivation, call, equation};
use crate::view::formatter::{MAX_VALUE_CHARS, RunFormatter, ShownFrames};

pub struct ValueDerivation<'t> {
    trace: &'t Trace,
    formatter: RunFormatter<'t>,
    shown_frames: ShownFrames<'t>,
    stores: ShownStores,
}

impl<'t> ValueDerivation<'t> {
    pub fn new(trace: &'t Trace) -> Self {
        let shown_frames = ShownFrames::new(&trace.frames);
        Self { trace, formatter: RunFormatter::of(trace), shown_frames, stores: ShownStores::default() }
    }
}

impl Derivation for ValueDerivation<'_> {
    fn step_count(&self) -> usize {
        self.trace.steps.len()
    }

    fn premise(&self, step: usize, index: usize) -> Option<usize> {
        Some(self.trace.steps[step].children.get(index)?.number() - 1)
    }

    fn rule_name(&self, step: usize) -> String {
        let step = &self.trace.steps[step];
        let name = production_of(&step.expr, self.trace.program.language).constructor;
        let lost_its_names = matches!(
            step.expr.kind,
            ExprKind::Var(_) | ExprKind::Let { .. } | ExprKind::Proc(_) | ExprKind::Letrec { .. }
        );
        match &step.expr.kind {
            ExprKind::Var(_) if step.is_constant() => NUM_EXP.constructor.into(),
            _ if lost_its_names && !self.formatter.has_names() => {
                format!("nameless-{}", name.trim_start_matches("nameless-"))
            }
            _ => name.into(),
        }
    }

    fn expr(&self, step: usize, max_chars: usize) -> Text {
        self.formatter.expr(&self.trace.steps[step], max_chars)
    }

    fn result(&self, step: usize, max_chars: usize) -> Option<Text> {
        Some(self.formatter.value(self.trace.steps[step].value.as_ref()?, max_chars))
    }

    fn result_letter(&self) -> char {
        'V'
    }

    /// `(value-of «e» ρ) = v`, or with a store `(value-of «e» ρ σ0) = (v, σ1)`. What is thrown away
    /// has no value, and `raises v`.
    fn judgement(&self, step: usize, expr: &Text, mut value: Option<Text>) -> Text {
        let step = &self.trace.steps[step];
        let mut arguments = self.formatter.frame(step.frame);
        if let Some(raised) = step.thrown_by.and_then(|raise| self.trace.raised_by(raise)) {
            return call("value-of", expr, &arguments)
                .append_styled(Style::Bad, " raises ")
                .append(&self.formatter.brief(raised));
        }
        if self.trace.has_store() {
            arguments = arguments.append_plain(" ").append(&store::name(step.began));
            value = value.map(|value| {
                Text::plain("(")
                    .append(&value)
                    .append_plain(", ")
                    .append(&store::name(step.ended))
                    .append_plain(")")
            });
        }
        equation("value-of", expr, &arguments, value)
    }

    fn new_environments(&mut self, step: usize) -> Vec<Text> {
        let frames = self.shown_frames.needed_for(self.trace.steps[step].frame);
        frames.into_iter().map(|frame| self.formatter.definition(frame)).collect()
    }

    fn new_stores(&mut self, step: Option<usize>) -> Vec<Text> {
        let time = step.map_or(self.trace.history.end(), |step| self.trace.steps[step].began);
        self.stores.up_to(self.trace, time)
    }
}

pub fn show(trace: &Trace, out: &mut TextBuffer) {
    let lines = out.draft(|out| derivation::show(&mut ValueDerivation::new(trace), MAX_VALUE_CHARS, out));
    out.excerpt(lines.len(), |index| vec![lines[index].clone()]);
}
