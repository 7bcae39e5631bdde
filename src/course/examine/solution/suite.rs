//! The programs that every student gets, with the solution's answers.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::time::Duration;

use super::coverage::Coverage;
use super::evaluation::{DataTags, Evaluation, Kind};
use super::experiments::Experiments;
use super::facts::Facts;
use super::generate::{CoreForms, Generator};
use super::grammar::{Form, Tree};
use super::oracle::Oracle;
use super::templates::{Template, Templates};
use crate::course::examine::examination::USUAL_COUNT;
use crate::course::examine::interpreter::{Observed, Reply};
use crate::course::examine::programs::parsed;
use crate::course::examine::test_file::Test;
use crate::eval::Host;
use crate::markup::{abridged, count, listed};
use crate::report::Diagnostic;
use crate::syntax::Language;

const MOST_EXAMPLES: usize = 500;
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

pub struct Suite<'s> {
    pub oracle: Oracle<'s>,
    pub(super) coverage: Coverage,
    /// The examples stand first.
    pub(super) samples: Vec<Sample>,
    /// The tags of the values that examples write with a dot, as `(1 . 2)`.
    pub(super) dotted: BTreeSet<String>,
    /// What the teacher should know.
    pub warnings: Vec<String>,
}

impl<'s> Suite<'s> {
    pub fn new(
        mut oracle: Oracle<'s>,
        tests: &[&Test],
        seed: u64,
        count: Option<usize>,
        host: &mut dyn Host,
    ) -> Result<Self, Diagnostic> {
        let Examples { mut samples, tags, dotted, mut warnings, slowest } =
            Examples::among(tests, &oracle, host)?;
        oracle.limit_time(slowest);
        let mut runs = Vec::new();
        for sample in &samples {
            if let (Some(value), Some(run)) = (&sample.expected, oracle.trace(&sample.program, host)?) {
                runs.push((run, &sample.program, value));
            }
        }
        let evaluations =
            Vec::from_iter(runs.iter().map(|(run, program, _)| Evaluation::new(run, program, &tags)));
        let (mut coverage, mut templates) = (Coverage::new(tags, &evaluations), Templates::default());
        for run in &evaluations {
            run.constructs().for_each(|step| templates.learn(run, step, &coverage, true));
        }
        let examples = evaluations.iter().zip(&runs).filter(|(run, _)| !run.steps.is_empty());
        let examples =
            Vec::from_iter(examples.map(|(run, (.., value))| Experiments { oracle: &oracle, run, value }));
        if 2 * examples.len() < runs.len() {
            warnings.push("rho cannot see the solution's steps, so only an example can show a fault.".into());
        }
        let core = CoreForms::of(&oracle, host)?;
        let maker = SampleMaker { oracle: &oracle, core: &core, seed };
        warnings.extend(maker.guess_templates(&mut templates, &coverage, host)?);
        coverage.complete(&examples, &templates, host)?;
        let generated = maker.generate(&templates, &coverage, &samples, &evaluations, count, host)?;
        samples.extend(generated);
        Ok(Self { oracle, coverage, samples, dotted, warnings })
    }

    pub(super) fn new_facts(&self, sample: &Sample, host: &mut dyn Host) -> Result<Facts, Diagnostic> {
        match &sample.expected {
            Some(value) if !sample.is_example => {
                self.coverage.new_facts(&sample.program, value, &self.oracle, host)
            }
            _ => Ok(Facts::new()),
        }
    }

    /// A program with a value that can be compared.
    pub(super) fn sample(&self, program: Tree, host: &mut dyn Host) -> Result<Option<Sample>, Diagnostic> {
        sample_of(program, &self.oracle, &self.coverage, host)
    }
}

fn sample_of(
    program: Tree,
    oracle: &Oracle,
    coverage: &Coverage,
    host: &mut dyn Host,
) -> Result<Option<Sample>, Diagnostic> {
    let value = oracle.value(&program.to_string(), host)?.filter(|value| coverage.tags.can_compare(value));
    Ok(value.map(|value| Sample { program, expected: Some(value), is_example: false }))
}

#[derive(Default)]
struct Examples {
    samples: Vec<Sample>,
    tags: DataTags,
    dotted: BTreeSet<String>,
    warnings: Vec<String>,
    slowest: Duration,
}

impl Examples {
    /// A test is an example if the solution parses it, and passes it.
    fn among(tests: &[&Test], oracle: &Oracle, host: &mut dyn Host) -> Result<Self, Diagnostic> {
        let (mut examples, mut failed, mut seen) = (Self::default(), vec![], HashSet::new());
        for test in
            tests.iter().filter(|test| seen.insert((&test.source, &test.expected))).take(MOST_EXAMPLES)
        {
            let started = host.now();
            let reply = oracle.reply(&test.source, host)?;
            let expected = match reply {
                Reply::Timeout(_) => continue,
                _ if !test.outcome(reply.clone()).passed => {
                    failed.push(format!("`{}`", test.name));
                    continue;
                }
                Reply::Value(value) if value.is_plain() => Some(value),
                Reply::Error(_) => None,
                _ => continue,
            };
            let Some(program) = oracle.grammar.program(&test.source) else { continue };
            examples.slowest = examples.slowest.max(host.now() - started);
            let tag = expected.as_ref().and_then(DataTags::tag_of).map(String::from);
            examples.dotted.extend(tag.clone().filter(|_| test.expected.contains(" . ")));
            examples.tags.0.extend(tag);
            examples.samples.push(Sample { program, expected, is_example: true });
        }
        if !failed.is_empty() {
            let (tests, names) = (count(failed.len(), "test"), listed(abridged(failed, 10), "and"));
            examples.warnings.push(format!("the solution itself fails {tests}: {names}."));
        }
        if examples.samples.is_empty() {
            examples.warnings.push(
                "the solution has no examples, so each difference is a question. Put tests in its folder, or give `--tests`.".into(),
            );
        }
        examples.samples.sort_by_cached_key(|sample| sample.program.to_string().len());
        Ok(examples)
    }
}

struct SampleMaker<'m> {
    oracle: &'m Oracle<'m>,
    core: &'m CoreForms,
    seed: u64,
}

impl SampleMaker<'_> {
    /// For each construct that no example has, it tries kinds until the solution accepts some. One construct may
    /// need what another makes, so it goes round again. It gives a warning about those that are left.
    fn guess_templates(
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
        let kinds = &templates.results() | &[Kind::Number, Kind::Procedure].into();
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

    fn generate(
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
        let parents =
            examples.iter().filter(|sample| sample.expected.is_some()).map(|sample| &sample.program);
        let parents = Vec::from_iter(parents.filter(|program| program.descendants().count() > 2));
        let (turns, started) = (turns(templates), host.now());
        let (mut generator, mut samples, mut misses) =
            (Generator::new(templates, self.core, self.seed), vec![], 0);
        while samples.len() < count.unwrap_or(USUAL_COUNT)
            && misses < MOST_MISSES
            && (count.is_some() || host.now() - started < TIME_TO_GENERATE)
        {
            let is_bold = generator.rng.u8(..3) == 0;
            generator.start(is_bold);
            // A construct that is hard to use gives up its turn after a while.
            let turn = samples.len() + misses / 20;
            let own = turns
                .get(turn % turns.len().max(1))
                .filter(|_| generator.rng.u8(..6) > 0 || parents.is_empty());
            let (text, parent) =
                match (own.and_then(|own| generator.rng.choice(own)), generator.rng.choice(&parents)) {
                    (Some(focus), _) => (generator.program(focus, false), None),
                    (None, parent) => (parent.and_then(|parent| generator.mutant(parent, &kinds)), parent),
                };
            let is_closed = |program: &Tree| {
                parent.is_none_or(|parent| program.free_names().is_subset(&parent.free_names()))
            };
            let program =
                text.filter(|text| text.len() <= LONGEST).and_then(|text| self.oracle.grammar.program(&text));
            let program = program.filter(|program| is_closed(program) && seen.insert(program.to_string()));
            let sample =
                program.map(|program| sample_of(program, self.oracle, coverage, host)).transpose()?.flatten();
            misses = if sample.is_some() { 0 } else { misses + 1 };
            samples.extend(sample);
            let _ = host.poll(samples.len());
        }
        samples.sort_by_cached_key(|sample| sample.program.to_string().len());
        Ok(samples)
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
        Language::all().all(|language| parsed(&template.form.to_string(), language).is_none())
    };
    let weight = |own: &[&Template]| if own[0].is_seen { 2 + 3 * usize::from(is_added(own[0])) } else { 1 };
    constructs.into_values().flat_map(|own| vec![own.clone(); weight(&own)]).collect()
}
