//! The steps of a run, each with the expression of the program that it evaluates.

use std::collections::HashMap;

use super::grammar::{Slot, Tree};
use crate::course::examine::blame::squeezed;
use crate::course::examine::interpreter::{Observed, Place, TheirRun};

pub struct Step<'s> {
    pub tree: &'s Tree,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    pub value: Option<&'s Observed>,
    /// It is the same for two steps that give the very same value.
    pub identity: Option<u64>,
    /// Whether its value lacks the constructor that the interpreter's others have.
    pub is_bare: bool,
    pub place: &'s Place,
}

/// How a step has treated one of its operands.
pub struct Operand<'s> {
    pub slot: Slot,
    pub tree: &'s Tree,
    /// The first that evaluated it.
    pub step: Option<usize>,
    pub is_repeated: bool,
}

/// In the order in which they began. They look through what the interpreter has made up, and through a helper
/// that is handed the same expression. There are none unless the first is the whole program's.
pub fn steps_of<'s>(run: &'s TheirRun, program: &'s Tree) -> Vec<Step<'s>> {
    let trees =
        HashMap::<_, _>::from_iter(program.descendants().map(|tree| (squeezed(&tree.to_string()), tree)));
    // For each of the run's steps, the innermost one here that it is or is in.
    let (mut steps, mut innermost) = (Vec::<Step>::new(), Vec::<Option<usize>>::new());
    for (index, theirs) in run.steps.iter().enumerate() {
        let parent = theirs.parent.and_then(|parent| innermost[parent]);
        let is_a_step = |tree: &&&Tree| {
            parent.map_or(steps.is_empty() && **tree == program, |it| steps[it].tree != **tree)
        };
        let Some(&tree) = trees.get(&squeezed(&theirs.expr)).filter(is_a_step) else {
            innermost.push(parent);
            continue;
        };
        let (number, ending) = (steps.len(), theirs.ending.as_ref());
        innermost.push(Some(number));
        if let Some(parent) = parent {
            steps[parent].children.push(number);
        }
        let (value, identity) = (ending.map(|ending| &ending.value), ending.map(|ending| ending.identity));
        steps.push(Step {
            tree,
            parent,
            children: vec![],
            value,
            identity,
            is_bare: run.wraps && ending.is_some_and(|it| !it.is_wrapped),
            place: run.place_of(index),
        });
    }
    steps
}

/// The steps in the order in which they ended.
pub fn by_end(steps: &[Step]) -> Vec<usize> {
    let (mut ended, mut open) = (Vec::new(), Vec::new());
    for (number, step) in steps.iter().enumerate() {
        while let Some(done) = open.pop_if(|last| Some(*last) != step.parent) {
            ended.push(done);
        }
        open.push(number);
    }
    ended.into_iter().chain(open.into_iter().rev()).collect()
}

pub fn operands_of<'s>(steps: &[Step<'s>], number: usize) -> Vec<Operand<'s>> {
    let (step, all) = (&steps[number], Vec::from_iter(steps[number].tree.operands()));
    let operand = |(position, &(slot, tree)): (usize, &(Slot, &'s Tree))| {
        let twins = |among: &[(Slot, &Tree)]| among.iter().filter(|(_, other)| *other == tree).count();
        let own = Vec::from_iter(step.children.iter().copied().filter(|&child| steps[child].tree == tree));
        Operand {
            slot,
            tree,
            step: own.get(twins(&all[..position])).copied(),
            is_repeated: own.len() > twins(&all),
        }
    };
    all.iter().enumerate().map(operand).collect()
}
