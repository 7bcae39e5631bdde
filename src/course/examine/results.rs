//! What an examination found, as text and as JSON, whoever was the judge.

use serde_json::{Value as Json, json};

use super::examination::Findings;
use super::interpreter::Reply;
use super::solution::Comparison;
use super::summary::{Heading, Instance};
use super::test_file::TestOutcome;
use crate::console::Request;
use crate::markup::{Style, Text, TextBuffer, count, grouped, shortened};
use crate::report::quoted;

pub struct Results<'r> {
    /// The file that was loaded, or the command.
    pub interpreter: String,
    pub verdict: Verdict,
    pub tests: Option<Vec<TestOutcome<'r>>>,
}

pub enum Verdict {
    ByTheBook(Findings),
    BySolution(Comparison),
}

impl Verdict {
    pub fn comparison(&self) -> Option<&Comparison> {
        if let Self::BySolution(comparison) = self { Some(comparison) } else { None }
    }

    pub fn is_clean(&self) -> bool {
        match self {
            Self::ByTheBook(findings) => findings.faults.is_empty(),
            Self::BySolution(comparison) => comparison.faults.is_empty(),
        }
    }

    pub fn notes_mut(&mut self) -> &mut Vec<String> {
        let (Self::ByTheBook(Findings { notes, .. }) | Self::BySolution(Comparison { notes, .. })) = self;
        notes
    }

    pub fn add_to(&self, json: &mut Json) {
        let own = match self {
            Self::ByTheBook(findings) => findings.json(),
            Self::BySolution(comparison) => comparison.json(),
        };
        own.as_object().into_iter().flatten().for_each(|(name, value)| json[name] = value.clone());
    }

    /// In short, for a teacher's spreadsheet.
    pub fn sentences(&self) -> Vec<String> {
        match self {
            Self::ByTheBook(findings) => findings.sentences(),
            Self::BySolution(comparison) => comparison.sentences(),
        }
    }

    /// The faults in full, for the student.
    pub fn feedback(&self) -> Vec<String> {
        let faults = match self {
            Self::ByTheBook(findings) => Vec::from_iter(findings.faults.iter().map(|fault| fault.message())),
            Self::BySolution(comparison) => comparison.feedback(),
        };
        let lead = match faults.is_empty() {
            true => {
                "Only the tests give marks. rho also tried programs of its own, and they showed no fault."
            }
            false => "Only the tests give marks. rho also tried programs of its own, and found this:",
        };
        [vec![lead.into()], faults].concat()
    }

    /// For the summary of a class.
    pub fn headings(&self) -> Vec<(Heading, Option<Instance>)> {
        match self {
            Self::ByTheBook(findings) => findings.headings(),
            Self::BySolution(comparison) => comparison.headings(),
        }
    }
}

impl Results<'_> {
    pub fn is_clean(&self) -> bool {
        self.verdict.is_clean() && self.tests.iter().flatten().all(|test| test.passed)
    }

    pub fn json(&self) -> Json {
        let mut json = json!({"interpreter": self.interpreter});
        self.verdict.add_to(&mut json);
        self.tests.iter().for_each(|tests| add_tests(tests, &mut json));
        json
    }

    pub fn show(&self, out: &mut TextBuffer) {
        let name = Text::styled(Style::Path, &self.interpreter);
        match &self.verdict {
            Verdict::ByTheBook(findings) => findings.show_faults(name, out),
            Verdict::BySolution(comparison) => comparison.show_findings(name, out),
        }
        self.tests.iter().for_each(|tests| show_tests(tests, out));
        out.blank();
        let rows = match &self.verdict {
            Verdict::ByTheBook(findings) => findings.last_rows(),
            Verdict::BySolution(comparison) => comparison.last_rows(),
        };
        for (label, sentence) in rows {
            out.hanging(Text::styled(Style::Dim, format!("{label:7}")), Text::prose(sentence))
        }
    }
}

impl TestOutcome<'_> {
    /// What its program does, as the rest of a sentence.
    pub fn in_words(&self) -> String {
        format!("{}, and should give {}.", self.reply.in_words(), self.test.expected)
    }

    fn json(&self) -> Json {
        let mut json = json!({"name": self.test.name, "passed": self.passed, "got": self.reply.in_a_word()});
        let why = (!self.passed && !matches!(self.reply, Reply::Value(_))).then(|| self.reply.in_words());
        if let Some(note) = self.warning.map(String::from).or(why) {
            json["note"] = note.into();
        }
        json
    }
}

pub fn add_tests(outcomes: &[TestOutcome], json: &mut Json) {
    json["passed"] = outcomes.iter().filter(|outcome| outcome.passed).count().into();
    json["of"] = outcomes.len().into();
    json["tests"] = outcomes.iter().map(TestOutcome::json).collect();
}

fn show_tests(outcomes: &[TestOutcome], out: &mut TextBuffer) {
    out.blank();
    for outcome in outcomes {
        let name = Text::styled(Style::Heading, shortened(&outcome.test.name, 200));
        if !outcome.passed {
            out.hanging(Text::styled(Style::Bad, "FAIL "), name);
            let program = Vec::from_iter(outcome.test.source.split_whitespace().take(200)).join(" ");
            out.hanging(Text::plain("  "), Text::styled(Style::Code, shortened(&program, 300)));
            out.hanging(Text::plain("  "), Text::prose(outcome.in_words()));
        } else if let Some(warning) = outcome.warning {
            out.hanging(Text::styled(Style::Number, "warning: "), name.append_plain(format!(" {warning}")));
        }
    }
    let passed = outcomes.iter().filter(|outcome| outcome.passed).count();
    let style = if passed == outcomes.len() { Style::Good } else { Style::Bad };
    out.line(Text::styled(style, format!("{} of {} passed", grouped(passed), count(outcomes.len(), "test"))));
}

/// A warning for each word of `--ignore` that struck nothing out, since it may be misspelt.
pub fn unused_ignores<'v>(request: &Request, verdicts: impl Iterator<Item = &'v Verdict>) -> Vec<String> {
    let used = Vec::from_iter(verdicts.filter_map(Verdict::comparison).flat_map(|it| &it.ignored));
    let unused = request.ignored.iter().filter(|word| !used.contains(word));
    unused
        .map(|word| format!("no finding has the label {}, so it struck nothing out.", quoted(word)))
        .collect()
}
