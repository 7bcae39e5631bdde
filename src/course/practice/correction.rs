//! What a student is told about a question whose answer is out.

use std::rc::Rc;

use super::question::Question;
use super::reply::Reply;
use crate::console::Outcome;
use crate::eval::{LimitPreset, NullHost, Settings};
use crate::markup::{Style, Text, TextBuffer, listed};
use crate::models::{Misreading, Model};
use crate::session::{Run, Session};
use crate::syntax::Span;
use crate::trace::StepId;
use crate::types::Typing;
use crate::view::program::listing;
use crate::view::run::compare;
use crate::view::types::TypeView;

/// Questions are run apart from the user's own bindings and settings.
fn session_for(question: &Question) -> Session {
    Session::new(question.program.language, Settings::default()).without_advice()
}

pub fn run_of(question: &Question) -> Outcome<Rc<Run>> {
    Ok(session_for(question).record(&question.program, LimitPreset::Study, &mut NullHost)?)
}

/// A view of how the type of a question's program is found.
pub fn show_typing(question: &Question, view: TypeView, out: &mut TextBuffer) {
    let session = session_for(question);
    if let Ok(typing_context) = session.typing_context(question.program.language) {
        view.show(&Typing::of(&question.program, &typing_context), &typing_context, out);
    }
}

pub fn show_program(question: &Question, marked: Option<&Span>, out: &mut TextBuffer) {
    listing::show(question.program.source(), question.program.language, marked, usize::MAX, out);
}

/// A wrong answer.
pub struct WrongAnswer {
    /// Those that give it.
    pub misreadings: Vec<&'static Misreading>,
    /// Where the first of them parts from the truth.
    pub wrong_step: Option<FirstWrongStep>,
    /// What is said about it, in a sentence or two. It may be empty.
    pub diagnosis: String,
}

pub struct FirstWrongStep {
    pub sentence: String,
    pub place: Span,
    pub step: Option<StepId>,
}

impl WrongAnswer {
    pub fn new(question: &Question, typed: &str, misreadings: Vec<&'static Misreading>) -> Self {
        let diagnosis = match question.kind.is_about_types() {
            true => question.remark_on(typed).unwrap_or_default(),
            false => diagnosis(&misreadings),
        };
        let first = misreadings.first().filter(|_| question.kind.is_about_a_value());
        Self {
            wrong_step: first.and_then(|first| FirstWrongStep::of(question, first)),
            misreadings,
            diagnosis,
        }
    }

    /// The verdict and the working, and as much more as `max_rows` rows can take. Only a round that `goes_on`
    /// can come back to the question.
    pub fn show(&self, question: &Question, max_rows: usize, goes_on: bool, out: &mut TextBuffer) {
        let verdict = Text::styled(Style::Bad, "No").append_plain(", it ").append(&predicate(question));
        let mut lines = out.draft(|out| {
            out.hanging(Text::new(), verdict.append_plain(format!(" {}", self.diagnosis).trim_end()));
            question.working.show(out);
        });
        let divergence = out
            .draft(|out| self.wrong_step.iter().for_each(|wrong_step| out.paragraph(&wrong_step.sentence)));
        let note = match question.kind.is_about_types() {
            true => "`why` shows the equations of that program, and `step last` each call of type-of.",
            false => "`why`, `step last` and `diagram last` go back to that program.",
        };
        let note = out.draft(|out| out.note(note));
        for more in [divergence, if goes_on { note } else { vec![] }] {
            if lines.len() + more.len() <= max_rows {
                lines.extend(more);
            }
        }
        lines.into_iter().for_each(|line| out.line(line));
    }
}

/// The answer, as what follows "it" in a sentence.
fn predicate(question: &Question) -> Text {
    match question.answer {
        Reply::Error if question.kind.is_about_types() => Text::plain("has no type."),
        ref answer => Text::plain("is ").append(&answer.text()).append_plain("."),
    }
}

fn diagnosis(misreadings: &[&Misreading]) -> String {
    let Some((first, others)) = misreadings.split_first() else {
        return "Your answer matches no misreading that rho knows.".into();
    };
    let own = format!("Yours is the answer of the {} misreading: {}.", first.name, first.belief);
    match others {
        [] => own,
        _ => format!("{own} It is also that of {}.", listed(others.iter().map(|other| other.name), "and")),
    }
}

impl FirstWrongStep {
    pub fn of(question: &Question, misreading: &Misreading) -> Option<Self> {
        let comparison = session_for(question).compare(&question.program, &mut NullHost).ok()?;
        let row = comparison
            .rows
            .iter()
            .find(|row| matches!(row.model, Model::Misread(own) if own == misreading))?;
        let (divergence, subject) = (row.divergence.as_ref()?, format!("The {} misreading", misreading.name));
        let sentence = compare::explanation(&subject, divergence, &comparison);
        Some(Self { sentence, place: divergence.place()?.span.clone(), step: divergence.step() })
    }
}

pub fn show_answer(question: &Question, out: &mut TextBuffer) {
    if question.kind.is_about_types() {
        show_typing(question, TypeView::Equations, out);
    }
    out.hanging(Text::new(), Text::plain("It ").append(&predicate(question)));
    if !question.kind.is_about_types() {
        question.working.show(out);
    }
}

/// An earlier question in full, since its program may have left the screen.
pub fn review(question: &Question, wrong_answer: Option<&WrongAnswer>, out: &mut TextBuffer) {
    let wrong_step = wrong_answer.and_then(|wrong_answer| wrong_answer.wrong_step.as_ref());
    let place = question.marked.as_ref().or(wrong_step.map(|wrong_step| &wrong_step.place));
    show_program(question, place, out);
    out.hanging(Text::new(), question.text.clone());
    show_answer(question, out);
    if let Some(wrong_step) = wrong_step {
        out.paragraph(&wrong_step.sentence);
    }
}
