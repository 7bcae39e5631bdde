//! Which templates get a program, and which programs are kept.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::time::Duration;

use super::book::{BOOKS_EXAMPLES, CoreForms};
use super::coverage::Coverage;
use super::evaluation::{Evaluation, Kind};
use super::generate::Generator;
use super::grammar::{Form, Slot, Tree};
use super::oracle::Oracle;
use super::templates::{Template, Templates};
use crate::course::examine::examination::USUAL_COUNT;
use crate::course::examine::interpreter::{Observed, Reply};
use crate::course::examine::programs::parsed;
use crate::eval::Host;
use crate::markup::listed;
use crate::report::Diagnostic;
use crate::syntax::Dialect;

/// Unless a count is asked for, a slow solution gets no more programs after this time.
const TIME_TO_GENERATE: Duration = Duration::from_secs(60);
/// A longer program is slow to shrink.
const LONGEST: usize = 500;

#[derive(Clone)]
pub struct Sample {
    pub program: Tree,
    /// An example may expect an error.
    pub expected: Option<Observed>,
    pub is_example: bool,
}

impl Sample {
    /// What does not parse, or was not run, is neither right nor wrong.
    pub fn differs_from(&self, reply: &Reply) -> bool {
        match (reply, &self.expected) {
            (Reply::Syntax(_) | Reply::NotRun(_), _) | (Reply::Error(_) | Reply::Failure(_), None) => false,
            (Reply::Value(got), Some(expected)) => !got.is_like(expected),
            _ => true,
        }
    }
}

/// A program with a value that can be compared.
pub fn sample_of(
    program: Tree,
    oracle: &Oracle,
    coverage: &Coverage,
    host: &mut dyn Host,
) -> Result<Option<Sample>, Diagnostic> {
    let value = oracle.value(&program.to_string(), host)?.filter(|value| coverage.tags.can_compare(value));
    Ok(value.map(|value| Sample { program, expected: Some(value), is_example: false }))
}

pub struct SampleMaker<'m> {
    pub oracle: &'m Oracle<'m>,
    pub core: &'m CoreForms,
    pub seed: u64,
}

impl SampleMaker<'_> {
    /// For each construct that no example has, it tries kinds until the solution accepts some. One construct may
    /// need what another makes, so it goes round again. It gives a warning about those that are left.
    pub fn guess_templates(
        &self,
        templates: &mut Templates,
        coverage: &Coverage,
        host: &mut dyn Host,
    ) -> Result<Option<String>, Diagnostic> {
        let forms = Vec::from_iter(self.core.forms.iter().filter(|form| form.form() == Form::Construct));
        for _ in 0..3 {
            for form in &forms {
                if !templates.has(&form.construct()) {
                    self.guess_template(form, templates, coverage, host)?;
                }
            }
        }
        let left = forms.iter().map(|form| form.construct()).filter(|name| !templates.has(name));
        let left = BTreeSet::from_iter(left.map(|name| format!("`{name}`")));
        Ok((!left.is_empty())
            .then(|| format!("rho could not make a program with {}. Add an example.", listed(left, "or"))))
    }

    fn guess_template(
        &self,
        form: &Tree,
        templates: &mut Templates,
        coverage: &Coverage,
        host: &mut dyn Host,
    ) -> Result<(), Diagnostic> {
        const MOST_GUESSES: usize = 40;
        const TRIES: u64 = 3;
        let kinds = &templates.results() | &[Kind::Number, Kind::Procedure(1), Kind::Procedure(2)].into();
        let mut guesses = vec![BTreeMap::new()];
        for slot in BTreeSet::from_iter(form.operands().map(|(slot, _)| slot)) {
            let longer = |guess: BTreeMap<_, _>| {
                kinds
                    .iter()
                    .map(move |kind| guess.clone().into_iter().chain([(slot, kind.clone())]).collect())
            };
            guesses = guesses.into_iter().flat_map(longer).collect();
            guesses.sort_by_key(|guess: &BTreeMap<_, Kind>| {
                guess.values().filter(|kind| **kind != Kind::Number).count()
            });
            guesses.truncate(MOST_GUESSES);
        }
        for guess in guesses.into_iter().map(|operands| Template::guessed(form, operands)) {
            for seed in 0..TRIES {
                let text = Generator::new(templates, self.core, seed).program(&guess, true);
                let Some(program) = text.and_then(|text| self.oracle.grammar.program(&text)) else {
                    continue;
                };
                let Some(run) = self.oracle.trace(&program, host)?.filter(|run| run.outcome.is_ok()) else {
                    continue;
                };
                let run = Evaluation::new(&run, &program, &coverage.tags);
                if let Some(step) =
                    run.constructs().find(|&step| run.steps[step].tree.construct() == guess.construct)
                {
                    templates.learn(&run, step, coverage, false);
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    pub fn generate(
        &self,
        templates: &Templates,
        coverage: &Coverage,
        examples: &[Sample],
        runs: &[Evaluation],
        count: Option<usize>,
        host: &mut dyn Host,
    ) -> Result<Vec<Sample>, Diagnostic> {
        const MOST_MISSES: usize = 300;
        let kinds = runs.iter().flat_map(|run| run.steps.iter().zip(&run.kinds));
        let kinds = Vec::from_iter(kinds.filter_map(|(step, kind)| Some((step.tree, kind.clone()?))));
        let mut seen = HashSet::<String>::from_iter(examples.iter().map(|sample| sample.program.to_string()));
        let books =
            Vec::from_iter(BOOKS_EXAMPLES.iter().filter_map(|(text, _)| self.oracle.grammar.parse(text)));
        let parents =
            examples.iter().filter(|sample| sample.expected.is_some()).map(|sample| &sample.program);
        let parents =
            Vec::from_iter(parents.filter(|it| it.descendants().count() > 2 && !books.contains(it)));
        let (turns, started) = (turns(templates), host.now());
        let (mut generator, mut samples, mut misses) =
            (Generator::new(templates, self.core, self.seed), vec![], 0);
        let mut loops = LoopingOperands::default();
        while samples.len() < count.unwrap_or(USUAL_COUNT)
            && misses < MOST_MISSES
            && (count.is_some() || host.now() - started < TIME_TO_GENERATE)
        {
            let is_bold = generator.rng.u8(..5) < 2;
            generator.start(is_bold);
            // A construct that is hard to use gives up its turn after a while.
            let turn = samples.len() + misses / 20;
            let own = turns
                .get(turn % turns.len().max(1))
                .filter(|_| generator.rng.u8(..6) > 0 || parents.is_empty());
            let (text, parent) =
                match (own.and_then(|own| generator.rng.choice(own)), generator.rng.choice(&parents)) {
                    (Some(focus), _) if generator.rng.u8(..10) == 0 => (generator.counting(focus), None),
                    (Some(focus), _) => (generator.program(focus, false), None),
                    (None, parent) => (parent.and_then(|parent| generator.mutant(parent, &kinds)), parent),
                };
            let is_closed = |program: &Tree| {
                parent.is_none_or(|parent| program.free_names().is_subset(&parent.free_names()))
            };
            let program =
                text.filter(|text| text.len() <= LONGEST).and_then(|text| self.oracle.grammar.program(&text));
            let mut sample = None;
            if let Some(program) =
                program.filter(|it| is_closed(it) && !loops.may_loop(it) && seen.insert(it.to_string()))
            {
                loops.note(&program, &self.oracle.reply(&program.to_string(), host)?);
                sample = sample_of(program, self.oracle, coverage, host)?;
            }
            misses = if sample.is_some() { 0 } else { misses + 1 };
            samples.extend(sample);
            let _ = host.poll(samples.len());
        }
        samples.sort_by_cached_key(|sample| sample.program.to_string().len());
        Ok(samples)
    }
}

/// A solution may count a negative length down for ever. Each such program costs a wait, so an operand gets no more
/// negative numbers once they have only led to that.
#[derive(Default)]
struct LoopingOperands(BTreeMap<(String, Slot), i32>);

impl LoopingOperands {
    fn negative_in(program: &Tree) -> impl Iterator<Item = (String, Slot)> {
        let is_negative =
            |operand: &Tree| matches!(operand.form(), Form::Number(digits) if digits.starts_with('-'));
        program.descendants().flat_map(move |tree| {
            tree.operands()
                .filter(move |(_, operand)| is_negative(operand))
                .map(|(slot, _)| (tree.construct(), slot))
        })
    }

    fn note(&mut self, program: &Tree, reply: &Reply) {
        let evidence =
            i32::from(matches!(reply, Reply::Timeout(_))) - i32::from(matches!(reply, Reply::Value(_)));
        Self::negative_in(program).for_each(|operand| *self.0.entry(operand).or_default() += evidence);
    }

    fn may_loop(&self, program: &Tree) -> bool {
        Self::negative_in(program).any(|operand| self.0.get(&operand) > Some(&1))
    }
}

/// The templates of each construct. One that the course has added and has examples of gets several turns.
fn turns(templates: &Templates) -> Vec<Vec<&Template>> {
    let mut constructs = BTreeMap::<_, Vec<_>>::new();
    templates
        .all
        .iter()
        .for_each(|template| constructs.entry(&template.construct).or_default().push(template));
    let is_added = |template: &Template| {
        [Dialect::ExplicitRefs, Dialect::ImplicitRefs]
            .into_iter()
            .all(|it| parsed(&template.form.to_string(), it.into()).is_none())
    };
    let weight = |own: &[&Template]| 1 + usize::from(own[0].is_seen) * if is_added(own[0]) { 6 } else { 1 };
    constructs.into_values().flat_map(|own| vec![own.clone(); weight(&own)]).collect()
}
