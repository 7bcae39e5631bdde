//! One student's definitions, run once, and the tests among them.

use std::collections::{BTreeMap, BTreeSet};

use super::definitions::{Definitions, Problem, names_of, nested, place_of};
use super::ordering::steps_in_order;
use super::test::{Mark, Test, Verdict};
use crate::error_kind::ErrorKind;
use crate::eval::{Chain, Host, MAX_PRINTED, Purpose, heap};
use crate::markup::{listed, nearest, shortened};
use crate::models::Answer;
use crate::report::{Diagnostic, quoted};
use crate::scope::analyse;
use crate::session::Session;
use crate::syntax::{Binder, Exp, Expr, Form, Kind, Language, Name, Program, Span, normalised};

/// The host has asked for the work to end.
#[derive(Debug)]
pub struct Stopped;

pub struct Homework {
    session: Session,
    /// Those in which a test may run, the likeliest last.
    languages: Vec<Language>,
    /// The definitions of each name that count, in order.
    defined: BTreeMap<Name, Vec<Span>>,
    assignments: Vec<Span>,
    /// The names that the tests use.
    wanted: BTreeSet<Name>,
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
    /// Each file has the language that it starts in.
    pub fn new(
        files: Vec<(Definitions, Language)>,
        tests: &[Test],
        session: Session,
        host: &mut dyn Host,
    ) -> Result<Self, Stopped> {
        // A test works on a copy of what is kept, so that may take only half of the limit.
        let allowed =
            session.settings().options(session.language().family(), Purpose::Check).limits.memory_mib;
        let ceiling = heap::held().saturating_add(allowed.saturating_mul(1 << 19));
        let (mut entries, mut problems, mut languages) = (Vec::new(), Vec::new(), Vec::new());
        for (mut file, language) in files {
            entries.push(file.entries);
            problems.append(&mut file.problems);
            languages.retain(|&other| other != language);
            languages.push(language);
        }
        let given = session.kept(session.language()).start.env.declared().names().cloned().collect();
        let wanted = BTreeSet::from_iter(tests.iter().flat_map(Test::names));
        let steps = steps_in_order(entries, wanted.clone(), &given);
        let (defined, assignments) = Default::default();
        let mut homework =
            Self { session, languages, defined, assignments, wanted, problems, failures: 0, ceiling };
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
        let (language, before) = (steps[0].language, self.session.snapshot());
        if let Err(report) = self.session.keep(&nested(steps), Purpose::Check, host) {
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
                self.defined.entry(name).or_default().push(root.span.clone());
            }
            if let Kind::Begin(_) = root.kind {
                self.assignments.push(root.span.clone());
            }
        }
        self.languages.retain(|&other| other != language);
        self.languages.push(language);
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

    fn blame(&mut self, Program { root, language }: &Program, report: Diagnostic) {
        self.problems.push(Problem::new(names_of(root), *language, &root.span, &report));
        self.failures += 1;
    }
}

/// Running the tests.
impl Homework {
    /// Each test starts afresh, with limits of its own. None passes where nothing was defined.
    pub fn mark(&self, test: &Test, host: &mut dyn Host) -> Result<Mark, Stopped> {
        if self.language().is_none() {
            let mut mark = Mark::not_run("no definition counts");
            mark.got = self.problems.first().map_or(mark.got, |problem| problem.error.clone());
            return Ok(mark);
        }
        let program = match self.program_of(test) {
            Ok(program) => program,
            Err((language, report)) => {
                let reason = Some(format!("The test does not parse in {language}."));
                return Ok(Mark { verdict: Verdict::Unparsed(language), got: report.in_short(), reason });
            }
        };
        let outcome = match self.session.value_of(&program, Purpose::Check, host) {
            Ok(value) => Ok(value.show(MAX_PRINTED)),
            Err(report) => Err(unless_stopped(report)?),
        };
        let got = outcome.as_ref().map_or_else(Diagnostic::in_short, |value| shortened(value, 2000));
        let is_met = test.expected.is_met_by(&outcome, program.language);
        let lacking = outcome.err().and_then(|report| {
            // A test may ask for an unbound name, and a student has no other way to raise an error.
            let is_meant = |name: &Name| {
                let is_asked_for = test.expected.answer == Answer::Error(Some(ErrorKind::Unbound));
                is_met && !self.is_lost(name) && (is_asked_for || name.to_lowercase().contains("error"))
            };
            self.undefined_in(&program).or(unbound_in(&report).filter(|name| !is_meant(name)))
        });
        let (verdict, reason) = match lacking {
            Some(name) => (Verdict::Lacking, Some(self.lack_of(&name))),
            None if is_met => (Verdict::Passed, None),
            None => {
                let (expected, shown) = (shortened(&test.expected.shown, 100), shortened(&got, 100));
                (Verdict::Wrong, Some(format!("Expected {expected}, got {shown}.")))
            }
        };
        Ok(Mark { verdict, got, reason })
    }

    fn lack_of(&self, name: &Name) -> String {
        let others =
            self.defined.keys().map(|other| &**other).filter(|&other| !self.wanted.contains(&other.into()));
        match nearest(name, others).filter(|_| !self.is_lost(name)) {
            _ if self.defined.contains_key(name) => format!("{} is used outside its scope.", quoted(name)),
            Some(other) => format!("{} is not defined, but {} is.", quoted(name), quoted(other)),
            None => format!("{} is not defined.", quoted(name)),
        }
    }

    /// A test in the likeliest of the student's languages in which it parses and finds its names.
    fn program_of(&self, test: &Test) -> Result<Program, (Language, Diagnostic)> {
        let parsed =
            |&language: &Language| test.parse(language, &self.session).map_err(|report| (language, report));
        let doubt = |tried: &Result<Program, _>| {
            tried.as_ref().map_or(2, |program| self.undefined_in(program).map_or(0, |_| 1))
        };
        self.languages.iter().rev().map(parsed).min_by_key(doubt).expect("a step has a language")
    }

    /// Whether only a definition that is left out has this name.
    fn is_lost(&self, name: &Name) -> bool {
        !self.defined.contains_key(name) && self.problems.iter().any(|problem| problem.names.contains(name))
    }

    fn undefined_in(&self, program: &Program) -> Option<Name> {
        let (env, analysis) = (&self.session.kept(program.language).start.env, analyse(&program.root));
        let mut names = analysis.free.iter().filter_map(|var| var.name());
        names.find(|name| env.search(name).is_none() || self.is_lost(name)).cloned()
    }
}

/// What a teacher should know about the definitions.
impl Homework {
    /// The language of the last step that counts, if any does.
    pub fn language(&self) -> Option<Language> {
        self.languages.last().copied().filter(|_| !self.defined.is_empty() || !self.assignments.is_empty())
    }

    fn wanted_definitions(&self) -> impl Iterator<Item = (&Name, &Vec<Span>)> {
        self.defined.iter().filter(|(name, _)| self.wanted.contains(*name))
    }

    /// The most files that define one name which a test uses.
    pub fn rival_files(&self) -> usize {
        let files =
            |places: &Vec<Span>| BTreeSet::from_iter(places.iter().map(|place| &place.source.name)).len();
        self.wanted_definitions().map(|(_, places)| files(places)).max().unwrap_or(0)
    }

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.failures >= MOST_FAILURES {
            remarks.push(format!("Once {MOST_FAILURES} definitions had failed, not all the rest were run."));
        }
        remarks.extend(self.problems.iter().map(Problem::sentence));
        for (name, places) in self.wanted_definitions() {
            if let [.., earlier, last] = &places[..] {
                let (earlier, last) = (place_of(earlier), place_of(last));
                remarks.push(format!(
                    "{} is defined again ({last}), which hides the one before ({earlier}).",
                    quoted(name)
                ));
            }
        }
        if !self.assignments.is_empty() {
            let some = self
                .assignments
                .iter()
                .take(3)
                .map(|place| format!("{} ({})", quoted(place.text()), place_of(place)));
            remarks.push(format!("Assignments are run before the tests: {}.", listed(some, "and")));
        }
        remarks
    }
}

/// The name that a run stopped at, if it had no binding.
fn unbound_in(report: &Diagnostic) -> Option<Name> {
    let place = report.labels.first().filter(|_| report.kind == ErrorKind::Unbound)?;
    Some(Name::from(&*normalised(place.span.text())))
}

fn unless_stopped(report: Diagnostic) -> Result<Diagnostic, Stopped> {
    if report.kind == ErrorKind::Interrupted { Err(Stopped) } else { Ok(report) }
}
