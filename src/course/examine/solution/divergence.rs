//! Where a student's steps first differ from the solution's.

use super::coverage::Coverage;
use super::evaluation::{Evaluation, Kind, Usage};
use super::grammar::{Form, Tree};
use super::steps::{Step, by_end};
use crate::course::examine::blame::code;
use crate::course::examine::interpreter::{NOT_EXPRESSED, Place};
use crate::markup::listed;

#[derive(Clone)]
pub struct Divergence {
    pub place: Place,
    /// What the step does there. The outcome of the whole program is not told again.
    what: Option<String>,
    /// The clauses that had made or changed an object by then. What they did to it cannot be compared.
    pub earlier: Vec<Place>,
}

impl Divergence {
    pub fn in_short(&self) -> String {
        let earlier = listed(self.earlier.iter().map(|place| &place.name), "and");
        let after = if earlier.is_empty() { earlier } else { format!(", after {earlier}") };
        format!("first seen in {} ({}){after}", self.place.name, self.place)
    }

    pub fn in_words(&self) -> String {
        let mut words =
            format!("It first differs in {}, or in something that it calls.", self.place.in_words());
        words.extend(self.what.iter().map(|what| format!(" {what}")));
        if !self.earlier.is_empty() {
            let places = listed(self.earlier.iter().map(|place| format!("{} ({place})", place.name)), "or");
            words += &format!(" The cause may also be earlier, in {places}.");
        }
        words
    }
}

struct Walk<'w> {
    solution: &'w Evaluation<'w>,
    student: &'w [Step<'w>],
    coverage: &'w Coverage,
    /// The solution's step for each of the student's.
    matched: Vec<Option<usize>>,
}

pub fn divergence(solution: &Evaluation, student: &[Step], coverage: &Coverage) -> Option<Divergence> {
    let mut matched = vec![None; student.len()];
    *matched.first_mut()? = Some(0).filter(|_| !solution.steps.is_empty());
    for (number, step) in student.iter().enumerate() {
        let Some(own) = matched[number] else { continue };
        let mut waiting = solution.steps[own].children.clone();
        for &child in &step.children {
            let position =
                waiting.iter().position(|&other| solution.steps[other].tree == student[child].tree);
            matched[child] = position.map(|position| waiting.remove(position));
        }
    }
    let walk = Walk { solution, student, coverage, matched };
    let ended = by_end(student);
    ended.iter().enumerate().find_map(|(count, &number)| walk.difference(number, &ended[..count]))
}

impl Walk<'_> {
    fn difference(&self, number: usize, before: &[usize]) -> Option<Divergence> {
        let (step, own) = (&self.student[number], self.matched[number]?);
        let (expected, text) = (self.solution.steps[own].value?, code(&step.tree.to_string()));
        let is_settled = match self.solution.usages[own] {
            Usage::Used => true,
            Usage::Discarded => false,
            Usage::GivenTo(_) => {
                step.tree.form() != Form::Construct || self.coverage.uses_result_of(&step.tree.construct())
            }
        };
        let is_compared = is_settled && self.coverage.tags.can_compare(expected);
        let what = match step.value {
            None => format!("{text} never gets its value."),
            Some(got) if is_compared && step.is_bare && !self.solution.steps[own].is_bare => {
                format!("{text} gives {got}, {NOT_EXPRESSED}.")
            }
            Some(got) if is_compared && !got.is_like(expected) && !got.is_cut() => {
                format!("{text} gives {got}, and in the solution {expected}.")
            }
            Some(_) => return None,
        };
        if let Some((culprit, what)) = [number].iter().chain(before).find_map(|&other| self.odd_parts(other))
        {
            return Some(Divergence {
                place: self.student[culprit].place.clone(),
                what: Some(what),
                earlier: vec![],
            });
        }
        let culprit =
            if let Form::Variable(name) = step.tree.form() { self.binder(number, name) } else { number };
        let place = self.student[culprit].place.clone();
        let mut earlier = Vec::new();
        for &other in
            before.iter().filter(|&&other| self.works_on_an_object(number) && self.works_on_an_object(other))
        {
            let other = self.student[other].place;
            earlier.extend((*other != place && !earlier.contains(other)).then(|| other.clone()));
        }
        Some(Divergence { place, what: Some(what).filter(|_| number > 0), earlier })
    }

    /// A step that evaluates some part more often or less often than the solution does, where that can matter.
    fn odd_parts(&self, number: usize) -> Option<(usize, String)> {
        let (step, own) = (&self.student[number], &self.solution.steps[self.matched[number]?]);
        step.tree.operands().find_map(|(_, part)| {
            let theirs =
                Vec::from_iter(step.children.iter().filter(|&&child| self.student[child].tree == part));
            let (got, expected) = (
                theirs.len(),
                own.children.iter().filter(|&&it| self.solution.steps[it].tree == part).count(),
            );
            let has_failed = theirs.iter().any(|&&child| self.student[child].value.is_none());
            let has_effects = |tree: &Tree| {
                let is_busy =
                    |it: usize| self.solution.steps[it].tree == tree && self.solution.may_have_an_effect(it);
                self.solution.constructs().any(is_busy)
            };
            let is_a_loop = expected > step.tree.operands().filter(|(_, twin)| *twin == part).count();
            let is_extra = expected == 0 && (part.operands().next().is_some() || !part.names().is_empty());
            let matters = has_failed || is_extra || is_a_loop || part.descendants().any(has_effects);
            let times = |count| match count {
                0 => "not at all".to_string(),
                1 => "once".into(),
                _ => format!("{count} times"),
            };
            (matters && got != expected && (got > expected || step.value.is_some())).then(|| {
                (
                    number,
                    format!(
                        "It evaluates {} {}, and the solution {}.",
                        code(&part.to_string()),
                        times(got),
                        times(expected)
                    ),
                )
            })
        })
    }

    fn works_on_an_object(&self, number: usize) -> bool {
        self.matched[number].is_some_and(|own| {
            let is_made = matches!(self.solution.kinds[own], Some(Kind::Object(_)));
            self.solution.steps[own].tree.form() == Form::Construct
                && (is_made || self.solution.may_have_an_effect(own))
        })
    }

    /// A variable has the wrong value because of the last construct that dealt with its name, or else because of
    /// the nearest step around it that makes an environment.
    fn binder(&self, variable: usize, name: &str) -> usize {
        let has_it = |&step: &usize| self.student[step].tree.names().iter().any(|(_, own)| *own == name);
        let is_a_construct = |&step: &usize| self.student[step].tree.form() == Form::Construct;
        let makes_one = |inner: usize| {
            let outer = self.student[inner].parent?;
            let is_a_body =
                self.student[outer].tree.operands().all(|(_, own)| own != self.student[inner].tree);
            let binds =
                has_it(&outer) || (is_a_construct(&outer) && !self.student[outer].tree.names().is_empty());
            (is_a_body || binds).then_some(outer)
        };
        let mut around = std::iter::successors(Some(variable), |&step| self.student[step].parent);
        (0..variable)
            .rev()
            .filter(has_it)
            .find(is_a_construct)
            .or_else(|| around.find_map(makes_one))
            .unwrap_or(variable)
    }
}
