//! The `rules` view as proof trees. A tree too large for a page is cut into derivations D1, D2, and
//! so on, each of which stands as a premise in an earlier one.

use std::collections::VecDeque;

use super::escape::{LOOK, code, escape};
use crate::markup::Text;
use crate::trace::{StepId, Trace};
use crate::view::run::rules::{judgement, rule_name};
use crate::view::run::store::Stores;
use crate::view::speller::{Introductions, Speller};

/// Sizes are in characters and in lines. A tree may be a little wider than the page, and is shrunk.
const WIDEST: usize = 135;
const TALLEST: usize = 12;
const JUDGEMENT_WIDTH: usize = 76;
const REFERENCE_WIDTH: usize = 5;
const GAP: usize = 3;
const MOST_PREMISES: usize = 16;

#[derive(Clone, Copy, Default)]
struct Plan {
    width: usize,
    height: usize,
    /// Whether it is set as a derivation of its own.
    is_apart: bool,
}

/// The trees for as many steps as take `most` lines, and whether those are all.
pub fn trees(trace: &Trace, most: usize, is_fragment: bool) -> (String, bool) {
    let (mut conclusions, mut names, mut lines) = (Vec::new(), Vec::new(), 0);
    for id in trace.step_ids() {
        if lines >= most {
            break;
        }
        let named = names.len();
        let conclusion = conclusion(trace, id, (most - lines) * LOOK.width, &mut names);
        lines += conclusion.len() + names.len() - named;
        conclusions.push(conclusion);
    }
    let count = conclusions.len();
    let widest = if is_fragment { WIDEST * 2 / 3 } else { WIDEST };
    let mut setter = Setter {
        trace,
        plans: vec![Plan::default(); count],
        conclusions,
        widest,
        queue: VecDeque::new(),
        numbered: 0,
    };
    for step in trace.step_ids().take(count).rev() {
        setter.plan(step);
    }
    if let Some(root) = trace.step_ids().next() {
        setter.reference(root);
    }
    let (mut latex, mut number) = (String::new(), 0);
    while let Some(root) = setter.queue.pop_front() {
        number += 1;
        let tree = setter.tree(root);
        let label =
            if setter.numbered > 1 { format!("$\\mathcal{{D}}_{{{number}}}$:\\quad") } else { String::new() };
        latex += &format!("\\rhoBlock{{{label}{tree}}}\\medskip\n");
    }
    let mut introductions = Introductions::new(&trace.frames);
    let frames = trace.step_ids().take(count).flat_map(|step| introductions.needed_for(trace[step].frame));
    let definitions = frames.flat_map(|frame| {
        Text::plain("where ").and(&Speller::of(trace).definition(frame)).wrapped(LOOK.width)
    });
    let stores = Stores::default().up_to(trace, trace.history.end());
    let stores = stores.iter().flat_map(|store| Text::plain("where ").and(store).wrapped(LOOK.width));
    let under = names.into_iter().chain(definitions.take(most)).chain(stores.take(most));
    (
        latex + &under.map(|line| format!("\\rhoLine{{{}}}\n", code(&line))).collect::<String>(),
        count == trace.steps.len() && lines <= most,
    )
}

/// The lines of `(value-of «e» ρ) = v`, uncut. An expression or a value too long for a tree gets a
/// name, such as `E3`, whose definition is added to `names`.
fn conclusion(trace: &Trace, id: StepId, room: usize, names: &mut Vec<Text>) -> Vec<Text> {
    let (speller, step) = (Speller::of(trace), &trace[id]);
    let mut named = |letter: &str, text: Text| {
        if text.width() <= 4 * JUDGEMENT_WIDTH {
            return text;
        }
        names.extend(Text::plain(format!("where {letter}{id} = ")).and(&text).wrapped(LOOK.width));
        Text::plain(format!("{letter}{id}"))
    };
    let value = step.value.as_ref().map(|value| named("V", speller.value(value, room)));
    judgement(&speller, step, &named("E", speller.expr(step, room)), value).wrapped(JUDGEMENT_WIDTH)
}

struct Setter<'t> {
    trace: &'t Trace,
    plans: Vec<Plan>,
    conclusions: Vec<Vec<Text>>,
    widest: usize,
    queue: VecDeque<StepId>,
    numbered: usize,
}

impl Setter<'_> {
    fn premises(&self, step: StepId) -> Vec<StepId> {
        let children = self.trace[step].children.iter().copied();
        children.filter(|child| child.number() <= self.plans.len()).take(MOST_PREMISES).collect()
    }

    /// Sizes a step whose premises are sized already, and sets the widest apart until it fits.
    fn plan(&mut self, step: StepId) {
        let label = rule_name(self.trace, &self.trace[step]).len() * 2 / 3;
        let mut inline: Vec<usize> =
            self.premises(step).into_iter().map(|premise| premise.number() - 1).collect();
        let count = inline.len();
        inline.retain(|&premise| {
            self.plans[premise].is_apart = self.plans[premise].height >= TALLEST;
            !self.plans[premise].is_apart
        });
        inline.sort_by_key(|&premise| self.plans[premise].width);
        loop {
            let inline_width: usize = inline.iter().map(|&premise| self.plans[premise].width + GAP).sum();
            let width = inline_width + (count - inline.len()) * (REFERENCE_WIDTH + GAP) + label;
            if let Some(widest) = inline.pop_if(|_| width > self.widest) {
                self.plans[widest].is_apart = true;
                continue;
            }
            let conclusion = &self.conclusions[step.number() - 1];
            let own_width = conclusion.iter().map(Text::width).max().unwrap_or(0);
            let height = conclusion.len()
                + inline.iter().map(|&premise| self.plans[premise].height).max().unwrap_or(0);
            self.plans[step.number() - 1] =
                Plan { width: width.max(own_width + label), height, is_apart: false };
            return;
        }
    }

    fn reference(&mut self, step: StepId) -> String {
        self.queue.push_back(step);
        self.numbered += 1;
        format!("$\\mathcal{{D}}_{{{}}}$", self.numbered)
    }

    fn tree(&mut self, step: StepId) -> String {
        let premises = self.premises(step);
        let premise = |premise: StepId| match self.plans[premise.number() - 1].is_apart {
            true => self.reference(premise),
            false => self.tree(premise),
        };
        let mut set: Vec<String> = premises.into_iter().map(premise).collect();
        if set.len() < self.trace[step].children.len() {
            set.push("\\dots".into());
        }
        let conclusion: Vec<String> = self.conclusions[step.number() - 1].iter().map(code).collect();
        let name = escape(&rule_name(self.trace, &self.trace[step]));
        format!("\\rhoInfer{{{name}}}{{%\n{}}}{{{}}}", set.join("\\quad"), conclusion.join("\\\\"))
    }
}
