//! A question about a program, with its answer under the truth and under each misreading.

use std::collections::BTreeSet;
use std::rc::Rc;

use fastrand::Rng;

use super::draft::pick;
use super::quality::Runs;
use super::topic::Topic;
use crate::markup::count;
use crate::models::record::{Frame, Link, Record};
use crate::models::{Answer, Misreading, Sighting};
use crate::scope::analyse;
use crate::syntax::{Exp, Expr, Family, Form, Kind, Program, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Value,
    /// The frame that a call's frame extends.
    Frame,
    FreeNames,
    Binder,
    Address,
    /// What a location holds at the end.
    Location,
}

pub struct Question {
    pub topic: Topic,
    pub sort: Sort,
    pub program: Program,
    /// In these, `backticks` mark code.
    pub text: String,
    pub marked: Option<Span>,
    pub answer: String,
    /// Those that give another answer, and what each gives.
    pub misreadings: Vec<(&'static Misreading, String)>,
    /// The rule that gives the answer, and the place that it points at. For a value, the run is the reason.
    pub reason: Option<(String, Span)>,
}

impl Sort {
    pub fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Frame => "frame",
            Self::FreeNames => "free",
            Self::Binder => "binder",
            Self::Address => "address",
            Self::Location => "location",
        }
    }

    pub(super) fn for_topic(topic: Topic, rng: &mut Rng) -> Self {
        use Sort::*;
        let sorts: &[Sort] = match topic {
            Topic::Let => &[Value],
            Topic::Closures | Topic::Recursion => &[Value, Value, Value, Frame],
            Topic::Scope => &[FreeNames, Binder],
            Topic::Addresses => &[Address],
            Topic::State | Topic::Passing => &[Value, Value, Value, Location],
        };
        pick(rng, sorts)
    }

    /// The forms that are read, for a message about one that is not.
    pub fn forms(self) -> &'static str {
        match self {
            Self::Value | Self::Location => Answer::FORMS,
            Self::Frame => "Write a frame, such as `r2`.",
            Self::FreeNames => "Write names, such as `a b`; or `none`.",
            Self::Binder => "Write the number of a line, such as `2`.",
            Self::Address => "Write an address, such as `#2`.",
        }
    }

    /// An answer in one standard spelling, if it can be read.
    fn read(self, text: &str) -> Option<String> {
        let number_after = |leads: &[&str]| {
            let text = text.trim().to_lowercase();
            let digits = leads.iter().find_map(|lead| text.strip_prefix(lead)).unwrap_or(&text);
            digits.trim().parse::<usize>().ok().map(|number| number.to_string())
        };
        match self {
            Self::Value | Self::Location => Answer::read(text, Family::Eopl).map(|answer| {
                if let Answer::Value(words) = answer { words.join(" ") } else { "error".into() }
            }),
            Self::Frame => number_after(&["ρ", "rho", "r"]),
            Self::Binder => number_after(&["line"]),
            Self::Address => number_after(&["#", "%lexref"]),
            Self::FreeNames => {
                let names = text
                    .split([' ', ',', '{', '}', '(', ')'])
                    .filter(|name| !["", "and", "none"].contains(name));
                let names = BTreeSet::from_iter(names);
                names
                    .iter()
                    .all(|name| name.chars().all(char::is_alphabetic))
                    .then(|| Vec::from_iter(names).join(" "))
            }
        }
    }
}

impl Question {
    /// Whether an answer is right, and the misreadings that give it. `None` if it cannot be read.
    pub fn judge(&self, typed: &str) -> Option<(bool, Vec<&'static Misreading>)> {
        let typed = Some(self.sort.read(typed)?);
        let giving = self.misreadings.iter().filter(|(_, answer)| self.sort.read(answer) == typed);
        Some((self.sort.read(&self.answer) == typed, giving.map(|&(misreading, _)| misreading).collect()))
    }

    /// Whether a misreading gives an answer of its own, and not merely an error.
    pub(super) fn singles_out(&self, misreading: &Misreading) -> bool {
        let own = self.misreadings.iter().find(|(other, _)| *other == misreading);
        own.is_some_and(|(_, own)| {
            own != "error" && self.misreadings.iter().filter(|(_, answer)| answer == own).count() == 1
        })
    }

    pub(super) fn about(
        topic: Topic,
        sort: Sort,
        program: &Program,
        runs: &Runs,
        rng: &mut Rng,
    ) -> Option<Self> {
        let asking = |text: String, answer_in: &dyn Fn(&Record) -> Option<String>| {
            let answer = answer_in(&runs.truth)?;
            let others = runs
                .misread
                .iter()
                .filter_map(|(misreading, record)| Some((*misreading, answer_in(record)?)));
            let misreadings = others.filter(|(_, other)| *other != answer).collect();
            Some(Self {
                topic,
                sort,
                program: program.clone(),
                text,
                marked: None,
                answer,
                misreadings,
                reason: None,
            })
        };
        match sort {
            Sort::Value => asking("What is its value?".into(), &|record| {
                Some(record.summary().unwrap_or("error").into())
            }),
            Sort::Location => about_a_location(program, runs, &asking),
            Sort::Frame => about_a_frame(runs, &asking),
            Sort::FreeNames => about_free_names(program, &asking),
            Sort::Binder | Sort::Address => about_a_use(sort, program, runs, rng, &asking),
        }
    }
}

/// Makes a question from its text, and from the way to find its answer in a run.
type Asking<'a> = &'a dyn Fn(String, &dyn Fn(&Record) -> Option<String>) -> Option<Question>;

/// The location of the first line's name, which has another number under some misreadings.
fn about_a_location(program: &Program, runs: &Runs, asking: Asking) -> Option<Question> {
    let location_in =
        |record: &Record| record.frames.get(1)?.values[0].text.strip_prefix('@')?.parse::<usize>().ok();
    let (decl, location) = (&program.root.first_binder()?.decls[0], location_in(&runs.truth)?);
    let (name, place) = (decl.name.as_ref()?, decl.span.clone()?);
    let text = format!(
        "The `{name}` of line 1 is bound to the location @{location}. What does that hold at the end?"
    );
    let contents_in = |record: &Record| {
        Some(if record.outcome.is_ok() {
            record.store[location_in(record)?].text.clone()
        } else {
            "error".into()
        })
    };
    let question = asking(text, &contents_in).filter(|question| question.answer.parse::<i64>().is_ok())?;
    let reason =
        format!("A location holds what was last written to it, under any name that is bound to @{location}.");
    Some(Question { marked: Some(place.clone()), reason: Some((reason, place)), ..question })
}

/// The first call whose frame a misreading puts elsewhere.
fn about_a_frame(runs: &Runs, asking: Asking) -> Option<Question> {
    let frames = &runs.truth.frames;
    let parent_in = |record: &Record, number: usize| {
        let are_alike = record.frames.len() > number
            && record
                .frames
                .iter()
                .zip(frames)
                .take(number + 1)
                .all(|(a, b)| Rc::ptr_eq(&a.binder, &b.binder) || a.binder.form == Form::Initial);
        if let (true, Some(Link::To(parent))) =
            (are_alike, record.frames.get(number).map(|frame| frame.parent))
        {
            Some(format!("ρ{parent}"))
        } else {
            None
        }
    };
    let differs = |&number: &usize| {
        runs.misread
            .iter()
            .filter_map(|(_, record)| parent_in(record, number))
            .any(|parent| Some(parent) != parent_in(&runs.truth, number))
    };
    let number = (1..frames.len()).find(differs)?;
    let spelt = |(number, frame): (usize, &Frame)| {
        Some(format!("ρ{number} `[{}={}]`", frame.binder.name(0)?, frame.values[0].text))
    };
    let made: Vec<String> =
        frames.iter().enumerate().take(number + 1).skip(1).map(spelt).collect::<Option<_>>()?;
    let text =
        format!("After ρ0, the run makes the frames {}. Which frame does ρ{number} extend?", made.join(", "));
    let question = asking(text, &|record| parent_in(record, number))?;
    let reason = format!(
        "ρ{number} is made by a call of the procedure with this parameter. It extends the frame that the closure saved, and not the caller's."
    );
    Some(Question { reason: Some((reason, frames[number].binder.decls[0].span.clone()?)), ..question })
}

fn about_free_names(program: &Program, asking: Asking) -> Option<Question> {
    let spelt = |names: BTreeSet<&str>| {
        if names.is_empty() { "none".into() } else { Vec::from_iter(names).join(" ") }
    };
    let unbound_in = |record: &Record| {
        let unbound = record
            .lookups
            .iter()
            .filter(|lookup| lookup.found.is_none())
            .map(|lookup| lookup.expr.span.text());
        record.outcome.is_ok().then(|| spelt(unbound.collect()))
    };
    let (question, analysis) =
        (asking("Which names occur free in it?".into(), &unbound_in)?, analyse(&program.root));
    let is_also_bound = |var: &&Exp| var.name().is_some_and(|name| analysis.bound_names().contains(name));
    let var = analysis.free.iter().find(is_also_bound)?;
    let reason = format!(
        "A name is free if some use of it is outside the scope of all its binders, as this `{}` is.",
        var.span.text()
    );
    (question.answer == spelt(analysis.free.iter().map(|var| var.span.text()).collect()))
        .then(|| Question { reason: Some((reason, var.span.clone())), ..question })
}

/// A use inside a procedure or after an inner `let`, as the run first meets it.
fn about_a_use(
    sort: Sort,
    program: &Program,
    runs: &Runs,
    rng: &mut Rng,
    asking: Asking,
) -> Option<Question> {
    let uses =
        Vec::from_iter(Expr::descendants(&program.root).filter(|expr| matches!(expr.kind, Kind::Var(_))));
    let var = &pick(rng, &uses).span;
    let sighting_in =
        |record: &Record| record.lookups.iter().find(|lookup| lookup.expr.span == *var)?.found.clone();
    let binder_of = |sighting: Sighting| sighting.decl?.span;
    let (name, place, binder) = (var.text(), var.position(), binder_of(sighting_in(&runs.truth)?)?);
    let (question, reason) = if sort == Sort::Binder {
        let lines = Vec::from_iter(
            analyse(&program.root)
                .bindings
                .into_iter()
                .filter(|other| other.span.text() == name)
                .map(|other| other.span.position().line),
        );
        let is_plain = lines.len() == BTreeSet::from_iter(&lines).len();
        let text = format!("On which line is the binder of the marked `{name}`, at {place}?");
        let question =
            asking(text, &|record| Some(binder_of(sighting_in(record)?)?.position().line.to_string()));
        (
            question.filter(|_| is_plain)?,
            "A use belongs to the nearest binder whose scope it stands in, whatever has run since.".into(),
        )
    } else {
        let text = format!(
            "What is the lexical address of the marked `{name}`, at {place}? The nearest binder is #0."
        );
        let passed = count(sighting_in(&runs.truth)?.depth?, "other binder");
        let question = asking(text, &|record| Some(format!("#{}", sighting_in(record)?.depth?)))?;
        (
            question,
            format!(
                "Going outwards in the text from the use, the scopes of {passed} come before that of this `{name}`."
            ),
        )
    };
    // Most drafts have these answers, which would make them a safe guess.
    if ["1", "#1"].contains(&&*question.answer) && rng.u32(..6) > 0 {
        return None;
    }
    Some(Question { marked: Some(var.clone()), reason: Some((reason, binder)), ..question })
}
