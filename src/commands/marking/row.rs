//! One student's marks, and the reasons for them.

use std::ops::ControlFlow;
use std::time::Duration;

use super::reading::read;
use crate::commands::class::{Owner, Submission};
use crate::commands::world::Files;
use crate::course::{Homework, Mark, Stopped, Test};
use crate::eval::{Host, Settings};
use crate::markup::{count, shortened};
use crate::syntax::{Dialect, Language};

pub struct Row {
    pub owner: Owner,
    /// The files that were taken for programs.
    pub programs: Vec<String>,
    /// Missing if no definition counts.
    pub language: Option<Language>,
    pub marks: Vec<Mark>,
    /// What is amiss with the files, in sentences. They give away no test's answer.
    pub remarks: Vec<String>,
}

/// What is the same for every student.
pub struct Marker<'m> {
    pub tests: &'m [Test],
    pub dialect: Option<Dialect>,
    pub settings: &'m Settings,
    pub files: &'m dyn Files,
    /// By the hosts' clock.
    pub deadline: Option<Duration>,
}

impl Marker<'_> {
    pub fn row(&self, submission: &Submission, host: &mut dyn Host) -> Row {
        let mut row = Row {
            owner: submission.owner.clone(),
            programs: vec![],
            language: None,
            marks: vec![],
            remarks: vec![],
        };
        if self.fill(&mut row, submission, &mut Hurried { host, deadline: self.deadline }).is_err() {
            let left = count(self.tests.len() - row.marks.len(), "test");
            row.remarks.insert(0, format!("The deadline for marking came with {left} not run."));
            row.marks.resize(self.tests.len(), Mark::not_run("the deadline for marking came first"));
        }
        row
    }

    fn fill(&self, row: &mut Row, submission: &Submission, host: &mut dyn Host) -> Result<(), Stopped> {
        let in_time = |host: &mut dyn Host| if host.poll(0).is_break() { Err(Stopped) } else { Ok(()) };
        in_time(host)?;
        let contents = submission.open(self.files);
        let reading = read(&contents.texts, self.dialect, self.settings, host)?;
        let has_steps = !reading.definitions.steps.is_empty() || !reading.definitions.problems.is_empty();
        let homework = Homework::new(reading.definitions, reading.languages, self.settings, host)?;
        (row.programs, row.language) = (reading.programs, homework.language());
        match (&row.owner, &*row.programs) {
            (Owner::Student(_), []) => row.remarks.push(contents.lack_of("program")),
            (Owner::File(_), []) if contents.unread.is_empty() && !has_steps => {
                row.remarks.push("This is not a program.".into())
            }
            (_, [_, ..]) if !has_steps => {
                row.remarks.push("Nothing is defined, with `let` or `letrec`.".into())
            }
            _ => {}
        }
        row.remarks.extend(contents.why_unread());
        row.remarks.extend(homework.remarks(self.tests).into_iter().chain(reading.remarks));
        for test in self.tests {
            in_time(host)?;
            row.marks.push(homework.mark(test, host)?);
        }
        Ok(())
    }
}

impl Row {
    pub fn passed(&self) -> usize {
        self.marks.iter().filter(|mark| mark.passed).count()
    }

    /// The first few remarks, as one text.
    pub fn remarks_in_short(&self) -> String {
        first_few(&self.remarks, "remark")
    }

    /// The remarks, and then why each test failed. Tests that fail alike share a sentence.
    pub fn note(&self, tests: &[Test]) -> String {
        let mut reasons: Vec<(&String, Vec<String>)> = Vec::new();
        let failures =
            tests.iter().zip(&self.marks).filter_map(|(test, mark)| Some((test, mark.reason.as_ref()?)));
        for (test, reason) in failures.filter(|_| self.language.is_some()) {
            let name = shortened(&test.name, 40);
            match reasons.iter_mut().find(|(other, _)| *other == reason) {
                Some((_, names)) => names.push(name),
                None => reasons.push((reason, vec![name])),
            }
        }
        let sentence = |(reason, names): (&String, Vec<String>)| {
            format!("[{}] {reason}", shortened(&names.join(", "), 100))
        };
        let reasons = first_few(&Vec::from_iter(reasons.into_iter().map(sentence)), "reason");
        format!("{} {reasons}", self.remarks_in_short()).trim().into()
    }
}

fn first_few(sentences: &[String], noun: &str) -> String {
    const FEW: usize = 5;
    let mut shown = Vec::from_iter(sentences.iter().take(FEW).map(|sentence| shortened(sentence, 400)));
    if sentences.len() > FEW {
        shown.push(format!("And {}.", count(sentences.len() - FEW, &format!("more {noun}"))));
    }
    shown.join(" ")
}

/// A host that stops every run once a deadline has passed.
struct Hurried<'h> {
    host: &'h mut dyn Host,
    deadline: Option<Duration>,
}

impl Host for Hurried<'_> {
    fn now(&self) -> Duration {
        self.host.now()
    }

    fn poll(&mut self, calls: usize) -> ControlFlow<()> {
        if self.deadline.is_some_and(|deadline| self.now() >= deadline) {
            ControlFlow::Break(())
        } else {
            self.host.poll(calls)
        }
    }
}
