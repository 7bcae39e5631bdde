//! A run of the solution, with the kind of each value and what becomes of it.

use std::collections::{BTreeSet, HashMap};

use super::grammar::{Form, Piece, Slot, Tree};
use super::steps::{Operand, Step, by_end, operands_of, steps_of};
use crate::course::examine::interpreter::{Observed, TheirRun};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Number,
    Boolean,
    /// With its number of parameters.
    Procedure(usize),
    /// A value that some example ends in, by its tag. So a handout has said how it is written.
    Data(String),
    /// Any other, by the construct that made it: a stack and a queue may both be arrays.
    Object(String),
    /// What a statement gives.
    Nothing,
}

impl Kind {
    /// Whether two right interpreters give the same for it.
    pub fn is_comparable(&self) -> bool {
        matches!(self, Self::Number | Self::Boolean | Self::Data(_))
    }

    pub fn is_compound(&self) -> bool {
        matches!(self, Self::Data(_) | Self::Object(_))
    }
}

/// The tags of the values that examples end in.
#[derive(Default)]
pub struct DataTags(pub BTreeSet<String>);

impl DataTags {
    pub fn tag_of(value: &Observed) -> Option<&str> {
        match value {
            Observed::Variant(name, _) => Some(name),
            Observed::List(..) => Some("list"),
            Observed::Other(text) if !text.starts_with("#<") => Some("text"),
            _ => None,
        }
    }

    /// Whether a program may end in a value.
    pub fn can_compare(&self, value: &Observed) -> bool {
        matches!(value, Observed::Number(_) | Observed::Boolean(_))
            || (value.is_plain() && Self::tag_of(value).is_some_and(|tag| self.0.contains(tag)))
    }
}

#[derive(Clone, PartialEq)]
pub enum Usage {
    Used,
    Discarded,
    /// It goes to this construct, which may drop it as a loop does.
    GivenTo(String),
}

pub struct Evaluation<'e> {
    pub steps: Vec<Step<'e>>,
    /// For each step.
    pub kinds: Vec<Option<Kind>>,
    /// For each step, the first that gave its value.
    pub makers: Vec<usize>,
    pub usages: Vec<Usage>,
}

impl<'e> Evaluation<'e> {
    pub fn new(run: &'e TheirRun, program: &'e Tree, tags: &DataTags) -> Self {
        let steps = steps_of(run, program);
        let mut all = Self {
            kinds: vec![None; steps.len()],
            makers: (0..steps.len()).collect(),
            usages: vec![],
            steps,
        };
        let mut first_steps = HashMap::new();
        for number in by_end(&all.steps) {
            let (Some(value), Some(identity)) = (all.steps[number].value, all.steps[number].identity) else {
                continue;
            };
            let maker = *first_steps.entry(identity).or_insert(number);
            all.makers[number] = maker;
            all.kinds[number] =
                all.kinds[maker].clone().or_else(|| Some(all.kind_of_new(number, value, tags)));
        }
        for number in 0..all.steps.len() {
            all.usages.push(all.usage_of(number));
        }
        all
    }

    fn kind_of_new(&self, number: usize, value: &Observed, tags: &DataTags) -> Kind {
        let (step, tag) = (&self.steps[number], DataTags::tag_of(value));
        // `push` may give a new stack, which is then of the kind of its operand.
        let is_alike = |&&child: &&usize| {
            self.steps[child].value.is_some_and(|other| {
                DataTags::tag_of(other) == tag
                    && std::mem::discriminant(other) == std::mem::discriminant(value)
            })
        };
        match (value, tag) {
            (Observed::Number(_), _) => Kind::Number,
            (Observed::Boolean(_), _) => Kind::Boolean,
            (Observed::Procedure { .. }, _) => {
                Kind::Procedure(if step.tree.form() == Form::Proc { step.tree.names().len() } else { 1 })
            }
            (Observed::Other(_) | Observed::Unknown, None) => Kind::Nothing,
            (_, Some(tag)) if tags.0.contains(tag) => Kind::Data(tag.into()),
            _ => (step.children.iter().find(is_alike).and_then(|&child| self.kinds[child].clone()))
                .unwrap_or_else(|| Kind::Object(step.tree.construct())),
        }
    }

    /// Those of the steps before it are known.
    fn usage_of(&self, number: usize) -> Usage {
        let Some(parent) = self.steps[number].parent else { return Usage::Used };
        let (outer, passed_on) = (&self.steps[parent], || self.usages[parent].clone());
        let is_last = outer.children.last() == Some(&number);
        let is_a_statement =
            self.kinds[number] != Some(Kind::Boolean) && self.may_have_an_effect(self.makers[number]);
        let given = || if is_a_statement { Usage::GivenTo(outer.tree.construct()) } else { Usage::Used };
        match outer.tree.form() {
            Form::Let { name, body, .. } if !is_last && body.mentions(name) => Usage::Used,
            Form::Let { .. } | Form::Begin if !is_last => Usage::Discarded,
            Form::Call if outer.children[0] == number => Usage::Used,
            Form::Call if !is_last => given(),
            Form::Construct if is_last && outer.identity == self.steps[number].identity => passed_on(),
            Form::Construct if outer.tree.is_applicative() => Usage::Used,
            Form::Construct => given(),
            _ => passed_on(),
        }
    }

    /// Whether a step is a construct's that has an object, or a name that it may assign.
    pub fn may_have_an_effect(&self, number: usize) -> bool {
        let Step { tree, children, .. } = &self.steps[number];
        let has_an_object = children.iter().any(|&child| matches!(self.kinds[child], Some(Kind::Object(_))));
        let is_a_binder =
            self.steps[number].identity == children.last().and_then(|&last| self.steps[last].identity);
        let gives_nothing = self.kinds[number] == Some(Kind::Nothing);
        tree.form() == Form::Construct
            && (has_an_object || gives_nothing || (!tree.names().is_empty() && !is_a_binder))
    }

    /// The steps of the constructs that only the solution knows.
    pub fn constructs(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len()).filter(|&number| self.steps[number].tree.form() == Form::Construct)
    }

    pub fn operands(&self, number: usize) -> Vec<Operand<'e>> {
        operands_of(&self.steps, number)
    }

    pub fn kind(&self, step: Option<usize>) -> Option<&Kind> {
        self.kinds[step?].as_ref()
    }

    /// The numbers that a step is given, as tokens or as the values of operands.
    pub fn numbers(&self, number: usize) -> Vec<(Slot, &'e str)> {
        let mut operands = self.operands(number).into_iter();
        let number_in = |piece: &'e Piece| match piece {
            Piece::Number(slot, digits) => Some((*slot, &**digits)),
            Piece::Operand(slot, _) => match self.steps[operands.next()?.step?].value? {
                Observed::Number(digits) => Some((*slot, &**digits)),
                _ => None,
            },
            _ => None,
        };
        self.steps[number].tree.0.iter().filter_map(number_in).collect()
    }
}
