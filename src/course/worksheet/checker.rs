//! A sheet beside one run, once it is settled which written frame stands for which true one.

use super::alignment::{Alignment, too_early};
use super::in_full::{Difference, FullLine, TrueBinding};
use super::key::{self, AnswerKey, KeyValue};
use super::likeness::{has_the_shape, pairs, true_readings, wrongly_named};
use super::locations::LOOK_UP_RULE;
use super::mistake::{Cause, FrameFault, Mistake, merged};
use super::naming::frames_named;
use super::notation::{names_nothing, plain_name};
use super::rules::{self, maker};
use super::sheet::{self, Sheet, Written, WrittenBinding, WrittenBody, WrittenClosure, WrittenValue};
use crate::markup::{count, listed};
use crate::models::Answer;
use crate::report::quoted;
use crate::syntax::{Language, Span};

pub struct Checker<'c> {
    pub sheet: &'c Sheet,
    pub run: &'c AnswerKey,
    /// The plain name of each written frame.
    pub names: &'c [Option<String>],
    pub alignment: Alignment,
}

pub struct SheetVerdict {
    pub mistakes: Vec<Mistake>,
    /// The written frames that have one.
    pub wrong_frames: Vec<usize>,
    pub frames_right: usize,
    pub extra_frames: usize,
    pub cells_right: usize,
    pub is_value_right: bool,
}

impl SheetVerdict {
    /// The mistakes, and then the places at which they show. Less is better.
    pub fn weight(&self) -> (usize, usize) {
        (self.mistakes.len(), self.mistakes.iter().map(|mistake| 1 + mistake.also.len()).sum())
    }
}

/// The names of frames.
impl Checker<'_> {
    fn language(&self) -> Language {
        self.sheet.task.program.language
    }

    fn written(&self, name: &str) -> Vec<usize> {
        frames_named(self.sheet, self.names, name)
    }

    fn partner(&self, frame: usize) -> Option<&sheet::WrittenFrame> {
        self.alignment.iter().position(|&of| of == Some(frame)).map(|at| &self.sheet.frames[at])
    }

    /// The student's name for a true frame.
    fn name(&self, frame: usize) -> String {
        match self.partner(frame).and_then(|frame| frame.name.as_ref()) {
            Some(name) => name.text().into(),
            None => "the missing frame".into(),
        }
    }

    /// A written frame, and those that its parents lead to.
    fn chain(&self, first: usize) -> impl Iterator<Item = usize> {
        let onward =
            |&at: &usize| self.written(self.sheet.frames[at].parent.as_ref()?.text()).first().copied();
        std::iter::successors(Some(first), onward).take(self.names.len())
    }

    /// A pointer to a missing frame cannot be written, and one to an extra frame leads on to its parent.
    fn points_right(&self, name: Option<&str>, truth: Option<usize>) -> bool {
        let name = name.filter(|name| !names_nothing(name) || !self.written(name).is_empty());
        let Some(truth) = truth else { return name.is_none() };
        let leads_there = |first: usize| self.chain(first).find_map(|at| self.alignment[at]) == Some(truth);
        self.partner(truth).is_none_or(|frame| frame.name.is_none())
            || name.is_some_and(|name| self.written(name).into_iter().any(leads_there))
    }
}

/// The mistakes.
impl Checker<'_> {
    /// `besides` is a mistake that has been found in another way.
    pub fn verdict(&self, besides: Option<&Mistake>) -> SheetVerdict {
        let mut mistakes = Vec::from_iter(self.sheet.slips.iter().chain(besides).cloned());
        let (mut wrong_frames, mut frames_right, given) = (Vec::new(), 0, self.sheet.task.given_frames());
        for (at, earlier) in too_early(&self.alignment).into_iter().enumerate() {
            let order = earlier.map(|earlier| self.order(at, earlier));
            let own = Vec::from_iter(self.frame(at).into_iter().chain(order));
            frames_right += usize::from(own.is_empty() && self.alignment[at] >= Some(given));
            if !own.is_empty() {
                wrong_frames.push(at);
            }
            mistakes.extend(own);
        }
        let of_value = self.result();
        let is_value_right = of_value.is_none();
        let (of_the_store, mut cells_right) = self.store();
        // A store in another numbering is not wholly right.
        cells_right = cells_right.saturating_sub(usize::from(besides.is_some() && of_the_store.is_empty()));
        mistakes.extend(self.missing_frames().into_iter().chain(of_the_store).chain(of_value));
        let is_extra = |(frame, partner): &(&sheet::WrittenFrame, &Option<usize>)| {
            partner.is_none() && matches!(frame.bindings, Written::Read(_))
        };
        let extra_frames = self.sheet.frames.iter().zip(&self.alignment).filter(is_extra).count();
        SheetVerdict {
            mistakes: merged(mistakes),
            wrong_frames,
            frames_right,
            extra_frames,
            cells_right,
            is_value_right,
        }
    }

    fn order(&self, at: usize, earlier: usize) -> Mistake {
        let frames = &self.sheet.frames;
        let earlier = self.alignment[earlier].unwrap_or_default();
        let message = format!(
            "Frames go in the order in which they are made, and {} makes {} before this one.",
            maker(&self.run.frames[earlier]),
            quoted(&self.name(earlier))
        );
        Mistake::new(frames[at].name.as_ref().unwrap_or(&frames[at].span), message).caused_by(Cause::Order)
    }

    fn missing_frames(&self) -> Vec<Mistake> {
        let (frames, end) =
            (&self.run.frames, self.alignment.iter().flatten().max().map_or(0, |last| last + 1));
        let missing = |of: usize| {
            let next =
                (of..end).find_map(|later| self.partner(later)).filter(|_| self.partner(of).is_none())?;
            let message = format!("A frame is missing before this one: {} makes it.", maker(&frames[of]));
            Some(Mistake::new(next.name.as_ref().unwrap_or(&next.span), message))
        };
        let at_the_end = frames.get(end).map(|next| {
            let last = self.sheet.frames.last().map_or(&self.sheet.frames_heading, |last| &last.span);
            let more = count(frames.len() - end, "more frame");
            Mistake::unfinished(
                last,
                format!("The run makes {more} after this. The next is made by {}.", maker(next)),
            )
        });
        (0..end).filter_map(missing).chain(at_the_end).collect()
    }

    fn frame(&self, at: usize) -> Option<Mistake> {
        let written = &self.sheet.frames[at];
        let truth = match (&written.bindings, self.alignment[at]) {
            (Written::Unreadable, _) => {
                return Some(Mistake::unreadable(&written.span, "a frame", self.example_frame()));
            }
            (Written::Blank, Some(_)) => {
                return Some(Mistake::unfinished(&written.span, "This frame is not filled in."));
            }
            (Written::Given, Some(of)) if of == at => return None,
            (_, Some(of)) => &self.run.frames[of],
            (_, None) => {
                let message =
                    "The run makes no such frame here. Only a call, or a form such as `let`, makes one.";
                let fault = FrameFault::Extra(wrongly_named(written, None));
                return Some(Mistake::new(&written.span, message).with_fault(fault));
            }
        };
        // A line with no parent, and more bindings than its frame, gives a whole environment.
        let in_full = self.bindings(at).filter(|all| {
            written.parent.is_none() && truth.parent.is_some() && all.len() > truth.values.len()
        });
        let Some(pairs) = pairs(written, truth, self.language()) else {
            if let Some((all, of)) = in_full.zip(self.alignment[at])
                && let Some(order @ Difference::Order(..)) = self.difference(FullLine::after(0, all), of)
            {
                return self.of_a_difference(at, order);
            }
            let names = match listed(truth.binder.names().take(20).map(|name| quoted(name)), "and") {
                names if names.is_empty() => count(truth.values.len(), "value"),
                names => names,
            };
            let consequence = match in_full {
                Some(_) => format!("its environment starts with {names}"),
                None => format!("it binds {names} and nothing else"),
            };
            let message = format!("The frame at this place is made by {}, so {consequence}.", maker(truth));
            let fault = FrameFault::WrongNames(wrongly_named(written, Some(truth)));
            return Some(Mistake::new(&written.span, message).with_fault(fault));
        };
        let rule = rules::of_a_binding(truth.binder.form, self.language());
        let of_binding = pairs.into_iter().find_map(|(value, truth)| self.value(value, truth, rule, true));
        of_binding.or_else(|| match in_full {
            Some(all) => self.older_bindings(at, all, truth),
            None if self.needs_no_parent(at, truth) => None,
            None => self.parent(at, truth, written.parent.as_ref().map(Span::text)),
        })
    }

    fn example_frame(&self) -> &'static str {
        match self.language().passing() {
            Some(_) => "`r1 = [a=@3]r0`, or start it with `%` if it is a comment",
            None => "`r1 = [a=7]r0`, or start it with `%` if it is a comment",
        }
    }

    /// `name` is that of the frame that a line extends.
    fn parent(&self, at: usize, truth: &key::KeyFrame, name: Option<&str>) -> Option<Mistake> {
        let written = &self.sheet.frames[at];
        let place = written.parent.as_ref().unwrap_or(&written.span);
        if self.points_right(name, truth.parent) {
            return None;
        }
        let Some(parent) = truth.parent else {
            return Some(Mistake::new(place, "This frame extends no other."));
        };
        let rule = rules::of_a_parent(truth.binder.form, self.sheet.task.settings.scoping);
        let instead = name.map(|name| format!(", and not {}", quoted(name))).unwrap_or_default();
        let mistake = Mistake::new(place, format!("{rule}, {}{instead}.", quoted(&self.name(parent))));
        // To extend a frame that stands too early is part of the mistake of order.
        let stands_too_early = |other: usize| other < at && self.alignment[other] > self.alignment[at];
        if name.is_some_and(|name| self.written(name).into_iter().any(stands_too_early)) {
            return Some(mistake.caused_by(Cause::Order));
        }
        Some(self.carrying(mistake, parent, name))
    }

    /// A wrong pointer to a frame, which is the same mistake wherever it is made again.
    fn carrying(&self, mistake: Mistake, truth: usize, name: Option<&str>) -> Mistake {
        mistake.caused_by(match name {
            Some(name) => Cause::Carried(format!("frame {truth}"), plain_name(name)),
            None => Cause::NoParent,
        })
    }

    /// A closure with a body and no frame is how the prompt prints a result, unless it `needs_frames`.
    fn value(
        &self,
        written: &WrittenValue,
        truth: &KeyValue,
        rule: &str,
        needs_frames: bool,
    ) -> Option<Mistake> {
        let answer = match &written.answer {
            Written::Blank | Written::Given => {
                return Some(Mistake::unfinished(&written.span, "This is not filled in."));
            }
            Written::Unreadable => return Some(self.unreadable(written)),
            Written::Read(answer) => answer,
        };
        if !has_the_shape(written, truth, self.language()) {
            let message = format!(
                "{rule}. Here that is {}.",
                quoted(&truth.spelt(&|closure| closure.spelt(&|frame| self.name(frame))))
            );
            let said = if let Answer::Value(words) = answer { words.join(" ") } else { String::new() };
            return Some(
                Mistake::new(&written.span, message).caused_by(Cause::Carried(truth.text.clone(), said)),
            );
        }
        let mut closures = written.closures.iter().zip(&truth.closures);
        closures.find_map(|(closure, truth)| self.closure(&written.span, closure, truth, needs_frames))
    }

    fn unreadable(&self, written: &WrittenValue) -> Mistake {
        Mistake::unreadable(&written.span, "a value", "`12`, `#t`, `<proc (z) in r1>` or `error`")
    }

    fn closure(
        &self,
        place: &Span,
        written: &WrittenClosure,
        truth: &key::KeyClosure,
        needs_frames: bool,
    ) -> Option<Mistake> {
        let Some(likeliest) = true_readings(written, truth).next() else {
            let cause = Cause::Carried(truth.bodies[0].clone(), String::new());
            return Some(Mistake::new(place, rules::of_code(truth)).caused_by(cause));
        };
        let is_right = true_readings(written, truth).any(|code| match &code.frame {
            None if !truth.needs_frame
                || (!needs_frames && matches!(code.body, Some(WrittenBody::Whole(_)))) =>
            {
                true
            }
            frame => self.points_right(frame.as_deref(), truth.saved),
        });
        let saved = truth.saved.filter(|_| !is_right)?;
        let rule = format!("{}, {}.", rules::of_a_saved_frame(truth, self.run), quoted(&self.name(saved)));
        Some(match likeliest.frame.as_deref() {
            None => {
                let what = if truth.is_thunk { "thunk" } else { "closure" };
                Mistake::new(
                    place,
                    format!("A {what} is code together with a frame, and this names none. {rule}"),
                )
                .caused_by(Cause::NoFrame)
            }
            name => self.carrying(Mistake::new(place, rule), saved, name),
        })
    }

    /// Its mistakes, and the number of locations that are right.
    fn store(&self) -> (Vec<Mistake>, usize) {
        let (cells, store) = (&self.sheet.cells, &self.run.store);
        let mistake = |cell: &sheet::WrittenCell| match store
            .iter()
            .find(|truth| truth.location == cell.location)
        {
            Some(key::KeyCell { contents, is_look_up: true, .. }) if !contents.closures.is_empty() => {
                self.value(&cell.value, contents, LOOK_UP_RULE, true)
            }
            Some(truth) => {
                self.value(&cell.value, &truth.contents, "A location holds what was last written to it", true)
            }
            None => {
                let message = format!(
                    "The run makes no such location: it ends with {}.",
                    count(store.len(), "location")
                );
                Some(Mistake::new(&cell.span, message).caused_by(Cause::ExtraLocations))
            }
        };
        let missing = Vec::from_iter(
            store.iter().filter(|truth| cells.iter().all(|cell| cell.location != truth.location)),
        );
        let of_missing = (missing.len() > self.sheet.unread_cells).then(|| {
            let places = listed(missing.iter().map(|cell| format!("`@{}`", cell.location)), "or");
            let lack = format!("The store has no line for {places}.");
            match missing.iter().all(|cell| cell.is_look_up) {
                true => Mistake::new(&self.sheet.store_heading, format!("{LOOK_UP_RULE}. {lack}")),
                false => Mistake::unfinished(&self.sheet.store_heading, lack),
            }
        });
        let mut mistakes = Vec::from_iter(cells.iter().filter_map(mistake));
        let right = cells.len() - mistakes.len();
        mistakes.extend(of_missing);
        (mistakes, right)
    }

    fn result(&self) -> Option<Mistake> {
        let written = &self.sheet.value;
        match (&self.run.outcome, &written.answer) {
            (_, Written::Blank | Written::Given) => {
                Some(Mistake::unfinished(&written.span, "The value is not filled in."))
            }
            (_, Written::Unreadable) => Some(self.unreadable(written)),
            (Ok(value), _) => {
                self.value(written, value, &rules::of_the_value(&self.sheet.task.program.root), false)
            }
            (Err(failure), Written::Read(answer)) => {
                (!answer.is(Err(failure.kind()), self.language().family())).then(|| {
                    Mistake::new(
                        &written.span,
                        format!("The run ends with an error of the kind {}: {failure}.", failure.kind()),
                    )
                })
            }
        }
    }
}

/// Environments that are written in full.
impl<'c> Checker<'c> {
    fn bindings(&self, at: usize) -> Option<&'c [WrittenBinding]> {
        if let Written::Read(bindings) = &self.sheet.frames[at].bindings { Some(bindings) } else { None }
    }

    fn difference(&self, line: FullLine<'c>, frame: usize) -> Option<Difference<'c>> {
        let is_right = |written: &WrittenValue, truth: &KeyValue| {
            has_the_shape(written, truth, self.language()) && self.value(written, truth, "", true).is_none()
        };
        line.difference_from(frame, self.run, self.language(), &is_right)
    }

    /// Whether a frame's own bindings are its whole environment, since it has no others or shadows them all.
    fn needs_no_parent(&self, at: usize, truth: &key::KeyFrame) -> bool {
        let line = self.bindings(at).filter(|_| self.sheet.frames[at].parent.is_none());
        line.zip(truth.parent)
            .is_some_and(|(own, parent)| self.difference(FullLine::after(own.len(), own), parent).is_none())
    }

    /// Whether the rest of a line is the environment of a written frame, as the sheet has that.
    fn is_copied_from(&self, mut line: FullLine<'c>, original: usize) -> bool {
        for at in self.chain(original) {
            match &self.sheet.frames[at].bindings {
                Written::Given => return self.difference(line, at).is_none(),
                Written::Read(bindings) if line.read_copy_of(bindings) => {}
                _ => return false,
            }
        }
        line.is_read()
    }

    /// The mistake in what follows a frame's own bindings. To copy an earlier line's mistake is no new one.
    fn older_bindings(&self, at: usize, all: &'c [WrittenBinding], truth: &key::KeyFrame) -> Option<Mistake> {
        const MOST_TRIED: usize = 20;
        let (older, parent) = (|| FullLine::after(truth.values.len(), all), truth.parent?);
        let difference = self.difference(older(), parent)?;
        let parents_line = self.alignment.iter().position(|&of| of == Some(parent))?;
        let is_extended = |&other: &usize| {
            self.is_copied_from(older(), other)
                || self.alignment[other].is_some_and(|of| self.difference(older(), of).is_none())
        };
        let Some(extended) =
            [parents_line].into_iter().chain((0..at).rev().take(MOST_TRIED)).find(is_extended)
        else {
            return self.of_a_difference(at, difference);
        };
        let of = self.alignment[extended].filter(|&of| of != parent)?;
        let name = self.name(of);
        let mut mistake = self.parent(at, truth, Some(&name))?;
        mistake.message += &format!(" This line goes on with the bindings of {}.", quoted(&name));
        Some(mistake)
    }

    fn of_a_difference(&self, at: usize, difference: Difference) -> Option<Mistake> {
        let owner = |truth: TrueBinding| quoted(&self.name(truth.frame));
        let described = |truth: TrueBinding| match truth.name {
            Some(name) => format!("the {} of {}", quoted(name), owner(truth)),
            None => format!("a value of {}", owner(truth)),
        };
        Some(match difference {
            Difference::Value(written, truth) => {
                let rule = format!("This is {}, and a binding never changes", described(truth));
                self.value(&written.value, truth.value, &rule, true)?
            }
            Difference::Order(written, truth) => {
                let message = format!(
                    "An environment has its newest bindings first, so {} stands further left.",
                    described(truth)
                );
                Mistake::new(&written.value.span, message).caused_by(Cause::BindingOrder)
            }
            Difference::Missing(truth) => {
                let message = format!(
                    "A line with no parent gives the whole environment, and this one lacks {}.",
                    described(truth)
                );
                Mistake::new(&self.sheet.frames[at].span, message)
                    .caused_by(Cause::Carried(described(truth), String::new()))
            }
            Difference::Extra(written) => {
                let message = "The frames that this one extends have no such binding, or no more of them.";
                let name = written.plain_name().unwrap_or_default().into();
                Mistake::new(&written.value.span, message).caused_by(Cause::Carried(String::new(), name))
            }
        })
    }
}
