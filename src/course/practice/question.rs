//! A question about a program, with its answer under the truth and under each misreading.

use std::collections::BTreeSet;
use std::rc::Rc;

use fastrand::Rng;

use super::draft::pick;
use super::quality::Runs;
use super::reply::{Reply, Sort};
use super::topic::Topic;
use crate::eval::Value;
use crate::markup::{Style, Text, count};
use crate::models::Misreading;
use crate::scope::analyse;
use crate::syntax::{Exp, Expr, Kind, Program, Span};
use crate::trace::{Seen, Trace};

pub struct Question {
    pub topic: Topic,
    pub sort: Sort,
    pub program: Program,
    pub text: Text,
    pub marked: Option<Span>,
    pub answer: Reply,
    /// Those that give another answer, and what each gives.
    pub misreadings: Vec<(&'static Misreading, Reply)>,
    /// The rule that gives the answer, and the place that it points at. For a value, the run is the reason.
    pub reason: Option<(String, Span)>,
}

impl Question {
    /// Whether an answer is right, and the misreadings that give it. `None` if it cannot be read.
    pub fn judge(&self, typed: &str) -> Option<(bool, Vec<&'static Misreading>)> {
        let is_typed = self.sort.read(typed)?;
        let giving = self.misreadings.iter().filter(|(_, answer)| is_typed(answer));
        Some((is_typed(&self.answer), giving.map(|&(misreading, _)| misreading).collect()))
    }

    /// The answer of a misreading, unless that is the right one.
    pub(super) fn answer_of(&self, misreading: &Misreading) -> Option<&Reply> {
        self.misreadings.iter().find(|(other, _)| *other == misreading).map(|(_, answer)| answer)
    }

    /// Whether a misreading gives an answer of its own, and not merely an error.
    pub(super) fn singles_out(&self, misreading: &Misreading) -> bool {
        self.answer_of(misreading).is_some_and(|own| {
            *own != Reply::Error && self.misreadings.iter().filter(|(_, answer)| answer == own).count() == 1
        })
    }

    pub(super) fn about(topic: Topic, sort: Sort, runs: &Runs, rng: &mut Rng) -> Option<Self> {
        let asker = Asker { topic, sort, runs, program: &runs.truth.program };
        match sort {
            Sort::Value => asker.ask(Text::plain("What is its value?"), |run| Some(Reply::outcome_of(run))),
            Sort::Location => asker.about_a_location(),
            Sort::Frame => asker.about_a_frame(),
            Sort::FreeNames => asker.about_free_names(),
            Sort::Binder | Sort::Address => asker.about_a_use(rng),
        }
    }
}

struct Asker<'a> {
    topic: Topic,
    sort: Sort,
    runs: &'a Runs,
    program: &'a Program,
}

impl Asker<'_> {
    /// Makes a question from its text, and from the way to find its answer in a run.
    fn ask(&self, text: Text, answer_in: impl Fn(&Trace) -> Option<Reply>) -> Option<Question> {
        let Self { topic, sort, runs, program } = *self;
        let answer = answer_in(&runs.truth)?;
        let others = runs.misread.iter().filter_map(|(misreading, run)| Some((*misreading, answer_in(run)?)));
        let misreadings = others.filter(|(_, other)| *other != answer).collect();
        Some(Question {
            topic,
            sort,
            program: program.clone(),
            text,
            marked: None,
            answer,
            misreadings,
            reason: None,
        })
    }

    /// The location of the first line's name, which has another number under some misreadings.
    fn about_a_location(&self) -> Option<Question> {
        let location_in = |run: &Trace| match run.frames[*run.frames_made().get(1)?].value(0) {
            Value::Ref(location) => Some(location),
            _ => None,
        };
        let contents_in = |run: &Trace| run.history.contents(location_in(run)?, run.history.end()).cloned();
        contents_in(&self.runs.truth)?.as_number()?;
        let (decl, location) = (&self.program.root.first_binder()?.decls[0], location_in(&self.runs.truth)?);
        let (name, place) = (decl.name.as_ref()?, decl.span.clone()?);
        let text = format!(
            "The `{name}` of line 1 is bound to the location @{location}. What does that hold at the end?"
        );
        let question = self.ask(Text::prose(text), |run| match run.outcome {
            Ok(_) => Some(Reply::value(&contents_in(run)?)),
            Err(_) => Some(Reply::Error),
        })?;
        let reason = format!(
            "A location holds what was last written to it, under any name that is bound to @{location}."
        );
        Some(Question { marked: Some(place.clone()), reason: Some((reason, place)), ..question })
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
        let spelt = |number: usize| {
            let (frame, value) = (frames[number], Reply::value(&frames[number].value(0)).text());
            Some(
                name(number)
                    .then(" ")
                    .with(Style::Code, format!("`[{}={}]`", frame.binder().name(0)?, value.as_str())),
            )
        };
        let made = Text::join((1..=number).map(spelt).collect::<Option<Vec<_>>>()?, ", ");
        let text = Text::plain("After ").and(&name(0)).then(", the run makes the frames ").and(&made);
        let text = text.then(". Which frame does ").and(&name(number)).then(" extend?");
        let reason = format!(
            "ρ{number} is made by a call of the procedure with this parameter. It extends the frame that the closure saved, and not the caller's."
        );
        let parameter = frames[number].binder().decls[0].span.clone()?;
        Some(Question { reason: Some((reason, parameter)), ..self.ask(text, |run| parent_in(run, number))? })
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
        let analysis = analyse(&self.program.root);
        let is_also_bound = |var: &&Exp| var.name().is_some_and(|name| analysis.bound_names().contains(name));
        let var = analysis.free.iter().find(is_also_bound)?;
        let reason = format!(
            "A name is free if some use of it is outside the scope of all its binders, as this `{}` is.",
            var.span.text()
        );
        (question.answer == names(&mut analysis.free.iter()))
            .then(|| Question { reason: Some((reason, var.span.clone())), ..question })
    }

    /// A use inside a procedure or after an inner `let`, as the run first meets it.
    fn about_a_use(&self, rng: &mut Rng) -> Option<Question> {
        let root = &self.program.root;
        let uses = Vec::from_iter(Expr::descendants(root).filter(|expr| matches!(expr.kind, Kind::Var(_))));
        let var = &pick(rng, &uses).span;
        let found_in = |run: &Trace| run.lookups().into_iter().find(|lookup| lookup.expr.span == *var)?.found;
        let binder_of = |found: Seen| found.decl?.span;
        let (name, place, binder) = (var.text(), var.position(), binder_of(found_in(&self.runs.truth)?)?);
        let (question, reason) = if self.sort == Sort::Binder {
            let namesakes = analyse(root).bindings.into_iter().filter(|other| other.span.text() == name);
            let lines = Vec::from_iter(namesakes.map(|other| other.span.position().line));
            let has_one_on_a_line = lines.len() == BTreeSet::from_iter(&lines).len();
            let text =
                Text::prose(format!("On which line is the binder of the marked `{name}`, at {place}?"));
            let question =
                self.ask(text, |run| Some(Reply::Line(binder_of(found_in(run)?)?.position().line)));
            let reason =
                "A use belongs to the nearest binder whose scope it stands in, whatever has run since.";
            (question.filter(|_| has_one_on_a_line)?, reason.into())
        } else {
            let text = format!(
                "What is the lexical address of the marked `{name}`, at {place}? The nearest binder is #0."
            );
            let passed = count(found_in(&self.runs.truth)?.depth?, "other binder");
            let reason = format!(
                "Going outwards in the text from the use, the scopes of {passed} come before that of this `{name}`."
            );
            (self.ask(Text::prose(text), |run| Some(Reply::Address(found_in(run)?.depth?)))?, reason)
        };
        // Most drafts have these answers, which would make them a safe guess.
        if matches!(question.answer, Reply::Line(1) | Reply::Address(1)) && rng.u32(..6) > 0 {
            return None;
        }
        Some(Question { marked: Some(var.clone()), reason: Some((reason, binder)), ..question })
    }
}
