//! The programs that every student gets, with the solution's answers.

use std::collections::{BTreeSet, HashSet};
use std::time::Duration;

use super::book::{BOOKS_EXAMPLES, CoreForms};
use super::coverage::Coverage;
use super::evaluation::{DataTags, Evaluation};
use super::experiments::Experiments;
use super::facts::Facts;
use super::grammar::{Slot, Tree};
use super::oracle::Oracle;
use super::samples::{Sample, SampleMaker, sample_of};
use super::templates::Templates;
use crate::course::examine::examination::USUAL_COUNT;
use crate::course::examine::interpreter::Reply;
use crate::course::examine::test_file::Test;
use crate::eval::Host;
use crate::markup::{abridged, count, listed};
use crate::report::Diagnostic;

const MOST_EXAMPLES: usize = 500;

pub struct Suite<'s> {
    pub oracle: Oracle<'s>,
    pub(super) coverage: Coverage,
    /// The examples stand first.
    pub(super) samples: Vec<Sample>,
    /// The tags of the values that examples write with a dot, as `(1 . 2)`.
    pub(super) dotted: BTreeSet<String>,
    name_uses: BTreeSet<Slot>,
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
        coverage.complete(&examples, templates.observers(), host)?;
        let generated = maker.generate(&templates, &coverage, &samples, &evaluations, count, host)?;
        if count.is_none() && generated.len() < USUAL_COUNT {
            let made = generated.len();
            warnings.push(format!("rho made only {made} programs. If the solution is slow, `--count {USUAL_COUNT}` waits for more."));
        }
        samples.extend(generated);
        Ok(Self { oracle, coverage, samples, dotted, name_uses: templates.name_uses(), warnings })
    }

    pub(super) fn new_facts(&self, sample: &Sample, host: &mut dyn Host) -> Result<Facts, Diagnostic> {
        match &sample.expected {
            Some(value) if !sample.is_example => {
                self.coverage.new_facts(&sample.program, value, &self.oracle, host)
            }
            _ => Ok(Facts::new()),
        }
    }

    /// The tree of a text, unless it has an unbound name that an earlier program has not.
    pub(super) fn changed(&self, earlier: &Tree, text: &str) -> Option<Tree> {
        let known = earlier.free_names_with(&self.name_uses);
        self.oracle.grammar.program(text).filter(|it| it.free_names_with(&self.name_uses).is_subset(&known))
    }

    pub(super) fn sample(&self, program: Tree, host: &mut dyn Host) -> Result<Option<Sample>, Diagnostic> {
        sample_of(program, &self.oracle, &self.coverage, host)
    }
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
                "the solution has no examples, so each difference in your constructs is a question. Put tests in its folder, or give `--tests`.".into(),
            );
        }
        for (text, value) in BOOKS_EXAMPLES {
            let Some(program) = oracle.grammar.program(text) else { continue };
            let expected = oracle.value(&program.to_string(), host)?.filter(|own| own.to_string() == value);
            examples.samples.extend(expected.is_some().then_some(Sample {
                program,
                expected,
                is_example: true,
            }));
        }
        examples.samples.sort_by_cached_key(|sample| sample.program.to_string().len());
        Ok(examples)
    }
}
