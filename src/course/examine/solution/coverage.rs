//! What a solution's examples do, and so the labels of a program: its facts that no example has.

use std::collections::{BTreeSet, HashMap};
use std::sync::Mutex;

use super::evaluation::{DataTags, Evaluation};
use super::experiments::{Experiments, Observer};
use super::facts::{Fact, Facts, Feature, facts_of};
use super::grammar::Tree;
use super::oracle::{Oracle, locked};
use crate::course::examine::interpreter::Observed;
use crate::eval::Host;
use crate::report::Diagnostic;

/// The examples on which an observer must be seen to change nothing.
const MOST_OBSERVED: usize = 12;

pub struct Coverage {
    pub tags: DataTags,
    facts: Facts,
    /// The constructs that give the value of one of several operands.
    choices: BTreeSet<String>,
    observers: Vec<Observer>,
    /// Those of each program so far that no example has.
    new_facts: Mutex<HashMap<String, Facts>>,
}

impl Coverage {
    /// It has the facts that need no experiment.
    pub fn new(tags: DataTags, examples: &[Evaluation]) -> Self {
        let mut tails = BTreeSet::new();
        for run in examples {
            for number in run.constructs() {
                let (step, operands) = (&run.steps[number], run.operands(number));
                let is_tail =
                    |own: Option<usize>| own.is_some_and(|own| run.steps[own].identity == step.identity);
                let tail = operands.iter().rposition(|operand| is_tail(operand.step));
                let tail = tail.filter(|&at| at > 0 && operands.iter().any(|operand| operand.step.is_none()));
                tails.extend(tail.map(|at| (step.tree.construct(), at)));
            }
        }
        let is_a_choice = |name: &&String| tails.iter().filter(|(other, _)| other == *name).count() > 1;
        let choices = tails.iter().map(|(name, _)| name).filter(is_a_choice).cloned();
        let choices = choices.chain(["if", "cond"].map(String::from)).collect();
        Self {
            tags,
            facts: examples.iter().flat_map(facts_of).collect(),
            choices,
            observers: vec![],
            new_facts: Mutex::default(),
        }
    }

    /// Finds the observers, and adds the facts that experiments show.
    pub fn complete(
        &mut self,
        examples: &[Experiments],
        candidates: Vec<Observer>,
        host: &mut dyn Host,
    ) -> Result<(), Diagnostic> {
        for observer in candidates {
            // A number tells less, so it is asked for only where no boolean tells of the whole object.
            let is_better =
                |known: &Observer| known.kind == observer.kind && known.is_boolean && known.number.is_none();
            if (observer.is_boolean || !self.observers.iter().any(is_better))
                && is_harmless(&observer, examples, host)?
            {
                self.observers.push(observer);
            }
        }
        for example in examples {
            let facts = self.facts_by_experiment(example, host)?;
            self.facts.extend(facts);
        }
        Ok(())
    }

    fn facts_by_experiment(
        &self,
        experiments: &Experiments,
        host: &mut dyn Host,
    ) -> Result<Facts, Diagnostic> {
        let mut facts = experiments.states(&self.observers, host)?.unwrap_or_else(unseen);
        facts.extend(experiments.orders(&self.choices, host)?);
        Ok(facts)
    }

    pub fn has(&self, fact: &Fact) -> bool {
        self.facts.iter().any(|known| known.covers(fact))
    }

    /// Whether some example uses the value of a construct.
    pub fn uses_result_of(&self, construct: &str) -> bool {
        self.has(&Fact::new(construct, Feature::Result(None)))
    }

    /// The facts of a program that no example has. The solution has given the value.
    pub fn new_facts(
        &self,
        program: &Tree,
        value: &Observed,
        oracle: &Oracle,
        host: &mut dyn Host,
    ) -> Result<Facts, Diagnostic> {
        let text = program.to_string();
        if let Some(facts) = locked(&self.new_facts).get(&text) {
            return Ok(facts.clone());
        }
        let run = oracle.trace(program, host)?;
        let run = run.filter(|run| !run.is_cut && run.outcome.as_ref().is_ok_and(|own| own.is_like(value)));
        let run = run
            .as_ref()
            .map(|run| Evaluation::new(run, program, &self.tags))
            .filter(|run| !run.steps.is_empty());
        let mut facts = match &run {
            Some(run) => {
                &facts_of(run) | &self.facts_by_experiment(&Experiments { oracle, run, value }, host)?
            }
            None => unseen(),
        };
        facts.retain(|fact| !self.has(fact));
        // Of a construct that no example has, nothing more need be said.
        let is_implied = |fact: &&Fact| {
            fact.feature != Feature::IsEvaluated
                && facts.contains(&Fact::new(&fact.construct, Feature::IsEvaluated))
        };
        let facts = Facts::from_iter(facts.iter().filter(|fact| !is_implied(fact)).cloned());
        locked(&self.new_facts).insert(text, facts.clone());
        Ok(facts)
    }
}

fn unseen() -> Facts {
    [Fact::new("", Feature::Unseen)].into()
}

fn is_harmless(
    observer: &Observer,
    examples: &[Experiments],
    host: &mut dyn Host,
) -> Result<bool, Diagnostic> {
    let has_the_kind =
        |example: &&Experiments| example.run.kinds.iter().flatten().any(|kind| *kind == observer.kind);
    for example in examples.iter().filter(has_the_kind).take(MOST_OBSERVED) {
        if example.states(std::slice::from_ref(observer), host)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}
