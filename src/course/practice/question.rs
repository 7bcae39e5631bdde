//! A question about a program, with its answer under the truth and under each misreading.

use std::collections::BTreeSet;
use std::rc::Rc;

use fastrand::Rng;

use super::idea::Idea;
use super::quality::Runs;
use super::reply::{QuestionKind, Reply};
use super::topic::Topic;
use super::working::{self, Working};
use crate::eval::Value;
use crate::markup::{RenderOptions, Style, Text, TextBuffer};
use crate::models::Misreading;
use crate::scope::analyse;
use crate::syntax::{Exp, Expr, ExprKind, Program, Span};
use crate::trace::{StepId, Trace};

/// A question and the working of the one before share a screen of 24 rows.
const ROWS_FOR_A_QUESTION: usize = 9;
const ROWS_FOR_A_WORKING: usize = 8;

#[derive(Clone)]
pub struct Question {
    pub topic: Topic,
    pub idea: &'static Idea,
    pub kind: QuestionKind,
    pub program: Program,
    pub text: Text,
    pub marked: Option<Span>,
    /// The call that makes the frame that it asks about, or the last assignment to the location.
    pub deciding_step: Option<StepId>,
    pub answer: Reply,
    /// Those that give another answer, and what each gives.
    pub misreadings: Vec<(&'static Misreading, Reply)>,
    pub working: Working,
}

impl Question {
    /// Whether an answer is right, and the misreadings that give it, with those that the question is
    /// about first. `None` if it cannot be read.
    pub fn judge(&self, typed: &str) -> Option<(bool, Vec<&'static Misreading>)> {
        let is_typed = self.kind.read(typed, &self.program)?;
        let giving = self.misreadings.iter().filter(|(_, answer)| is_typed(answer));
        let mut giving = Vec::from_iter(giving.map(|&(misreading, _)| misreading));
        giving.sort_by_key(|misreading| !self.idea.aim.includes(misreading));
        Some((is_typed(&self.answer), giving))
    }

    /// The answer of a misreading, unless that is the right one.
    pub(super) fn answer_of(&self, misreading: &Misreading) -> Option<&Reply> {
        self.misreadings.iter().find(|(other, _)| *other == misreading).map(|(_, answer)| answer)
    }

    /// The rule that it is about, and the first step.
    pub fn hint(&self) -> [Text; 2] {
        [Text::prose(self.idea.rule), self.working.hint.clone()]
    }

    pub(super) fn fits_a_screen(&self) -> bool {
        let listing = self.program.source().line_count() + usize::from(self.marked.is_some());
        listing + self.text.wrapped(RenderOptions::STANDARD.width).len() <= ROWS_FOR_A_QUESTION
            && TextBuffer::new(RenderOptions::STANDARD).draft(|out| self.working.show(out)).len()
                <= ROWS_FOR_A_WORKING
    }
}

pub(super) struct QuestionBuilder<'a> {
    pub topic: Topic,
    pub idea: &'static Idea,
    pub kind: QuestionKind,
    pub runs: &'a Runs,
    /// It is asked before a question has its working.
    pub is_wanted: &'a dyn Fn(&Question) -> bool,
}

impl QuestionBuilder<'_> {
    pub fn question(&self, rng: &mut Rng) -> Option<Question> {
        let question = match self.kind {
            QuestionKind::Value => self.about_the_value(),
            QuestionKind::Location => self.about_a_location(),
            QuestionKind::Frame => self.about_a_frame(),
            QuestionKind::FreeNames => self.about_free_names(),
            QuestionKind::Binder | QuestionKind::Address => self.about_some_use(rng),
            QuestionKind::Type | QuestionKind::Annotation => {
                unreachable!("a question about types needs no run")
            }
        }?;
        // Many drafts have these answers, which would make them a safe guess.
        let usual = [Reply::value(&Value::Int(0)), Reply::Line(1), Reply::Address(0), Reply::Address(1)];
        (!usual.contains(&question.answer) || rng.u32(..5) == 0).then_some(question)
    }

    fn root(&self) -> &Exp {
        &self.runs.truth.program.root
    }

    /// Makes a question from its text, and from the way to find its answer in a run.
    fn ask(&self, text: Text, answer_in: impl Fn(&Trace) -> Option<Reply>) -> Option<Question> {
        let Self { topic, idea, kind, runs, is_wanted } = *self;
        let answer = answer_in(&runs.truth)?;
        let others = runs.misread.iter().filter_map(|(misreading, run)| Some((*misreading, answer_in(run)?)));
        let misreadings = others.filter(|(_, other)| *other != answer).collect();
        let (program, working) = (runs.truth.program.clone(), Working::default());
        Some(Question {
            topic,
            idea,
            kind,
            program,
            text,
            marked: None,
            deciding_step: None,
            answer,
            misreadings,
            working,
        })
        .filter(is_wanted)
    }

    fn about_the_value(&self) -> Option<Question> {
        let question = self.ask(Text::plain("What is its value?"), |run| Some(Reply::outcome_of(run)))?;
        Some(Question { working: working::of_a_value(&self.runs.truth)?, ..question })
    }

    /// The location of the first line's name, which has another number under some misreadings.
    fn about_a_location(&self) -> Option<Question> {
        let location_in = |run: &Trace| match run.frames[*run.frames_made().get(1)?].value(0) {
            Value::Ref(location) => Some(location),
            _ => None,
        };
        let contents_in = |run: &Trace| run.history.contents(location_in(run)?, run.history.end()).cloned();
        contents_in(&self.runs.truth)?.as_number()?;
        let (decl, location) = (&self.root().first_binder()?.decls[0], location_in(&self.runs.truth)?);
        let (name, place) = (decl.name.as_ref()?, decl.span.clone()?);
        let text = format!(
            "The `{name}` of line 1 is bound to the location @{location}. What does that hold at the end?"
        );
        let question = self.ask(Text::prose(text), |run| match run.outcome {
            Ok(_) => Some(Reply::value(&contents_in(run)?)),
            Err(_) => Some(Reply::Error),
        })?;
        let working = working::of_a_location(&self.runs.truth, location)?;
        let last_write = self.runs.truth.history.writes.iter().rfind(|write| write.location == location);
        let deciding_step = last_write.filter(|write| !write.is_new).map(|write| write.step);
        Some(Question { marked: Some(place), deciding_step, working, ..question })
    }

    /// The first call whose frame a misreading puts elsewhere.
    fn about_a_frame(&self) -> Option<Question> {
        let truth = &self.runs.truth;
        let frames = Vec::from_iter(truth.frames_made().into_iter().map(|frame| &truth.frames[frame]));
        let parent_in = |run: &Trace, number: usize| {
            let made = run.frames_made();
            let binders = made.get(1..=number)?.iter().map(|&frame| run.frames[frame].binder());
            let are_alike =
                binders.zip(&frames[1..]).all(|(binder, frame)| Rc::ptr_eq(binder, frame.binder()));
            let parent = run.frames.parent(made[number]).filter(|_| are_alike)?;
            made.iter().position(|&frame| frame == parent).map(Reply::Frame)
        };
        let differs = |&number: &usize| {
            let mut parents = self.runs.misread.iter().filter_map(|(_, run)| parent_in(run, number));
            parents.any(|parent| Some(parent) != parent_in(truth, number))
        };
        let number = (1..frames.len()).find(differs)?;
        let name = |number| Reply::Frame(number).text();
        let spelt =
            |number: usize| {
                let (frame, value) = (frames[number], Reply::value(&frames[number].value(0)).text());
                Some(name(number).append_plain(" ").append_styled(
                    Style::Code,
                    format!("`[{}={}]`", frame.binder().name(0)?, value.as_str()),
                ))
            };
        let made = Text::join((1..=number).map(spelt).collect::<Option<Vec<_>>>()?, ", ");
        let text =
            Text::plain("After ").append(&name(0)).append_plain(", the run makes the frames ").append(&made);
        let text = text.append_plain(". Which frame does ").append(&name(number)).append_plain(" extend?");
        let question = self.ask(text, |run| parent_in(run, number))?;
        let frame = truth.frames_made()[number];
        Some(Question {
            deciding_step: truth.call_of(frame),
            working: working::of_a_frame(truth, frame)?,
            ..question
        })
    }

    fn about_free_names(&self) -> Option<Question> {
        let names = |vars: &mut dyn Iterator<Item = &Exp>| {
            Reply::Names(vars.map(|var| var.span.text().into()).collect())
        };
        let question = self.ask(Text::plain("Which names occur free in it?"), |run| {
            let lookups = run.outcome.is_ok().then(|| run.lookups())?;
            Some(names(
                &mut lookups.iter().filter(|lookup| lookup.found.is_none()).map(|lookup| &lookup.expr),
            ))
        })?;
        let analysis = analyse(self.root());
        let is_also_bound = |var: &&Exp| var.name().is_some_and(|name| analysis.bound_names().contains(name));
        // A name that is bound in one place and free in another is what makes it worth asking.
        analysis.free.iter().find(is_also_bound)?;
        let working = working::of_free_names(&analysis)?;
        (question.answer == names(&mut analysis.free.iter())).then_some(Question { working, ..question })
    }

    /// The first use that makes a good question, from a random one on.
    fn about_some_use(&self, rng: &mut Rng) -> Option<Question> {
        let mut uses = Vec::from_iter(
            Expr::descendants(self.root()).filter(|expr| matches!(expr.kind, ExprKind::Var(_))),
        );
        let start = rng.u32(..uses.len().max(1) as u32);
        uses.rotate_left(start as usize);
        uses.into_iter().find_map(|var| self.about_a_use(&var.span))
    }

    /// A use, as the run first meets it.
    fn about_a_use(&self, var: &Span) -> Option<Question> {
        let found_in = |run: &Trace| run.lookups().into_iter().find(|lookup| lookup.expr.span == *var)?.found;
        let (name, place, analysis) = (var.text(), var.position(), analyse(self.root()));
        let (question, working) = if self.kind == QuestionKind::Binder {
            let namesakes = analysis.bindings.iter().filter(|other| other.span.text() == name);
            let lines = Vec::from_iter(namesakes.map(|other| other.span.position().line));
            if lines.len() > BTreeSet::from_iter(&lines).len() {
                return None;
            }
            let text = format!("On which line is the binder of the marked `{name}`, at {place}?");
            let line_in = |run: &Trace| Some(Reply::Line(found_in(run)?.decl?.span?.position().line));
            (self.ask(Text::prose(text), line_in)?, working::of_a_binder(&analysis, var)?)
        } else {
            let text = format!(
                "What is the lexical address of the marked `{name}`, at {place}? The nearest binder is #0."
            );
            let address_in = |run: &Trace| Some(Reply::Address(found_in(run)?.depth?));
            (self.ask(Text::prose(text), address_in)?, working::of_an_address(&analysis, var)?)
        };
        Some(Question { marked: Some(var.clone()), working, ..question })
    }
}
