//! A derivation as proof trees. A tree too large for a page or a slide is cut into derivations
//! D1, D2, and so on, each of which stands as a premise in an earlier one.

use std::collections::VecDeque;

use super::escape::{code, escape};
use super::fold::columns;
use super::medium::{Medium, SLIDE_LINES};
use crate::markup::Text;
use crate::view::drawing::derivation::Derivation;

const REFERENCE_WIDTH: usize = 5;
const GAP: usize = 3;
const MOST_PREMISES: usize = 16;

/// The room for a tree, in characters and in lines.
struct TreeSpace {
    width: usize,
    height: usize,
    /// A judgement is folded to a width between these two.
    narrowest: usize,
    widest: usize,
    /// Whether a rule's name stands beside its line, or else has a line to itself.
    has_names_beside: bool,
}

/// A tree may be a little wider than the page, and is shrunk. One row holds all of a step's references.
const PAPER: TreeSpace =
    TreeSpace { width: 132, height: 13, narrowest: 76, widest: 76, has_names_beside: true };
const SLIDE: TreeSpace =
    TreeSpace { width: 65, height: SLIDE_LINES, narrowest: 26, widest: 65, has_names_beside: false };

/// The least width of a step's tree, and its height at that width.
#[derive(Clone, Copy, Default)]
struct TreeSize {
    width: usize,
    height: usize,
    /// Whether it is set as a derivation of its own.
    is_apart: bool,
}

/// A judgement, uncut. An expression or a result too long for a tree gets a name, such as `E3`.
struct Conclusion {
    judgement: Text,
    definitions: Vec<Text>,
}

/// The trees for as many steps as take `most` lines, and whether those are all.
pub fn trees(derivation: &mut dyn Derivation, most: usize, medium: Medium) -> (String, bool) {
    let (space, width) =
        (if medium == Medium::Paper { &PAPER } else { &SLIDE }, medium.render_options().width);
    let (mut conclusions, mut lines) = (Vec::new(), 0);
    for step in 0..derivation.step_count() {
        if lines >= most {
            break;
        }
        let conclusion = conclusion(derivation, step, (most - lines) * width, 4 * space.widest);
        lines += conclusion.judgement.wrapped(space.widest).len();
        lines += conclusion.definitions.iter().map(|text| text.width().div_ceil(width)).sum::<usize>();
        conclusions.push(conclusion);
    }
    let count = conclusions.len();
    let plans = vec![TreeSize::default(); count];
    let has_all_steps = count == derivation.step_count();
    let mut setter = ProofTypesetter {
        derivation,
        medium,
        space,
        plans,
        conclusions,
        queue: VecDeque::new(),
        numbered: 0,
        shown: vec![],
    };
    for step in (0..count).rev() {
        setter.plan(step);
    }
    if count > 0 {
        setter.reference(0);
    }
    // The lines that the definitions may still take.
    let mut max_legend_chars = 2 * most;
    let (mut latex, mut number) = (String::new(), 0);
    while let Some(root) = setter.queue.pop_front() {
        number += 1;
        let tree = setter.tree(root, space.width);
        let label =
            if setter.numbered > 1 { format!("$\\mathcal{{D}}_{{{number}}}$:\\quad") } else { String::new() };
        // An audience cannot turn to the end, so on slides frames and stores are defined under each tree.
        let (mut under, is_last) = (Vec::new(), setter.queue.is_empty());
        if medium == Medium::Slides || is_last {
            let definitions = setter.definitions(is_last);
            under.extend(
                definitions
                    .iter()
                    .flat_map(|definition| medium.definition(definition))
                    .take(max_legend_chars),
            );
            max_legend_chars -= under.len();
        }
        latex += &medium.tree(&(label + &tree), &under);
    }
    (latex, has_all_steps && lines <= most && max_legend_chars > 0)
}

fn conclusion(derivation: &dyn Derivation, step: usize, space: usize, longest: usize) -> Conclusion {
    let (id, mut definitions) = (step + 1, Vec::new());
    let mut named = |letter: char, text: Text| {
        if text.width() <= longest {
            return text;
        }
        definitions.push(Text::plain(format!("{letter}{id} = ")).append(&text));
        Text::plain(format!("{letter}{id}"))
    };
    let result = derivation.result(step, space).map(|result| named(derivation.result_letter(), result));
    let judgement = derivation.judgement(step, &named('E', derivation.expr(step, space)), result);
    Conclusion { judgement, definitions }
}

struct ProofTypesetter<'t> {
    derivation: &'t mut dyn Derivation,
    medium: Medium,
    space: &'t TreeSpace,
    plans: Vec<TreeSize>,
    conclusions: Vec<Conclusion>,
    queue: VecDeque<usize>,
    numbered: usize,
    /// The steps that are set, and whose names are yet to be defined.
    shown: Vec<usize>,
}

impl ProofTypesetter<'_> {
    fn premises(&self, step: usize) -> Vec<usize> {
        let mut premises = self.derivation.premises(step, MOST_PREMISES);
        premises.retain(|&premise| premise < self.plans.len());
        premises
    }

    /// What the steps that have been set still need to have defined. Each name is defined once.
    fn definitions(&mut self, is_last: bool) -> Vec<Text> {
        let mut steps = std::mem::take(&mut self.shown);
        steps.sort_unstable();
        let mut all =
            Vec::from_iter(steps.iter().flat_map(|&step| self.conclusions[step].definitions.clone()));
        all.extend(steps.iter().flat_map(|&step| self.derivation.new_environments(step)));
        all.extend(self.derivation.new_stores(steps.last().copied().filter(|_| !is_last)));
        all
    }

    fn judgement(&self, step: usize) -> &Text {
        &self.conclusions[step].judgement
    }

    fn lines(&self, step: usize, width: usize) -> Vec<Text> {
        self.medium.folded(self.judgement(step), width.clamp(self.space.narrowest, self.space.widest))
    }

    /// The characters and the lines that the name of a step's rule takes.
    fn name_size(&self, step: usize) -> (usize, usize) {
        let beside = self.derivation.rule_name(step).len() * 2 / 3;
        if self.space.has_names_beside { (beside, 0) } else { (0, 1) }
    }

    /// The width of a step's premises, side by side.
    fn premises_width(&self, step: usize) -> usize {
        let plans = self.premises(step).into_iter().map(|premise| self.plans[premise]);
        let widths = plans.map(|plan| GAP + if plan.is_apart { REFERENCE_WIDTH } else { plan.width });
        widths.sum::<usize>().saturating_sub(GAP)
    }

    /// Sizes a step whose premises are sized already, and sets the widest apart until it fits.
    fn plan(&mut self, step: usize) {
        let (name_width, name_height) = self.name_size(step);
        // A judgement is folded into no more than about three lines for the sake of its neighbours.
        let least = self.judgement(step).width() / 2;
        let own_height = self.lines(step, least).len() + name_height;
        let mut inline = self.premises(step);
        inline.retain(|&premise| {
            self.plans[premise].is_apart = self.plans[premise].height + own_height > self.space.height;
            !self.plans[premise].is_apart
        });
        inline.sort_by_key(|&premise| self.plans[premise].width);
        while let Some(widest) = inline.pop_if(|_| self.premises_width(step) + name_width > self.space.width)
        {
            self.plans[widest].is_apart = true;
        }
        let above = self.premises_width(step);
        let lines = self.lines(step, least.max(above));
        let references = self.premises(step).len().div_ceil(self.references_in_a_row());
        let tallest = inline.iter().map(|&premise| self.plans[premise].height).fold(references, usize::max);
        self.plans[step] = TreeSize {
            width: lines.iter().map(columns).fold(above, usize::max) + name_width,
            height: tallest + name_height + lines.len(),
            is_apart: false,
        };
    }

    fn references_in_a_row(&self) -> usize {
        self.space.width / (REFERENCE_WIDTH + GAP)
    }

    fn reference(&mut self, step: usize) -> String {
        self.queue.push_back(step);
        self.numbered += 1;
        format!("$\\mathcal{{D}}_{{{}}}$", self.numbered)
    }

    /// A step's tree in a width that is at least its plan's. What is to spare unfolds its judgements.
    fn tree(&mut self, step: usize, width: usize) -> String {
        self.shown.push(step);
        let width = width.saturating_sub(self.name_size(step).0);
        let mut spare = width.saturating_sub(self.premises_width(step));
        let mut set = Vec::new();
        for premise in self.premises(step) {
            let plan = self.plans[premise];
            if plan.is_apart {
                set.push(self.reference(premise));
            } else {
                let more = columns(self.judgement(premise)).saturating_sub(plan.width).min(spare);
                spare -= more;
                set.push(self.tree(premise, plan.width + more));
            }
        }
        let rows = Vec::from_iter(set.chunks(self.references_in_a_row()).map(|row| row.join("\\rhoGap")));
        let dots = match set.len() {
            count if self.derivation.premise(step, count).is_none() => "",
            0 => "\\dots",
            _ => "\\rhoGap\\dots",
        };
        let conclusion = Vec::from_iter(self.lines(step, width).iter().map(code));
        let name = escape(&self.derivation.rule_name(step));
        format!("\\rhoInfer{{{name}}}{{%\n{}{dots}}}{{{}}}", rows.join("\\cr"), conclusion.join("\\\\"))
    }
}
