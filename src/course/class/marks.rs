//! The marks of a class, as a list, as a spreadsheet, and as Gradescope's results.

use std::ops::ControlFlow;
use std::time::Duration;

use serde_json::{Value as Json, json};

use super::submission::Owner;
use crate::console::{Abort, Context, Format, Grouping, Request, Visibility};
use crate::eval::Host;
use crate::markup::{Style, Text, TextBuffer, count, shortened};
use crate::view::export::json;

/// Unless a course asks for more, Gradescope ends a run at 10 minutes.
const GRADESCOPE_DEADLINE: Duration = Duration::from_secs(540);

pub struct MarkSheet<'m> {
    /// The names of the tests.
    pub tests: Vec<&'m str>,
    pub rows: Vec<MarkRow<'m>>,
}

pub struct MarkRow<'m> {
    pub owner: &'m Owner,
    pub is_late: bool,
    /// For each test.
    pub passed: Vec<bool>,
    pub note: String,
}

impl MarkRow<'_> {
    fn score(&self) -> usize {
        self.passed.iter().filter(|&&passed| passed).count()
    }
}

impl MarkSheet<'_> {
    fn heading(&self) -> &'static str {
        Owner::heading_of(self.rows.iter().map(|row| row.owner))
    }

    /// It has the column `late` only if somebody is.
    pub fn table(&self) -> Vec<Vec<String>> {
        let late = self.rows.iter().any(|row| row.is_late).then_some("late");
        let head = [self.heading(), "passed", "of"].into_iter().chain(self.tests.clone());
        let cells = |row: &MarkRow| {
            let marks = row.passed.iter().map(|&passed| passed.into());
            let numbers = [row.score(), self.tests.len()].into_iter().chain(marks);
            let last = [row.note.clone()].into_iter().chain(late.map(|_| u8::from(row.is_late).to_string()));
            [row.owner.name().into()]
                .into_iter()
                .chain(numbers.map(|it| it.to_string()))
                .chain(last)
                .collect()
        };
        let head = head.chain(["note"]).chain(late).map(String::from).collect();
        [head].into_iter().chain(self.rows.iter().map(cells)).collect()
    }

    pub fn show(&self, out: &mut TextBuffer) {
        let (rows, all) = (&self.rows, self.tests.len());
        let name = |row: &MarkRow| Text::plain(row.owner.name().replace(['\r', '\n'], " "));
        let widest = rows.iter().map(|row| name(row).width()).max().unwrap_or(0).min(out.options.width / 2);
        let digits = all.to_string().len();
        for row in rows {
            let mut line = name(row);
            if all > 0 {
                let style = if row.score() == all { Style::Good } else { Style::Bad };
                line =
                    line.padded(widest).append_styled(style, format!("  {:digits$} of {all}", row.score()));
            }
            out.line(if row.is_late { line.append_plain("  late") } else { line });
            if !row.note.is_empty() {
                out.hanging(Text::plain("    "), Text::prose(&row.note));
            }
        }
        if all > 0 {
            out.blank();
        }
        let everyone = count(rows.len(), self.heading());
        let failures = |index: usize| rows.iter().filter(|row| !row.passed[index]).count();
        let line = |(index, test): (usize, &&str)| {
            (shortened(test, 40), format!("failed by {} of {everyone}", failures(index)))
        };
        out.two_columns(self.tests.iter().enumerate().map(line));
    }
}

/// One test, as Gradescope shows it.
pub struct GradedTest<'g> {
    pub name: &'g str,
    pub passed: bool,
    pub output: String,
}

/// Gradescope's `results.json`. `output` stands above the tests.
pub fn for_gradescope(tests: &[GradedTest], output: &str, visibility: Option<Visibility>) -> Text {
    let with_visibility = |mut json: Json| {
        if let Some(visibility) = visibility {
            json["visibility"] = visibility.name().into();
        }
        json
    };
    let test = |GradedTest { name, passed, output }: &GradedTest| {
        let (score, status) = if *passed { (1, "passed") } else { (0, "failed") };
        with_visibility(
            json!({"name": name, "score": score, "max_score": 1, "status": status, "output": output}),
        )
    };
    json::line(&with_visibility(json!({
        "score": tests.iter().filter(|test| test.passed).count(),
        "output": output,
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "tests": Vec::from_iter(tests.iter().map(test)),
    })))
}

/// With no results, Gradescope would show only "failed to execute".
pub fn tell_gradescope_of(abort: &Abort, context: &mut Context, request: &Request) {
    if let (Some(report), Format::Gradescope) = (&abort.report, request.format) {
        let output = format!("Nothing could be marked: {}. Tell your teacher.", report.title);
        context.screen.write(&for_gradescope(&[], &output, None));
    }
}

pub fn grouping_of(request: &Request) -> Grouping {
    if request.format == Format::Gradescope { Grouping::Together } else { request.grouping }
}

/// When the marking must end, by the hosts' clock.
pub fn deadline_of(context: &Context, request: &Request) -> Option<Duration> {
    let allowed = request.deadline.or((request.format == Format::Gradescope).then_some(GRADESCOPE_DEADLINE));
    allowed.filter(|allowed| !allowed.is_zero()).map(|allowed| context.screen.console.now() + allowed)
}

/// A host that stops every run once a deadline has passed.
pub struct DeadlineHost<'h> {
    pub host: &'h mut dyn Host,
    pub deadline: Option<Duration>,
}

impl Host for DeadlineHost<'_> {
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

/// The first few sentences of a note, as one text.
pub fn first_few(sentences: &[String], noun: &str) -> String {
    const FEW: usize = 12;
    let mut shown = Vec::from_iter(sentences.iter().take(FEW).map(|sentence| shortened(sentence, 400)));
    if sentences.len() > FEW {
        shown.push(format!("And {}.", count(sentences.len() - FEW, &format!("more {noun}"))));
    }
    shown.join(" ")
}

/// Why each test failed, given with its name. Tests that fail alike share a sentence.
pub fn reasons_in_short<'r>(failures: impl Iterator<Item = (&'r str, String)>) -> String {
    let mut reasons: Vec<(String, Vec<String>)> = Vec::new();
    for (name, reason) in failures {
        let name = shortened(name, 40);
        match reasons.iter_mut().find(|(other, _)| *other == reason) {
            Some((_, names)) => names.push(name),
            None => reasons.push((reason, vec![name])),
        }
    }
    let sentence =
        |(reason, names): (String, Vec<String>)| format!("[{}] {reason}", shortened(&names.join(", "), 100));
    first_few(&Vec::from_iter(reasons.into_iter().map(sentence)), "reason")
}
