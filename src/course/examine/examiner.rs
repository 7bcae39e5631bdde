//! What is the same for every interpreter, and the examination of one with it.

use std::path::Path;

use super::examination::{self, Plan};
use super::examinee::Examinee;
use super::interpreter::{Guard, Interpreter, Layout, Racket, RacketProgram, start_command};
use super::probes::Clues;
use super::programs::can_examine;
use super::results::{Results, Verdict};
use super::solution::{Ignored, Suite, compare};
use super::test_file::{TestOutcome, Tests};
use super::waiting::TimeLimits;
use crate::console::{Files, Format, Launcher, Request};
use crate::course::tests::dialect_of_tests;
use crate::eval::{Host, Settings};
use crate::report::Diagnostic;
use crate::syntax::Language;

/// Gradescope ends a run at 768 MB, and two Rackets take some of that.
const GRADESCOPE_MEMORY_MIB: usize = 150;

pub struct Examiner<'e> {
    pub request: &'e Request,
    pub launcher: &'static dyn Launcher,
    pub files: &'e dyn Files,
    pub settings: &'e Settings,
    pub limits: &'e TimeLimits,
    /// A command may need none.
    pub racket: Option<&'e RacketProgram>,
    pub tests: Option<&'e Tests>,
    /// With none, rho itself is the judge.
    pub suite: Option<&'e Suite<'e>>,
}

impl<'e> Examiner<'e> {
    pub fn examine_command(&self, command: &str, host: &mut dyn Host) -> Result<Results<'e>, Diagnostic> {
        let mut interpreter =
            start_command(command, self.request.dialect, self.launcher, self.limits.start, host)?;
        let verdict = self.verdict(&mut *interpreter, Clues::default(), host)?;
        // A command may need the tree of a test, and so the dialect.
        let language =
            if let Verdict::ByTheBook(findings) = &verdict { findings.language } else { self.language() };
        let mut outcomes = Vec::new();
        self.run_tests(&mut *interpreter, language, &mut outcomes, host)?;
        Ok(Results { interpreter: command.into(), verdict, tests: self.tests.map(|_| outcomes) })
    }

    pub fn examine_racket(&self, mut racket: Racket, host: &mut dyn Host) -> Result<Results<'e>, Diagnostic> {
        let mut outcomes = Vec::new();
        self.run_tests(&mut racket, self.language(), &mut outcomes, host)?;
        let (interpreter, verdict) = (racket.entry.display().to_string(), self.verdict_on(racket, host)?);
        Ok(Results { interpreter, verdict, tests: self.tests.map(|_| outcomes) })
    }

    /// With a folder, its code may read only there.
    pub fn load(
        &self,
        layout: &Layout,
        folder: Option<&Path>,
        host: &mut dyn Host,
    ) -> Result<Racket, Diagnostic> {
        let memory_mib = (self.request.format == Format::Gradescope).then_some(GRADESCOPE_MEMORY_MIB);
        let guard =
            folder.map(|folder| Guard { folder, hidden: self.request.reference.as_deref(), memory_mib });
        let racket = self.racket.ok_or_else(|| Diagnostic::usage_error("cannot find Racket"))?;
        Racket::load(racket, layout, guard, self.files, self.limits.start, host)
    }

    pub fn language(&self) -> Language {
        self.settings.language(self.request.dialect.unwrap_or_default())
    }

    pub fn run_tests(
        &self,
        interpreter: &mut dyn Interpreter,
        language: Language,
        outcomes: &mut Vec<TestOutcome<'e>>,
        host: &mut dyn Host,
    ) -> Result<(), Diagnostic> {
        self.tests.map_or(Ok(()), |tests| {
            tests.run(interpreter, language, self.limits.users_program, outcomes, host)
        })
    }

    pub fn verdict_on(&self, racket: Racket, host: &mut dyn Host) -> Result<Verdict, Diagnostic> {
        let mut racket = racket.if_it_runs_seven()?;
        // By the book, a boolean may stand only as a test, and then needs no constructor.
        racket.takes_bare_values = self.suite.is_none();
        let clues = Clues {
            folders_dialect: dialect_of_tests(&self.files.absolute(&racket.entry), "").filter(can_examine),
            translates: racket.translates,
            keywords: Some(racket.keywords.clone()),
        };
        let mut verdict = self.verdict(&mut racket, clues, host)?;
        let instead = |why: &String| {
            format!("rho {}. It took {} instead.", why.trim_end_matches('.'), racket.entry.display())
        };
        verdict.notes_mut().extend(racket.passed_over.iter().map(instead));
        Ok(verdict)
    }

    fn verdict(
        &self,
        interpreter: &mut dyn Interpreter,
        clues: Clues,
        host: &mut dyn Host,
    ) -> Result<Verdict, Diagnostic> {
        let Request { dialect, seed, count, ref ignored, .. } = *self.request;
        if let Some(suite) = self.suite {
            return compare(suite, interpreter, self.limits.chosen, &Ignored(ignored), host)
                .map(Verdict::BySolution);
        }
        let mut examinee = Examinee::new(interpreter, host, self.limits.chosen);
        examinee.tells_syntax_errors = clues.keywords.is_some();
        let plan = Plan { dialect, settings: self.settings, seed: seed.unwrap_or_default(), count, clues };
        examination::examine(&mut examinee, &plan).map(Verdict::ByTheBook)
    }
}
