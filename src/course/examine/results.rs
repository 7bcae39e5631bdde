//! What an examination found, as text and as JSON.

use serde_json::{Value as Json, json};

use super::examination::Findings;
use super::faults::Fault;
use super::interpreter::Reply;
use super::programs::Construct;
use super::test_file::TestOutcome;
use crate::markup::{Style, Text, TextBuffer, count, grouped, listed, shortened};
use crate::models::Misreading;
use crate::syntax::{Dialect, Passing};

pub struct Results {
    /// The file that was loaded, or the command.
    pub interpreter: String,
    pub findings: Findings,
    pub tests: Option<Vec<TestOutcome>>,
}

impl Fault {
    fn outcome(&self) -> String {
        format!("{}, and should give {}.", self.reply.in_words(), self.expected)
    }

    /// Where it goes wrong, the rule, and any misreading: each a paragraph.
    fn explanation(&self) -> Vec<String> {
        let mut paragraphs = Vec::from_iter(self.blame.iter().map(|blame| blame.in_words()));
        if !self.rules.is_empty() && (self.blame.is_some() || self.misreadings.is_empty()) {
            let lead = if self.blame.is_some() || self.rules.len() == 1 {
                "The rule:"
            } else {
                "The rules that it uses:"
            };
            paragraphs.push(format!("{lead} {}", self.rules.join(" ")));
        }
        if !self.elsewhere.is_empty() {
            let places =
                listed(self.elsewhere.iter().map(|place| format!("{} ({place})", place.name)), "and");
            paragraphs.push(format!("Other programs go wrong in {places}. The cause may be the same, such as a helper that all use."));
        }
        paragraphs.extend(self.misreadings.iter().map(|misreading| lesson_on(misreading)));
        paragraphs
    }

    fn json(&self) -> Json {
        let message =
            [format!("`{}` {}", self.program, self.outcome())].into_iter().chain(self.explanation());
        let mut json = json!({
            "program": self.program,
            "expected": self.expected,
            "got": self.reply.in_a_word(),
            "message": Vec::from_iter(message).join(" "),
            "misreadings": Vec::from_iter(self.misreadings.iter().map(|misreading| misreading.name)),
        });
        if let Some(place) = self.blame.as_ref().map(|blame| &blame.place) {
            if let Some(clause) = place.clause() {
                json["clause"] = clause.into();
            }
            json["file"] = place.file.as_str().into();
            json["line"] = place.line.into();
        }
        json
    }
}

fn lesson_on(misreading: &Misreading) -> String {
    let Misreading { name, belief, lesson, .. } = misreading;
    let flag = match misreading.reading().passing {
        Some(Passing::Value) => Some(format!("--lang {}", Dialect::MutablePairs)),
        Some(_) => Some(format!("--lang call-{name}")),
        None => (misreading == Misreading::dynamic()).then(|| "--scoping dynamic".into()),
    };
    let meant = flag
        .map(|flag| format!(" If your assignment asks for that, examine it with `{flag}`."))
        .unwrap_or_default();
    format!(
        "Every answer fits the misreading `{name}`: {belief}. `:example {lesson}` is a lesson on it.{meant}"
    )
}

impl Results {
    fn tests_passed(&self) -> usize {
        self.tests.iter().flatten().filter(|test| test.passed).count()
    }

    pub fn is_clean(&self) -> bool {
        self.findings.faults.is_empty() && self.tests.iter().flatten().all(|test| test.passed)
    }

    pub fn json(&self) -> Json {
        let Findings { language, programs, lacks, notes, faults, .. } = &self.findings;
        let mut json = json!({
            "interpreter": self.interpreter,
            "lang": language.dialect.name(),
            "programs": programs,
            "lacks": Vec::from_iter(lacks.iter().map(|construct| construct.name())),
            "notes": notes,
            "faults": Vec::from_iter(faults.iter().map(Fault::json)),
        });
        if language.has_extras() {
            json["extras"] = "on".into();
        }
        if let Some(tests) = &self.tests {
            json["passed"] = self.tests_passed().into();
            json["of"] = tests.len().into();
            json["tests"] = tests.iter().map(test_json).collect();
        }
        json
    }

    pub fn show(&self, out: &mut TextBuffer) {
        let Findings { language, programs, wrong, tried, lacks, notes, faults } = &self.findings;
        let verdict = match (faults.len(), wrong) {
            (0, _) => {
                format!("no fault was found in {}. Others may still go wrong.", count(*programs, "program"))
            }
            (_, 0) => format!("it does not parse a program that any interpreter for {language} must."),
            (reasons, _) => format!(
                "{} of {} {} wrong, for {}.",
                grouped(*wrong),
                count(*programs, "program"),
                if *wrong == 1 { "goes" } else { "go" },
                if reasons == 1 { "one reason".into() } else { count(reasons, "reason") }
            ),
        };
        let style = if faults.is_empty() { Style::Good } else { Style::Bad };
        let head = Text::styled(Style::Path, &self.interpreter).append_plain(format!(", as {language}: "));
        out.hanging(Text::new(), head.append_styled(style, verdict));
        let indent = || Text::plain("  ");
        for fault in faults {
            out.blank();
            // A program stays on one line, so that it can be copied.
            out.line(indent().append_styled(Style::Code, &fault.program));
            out.hanging(indent(), Text::prose(fault.outcome()));
            out.blank();
            fault.explanation().iter().for_each(|paragraph| out.hanging(indent(), Text::prose(paragraph)));
        }
        self.show_tests(out);
        out.blank();
        let names =
            |constructs: &[Construct]| listed(constructs.iter().map(|construct| construct.quoted()), "and");
        let mut row = |label, sentence: &str| {
            out.hanging(Text::styled(Style::Dim, format!("{label:7}")), Text::prose(sentence))
        };
        row("tried:", &if tried.is_empty() { "only numbers".into() } else { names(tried) });
        if !lacks.is_empty() {
            row("lacks:", &names(lacks));
        }
        notes.iter().for_each(|note| row("note:", note));
        if *wrong > 0 && !faults.is_empty() {
            row(
                "note:",
                "rho goes by the book. Where your assignment changes a rule, a difference is no fault.",
            );
        }
    }

    fn show_tests(&self, out: &mut TextBuffer) {
        let Some(tests) = &self.tests else { return };
        out.blank();
        for test in tests {
            let name = Text::styled(Style::Heading, shortened(&test.name, 200));
            if !test.passed {
                out.hanging(Text::styled(Style::Bad, "FAIL "), name);
                let program = Vec::from_iter(test.program.split_whitespace().take(200)).join(" ");
                out.hanging(Text::plain("  "), Text::styled(Style::Code, shortened(&program, 300)));
                out.hanging(
                    Text::plain("  "),
                    Text::prose(format!("{}, and should give {}.", test.reply.in_words(), test.expected)),
                );
            } else if let Some(note) = test.note {
                out.hanging(Text::styled(Style::Number, "warning: "), name.append_plain(format!(" {note}")));
            }
        }
        let style = if self.tests_passed() == tests.len() { Style::Good } else { Style::Bad };
        out.line(Text::styled(
            style,
            format!("{} of {} passed", grouped(self.tests_passed()), count(tests.len(), "test")),
        ));
    }
}

fn test_json(test: &TestOutcome) -> Json {
    let mut json = json!({"name": test.name, "passed": test.passed, "got": test.reply.in_a_word()});
    let why = (!test.passed && !matches!(test.reply, Reply::Value(_))).then(|| test.reply.in_words());
    if let Some(note) = test.note.map(String::from).or(why) {
        json["note"] = note.into();
    }
    json
}
