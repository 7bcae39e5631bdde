//! One student's definitions, run once, and the tests among them.

use std::collections::{BTreeSet, HashMap};

use super::definitions::{Definitions, Problem, around, names_of};
use super::test::{Mark, Test};
use crate::error_kind::ErrorKind;
use crate::eval::{Chain, Host, MAX_PRINTED, Purpose, Settings, heap};
use crate::markup::{listed, shortened};
use crate::report::{Diagnostic, quoted};
use crate::scope::analyse;
use crate::session::Session;
use crate::syntax::{Binder, Exp, Expr, Form, Kind, Language, Name, Program, normalised};

/// The host has asked for the work to end.
#[derive(Debug)]
pub struct Stopped;

pub struct Homework {
    session: Session,
    /// Those in which a test may run, the likeliest last.
    languages: Vec<Language>,
    /// The files that define each name, in order.
    defined: HashMap<Name, Vec<String>>,
    has_a_step: bool,
    problems: Vec<Problem>,
    /// How many of those are steps that failed.
    failures: usize,
    /// The memory that may be in use once a step has been kept.
    ceiling: usize,
}

/// After so many steps have failed, no more are tried.
const MOST_FAILURES: usize = 50;

/// Running the definitions.
impl Homework {
    /// `languages` are those that the student's files start in.
    pub fn new(
        definitions: Definitions,
        languages: Vec<Language>,
        settings: &Settings,
        host: &mut dyn Host,
    ) -> Result<Self, Stopped> {
        let session = Session::new(Language::default(), settings.clone()).without_advice();
        // A test works on a copy of what is kept, so that may take only half of the limit.
        let allowed = settings.options(session.language().family(), Purpose::Check).limits.memory_mib;
        let ceiling = heap::held().saturating_add(allowed.saturating_mul(1 << 19));
        let Definitions { steps, problems } = definitions;
        let mut homework = Self {
            session,
            languages,
            defined: HashMap::new(),
            has_a_step: false,
            problems,
            failures: 0,
            ceiling,
        };
        for steps in steps.chunk_by(|a, b| a.language == b.language) {
            homework.keep_all(steps, host)?;
        }
        Ok(homework)
    }

    /// Each step takes time in proportion to those before it, so very many are first tried as one.
    fn keep_all(&mut self, steps: &[Program], host: &mut dyn Host) -> Result<(), Stopped> {
        const FEW: usize = 50;
        if self.failures >= MOST_FAILURES {
            return Ok(());
        }
        if steps.len() <= FEW {
            return steps.iter().try_for_each(|step| self.keep_or_blame(step, host));
        }
        if self.keep(steps, host)?.is_err() {
            let (first, second) = steps.split_at(steps.len() / 2);
            self.keep_all(first, host)?;
            self.keep_all(second, host)?;
        }
        Ok(())
    }

    /// Keeps all of some steps, or none.
    fn keep(&mut self, steps: &[Program], host: &mut dyn Host) -> Result<Result<(), Diagnostic>, Stopped> {
        let (language, rest) = (steps[0].language, Expr::placeholder(&steps[0].root.span));
        let root = steps.iter().rev().fold(rest, |rest, step| around(&step.root, rest));
        let before = self.session.snapshot();
        if let Err(report) = self.session.keep(&Program { language, root }, Purpose::Check, host) {
            return unless_stopped(report).map(Err);
        }
        if heap::held() > self.ceiling {
            self.session.restore(before);
            return Ok(Err(Diagnostic::new(
                ErrorKind::Limit,
                "the definitions hold over half of `max-memory`",
            )));
        }
        for Program { root, .. } in steps {
            for name in names_of(root) {
                let files = self.defined.entry(name).or_default();
                files.retain(|file| *file != root.span.source.name);
                files.push(root.span.source.name.clone());
            }
        }
        self.languages.retain(|&other| other != language);
        self.languages.push(language);
        self.has_a_step = true;
        Ok(Ok(()))
    }

    /// Of a step with several bindings, only those that fail are lost.
    fn keep_or_blame(&mut self, step: &Program, host: &mut dyn Host) -> Result<(), Stopped> {
        let Err(report) = self.keep(std::slice::from_ref(step), host)? else { return Ok(()) };
        let part = |kind| Program { language: step.language, root: Expr::new(kind, step.root.span.clone()) };
        match &step.root.kind {
            Kind::LetStar { bindings, body } if bindings.len() > 1 => {
                let one = |binding: &(_, Exp)| Kind::LetStar {
                    bindings: [binding.clone()].into(),
                    body: body.clone(),
                };
                self.keep_all(&Vec::from_iter(bindings.iter().map(one).map(part)), host)
            }
            Kind::Let { binder, rands, body }
                if matches!(binder.form, Form::Let | Form::VarlangLet)
                    && (2..MOST_FAILURES).contains(&rands.len()) =>
            {
                let only = |positions: &[usize]| {
                    let decls = Vec::from_iter(positions.iter().map(|&at| binder.decls[at].clone()));
                    let rands = positions.iter().map(|&at| rands[at].clone()).collect();
                    part(Kind::Let { binder: Binder::new(binder.form, decls), rands, body: body.clone() })
                };
                let mut sound = Vec::new();
                for at in 0..rands.len() {
                    match self.session.value_of(&only(&[at]), Purpose::Check, host) {
                        Ok(_) => sound.push(at),
                        Err(report) => self.blame(&only(&[at]), unless_stopped(report)?),
                    }
                }
                if !sound.is_empty()
                    && let Err(report) = self.keep(&[only(&sound)], host)?
                {
                    self.blame(&only(&sound), report);
                }
                Ok(())
            }
            _ => {
                self.blame(step, report);
                Ok(())
            }
        }
    }

    fn blame(&mut self, Program { root, .. }: &Program, report: Diagnostic) {
        self.problems.push(Problem::new(names_of(root), &root.span, &report));
        self.failures += 1;
    }
}

/// Running the tests.
impl Homework {
    /// Each test starts afresh, with limits of its own. None passes where nothing was defined.
    pub fn mark(&self, test: &Test, host: &mut dyn Host) -> Result<Mark, Stopped> {
        if !self.has_a_step {
            let mut mark = Mark::not_run("no definition counts");
            mark.got = self.problems.first().map_or(mark.got, |problem| problem.error.clone());
            return Ok(mark);
        }
        let program = match self.program_of(test) {
            Ok(program) => program,
            Err(report) => return Ok(Mark::failure(report.in_short(), "The test does not parse.")),
        };
        let outcome = match self.session.value_of(&program, Purpose::Check, host) {
            Ok(value) => Ok(value.show(MAX_PRINTED)),
            Err(report) => Err(unless_stopped(report)?),
        };
        let got = outcome.as_ref().map_or_else(Diagnostic::in_short, |value| shortened(value, 2000));
        let is_met = test.expected.is_met_by(&outcome, program.language);
        // An error that comes of a missing definition is not the error that a test asks for.
        let missing = outcome.err().and_then(|report| self.undefined_in(&program).or(self.lost_in(&report)));
        Ok(match missing {
            Some(name) => Mark::failure(got, format!("{} is not defined.", quoted(&name))),
            None if is_met => Mark { passed: true, got, reason: None, is_just_wrong: false },
            None => {
                let (expected, shown) = (shortened(&test.expected.shown, 100), shortened(&got, 100));
                Mark {
                    is_just_wrong: true,
                    ..Mark::failure(got, format!("Expected {expected}, got {shown}."))
                }
            }
        })
    }

    /// A test in the likeliest of the student's languages in which it parses and finds its names.
    fn program_of(&self, test: &Test) -> Result<Program, Diagnostic> {
        let tries = self.languages.iter().rev().map(|&language| test.parse(language, &self.session));
        let doubt = |tried: &Result<Program, _>| {
            tried.as_ref().map_or(2, |program| self.undefined_in(program).map_or(0, |_| 1))
        };
        tries.min_by_key(doubt).expect("a step has a language")
    }

    /// Whether only a definition that does not count has this name.
    fn is_lost(&self, name: &Name) -> bool {
        !self.defined.contains_key(name) && self.problems.iter().any(|problem| problem.names.contains(name))
    }

    fn undefined_in(&self, program: &Program) -> Option<Name> {
        let (env, analysis) = (&self.session.kept(program.language).start.env, analyse(&program.root));
        let mut names = analysis.free.iter().filter_map(|var| var.name());
        names.find(|name| env.search(name).is_none() || self.is_lost(name)).cloned()
    }

    /// The name that a run stopped at, if its definition does not count.
    fn lost_in(&self, report: &Diagnostic) -> Option<Name> {
        let place = report.labels.first().filter(|_| report.kind == ErrorKind::Unbound)?;
        Some(Name::from(&*normalised(place.span.text()))).filter(|name| self.is_lost(name))
    }

    /// The language of the last step that counts.
    pub fn language(&self) -> Option<Language> {
        self.languages.last().copied().filter(|_| self.has_a_step)
    }

    /// What a teacher should know about the definitions, in sentences.
    pub fn remarks(&self, tests: &[Test]) -> Vec<String> {
        let mut remarks = Vec::from_iter(self.problems.iter().map(Problem::sentence));
        if self.failures >= MOST_FAILURES {
            remarks.insert(
                0,
                format!("Once {MOST_FAILURES} definitions had failed, not all the rest were run."),
            );
        }
        if self.defined.values().all(|files| files.len() < 2) {
            return remarks;
        }
        let programs = tests.iter().filter_map(|test| self.program_of(test).ok());
        let used = programs
            .flat_map(|program| Vec::from_iter(analyse(&program.root).free_names().into_iter().cloned()));
        for name in BTreeSet::from_iter(used) {
            if let Some(files @ [_, .., last]) = self.defined.get(&name).map(Vec::as_slice) {
                remarks.push(format!(
                    "{} is defined in {}; {last} counts.",
                    quoted(&name),
                    listed(files, "and")
                ));
            }
        }
        remarks
    }
}

fn unless_stopped(report: Diagnostic) -> Result<Diagnostic, Stopped> {
    if report.kind == ErrorKind::Interrupted { Err(Stopped) } else { Ok(report) }
}
