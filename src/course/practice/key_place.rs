//! The place in a question's program that explains its answer.

use super::correction::{FirstWrongStep, run_of};
use super::phrasing;
use super::question::Question;
use super::reply::QuestionKind;
use crate::console::Outcome;
use crate::scope::analyse;
use crate::syntax::Span;
use crate::trace::{StepId, Trace};

pub struct KeyPlace {
    pub span: Span,
    /// There is none where the run does not come to that place.
    pub step: Option<StepId>,
}

impl KeyPlace {
    /// `missed` is a wrong answer, as it was typed, and `wrong_step` is where its misreading goes wrong.
    pub fn of(
        question: &Question,
        missed: Option<&str>,
        wrong_step: Option<&FirstWrongStep>,
    ) -> Outcome<Option<Self>> {
        if question.kind.is_about_types() {
            return Ok(None);
        }
        let run = run_of(question)?;
        let trace = &run.trace;
        if let Some(wrong_step) = wrong_step {
            return Ok(Some(Self::of_wrong_step(wrong_step, trace)));
        }
        Ok(match question.kind {
            QuestionKind::Value => {
                let mut misreadings = question.misreadings.iter();
                let trap = misreadings.find_map(|(misreading, _)| FirstWrongStep::of(question, misreading));
                trap.map(|trap| Self::of_wrong_step(&trap, trace))
                    .filter(|place| place.step.is_some())
                    .or_else(|| Some(Self::of_step(last_tail_step(trace)?, trace)))
            }
            QuestionKind::Frame | QuestionKind::Location => {
                question.deciding_step.map(|step| Self::of_step(step, trace))
            }
            QuestionKind::FreeNames => free_use(question, missed).map(|span| Self::first_met(span, trace)),
            QuestionKind::Binder | QuestionKind::Address | QuestionKind::Type | QuestionKind::Annotation => {
                question.marked.clone().map(|span| Self::first_met(span, trace))
            }
        })
    }

    fn of_step(step: StepId, trace: &Trace) -> Self {
        Self { span: trace[step].expr.span.clone(), step: Some(step) }
    }

    fn first_met(span: Span, trace: &Trace) -> Self {
        Self { step: trace.step_ids().find(|&step| trace[step].expr.span == span), span }
    }

    fn of_wrong_step(FirstWrongStep { place, step, .. }: &FirstWrongStep, trace: &Trace) -> Self {
        let first = Self::first_met(place.clone(), trace);
        Self { step: step.or(first.step), ..first }
    }
}

/// The step that computes the program's value.
fn last_tail_step(trace: &Trace) -> Option<StepId> {
    std::iter::successors(trace.step_ids().next(), |&step| trace.tail_of(step)).last()
}

/// The first free use of a name that an answer leaves out.
fn free_use(question: &Question, missed: Option<&str>) -> Option<Span> {
    let given = missed.and_then(|typed| phrasing::names(typed, &question.program)).unwrap_or_default();
    let analysis = analyse(&question.program.root);
    analysis.free.iter().map(|var| &var.span).find(|span| !given.contains(span.text())).cloned()
}
