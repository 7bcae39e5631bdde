//! One student's interpreter beside the solution, from the suite to the findings.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::Duration;

use serde_json::Value as Json;

use super::confirm::confirmed;
use super::divergence::divergence;
use super::evaluation::{DataTags, Evaluation};
use super::facts::{Fact, Feature, as_fraction};
use super::finding::{Finding, Ignored, Labels};
use super::grammar::{Form, Tree};
use super::oracle::STEPS_RECORDED;
use super::samples::Sample;
use super::shrink::{simpler, size};
use super::steps::steps_of;
use super::suite::Suite;
use crate::course::examine::examinee::MOST_RESTARTS;
use crate::course::examine::interpreter::{Interpreter, Observed, Question, Reply};
use crate::eval::Host;
use crate::markup::count;
use crate::report::Diagnostic;

/// What a student gets beyond the solution's own limit.
const MORE_TIME: Duration = Duration::from_secs(2);
const MOST_STEPS: usize = 1_000_000;
/// The runs that may hang or end the process: in all, and while one program is shrunk.
const MOST_HANGS: usize = 20;
const MOST_HANGS_TO_SHRINK: usize = 3;
/// After this time or this many programs, a difference is told as it is.
const TIME_TO_SHRINK: Duration = Duration::from_secs(60);
const MOST_SHRUNK: usize = 60;
/// Of faults, and of questions.
const MOST_FINDINGS: usize = 40;
const MOST_UNPARSED: usize = 10;

#[derive(Default)]
pub struct Comparison {
    /// The solution's file.
    pub reference: String,
    /// How many ran, and how many of those had another outcome.
    pub programs: usize,
    pub different: usize,
    pub tried: BTreeSet<String>,
    pub lacks: BTreeSet<String>,
    /// Small programs that it does not parse, each with its reply.
    pub unparsed: Vec<(Tree, Reply)>,
    pub faults: Vec<Finding>,
    pub questions: Vec<Finding>,
    /// The words of `--ignore` that struck something out.
    pub ignored: BTreeSet<String>,
    pub notes: Vec<String>,
}

pub fn compare(
    suite: &Suite,
    student: &mut dyn Interpreter,
    time: Option<Duration>,
    ignored: &Ignored,
    host: &mut dyn Host,
) -> Result<Comparison, Diagnostic> {
    let time = time.unwrap_or(suite.oracle.time + MORE_TIME + 5 * student.least_time());
    let mut search = Search {
        suite,
        student,
        host,
        time,
        replies: HashMap::new(),
        hangs: 0,
        shrunk: 0,
        time_shrinking: Duration::ZERO,
        unlike: BTreeSet::new(),
        findings: vec![],
        result: Comparison { reference: suite.oracle.entry.display().to_string(), ..Default::default() },
    };
    search.run_suite()?;
    let Search { findings, student, host, result, .. } = search;
    let findings = confirmed(findings, student, |finding| question(&finding.sample.program, time), host)?;
    Ok(result.with(findings, ignored))
}

struct Search<'s> {
    suite: &'s Suite<'s>,
    student: &'s mut dyn Interpreter,
    host: &'s mut dyn Host,
    time: Duration,
    replies: HashMap<String, Reply>,
    hangs: usize,
    shrunk: usize,
    time_shrinking: Duration,
    /// The tags of the values that the student represents in another way.
    unlike: BTreeSet<&'s str>,
    findings: Vec<Finding>,
    result: Comparison,
}

fn question(program: &Tree, time: Duration) -> Question {
    Question { source: program.to_string(), tree: Json::Null, time, steps: Some(MOST_STEPS) }
}

/// Asking the student's interpreter.
impl Search<'_> {
    fn ask(&mut self, program: &Tree) -> Result<Reply, Diagnostic> {
        let question = question(program, self.time);
        if let Some(reply) = self.replies.get(&question.source) {
            return Ok(reply.clone());
        }
        if self.hangs >= MOST_HANGS || self.student.restarts() >= MOST_RESTARTS {
            return Ok(Reply::NotRun("too many earlier programs hung, or ended the process".into()));
        }
        let _ = self.host.poll(self.replies.len());
        let reply = self.student.run(&question, self.host)?;
        self.hangs += usize::from(matches!(reply, Reply::Timeout(_)));
        self.replies.insert(question.source, reply.clone());
        Ok(reply)
    }

    fn run_suite(&mut self) -> Result<(), Diagnostic> {
        let (mut unparsed, mut not_run, mut passed_over) = (0, vec![], vec![]);
        self.find_unlike()?;
        for sample in &self.suite.samples {
            let constructs = sample.program.constructs();
            if let Some(hung) = self.hang_like(sample)? {
                passed_over.push(format!("Once `{hung}` had hung, no program like it was run."));
                continue;
            }
            match self.ask(&sample.program)? {
                reply @ Reply::Syntax(_) => {
                    unparsed += 1;
                    self.account_for_unparsed(&sample.program, reply)?;
                }
                reply @ Reply::NotRun(_) => {
                    not_run.push(format!("`{}` {}.", sample.program, reply.in_words()))
                }
                reply => {
                    self.result.programs += 1;
                    let forms = sample
                        .program
                        .descendants()
                        .filter(|it| matches!(it.form(), Form::Proc | Form::Letrec));
                    self.result.tried.extend(constructs.into_iter().chain(forms.map(Tree::construct)));
                    if sample.differs_from(&reply) {
                        self.result.different += 1;
                        self.account_for(sample, reply)?;
                    }
                }
            }
        }
        let notes = [
            (unparsed, "It does not parse some programs.".into()),
            (not_run.len(), not_run.first().cloned().unwrap_or_default()),
            (passed_over.len(), passed_over.first().cloned().unwrap_or_default()),
        ];
        let note = |(number, why)| {
            (number > 0).then(|| format!("{why} That left out {}.", count(number, "program")))
        };
        self.result.notes.extend(notes.into_iter().filter_map(note));
        Ok(())
    }

    /// A program that has hung, if a sample has all its constructs and labels.
    fn hang_like(&mut self, sample: &Sample) -> Result<Option<String>, Diagnostic> {
        let constructs = sample.program.constructs();
        for known in self.findings.iter().filter(|it| it.has_hung() && it.constructs().is_subset(&constructs))
        {
            if known.is_a_fault()
                || known
                    .labels
                    .is_subset(&self.suite.new_facts(sample, self.host)?.iter().map(Fact::label).collect())
            {
                return Ok(Some(known.text()));
            }
        }
        Ok(None)
    }

    /// A kind of value is represented in another way if no example gives one with the solution's number of parts.
    fn find_unlike(&mut self) -> Result<(), Diagnostic> {
        const MOST_ASKED: usize = 3;
        let mut examples = BTreeMap::<_, Vec<_>>::new();
        for sample in self.suite.samples.iter().filter(|sample| sample.is_example) {
            let value = sample.expected.as_ref().filter(|value| !value.atoms().is_empty());
            if let Some((tag, value)) = value.and_then(|value| DataTags::tag_of(value).zip(Some(value))) {
                examples.entry(tag).or_default().push((&sample.program, value.atoms().len()));
            }
        }
        for (tag, own) in examples {
            let mut are_alike = Vec::new();
            for (program, parts) in own.into_iter().take(MOST_ASKED) {
                let Reply::Value(got) = self.ask(program)? else { break };
                are_alike.push(got.atoms().len() == parts || matches!(got, Observed::List(_, None)));
            }
            self.unlike.extend((!are_alike.is_empty() && !are_alike.contains(&true)).then_some(tag));
        }
        Ok(())
    }
}

/// From a difference to a finding.
impl Search<'_> {
    fn account_for(&mut self, sample: &Sample, reply: Reply) -> Result<(), Diagnostic> {
        let labels = self.labels(sample, &reply)?;
        let mut finding =
            Finding { sample: sample.clone(), reply, labels, divergence: None, needs_history: false };
        if !finding.has_hung() {
            finding = self.located(finding)?;
        }
        let alike = self.findings.iter().filter(|known| known.is_a_fault() == finding.is_a_fault());
        if alike.count() >= MOST_FINDINGS || self.findings.iter().any(|known| known.explains(&finding)) {
            return Ok(());
        }
        let finding = self.shrunk(finding)?;
        let finding = self.located(finding)?;
        if !self.findings.iter().any(|known| known.explains(&finding)) {
            self.findings.retain(|known| !finding.explains(known));
            self.findings.push(finding);
        }
        Ok(())
    }

    /// Those of the program, and those of the way in which the student's value differs.
    fn labels(&mut self, sample: &Sample, reply: &Reply) -> Result<Labels, Diagnostic> {
        let mut facts = self.suite.new_facts(sample, self.host)?;
        if let (Reply::Value(got), Some(expected)) = (reply, &sample.expected) {
            let is_unlike = |tag: &&str| self.unlike.contains(tag) && matches!(got, Observed::Variant(..));
            if let Some(tag) = DataTags::tag_of(expected).filter(is_unlike) {
                return Ok([format!("how a `{tag}` is represented")].into());
            }
            match as_fraction(got).zip(as_fraction(expected)).map(|((a, b), (c, d))| a * d == b * c) {
                Some(false) => facts.retain(|fact| fact.feature != Feature::CommonFactor),
                // The solution's value may be in lowest terms, and the student's not.
                Some(true) if !sample.is_example => {
                    let fact = Fact::new(&sample.program.last_construct().construct(), Feature::CommonFactor);
                    facts.extend(Some(fact).filter(|fact| !self.suite.coverage.has(fact)));
                }
                _ => {}
            }
        }
        Ok(facts.iter().map(Fact::label).collect())
    }

    fn located(&mut self, finding: Finding) -> Result<Finding, Diagnostic> {
        let (program, Suite { oracle, coverage, .. }) = (&finding.sample.program, self.suite);
        let question = Question { steps: Some(STEPS_RECORDED + 1), ..question(program, self.time) };
        let theirs = self.student.trace(&question, &[], STEPS_RECORDED, self.host)?;
        let theirs = theirs.filter(|run| run.ends_as(&finding.reply));
        let Some(theirs) = theirs else { return Ok(finding) };
        let divergence = oracle.trace(program, self.host)?.filter(|own| !own.is_cut).and_then(|own| {
            divergence(&Evaluation::new(&own, program, &coverage.tags), &steps_of(&theirs, program), coverage)
        });
        Ok(Finding { divergence, ..finding })
    }

    /// Takes a simpler program that differs too and has no new label, for as long as there is one.
    fn shrunk(&mut self, mut finding: Finding) -> Result<Finding, Diagnostic> {
        let (started, hangs) = (self.host.now(), self.hangs);
        self.shrunk += 1;
        'simpler: while self.shrunk <= MOST_SHRUNK && finding.sample.expected.is_some() {
            let own = &finding.sample.program;
            for text in simpler(own, !finding.is_a_fault()) {
                let is_out_of_time = self.time_shrinking + (self.host.now() - started) > TIME_TO_SHRINK;
                if is_out_of_time || self.hangs - hangs >= MOST_HANGS_TO_SHRINK {
                    break 'simpler;
                }
                let Some(program) = self.suite.changed(own, &text) else { continue };
                let Some(sample) = self.suite.sample(program, self.host)? else { continue };
                if !finding.has_hung() && self.hang_like(&sample)?.is_some() {
                    continue;
                }
                let reply = self.ask(&sample.program)?;
                if !sample.differs_from(&reply) || matches!(reply, Reply::Timeout(_)) != finding.has_hung() {
                    continue;
                }
                let labels = self.labels(&sample, &reply)?;
                let is_simpler = labels.len() < finding.labels.len()
                    || size(&sample.program.to_string()) < size(&own.to_string());
                if is_simpler && labels.is_subset(&finding.labels) {
                    finding = Finding { sample, reply, labels, divergence: None, needs_history: false };
                    continue 'simpler;
                }
            }
            break;
        }
        self.time_shrinking += self.host.now() - started;
        Ok(finding)
    }

    /// The solution need only parse the smaller programs.
    fn account_for_unparsed(&mut self, program: &Tree, mut reply: Reply) -> Result<(), Diagnostic> {
        let is_known =
            |(known, _): &(Tree, _)| program.descendants().any(|tree| tree.construct() == known.construct());
        if self.result.unparsed.len() >= MOST_UNPARSED || self.result.unparsed.iter().any(is_known) {
            return Ok(());
        }
        let mut smallest = program.clone();
        'simpler: loop {
            let parts = Vec::from_iter(smallest.descendants().skip(1).map(Tree::to_string));
            for text in parts.into_iter().chain(simpler(&smallest, false)) {
                let program = self.suite.oracle.grammar.program(&text);
                let Some(program) = program.filter(|it| size(&it.to_string()) < size(&smallest.to_string()))
                else {
                    continue;
                };
                if let own @ Reply::Syntax(_) = self.ask(&program)? {
                    (smallest, reply) = (program, own);
                    continue 'simpler;
                }
            }
            self.result.unparsed.push((smallest, reply));
            return Ok(());
        }
    }
}

impl Comparison {
    fn with(mut self, mut findings: Vec<Finding>, ignored: &Ignored) -> Self {
        findings.retain(|finding| {
            let words = ignored.matching(&finding.labels, &finding.constructs());
            self.ignored.extend(words.iter().cloned());
            words.is_empty()
        });
        findings.sort_by_cached_key(|finding| (finding.labels.len(), size(&finding.text())));
        for finding in findings {
            // A teacher decides once for each label.
            if finding.is_a_fault() {
                self.faults.push(finding);
            } else if !self.questions.iter().any(|known| known.labels.is_subset(&finding.labels)) {
                self.questions.push(finding);
            }
        }
        let roots =
            self.unparsed.iter().map(|(program, _)| program).filter(|it| it.form() == Form::Construct);
        self.lacks = roots.map(Tree::construct).filter(|name| !self.tried.contains(name)).collect();
        self
    }
}
