//! One student's marks and findings. Whatever goes wrong here stays in this row.

use std::path::{MAIN_SEPARATOR, Path};

use super::students::Student;
use super::unpacking::{Unpacked, unpack};
use crate::course::class::marks::{first_few, reasons_in_short};
use crate::course::class::{Owner, Submission, is_lesser, is_replaced};
use crate::course::examine::examiner::Examiner;
use crate::course::examine::interpreter::{Layout, Racket, Reply, find_layouts};
use crate::course::examine::results::Verdict;
use crate::course::examine::test_file::TestOutcome;
use crate::error_kind::ErrorKind;
use crate::eval::Host;
use crate::markup::{abridged, listed};
use crate::report::Diagnostic;

/// Of one student.
const MOST_INTERPRETERS: usize = 5;

pub struct Row<'r> {
    pub owner: &'r Owner,
    pub is_late: bool,
    /// The file that was loaded, within the student's work.
    pub interpreter: Option<String>,
    pub has_several: bool,
    /// One for each test.
    pub outcomes: Vec<TestOutcome<'r>>,
    /// Or else why there is none.
    pub verdict: Result<Verdict, String>,
    pub remarks: Vec<String>,
}

impl<'r> Row<'r> {
    pub fn of(student: &'r Student, examiner: &Examiner<'r>, host: &mut dyn Host) -> Self {
        let is_late = matches!(student, Student::HandedIn(submission) if submission.is_late);
        let (interpreter, outcomes, remarks, has_several) = Default::default();
        let mut row = Self {
            owner: student.owner(),
            is_late,
            interpreter,
            has_several,
            outcomes,
            verdict: Err(String::new()),
            remarks,
        };
        row.verdict = match student {
            Student::InPlace(_, path) => {
                let folder = examiner.files.absolute(path).with_file_name("");
                find_layouts(examiner.files, path)
                    .and_then(|all| row.examine(&all, &folder, examiner, host))
                    .map_err(why)
            }
            Student::HandedIn(_) if host.poll(0).is_break() => Err(DEADLINE.into()),
            Student::HandedIn(submission) => row.examine_a_copy(submission, examiner, host),
        };
        let left = examiner.tests.iter().flat_map(|tests| &tests.all).skip(row.outcomes.len());
        let why_not =
            if row.interpreter.is_some() { "the deadline came first" } else { "no interpreter was loaded" };
        row.outcomes.extend(left.map(|test| test.outcome(Reply::NotRun(why_not.into()))));
        row
    }

    fn examine_a_copy(
        &mut self,
        submission: &Submission,
        examiner: &Examiner<'r>,
        host: &mut dyn Host,
    ) -> Result<Verdict, String> {
        let Unpacked { folder, remarks, lack } =
            unpack(submission, examiner.files, examiner.launcher).map_err(why)?;
        self.remarks = remarks;
        let layouts = find_layouts(examiner.files, folder.path()).map_err(|_| lack)?;
        let mut verdict = self.examine(&layouts, folder.path(), examiner, host).map_err(why);
        // The temporary folder means nothing to the teacher.
        let prefix = format!("{}{MAIN_SEPARATOR}", folder.path().display());
        let said = match &mut verdict {
            Ok(verdict) => &mut verdict.notes_mut()[..],
            Err(why) => std::slice::from_mut(why),
        };
        for text in said.iter_mut().chain(&mut self.remarks).chain(&mut self.interpreter) {
            *text = text.replace(&prefix, "");
        }
        verdict
    }

    /// Of several interpreters, it takes the one that passes most tests, and then the one with most keywords.
    fn examine(
        &mut self,
        layouts: &[Layout],
        folder: &Path,
        examiner: &Examiner<'r>,
        host: &mut dyn Host,
    ) -> Result<Verdict, Diagnostic> {
        let name = |layout: &Layout| {
            layout.entries[0].strip_prefix(folder).unwrap_or(&layout.entries[0]).display().to_string()
        };
        let mut layouts = Vec::from_iter(layouts);
        if layouts.iter().any(|layout| !is_replaced(&name(layout))) {
            layouts.retain(|layout| !is_replaced(&name(layout)));
        }
        layouts.sort_by_key(|layout| is_lesser(&name(layout)));
        let (mut best, mut failure) = (None::<((usize, usize), Racket)>, None);
        for layout in layouts.iter().take(MOST_INTERPRETERS) {
            let mut racket = match examiner.load(layout, Some(folder), host) {
                Ok(racket) => racket,
                Err(report) => {
                    failure = failure.or(Some(report));
                    continue;
                }
            };
            let mut outcomes = Vec::new();
            let ending = examiner.run_tests(&mut racket, examiner.language(), &mut outcomes, host);
            let score = (outcomes.iter().filter(|outcome| outcome.passed).count(), racket.keywords.len());
            if best.as_ref().is_none_or(|(highest, _)| score > *highest) {
                (self.outcomes, self.interpreter) = (outcomes, Some(racket.entry.display().to_string()));
                best = Some((score, racket));
            }
            ending?;
        }
        self.has_several = layouts.iter().filter(|layout| !is_lesser(&name(layout))).count() > 1;
        if let Some(chosen) = self.interpreter.as_ref().filter(|_| layouts.len() > 1) {
            let all = listed(
                abridged(layouts.iter().map(|layout| name(layout)).collect(), MOST_INTERPRETERS),
                "and",
            );
            self.remarks
                .push(format!("There are several interpreters: {all}. rho guessed that {chosen} is meant."));
        }
        match (best, failure) {
            (Some((_, racket)), _) => examiner.verdict_on(racket, host),
            (None, failure) => {
                Err(failure.unwrap_or_else(|| Diagnostic::usage_error("there is no file to load")))
            }
        }
    }

    pub fn is_clean(&self) -> bool {
        self.verdict.as_ref().is_ok_and(Verdict::is_clean)
            && self.outcomes.iter().all(|outcome| outcome.passed)
    }

    /// All but the reasons for the failed tests.
    pub fn findings(&self) -> Vec<String> {
        let own = self.verdict.as_ref().map_or_else(|why| vec![why.clone()], Verdict::sentences);
        [self.remarks.clone(), own].concat()
    }

    pub fn note(&self) -> String {
        let reason = |outcome: &TestOutcome| match (outcome.passed, outcome.warning) {
            (false, _) => Some(format!("It {}", outcome.in_words())),
            (true, warning) => warning.map(|warning| format!("It {warning}.")),
        };
        let outcomes = self.outcomes.iter().filter(|_| self.interpreter.is_some());
        let reasons =
            reasons_in_short(outcomes.filter_map(|outcome| Some((&*outcome.test.name, reason(outcome)?))));
        format!("{} {reasons}", first_few(&self.findings(), "finding")).trim().into()
    }
}

const DEADLINE: &str = "The deadline came before the examination ended.";

/// Ctrl-C ends all the work, so in a row only the deadline interrupts.
fn why(report: Diagnostic) -> String {
    if report.kind == ErrorKind::Interrupted {
        DEADLINE.into()
    } else {
        format!("rho {}.", report.title.trim_end_matches('.'))
    }
}
