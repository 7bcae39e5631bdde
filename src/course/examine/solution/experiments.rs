//! The facts that only a changed program shows. Each experiment adds `let`s, and asks the solution.

use std::collections::BTreeSet;

use super::evaluation::{Evaluation, Kind};
use super::facts::{Fact, Facts, Feature, Sign};
use super::grammar::{Form, Piece, Slot, Tree};
use super::oracle::Oracle;
use super::steps::{Step, steps_of};
use crate::course::examine::interpreter::Observed;
use crate::eval::Host;
use crate::report::Diagnostic;

/// Of one program.
const MOST_REORDERED: usize = 8;

/// A construct such as `empty?(s)`, which tells the state of its one operand.
pub struct Observer {
    pub kind: Kind,
    pub form: Tree,
}

/// One that no program uses. Not every language has digits in its names.
fn fresh_name(number: usize) -> String {
    format!(
        "qz{}",
        String::from_iter(number.to_string().bytes().map(|digit| char::from(digit - b'0' + b'a')))
    )
}

pub struct Experiments<'e> {
    pub oracle: &'e Oracle<'e>,
    pub run: &'e Evaluation<'e>,
    pub value: &'e Observed,
}

impl Experiments<'_> {
    fn program(&self) -> &Tree {
        self.run.steps[0].tree
    }

    /// What some observers say of each operand. There is no answer if asking them changes the outcome.
    pub fn states(&self, observers: &[Observer], host: &mut dyn Host) -> Result<Option<Facts>, Diagnostic> {
        let mut sites = Vec::<(&Tree, Slot, &Tree, &Kind)>::new();
        for number in self.run.constructs() {
            for operand in self.run.operands(number) {
                let kind =
                    self.run.kind(operand.step).filter(|&kind| observers.iter().any(|it| it.kind == *kind));
                let site = kind.map(|kind| (self.run.steps[number].tree, operand.slot, operand.tree, kind));
                sites.extend(site.filter(|site| !sites.contains(site)));
            }
        }
        if sites.is_empty() {
            return Ok(Some(Facts::new()));
        }
        let Some(program) = self.oracle.grammar.program(&observed(self.program(), &sites, observers)) else {
            return Ok(None);
        };
        let run = self.oracle.trace(&program, host)?;
        let Some(run) =
            run.filter(|run| !run.is_cut && run.outcome.as_ref().is_ok_and(|it| it.is_like(self.value)))
        else {
            return Ok(None);
        };
        let state = |step: &Step| {
            let Form::Variable(name) = step.tree.operands().next()?.1.form() else { return None };
            let (_, (user, operand, ..)) =
                sites.iter().enumerate().find(|(at, _)| fresh_name(at + 1) == name)?;
            let answer = match step.value.filter(|_| step.tree.form() == Form::Construct)? {
                Observed::Boolean(truth) => {
                    if *truth {
                        "true"
                    } else {
                        "false"
                    }
                }
                other => match Sign::of(&other.to_string()) {
                    Sign::Negative => "negative",
                    Sign::Zero => "zero",
                    _ => "positive",
                },
            };
            (user.construct() != step.tree.construct()).then(|| {
                Fact::new(
                    &user.construct(),
                    Feature::State { operand: *operand, observer: step.tree.construct(), answer },
                )
            })
        };
        Ok(Some(steps_of(&run, &program).iter().filter_map(state).collect()))
    }

    /// Evaluates all the operands of a construct beforehand, the last first. A choice, such as `if`, never may.
    pub fn orders(&self, choices: &BTreeSet<String>, host: &mut dyn Host) -> Result<Facts, Diagnostic> {
        let (mut facts, mut tried) = (Facts::new(), Vec::new());
        for (number, step) in self.run.steps.iter().enumerate() {
            let (tree, operands) = (step.tree, self.run.operands(number));
            let busy =
                Vec::from_iter(operands.iter().filter(|it| !matches!(it.tree.form(), Form::Number(_))));
            let skips = busy.iter().any(|operand| operand.step.is_none());
            let is_open = matches!(tree.form(), Form::Construct | Form::Call)
                && tree.names().is_empty()
                && (skips || busy.len() > 1)
                && !operands.iter().any(|operand| operand.is_repeated)
                && !choices.contains(&tree.construct());
            if !is_open || tried.contains(&tree) || tried.len() == MOST_REORDERED {
                continue;
            }
            tried.push(tree);
            let text = self.program().rewritten(&mut |other| (other == tree).then(|| last_first(tree)));
            if !self.oracle.value(&text, host)?.is_some_and(|value| value.is_like(self.value)) {
                facts.insert(Fact::new(
                    &tree.construct(),
                    if skips { Feature::Skips } else { Feature::Order },
                ));
            }
        }
        Ok(facts)
    }
}

/// `top(E)` becomes `top(let qzb = E in let qza = empty?(qzb) in qzb)`. The name tells the site.
fn observed(tree: &Tree, sites: &[(&Tree, Slot, &Tree, &Kind)], observers: &[Observer]) -> String {
    tree.written_with(|_, piece| {
        let Piece::Operand(slot, operand) = piece else { return None };
        let inner = observed(operand, sites, observers);
        let Some(at) = sites.iter().position(|site| (site.0, site.1, site.2) == (tree, *slot, operand))
        else {
            return Some(inner);
        };
        let name = fresh_name(at + 1);
        let ask = |Observer { form, .. }: &Observer| {
            let question =
                form.written_with(|_, piece| matches!(piece, Piece::Operand(..)).then(|| name.clone()));
            format!("let {} = {question} in ", fresh_name(0))
        };
        let questions = String::from_iter(observers.iter().filter(|it| it.kind == *sites[at].3).map(ask));
        Some(format!("let {name} = {inner} in {questions}{name}"))
    })
}

fn last_first(tree: &Tree) -> String {
    let mut head = String::new();
    let rest = tree.written_with(|at, piece| {
        let Piece::Operand(_, operand) = piece else { return None };
        head.insert_str(0, &format!("let {} = {operand} in ", fresh_name(at)));
        Some(fresh_name(at))
    });
    head + &rest
}
