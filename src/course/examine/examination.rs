//! One interpreter's examination, from its probes to its faults.

use std::collections::HashSet;
use std::time::Duration;

use super::differences::{allow_for_exercises, note_differences};
use super::examinee::Examinee;
use super::faults::{Fault, find_faults};
use super::interpreter::Reply;
use super::probes::{Clues, Grammar, Prober, Reason};
use super::programs::{Construct, Generator, Reference, Sample, fixed};
use super::trial::Trial;
use crate::eval::Settings;
use crate::markup::{abridged, count, listed};
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Language};

pub const USUAL_COUNT: usize = 300;
/// Unless a count is asked for, a slow command gets no more generated programs after this time.
const TIME_TO_GENERATE: Duration = Duration::from_secs(30);

pub struct Plan<'p> {
    pub dialect: Option<Dialect>,
    pub settings: &'p Settings,
    pub seed: u64,
    pub count: Option<usize>,
    pub clues: Clues,
}

pub struct Findings {
    pub language: Language,
    /// How many ran, and how many of those went wrong.
    pub programs: usize,
    pub wrong: usize,
    pub tried: Vec<Construct>,
    pub lacks: Vec<Construct>,
    pub notes: Vec<String>,
    pub faults: Vec<Fault>,
}

pub fn examine(examinee: &mut Examinee, plan: &Plan) -> Result<Findings, Diagnostic> {
    let mut notes = Vec::new();
    let named = plan.dialect.map(|dialect| plan.settings.language(dialect));
    let mut prober = Prober::new(examinee, named.unwrap_or_default())?;
    let (language, is_passing_guessed) = match named {
        Some(language) => (language, false),
        None => choose_language(&mut prober, plan, &mut notes)?,
    };
    let Grammar { has, lacks } = prober.grammar(language)?;
    if lacks.iter().any(|(_, _, reply)| matches!(reply, Reply::Failure(_))) {
        notes.push(
            "A crash and a syntax error look alike here, so it may parse some of what it seems to lack."
                .into(),
        );
    }
    let mut reference = Reference::new(language, plan.settings, has, prober.spelling);
    let keywords = plan.clues.keywords.as_deref().unwrap_or_default();
    notes.extend(allow_for_exercises(examinee, &mut reference, keywords, named.is_some())?);
    let differences = note_differences(examinee, &mut reference)?;

    let trials = run_samples(examinee, &reference, plan, &mut notes)?;
    let mut faults = find_faults(&trials, examinee, &reference, is_passing_guessed, &mut notes)?;
    // Beside a fault, a difference may be only a sign of that fault.
    if faults.is_empty() {
        notes.extend(differences);
    }
    let namesake = plan.dialect.and_then(Construct::namesake_of);
    if let Some((construct, program, reply)) =
        lacks.iter().find(|(construct, ..)| Some(*construct) == namesake)
    {
        let fault = Fault {
            program: reference.spelling.text_of(&program.root),
            expected: reference.outcome(program).unwrap_or_default(),
            reply: reply.clone(),
            blame: None,
            elsewhere: vec![],
            rules: vec![format!("An interpreter for {language} must have {}.", construct.quoted())],
            misreadings: vec![],
        };
        faults.insert(0, fault);
    }

    let ran = Vec::from_iter(trials.iter().filter(|trial| trial.has_run()));
    let tried = Construct::ALL
        .into_iter()
        .filter(|it| ran.iter().any(|trial| trial.sample.constructs.contains(it)))
        .collect();
    let findings = Findings {
        language,
        programs: ran.len(),
        wrong: ran.iter().filter(|trial| trial.is_wrong()).count(),
        tried,
        lacks: lacks.iter().map(|(construct, ..)| *construct).collect(),
        notes,
        faults,
    };
    Ok(findings.noting_the_untried(&trials, &reference, keywords))
}

/// The language, and whether its way of passing operands is a guess.
fn choose_language(
    prober: &mut Prober,
    plan: &Plan,
    notes: &mut Vec<String>,
) -> Result<(Language, bool), Diagnostic> {
    let (chosen, reason) = prober.choose(&plan.clues)?;
    // Addresses are only one way to run such a program, and no way under dynamic scoping.
    let dialect =
        if plan.settings.conflict_with(chosen).is_some() { Dialect::Letrec } else { chosen.dialect };
    let language = plan.settings.clone().allowing(chosen).language(dialect);
    let extras = match chosen.additions() {
        _ if chosen.has_extras() => " with `--extras on`".into(),
        with if with.is_empty() => String::new(),
        with => format!(" with `--with {with}`"),
    };
    let why = match reason {
        Reason::Folder => "from its folder's name. `--lang` names another dialect.",
        Reason::Syntax => "from what it parses. `--lang` names another dialect.",
        Reason::Passing => {
            "from what it parses and how it passes operands. If your assignment asks for another way \
            of passing them, name its dialect with `--lang`."
        }
    };
    notes.push(format!("rho chose `{language}`{extras}, {why}"));
    Ok((language, reason == Reason::Passing))
}

/// Runs the probes, the fixed programs, and then generated ones.
fn run_samples(
    examinee: &mut Examinee,
    reference: &Reference,
    plan: &Plan,
    notes: &mut Vec<String>,
) -> Result<Vec<Trial>, Diagnostic> {
    let mut runner =
        SampleRunner { examinee, reference, trials: vec![], seen: HashSet::new(), endless: vec![] };
    let probes = Construct::ALL.into_iter().flat_map(Construct::probes).map(|probe| probe.to_string());
    for sample in probes.chain(fixed()).filter_map(|text| reference.sample(&text)) {
        runner.run(sample, false)?;
    }
    let (wanted, started) = (plan.count.unwrap_or(USUAL_COUNT), runner.examinee.host.now());
    let (mut generator, mut made, mut misses) = (Generator::new(reference, plan.seed), 0, 0);
    // A small language has few programs.
    while made < wanted && misses < 50 && runner.examinee.exhaustion().is_none() {
        if plan.count.is_none() && runner.examinee.host.now() - started > TIME_TO_GENERATE {
            notes.push(format!(
                "It is slow, so it got only {made} generated programs. `--count {wanted}` waits for more."
            ));
            break;
        }
        let is_new = generator.sample().map(|sample| runner.run(sample, true)).transpose()? == Some(true);
        (made, misses) = if is_new { (made + 1, 0) } else { (made, misses + 1) };
    }
    if !runner.endless.is_empty() {
        notes.push(
            "Once a program had hung or ended the process, those with the same constructs were left out."
                .into(),
        );
    }
    notes
        .extend(runner.examinee.exhaustion().map(|why| format!("The examination ended early, since {why}.")));
    Ok(runner.trials)
}

struct SampleRunner<'r, 'e> {
    examinee: &'r mut Examinee<'e>,
    reference: &'r Reference,
    trials: Vec<Trial>,
    seen: HashSet<String>,
    /// Those that had to be waited for, or that ended the process.
    endless: Vec<Sample>,
}

impl SampleRunner<'_, '_> {
    /// Tells whether it ran the program.
    fn run(&mut self, sample: Sample, is_generated: bool) -> Result<bool, Diagnostic> {
        let may_hang = self.endless.iter().any(|known| known.constructs.is_subset(&sample.constructs));
        if may_hang || !self.seen.insert(sample.text().into()) {
            return Ok(false);
        }
        let reply = self.examinee.ask(&sample.program, &self.reference.spelling)?;
        if self.examinee.was_costly(&sample.program, &self.reference.spelling) {
            self.endless.push(sample.clone());
        }
        self.trials.push(Trial { sample, reply, is_generated });
        Ok(true)
    }
}

impl Findings {
    fn noting_the_untried(mut self, trials: &[Trial], reference: &Reference, keywords: &[String]) -> Self {
        let kinds: [fn(&Reply) -> bool; 2] =
            [|reply| matches!(reply, Reply::Syntax(_)), |reply| matches!(reply, Reply::NotRun(_))];
        for is_of_the_kind in kinds {
            let left_out = Vec::from_iter(trials.iter().filter(|trial| is_of_the_kind(&trial.reply)));
            if let Some(Trial { sample, reply, .. }) =
                left_out.iter().min_by_key(|trial| trial.sample.text().len())
            {
                let (text, programs) =
                    (reference.spelling.text_of(&sample.program.root), count(left_out.len(), "program"));
                self.notes.push(format!("`{text}` {}. That left out {programs}.", reply.in_words()));
            }
        }
        let unusable = Construct::ALL
            .into_iter()
            .filter(|it| reference.constructs.contains(it) && !self.tried.contains(it));
        let probes = String::from_iter(
            reference.constructs.iter().flat_map(|it| it.probes()).map(|probe| format!("{probe} ")),
        );
        let known =
            |word: &str| word == "pair" || probes.split(|c: char| " (),;".contains(c)).any(|own| own == word);
        let mut own = Vec::from_iter(keywords.iter().map(|word| word.trim_end_matches(['(', ' '])));
        own.retain(|word| {
            word.chars().any(|c| c.is_alphabetic() || "+*/".contains(c))
                && !word.starts_with('%')
                && !known(word)
        });
        own.sort_unstable();
        own.dedup();
        let untried =
            Vec::from_iter(unusable.map(Construct::quoted).chain(own.iter().map(|word| format!("`{word}`"))));
        if !untried.is_empty() {
            self.notes.push(format!(
                "It also has {}, which no program tried.",
                listed(abridged(untried, 20), "and")
            ));
        }
        self
    }
}
