//! One student's marks, and the reasons for them.

use std::collections::HashSet;
use std::time::Duration;

use super::entries::ReadingRules;
use super::homework::{Homework, Interrupted};
use super::reading::{FileContent, read_all};
use super::test::{Mark, Test, TestVerdict};
use crate::console::{Files, KindOfEntry};
use crate::course::class::marks::{DeadlineHost, first_few, reasons_in_short};
use crate::course::class::{Owner, Submission};
use crate::eval::{Host, Settings};
use crate::markup::{count, listed};
use crate::session::Session;
use crate::syntax::{Dialect, Language};

pub struct StudentRow {
    pub owner: Owner,
    pub is_late: bool,
    /// The files that were taken for programs.
    pub programs: Vec<String>,
    /// Missing if no definition counts.
    pub language: Option<Language>,
    /// Those of all the definitions, sound or not.
    pub dialects: HashSet<Dialect>,
    /// Whether two of its files answer the same question, as those of two students would.
    pub has_rival_files: bool,
    /// Whether a test has failed only because a later definition hides the student's answer.
    pub is_doubtful: bool,
    pub marks: Vec<Mark>,
    /// What was mended, guessed or left out of the files, in sentences. They give away no test's answer.
    pub remarks: Vec<String>,
}

/// What is the same for every student.
pub struct Marker<'m> {
    pub tests: &'m [Test],
    pub dialect: Option<Dialect>,
    pub settings: &'m Settings,
    pub files: &'m dyn Files,
    pub kind_of_entry: KindOfEntry,
    /// By the hosts' clock.
    pub deadline: Option<Duration>,
}

impl Marker<'_> {
    pub fn row(&self, submission: &Submission, host: &mut dyn Host) -> StudentRow {
        let mut row = StudentRow {
            owner: submission.owner.clone(),
            is_late: submission.is_late,
            programs: vec![],
            language: None,
            dialects: HashSet::new(),
            has_rival_files: false,
            is_doubtful: false,
            marks: vec![],
            remarks: vec![],
        };
        if self.fill(&mut row, submission, &mut DeadlineHost { host, deadline: self.deadline }).is_err() {
            let left = count(self.tests.len() - row.marks.len(), "test");
            row.remarks.insert(0, format!("The deadline for marking came with {left} not run."));
            row.marks.resize(self.tests.len(), Mark::not_run("the deadline for marking came first"));
        }
        row
    }

    fn fill(
        &self,
        row: &mut StudentRow,
        submission: &Submission,
        host: &mut dyn Host,
    ) -> Result<(), Interrupted> {
        let in_time = |host: &mut dyn Host| if host.poll(0).is_break() { Err(Interrupted) } else { Ok(()) };
        in_time(host)?;
        let contents = submission.open(self.files);
        let session = Session::new(Language::default(), self.settings.clone()).without_advice();
        let files = &Vec::from_iter(&contents.texts);
        let rules =
            ReadingRules { files, dialect: self.dialect, kind_of: self.kind_of_entry, session: &session };
        let (mut readings, mut remarks) = read_all(rules, host)?;
        let schemes = readings.iter().filter(|reading| reading.content == FileContent::Scheme);
        let by_hand =
            Vec::from_iter(schemes.map(|reading| &reading.name).chain(&contents.documents).take(5).cloned());
        // What is wrong with a note matters only if there is nothing else.
        if readings.iter().any(|reading| reading.content == FileContent::Program) {
            readings.retain(|reading| reading.content == FileContent::Program);
        }
        let mut files = Vec::new();
        for mut reading in readings {
            row.programs.extend(Some(reading.name).filter(|_| reading.content == FileContent::Program));
            row.dialects.extend(reading.definitions.languages().map(|language| language.dialect));
            remarks.append(&mut reading.definitions.remarks);
            files.push((reading.definitions, reading.languages));
        }
        match (&row.owner, &*row.programs) {
            (Owner::Student(_), []) => row.remarks.push(contents.lack_of("program")),
            (Owner::File(_), []) if contents.unread.is_empty() => {
                row.remarks.push("No program was found in it.".into())
            }
            (_, [_, ..]) if row.dialects.is_empty() => {
                row.remarks.push("Nothing is defined: no program starts with `let` or `letrec`.".into())
            }
            _ => {}
        }
        row.remarks.extend(contents.why_unread());
        let homework = Homework::new(files, self.tests, session, host)?;
        (row.language, row.has_rival_files) = (homework.language(), homework.has_rival_files());
        row.remarks.extend(homework.remarks().into_iter().chain(remarks));
        for test in self.tests {
            in_time(host)?;
            row.marks.push(homework.mark(test, host)?);
        }
        let failed = self.tests.iter().zip(&row.marks).filter(|(_, mark)| !mark.passed());
        row.is_doubtful = homework.loses_by_hiding(&Vec::from_iter(failed.map(|(test, _)| test)), host)?;
        let lacks_names =
            row.language.is_none() || row.marks.iter().any(|mark| mark.verdict == TestVerdict::Lacking);
        if lacks_names && !by_hand.is_empty() && !contents.texts.is_empty() {
            let names = listed(by_hand, "or");
            row.remarks.push(format!(
                "There may be answers in {names}: rho reads no documents, and of Scheme only the strings that are run."
            ));
        }
        Ok(())
    }
}

impl StudentRow {
    pub fn passed(&self) -> usize {
        self.marks.iter().filter(|mark| mark.passed()).count()
    }

    /// The first few remarks, as one text.
    pub fn remarks_in_short(&self) -> String {
        first_few(&self.remarks, "remark")
    }

    /// The remarks, and then why each test failed.
    pub fn note(&self, tests: &[Test]) -> String {
        let failures = tests
            .iter()
            .zip(&self.marks)
            .filter_map(|(test, mark)| Some((&*test.name, mark.reason.clone()?)));
        let reasons = reasons_in_short(failures.filter(|_| self.language.is_some()));
        format!("{} {reasons}", self.remarks_in_short()).trim().into()
    }
}
