//! The mistakes in a worksheet, each with the rule that it breaks.

use std::rc::Rc;

use super::alignment::{Alignment, GAP, cheapest, with_one_gap};
use super::key::{self, Item, Key, Link};
use super::sheet::{self, Sheet, Value};
use super::values::{is_alike, spelt};
use crate::eval::{Host, Scoping};
use crate::markup::{count, listed};
use crate::models::Misreading;
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Feature, Form, Language, Span, normalised};

pub struct Assessment {
    /// In the order of their places.
    pub mistakes: Vec<Mistake>,
    /// Of those after the first, which is given.
    pub frames_right: usize,
    pub frames: usize,
    pub is_value_right: bool,
    /// Those under which the sheet has no mistake.
    pub misreadings: Vec<&'static Misreading>,
}

pub struct Mistake {
    pub span: Span,
    pub message: String,
    /// Whether it is only that something has not been filled in.
    pub is_blank: bool,
}

impl Assessment {
    pub fn has_wrong_answers(&self) -> bool {
        self.mistakes.iter().any(|mistake| !mistake.is_blank)
    }
}

pub fn assess(sheet: &Sheet, host: &mut dyn Host) -> Result<Assessment, Diagnostic> {
    let mut assessment = against(sheet, &sheet.task.truth(host)?);
    if assessment.has_wrong_answers() && sheet.task.settings.scoping == Scoping::Lexical {
        let explains = |misreading: &&Misreading| {
            let run = sheet.task.run(Some(misreading), host);
            run.is_whole()
                && run.frames_made().len() == sheet.frames.len()
                && !against(sheet, &run.into()).has_wrong_answers()
        };
        assessment.misreadings = Misreading::all_for(sheet.task.program.language).filter(explains).collect();
    }
    Ok(assessment)
}

/// A sheet is given the benefit of the alignment with the fewest mistakes.
fn against(sheet: &Sheet, run: &Key) -> Assessment {
    let (written, made, language) = (sheet.frames.len(), run.frames.len(), sheet.task.program.language);
    let cost = |at: usize, of: usize| match pairs(&sheet.frames[at], &run.frames[of], language) {
        Some(pairs)
            if pairs.iter().all(|&(written, position)| {
                is_alike(written, &run.frames[of].values[position], language)
            }) =>
        {
            0
        }
        Some(_) => GAP,
        None => 2 * GAP - 1,
    };
    let checker = |alignment| Checker { sheet, run, language, alignment };
    let first = checker(cheapest(written, made, cost));
    let others = with_one_gap(written, made)
        .take(if first.frames().0.len() > 1 { usize::MAX } else { 0 })
        .map(checker);
    let best = others.fold((first.frames().0.len(), first), |best, other| match other.frames().0.len() {
        fewer if fewer < best.0 => (fewer, other),
        _ => best,
    });
    best.1.assessment()
}

/// Each written value of a frame with the position that it is for, if the frame has the true names.
fn pairs<'s>(
    written: &'s sheet::Frame,
    truth: &key::Frame,
    language: Language,
) -> Option<Vec<(&'s Value, usize)>> {
    let mut free =
        Vec::from_iter((0..truth.values.len()).filter(|_| written.bindings.len() == truth.values.len()));
    let pair = |binding: &'s sheet::Binding| {
        let name = binding.name.as_ref().map(|name| normalised(name.text()));
        let has_the_name = |&index: &usize| {
            truth.binder.name(free[index]).map(|name| &**name) == name.as_deref()
                || (name.is_none() && language.has(Feature::Nameless))
        };
        // One name may stand twice in a frame.
        let candidates = Vec::from_iter((0..free.len()).filter(has_the_name).take(20));
        let is_best = |index: &&usize| {
            candidates.len() > 1 && is_alike(&binding.value, &truth.values[free[**index]], language)
        };
        Some((&binding.value, free.remove(*candidates.iter().find(is_best).or(candidates.first())?)))
    };
    let pairs: Vec<_> = written.bindings.iter().map(pair).collect::<Option<_>>()?;
    (pairs.len() == truth.values.len()).then_some(pairs)
}

struct Checker<'c> {
    sheet: &'c Sheet,
    run: &'c Key,
    language: Language,
    alignment: Alignment,
}

fn wrong(span: &Span, message: String) -> Mistake {
    Mistake { span: span.clone(), message, is_blank: false }
}

fn unfinished(span: &Span, message: String) -> Mistake {
    Mistake { is_blank: true, ..wrong(span, message) }
}

/// What makes a frame: ``the `let` at line 4``.
fn maker(frame: &key::Frame) -> String {
    let line = frame.binder.decls.iter().find_map(|decl| Some(decl.span.as_ref()?.position().line));
    let line = line.map(|line| format!(" at line {line}")).unwrap_or_default();
    match (frame.binder.form, frame.binder.owner.get()) {
        (Form::Initial, _) => "the start of the run".into(),
        (Form::Params, Some(name)) => format!("a call of {}", quoted(name)),
        (Form::Params, None) => format!("a call of the `proc`{line}"),
        (form, _) => format!("the `{}`{line}", form.keyword().text()),
    }
}

/// The names of frames.
impl Checker<'_> {
    /// The written frame of a name. `r1`, `R1` and `ρ1` are one name, unless the sheet tells them apart.
    fn written(&self, name: &str) -> Option<usize> {
        let plain = |name: &str| name.to_lowercase().replace('ρ', "r").replace("rho", "r");
        let names = || self.sheet.frames.iter().map(|frame| frame.name.text());
        names()
            .position(|other| other == name)
            .or_else(|| names().position(|other| plain(other) == plain(name)))
    }

    fn partner(&self, frame: usize) -> Option<usize> {
        self.alignment.iter().position(|&of| of == Some(frame))
    }

    /// The student's name for a true frame.
    fn name(&self, frame: usize) -> String {
        self.partner(frame).map_or("the missing frame".into(), |at| self.sheet.frames[at].name.text().into())
    }

    /// A pointer to a missing frame cannot be written, and one to an extra frame leads on to its parent.
    fn points_right(&self, name: Option<&str>, link: Link) -> bool {
        let Link::To(frame) = link else { return link == Link::Any || name.is_none() };
        let onward = |&at: &usize| self.written(self.sheet.frames[at].parent.as_ref()?.text());
        let mut way = std::iter::successors(name.and_then(|name| self.written(name)), onward)
            .take(self.alignment.len());
        self.partner(frame).is_none() || way.find_map(|at| self.alignment[at]) == Some(frame)
    }
}

/// The rules.
impl Checker<'_> {
    fn assessment(&self) -> Assessment {
        let (mut mistakes, frames_right) = self.frames();
        mistakes.extend(self.store());
        let of_value = self.result();
        let is_value_right = of_value.is_none();
        mistakes.extend(of_value);
        mistakes.sort_by_key(|mistake| mistake.span.range.start);
        Assessment {
            mistakes,
            frames_right,
            frames: self.run.frames.len() - 1,
            is_value_right,
            misreadings: vec![],
        }
    }

    /// At most one mistake for each frame, and the number of those that are right.
    fn frames(&self) -> (Vec<Mistake>, usize) {
        let (mut mistakes, mut right, mut next) = (Vec::new(), 0, 0);
        for (written, &partner) in self.sheet.frames.iter().zip(&self.alignment) {
            let Some(of) = partner else {
                mistakes.push(wrong(
                    &written.span,
                    "The run makes no such frame here. Only a call, or a form such as `let`, makes one."
                        .into(),
                ));
                continue;
            };
            let missing = self.run.frames[next..of].iter().map(maker);
            mistakes.extend(missing.map(|maker| {
                wrong(&written.name, format!("A frame is missing before this one: {maker} makes it."))
            }));
            let mistake = self.frame(written, &self.run.frames[of]);
            right += usize::from(mistake.is_none() && of > 0);
            mistakes.extend(mistake);
            next = of + 1;
        }
        if let Some(missing) = self.run.frames.get(next) {
            let last = self.sheet.frames.last().map_or(&self.sheet.frames_heading, |last| &last.span);
            let more = count(self.run.frames.len() - next, "more frame");
            mistakes.push(unfinished(
                last,
                format!("The run makes {more} after this. The next is made by {}.", maker(missing)),
            ));
        }
        (mistakes, right)
    }

    fn frame(&self, written: &sheet::Frame, truth: &key::Frame) -> Option<Mistake> {
        let Some(pairs) = pairs(written, truth, self.language) else {
            let names = match listed(truth.binder.names().take(20).map(|name| quoted(name)), "and") {
                names if names.is_empty() => count(truth.values.len(), "value"),
                names => names,
            };
            return Some(wrong(
                &written.span,
                format!("This frame is made by {}, so it binds {names} and nothing else.", maker(truth)),
            ));
        };
        let rule = match (truth.binder.form, self.language.passing()) {
            (Form::Initial, _) => "The starting frame is given",
            (Form::Letrec, _) => "A `letrec` binds each name to a closure of its procedure",
            (Form::Params, Some(_)) => "A parameter names the location that its operand is passed in",
            (_, Some(_)) => "A name is bound to a new location",
            (Form::Params, None) => "A parameter is bound to the value of its operand",
            (_, None) => "A name is bound to the value of its right-hand side",
        };
        let of_binding = pairs
            .into_iter()
            .find_map(|(value, position)| self.value(value, &truth.values[position], rule, true));
        of_binding.or_else(|| self.parent(written, truth))
    }

    fn parent(&self, written: &sheet::Frame, truth: &key::Frame) -> Option<Mistake> {
        let (place, name) =
            (written.parent.as_ref().unwrap_or(&written.span), written.parent.as_ref().map(Span::text));
        if self.points_right(name, truth.parent) {
            return None;
        }
        let Link::To(parent) = truth.parent else {
            return Some(wrong(place, "This frame extends no other.".into()));
        };
        let (parent, instead) = (
            quoted(&self.name(parent)),
            name.map(|name| format!(", and not {}", quoted(name))).unwrap_or_default(),
        );
        Some(wrong(
            place,
            match (truth.binder.form, self.sheet.task.settings.scoping) {
                (Form::Params, Scoping::Lexical) => format!(
                    "A call's frame extends the frame that the closure saved, {parent}{instead}. The caller's frame plays no part."
                ),
                (Form::Params, Scoping::Dynamic) => {
                    format!("Under dynamic scoping, a call's frame extends the caller's, {parent}{instead}.")
                }
                (form, _) => format!(
                    "The frame of a `{}` extends the one in which that is evaluated, {parent}{instead}.",
                    form.keyword().text()
                ),
            },
        ))
    }

    /// A closure with a body and no frame is how the prompt prints a result, unless it `needs_frames`.
    fn value(&self, written: &Value, truth: &Item, rule: &str, needs_frames: bool) -> Option<Mistake> {
        if written.answer.is_none() {
            return Some(unfinished(&written.span, "This is not filled in.".into()));
        }
        if !is_alike(written, truth, self.language) {
            return Some(wrong(
                &written.span,
                format!(
                    "{rule}. Here that is {}.",
                    quoted(&spelt(truth, self.language, &|frame| self.name(frame)))
                ),
            ));
        }
        written.closures.iter().zip(&truth.closures).find_map(|(closure, truth)| {
            let is_excused = !needs_frames && closure.frame.is_none() && closure.body.is_some();
            let (Link::To(saved), false) =
                (truth.saved, is_excused || self.points_right(closure.frame.as_deref(), truth.saved))
            else {
                return None;
            };
            let is_recursive = self.run.frames[saved]
                .values
                .iter()
                .flat_map(|value| &value.closures)
                .any(|own| Rc::ptr_eq(&own.lambda, &truth.lambda));
            let rule = match (truth.is_thunk, is_recursive) {
                (true, _) => "A thunk saves the frame of the call that made it",
                (_, true) => "The procedure of a `letrec` saves that `letrec`'s own frame",
                _ => "A closure saves the frame in which its `proc` was evaluated",
            };
            Some(wrong(&written.span, format!("{rule}, {}.", quoted(&self.name(saved)))))
        })
    }

    fn store(&self) -> Vec<Mistake> {
        let (cells, store) = (&self.sheet.cells, &self.run.store);
        let mistake = |cell: &sheet::Cell| match store.get(cell.location) {
            Some(contents) => {
                self.value(&cell.value, contents, "A location holds what was last written to it", true)
            }
            None => Some(wrong(
                &cell.span,
                format!(
                    "The run makes no such location: its store ends with {}.",
                    count(store.len(), "location")
                ),
            )),
        };
        let missing = (0..store.len()).filter(|&location| cells.iter().all(|cell| cell.location != location));
        let missing = listed(missing.map(|location| format!("`@{location}`")), "or");
        let of_missing = (!missing.is_empty())
            .then(|| unfinished(&self.sheet.store_heading, format!("The store has no line for {missing}.")));
        cells.iter().filter_map(mistake).chain(of_missing).collect()
    }

    fn result(&self) -> Option<Mistake> {
        let written = &self.sheet.value;
        match (&self.run.outcome, &written.answer) {
            (_, None) => Some(unfinished(&written.span, "The value is not filled in.".into())),
            (Ok(value), _) => self.value(written, value, "A program's value is that of its last body", false),
            (Err(failure), Some(answer)) => (!answer.is(Err(failure.kind()), self.language.family()))
                .then(|| wrong(&written.span, format!("The run fails: {failure}."))),
        }
    }
}
