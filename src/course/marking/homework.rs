//! One student's definitions, run once.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::definitions::{Definitions, Problem, names_of, nested, place_of};
use super::ordering::{borrowings, entries_in_order};
use super::test::Test;
use crate::course::class::is_lesser;
use crate::error_kind::ErrorKind;
use crate::eval::{Chain, Host, LimitPreset, heap};
use crate::markup::listed;
use crate::report::{Diagnostic, quoted};
use crate::session::{Session, State};
use crate::syntax::{Binder, BinderForm, Exp, Expr, ExprKind, Feature, Language, Name, Program, Span};

/// The host has asked for the work to end.
#[derive(Debug)]
pub struct Interrupted;

pub struct Homework {
    pub(super) session: Session,
    /// The session before any step, and all the steps.
    start: State,
    steps: Rc<[Program]>,
    are_types_asked: bool,
    /// Those in which a test may run, the likeliest last.
    pub(super) languages: Vec<Language>,
    has_a_step: bool,
    /// The definitions of each name that count, in order.
    pub(super) defined: BTreeMap<Name, Vec<Span>>,
    assignments: Vec<Span>,
    /// A sentence for each name that one program takes from another.
    borrowings: Vec<String>,
    /// The names that the tests use.
    pub(super) wanted: BTreeSet<Name>,
    /// Those that one program or entry takes from outside itself.
    needed: BTreeSet<Name>,
    /// Those of the starting environment.
    pub(super) given: BTreeSet<Name>,
    pub(super) problems: Vec<Problem>,
    /// How many of those are steps that failed.
    failures: usize,
    /// The memory that may be in use once a step has been kept.
    ceiling: usize,
}

/// After so many steps have failed, no more are tried.
const MOST_FAILURES: usize = 50;

/// Running the definitions.
impl Homework {
    /// Each file has the languages that it starts in or switches to.
    pub fn new(
        files: Vec<(Definitions, Vec<Language>)>,
        tests: &[Test],
        session: Session,
        host: &mut dyn Host,
    ) -> Result<Self, Interrupted> {
        // A test works on a copy of what is kept, so that may take only half of the limit.
        let allowed =
            session.settings().options(session.language().family(), LimitPreset::Check).limits.memory_mib;
        let ceiling = heap::bytes_in_use().saturating_add(allowed.saturating_mul(1 << 19));
        let (mut entries, mut problems, mut languages) = (Vec::new(), Vec::new(), Vec::new());
        // As at the prompt, a test is tried first in the dialect of the last `:lang`.
        let chosen = files.last().and_then(|(_, own)| own.last().filter(|_| own.len() > 1).copied());
        for (mut file, own) in files {
            entries.push(file.entries);
            problems.append(&mut file.problems);
            languages.retain(|other| !own.contains(other));
            languages.extend(own);
        }
        let given = session.kept(session.language()).start.env.declared().names().cloned().collect();
        let wanted = BTreeSet::from_iter(tests.iter().flat_map(Test::names));
        let needed = entries.iter().flatten().flat_map(|entry| entry.needs.iter().cloned()).collect();
        let entries = entries_in_order(entries, wanted.clone(), &given);
        let borrowings = borrowings(&entries);
        let steps = entries.into_iter().flat_map(|entry| entry.steps).collect();
        let (has_a_step, defined, assignments, failures) = Default::default();
        let mut homework = Self {
            start: session.snapshot(),
            steps,
            borrowings,
            are_types_asked: tests.iter().any(|test| test.expected.is_about_types()),
            session,
            languages,
            has_a_step,
            defined,
            assignments,
            wanted,
            needed,
            given,
            problems,
            failures,
            ceiling,
        };
        homework.run_steps(host)?;
        homework.languages.sort_by_key(|&language| Some(language) == chosen);
        Ok(homework)
    }

    fn run_steps(&mut self, host: &mut dyn Host) -> Result<(), Interrupted> {
        // Steps that are tried as one would share their type variables.
        let (steps, are_types_asked) = (self.steps.clone(), self.are_types_asked);
        let go_together = |a: &Program, b: &Program| {
            a.language == b.language && !are_types_asked && !a.language.has(Feature::Types)
        };
        steps.chunk_by(go_together).try_for_each(|steps| self.keep_all(steps, host))
    }

    /// Each step works on a copy of the store, so very many are first tried as one.
    fn keep_all(&mut self, steps: &[Program], host: &mut dyn Host) -> Result<(), Interrupted> {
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
    fn keep(
        &mut self,
        steps: &[Program],
        host: &mut dyn Host,
    ) -> Result<Result<(), Diagnostic>, Interrupted> {
        let (language, before) = (steps[0].language, self.session.snapshot());
        if let Err(report) = self.session.keep(&nested(steps), LimitPreset::Check, host) {
            return unless_stopped(report).map(Err);
        }
        if heap::bytes_in_use() > self.ceiling {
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
            if let ExprKind::Begin(_) = root.kind {
                self.assignments.push(root.span.clone());
            }
        }
        self.languages.retain(|&other| other != language);
        self.languages.push(language);
        self.has_a_step = true;
        Ok(Ok(()))
    }

    /// Of a step with several bindings, only those that fail are lost.
    fn keep_or_blame(&mut self, step: &Program, host: &mut dyn Host) -> Result<(), Interrupted> {
        let Err(report) = self.keep(std::slice::from_ref(step), host)? else { return Ok(()) };
        let part = |kind| Program { language: step.language, root: Expr::new(kind, step.root.span.clone()) };
        match &step.root.kind {
            ExprKind::LetStar { bindings, body } if bindings.len() > 1 => {
                let one = |binding: &(_, Exp)| ExprKind::LetStar {
                    bindings: [binding.clone()].into(),
                    body: body.clone(),
                };
                self.keep_all(&Vec::from_iter(bindings.iter().map(one).map(part)), host)
            }
            ExprKind::Let { binder, rands, body }
                if matches!(binder.form, BinderForm::Let | BinderForm::VarlangLet)
                    && (2..MOST_FAILURES).contains(&rands.len()) =>
            {
                let only = |positions: &[usize]| {
                    let decls = Vec::from_iter(positions.iter().map(|&at| binder.decls[at].clone()));
                    let rands = positions.iter().map(|&at| rands[at].clone()).collect();
                    part(ExprKind::Let { binder: Binder::new(binder.form, decls), rands, body: body.clone() })
                };
                let mut sound = Vec::new();
                for at in 0..rands.len() {
                    match self.session.value_of(&only(&[at]), LimitPreset::Check, host) {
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

/// What a teacher should know about the definitions.
impl Homework {
    /// The language of the last step that counts, if any does.
    pub fn language(&self) -> Option<Language> {
        self.languages.last().copied().filter(|_| self.has_a_step)
    }

    /// Whether two files define one name which a test uses, and neither is called an old copy or the like.
    pub fn has_rival_files(&self) -> bool {
        self.wanted.iter().any(|name| {
            let sound = self.defined.get(name).into_iter().flatten().map(|place| &*place.source.name);
            let broken = self.problems.iter().filter(|problem| problem.names.contains(name));
            let files = sound.chain(broken.map(|problem| &*problem.file));
            BTreeSet::from_iter(files.filter(|name| !is_lesser(name))).len() > 1
        })
    }

    /// Whether one of some failed tests passes with an earlier definition of a name.
    pub fn loses_by_hiding(mut self, failed: &[&Test], host: &mut dyn Host) -> Result<bool, Interrupted> {
        const MOST_TRIED: usize = 5;
        let is_used = |name| {
            self.needed.contains(name) || failed.iter().any(|test| test.names().any(|own| own == *name))
        };
        let hiders = self.defined.iter().filter(|(name, places)| places.len() > 1 && is_used(name));
        let hiders =
            hiders.flat_map(|(_, places)| (1..places.len()).rev().map(|first| places[first..].to_vec()));
        let all = self.steps.clone();
        for left_out in Vec::from_iter(hiders.take(MOST_TRIED).filter(|_| !failed.is_empty())) {
            let is_kept = |step: &&Program| {
                let own = &step.root.span;
                !left_out
                    .iter()
                    .any(|place| Rc::ptr_eq(&place.source, &own.source) && place.range == own.range)
            };
            self.session.restore(self.start.clone());
            (self.steps, self.failures) = (all.iter().filter(is_kept).cloned().collect(), 0);
            self.run_steps(host)?;
            for test in failed {
                if self.mark(test, host)?.passed() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.failures >= MOST_FAILURES {
            remarks.push(format!("Once {MOST_FAILURES} definitions had failed, not all the rest were run."));
        }
        remarks.extend(self.problems.iter().map(Problem::sentence));
        let is_used = |name: &Name| self.wanted.contains(name) || self.needed.contains(name);
        for (name, places) in self.defined.iter().filter(|(name, _)| is_used(name)) {
            let (last, hidden) = match &places[..] {
                [.., earlier, last] => (last, format!("the one before ({})", place_of(earlier))),
                [only] if self.given.contains(name) => (only, "that of the starting environment".into()),
                _ => continue,
            };
            remarks.push(format!(
                "{} is defined again ({}), which hides {hidden}.",
                quoted(name),
                place_of(last)
            ));
        }
        remarks.extend(self.borrowings.iter().cloned());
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

pub(super) fn unless_stopped(report: Diagnostic) -> Result<Diagnostic, Interrupted> {
    if report.kind == ErrorKind::Interrupted { Err(Interrupted) } else { Ok(report) }
}
