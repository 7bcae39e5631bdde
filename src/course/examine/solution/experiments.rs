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

/// A construct such as `empty?(s)` or `has?(s, 3)`, which tells the state of an object.
#[derive(PartialEq)]
pub struct Observer {
    pub kind: Kind,
    pub form: Tree,
    /// Where it takes a number. It is asked about the first number of each operation.
    pub number: Option<Slot>,
    pub is_boolean: bool,
}

/// An operand that is observed.
#[derive(PartialEq)]
struct Site<'s> {
    user: &'s Tree,
    slot: Slot,
    operand: &'s Tree,
    kind: &'s Kind,
    number: Option<&'s str>,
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
        let mut sites = Vec::new();
        for step in self.run.constructs() {
            let (user, number) =
                (self.run.steps[step].tree, self.run.numbers(step).first().map(|(_, digits)| *digits));
            for operand in self.run.operands(step) {
                let kind =
                    self.run.kind(operand.step).filter(|&kind| observers.iter().any(|it| it.kind == *kind));
                let site =
                    kind.map(|kind| Site { user, slot: operand.slot, operand: operand.tree, kind, number });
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
            let is_asked = |at: usize| {
                step.tree.operands().any(|(_, it)| it.form() == Form::Variable(&fresh_name(at + 1)))
            };
            let Site { user, slot: operand, .. } = &sites[(0..sites.len()).find(|&at| is_asked(at))?];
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

    /// Evaluates all the operands of a construct beforehand, in each direction. A choice, such as `if`, never may.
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
            for is_backwards in [true, false] {
                let text = self
                    .program()
                    .rewritten(&mut |other| (other == tree).then(|| beforehand(tree, is_backwards)));
                if !self.oracle.value(&text, host)?.is_some_and(|value| value.is_like(self.value)) {
                    facts.insert(Fact::new(
                        &tree.construct(),
                        if skips { Feature::Skips } else { Feature::Order },
                    ));
                    break;
                }
            }
        }
        Ok(facts)
    }
}

/// `top(E)` becomes `top(let qzb = E in let qza = empty?(qzb) in qzb)`. The name tells the site.
fn observed(tree: &Tree, sites: &[Site], observers: &[Observer]) -> String {
    tree.written_with(|_, piece| {
        let Piece::Operand(slot, operand) = piece else { return None };
        let inner = observed(operand, sites, observers);
        let Some(at) = sites.iter().position(|it| (it.user, it.slot, it.operand) == (tree, *slot, operand))
        else {
            return Some(inner);
        };
        let (Site { kind, number, .. }, name) = (&sites[at], fresh_name(at + 1));
        let ask = |observer: &Observer| {
            let question = observer.form.written_with(|_, piece| match piece {
                Piece::Operand(slot, _) if observer.number == Some(*slot) => number.map(String::from),
                Piece::Operand(..) => Some(name.clone()),
                _ => None,
            });
            format!("let {} = {question} in ", fresh_name(0))
        };
        let own =
            observers.iter().filter(|it| it.kind == **kind && (it.number.is_none() || number.is_some()));
        Some(format!("let {name} = {inner} in {}{name}", String::from_iter(own.map(ask))))
    })
}

fn beforehand(tree: &Tree, is_backwards: bool) -> String {
    let mut head = String::new();
    let rest = tree.written_with(|at, piece| {
        let Piece::Operand(_, operand) = piece else { return None };
        head.insert_str(
            if is_backwards { 0 } else { head.len() },
            &format!("let {} = {operand} in ", fresh_name(at)),
        );
        Some(fresh_name(at))
    });
    head + &rest
}
