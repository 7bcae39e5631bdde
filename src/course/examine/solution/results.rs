//! What a comparison found, as text, as JSON and as a note.

use serde_json::{Value as Json, json};

use super::comparison::Comparison;
use super::finding::Finding;
use crate::course::examine::paragraphs::{LastRow, show_fault};
use crate::course::examine::summary::{Heading, Instance};
use crate::markup::{Style, Text, TextBuffer, count, grouped, listed};

impl Finding {
    fn in_short(&self) -> String {
        format!("`{}` {}", self.text(), self.outcome())
    }

    fn message(&self) -> String {
        let doubt = (!self.is_a_fault()).then(|| format!("No example shows {}.", self.heading()));
        let place = self.divergence.iter().map(|divergence| divergence.in_words());
        Vec::from_iter([self.in_short()].into_iter().chain(place).chain(doubt)).join(" ")
    }

    fn json(&self) -> Json {
        let mut json = json!({
            "program": self.text(),
            "expected": self.expected(),
            "got": self.reply.in_a_word(),
            "message": self.message(),
            "misreadings": [],
            "constructs": Vec::from_iter(self.constructs()),
        });
        if !self.is_a_fault() {
            json["label"] = self.heading().into();
            json["labels"] = self.labels.iter().cloned().collect();
        }
        self.place().iter().for_each(|place| place.add_to(&mut json));
        json
    }
}

fn quoted<'q>(names: impl IntoIterator<Item = &'q String>) -> String {
    listed(names.into_iter().map(|name| format!("`{name}`")), "and")
}

impl Comparison {
    pub fn json(&self) -> Json {
        json!({
            "lang": null,
            "reference": self.reference,
            "programs": self.programs,
            "lacks": Vec::from_iter(&self.lacks),
            "unparsed": Vec::from_iter(self.unparsed.iter().map(|(program, _)| program.to_string())),
            "notes": self.notes,
            "faults": Vec::from_iter(self.faults.iter().map(Finding::json)),
            "questions": Vec::from_iter(self.questions.iter().map(Finding::json)),
        })
    }

    /// What follows the interpreter's name.
    fn headline(&self) -> Text {
        let programs = count(self.programs, "program");
        let (style, mut verdict) = match (self.faults.len(), self.questions.len()) {
            (0, 0) => (Style::Good, format!("no fault was found in {programs}. Others may still go wrong.")),
            (0, questions) => (
                Style::Number,
                format!("no fault was found in {programs}, but {}.", count(questions, "question")),
            ),
            (faults, questions) => {
                let found = listed(
                    [(faults, "fault"), (questions, "question")]
                        .iter()
                        .filter(|it| it.0 > 0)
                        .map(|it| count(it.0, it.1)),
                    "and",
                );
                (
                    Style::Bad,
                    format!("another outcome for {} of {programs}, with {found}.", grouped(self.different)),
                )
            }
        };
        if !self.unparsed.is_empty() {
            verdict += " It does not parse all that the solution does.";
        }
        let style = if self.unparsed.is_empty() { style } else { Style::Bad };
        Text::plain(format!(", against {}: ", self.reference)).append_styled(style, verdict)
    }

    pub fn show_findings(&self, name: Text, out: &mut TextBuffer) {
        out.hanging(Text::new(), name.append(&self.headline()));
        for finding in self.faults.iter().chain(&self.questions) {
            out.blank();
            let (style, kind) =
                if finding.is_a_fault() { (Style::Bad, "fault: ") } else { (Style::Number, "question: ") };
            out.hanging(Text::styled(style, kind), Text::prose(finding.heading()));
            show_fault(
                &finding.text(),
                &finding.outcome(),
                &Vec::from_iter(finding.divergence.iter().map(|it| it.in_words())),
                out,
            );
        }
    }

    fn unparsed_in_words(&self) -> impl Iterator<Item = String> {
        let unexplained =
            self.unparsed.iter().filter(|(program, _)| !self.lacks.contains(&program.construct()));
        unexplained.map(|(program, reply)| format!("`{program}` {}.", reply.in_words()))
    }

    pub fn last_rows(&self) -> Vec<LastRow> {
        let tried =
            if self.tried.is_empty() { "only the book's first forms".into() } else { quoted(&self.tried) };
        let lacks = (!self.lacks.is_empty()).then(|| ("lacks:", quoted(&self.lacks)));
        let advice = [
            (self.faults.len() > 1, "One mistake can show as several faults."),
            (
                !self.questions.is_empty(),
                "A question is a difference in something that no example does. It is a fault only if the \
                assignment says what should happen.",
            ),
        ];
        let advice = advice.into_iter().filter(|(applies, _)| *applies).map(|(_, advice)| advice.into());
        let notes =
            self.unparsed_in_words().chain(self.notes.clone()).chain(advice).map(|note| ("note:", note));
        [("tried:", tried)].into_iter().chain(lacks).chain(notes).collect()
    }

    /// For a student's row.
    pub fn sentences(&self) -> Vec<String> {
        let place = |finding: &Finding| {
            String::from_iter(finding.divergence.iter().map(|it| format!(", {}", it.in_short())))
        };
        let faults = self.faults.iter().map(|fault| format!("Fault{}: {}", place(fault), fault.in_short()));
        let questions =
            self.questions.iter().map(|it| format!("Question, on {}: {}", it.heading(), it.in_short()));
        self.lack()
            .into_iter()
            .chain(faults)
            .chain(self.unparsed_in_words())
            .chain(self.notes.clone())
            .chain(questions)
            .collect()
    }

    fn lack(&self) -> Option<String> {
        (!self.lacks.is_empty()).then(|| format!("It lacks {}.", quoted(&self.lacks)))
    }

    pub fn feedback(&self) -> Vec<String> {
        self.lack()
            .into_iter()
            .chain(self.faults.iter().map(Finding::message))
            .chain(self.unparsed_in_words())
            .collect()
    }

    pub fn headings(&self) -> Vec<(Heading, Option<Instance>)> {
        let found = self.faults.iter().chain(&self.questions).map(|finding| {
            let kind = if finding.is_a_fault() { Heading::Fault } else { Heading::Question };
            (kind(finding.heading()), Some((finding.text(), finding.outcome())))
        });
        found.chain(self.lacks.iter().map(|name| (Heading::Lack(quoted([name])), None))).collect()
    }
}
