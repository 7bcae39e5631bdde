//! What is said about one worksheet, in each format.

use serde_json::{Value as Json, json};

use super::check::Assessment;
use super::mistake::{Mistake, MistakeKind};
use crate::console::Context;
use crate::course::class::Owner;
use crate::markup::{Style, Text, TextBuffer, abridged, count, listed};
use crate::report::{Diagnostic, ENCODING_NOTE};

/// Those of the spreadsheet, after the one that says whose a row is.
pub const COLUMNS: [&str; 13] = [
    "right",
    "frames right",
    "frames",
    "value right",
    "mistakes",
    "misreadings",
    "error",
    "locations right",
    "locations",
    "extra frames",
    "unread lines",
    "name",
    "note",
];

/// One sheet, or a student who has none.
pub struct SheetRow {
    pub owner: Owner,
    pub is_late: bool,
    /// The sheet's file, within a student's work.
    pub file: Option<String>,
    /// Whether the student has other sheets.
    pub is_one_of_several: bool,
    /// The files of earlier sheets about the same task, which were filled in and do not count.
    pub replaced: Vec<String>,
    /// What the sheet's own line `name:` says.
    pub name: Option<String>,
    /// Whether the file's encoding was a guess.
    pub is_guessed: bool,
    pub result: Result<Assessment, Diagnostic>,
}

fn misreadings(assessment: &Assessment) -> Vec<&'static str> {
    assessment.misreadings.iter().map(|misreading| misreading.name).collect()
}

/// The other places at which a mistake shows, by their lines.
fn other_lines(mistake: &Mistake) -> Vec<(usize, &str)> {
    let mut lines =
        Vec::from_iter(mistake.also.iter().map(|(place, message)| (place.position().line, &**message)));
    lines.sort();
    lines
}

fn as_json(mistake: &Mistake) -> Json {
    let also =
        other_lines(mistake).into_iter().map(|(line, message)| json!({"line": line, "message": message}));
    json!({"line": mistake.span.position().line, "message": mistake.message, "also": Vec::from_iter(also)})
}

fn as_report(mistake: &Mistake) -> Diagnostic {
    const SHOWN: usize = 4;
    let heading = if mistake.kind == MistakeKind::Blank { "unfinished" } else { "mistake" };
    let mut report =
        Diagnostic::usage_error(&mistake.message).with_heading(heading).with_label(&mistake.span, "here");
    let others = other_lines(mistake);
    for (line, message) in others.iter().take(SHOWN) {
        let said = if *message == mistake.message { "The same again." } else { message };
        report.facts.push(("also", Text::prose(format!("Line {line}: {said}"))));
    }
    if others.len() > SHOWN {
        report
            .facts
            .push(("also", Text::plain(format!("At {}.", count(others.len() - SHOWN, "more place")))));
    }
    report
}

impl SheetRow {
    pub fn is_untouched(&self) -> bool {
        self.result.as_ref().is_ok_and(Assessment::is_untouched)
    }

    /// Gives way to a later sheet of the same person.
    pub fn replace(&mut self, later: Self) {
        let was_filled_in = !self.is_untouched();
        let earlier = std::mem::replace(self, later);
        self.replaced = earlier.replaced;
        self.replaced.extend(earlier.file.filter(|_| was_filled_in));
    }

    fn what_it_replaces(&self) -> Option<String> {
        const SHOWN: usize = 5;
        let files = listed(abridged(self.replaced.clone(), SHOWN), "and");
        (!files.is_empty()).then(|| format!("It counts instead of {files}."))
    }

    /// Why the sheet is not right, in short.
    fn note(&self) -> String {
        let which = self
            .file
            .as_ref()
            .filter(|_| self.is_one_of_several)
            .map(|file| format!("This row is for {file}."));
        let reasons = match &self.result {
            Ok(found) => Vec::from_iter(
                found
                    .mistakes
                    .iter()
                    .take(5)
                    .map(|mistake| format!("Line {}: {}", mistake.span.position().line, mistake.message)),
            ),
            Err(report) => vec![report.title.clone()],
        };
        let doubt = (self.is_guessed && !reasons.is_empty()).then(|| ENCODING_NOTE.into());
        Vec::from_iter(which.into_iter().chain(self.what_it_replaces()).chain(reasons).chain(doubt)).join(" ")
    }

    pub fn as_json(&self) -> Json {
        let (heading, owner) = (self.owner.heading(), self.owner.name());
        let mut json = match &self.result {
            Ok(assessment) => json!({
                heading: owner,
                "right": assessment.mistakes.is_empty(),
                "frames": {"right": assessment.frames_right, "of": assessment.frames},
                "store": {"right": assessment.cells_right, "of": assessment.cells},
                "value": {"right": assessment.is_value_right},
                "extra_frames": assessment.extra_frames,
                "unread_lines": assessment.count(MistakeKind::Unread),
                "mistakes": Vec::from_iter(assessment.mistakes.iter().map(as_json)),
                "misreadings": misreadings(assessment),
            }),
            Err(report) => json!({heading: owner, "right": false, "error": report.to_json()}),
        };
        json["name"] = self.name.clone().into();
        json["files"] = Vec::from_iter(self.file.clone()).into();
        json["note"] = self.note().into();
        if self.is_late {
            json["late"] = true.into();
        }
        json
    }

    pub fn as_cells(&self) -> Vec<String> {
        let mut row = vec![self.owner.name().to_owned()];
        match &self.result {
            Ok(found) => {
                let (is_right, is_value_right) =
                    (found.mistakes.is_empty().into(), found.is_value_right.into());
                let numbers =
                    [is_right, found.frames_right, found.frames, is_value_right, found.mistakes.len()];
                row.extend(numbers.map(|number: usize| number.to_string()));
                row.extend([misreadings(found).join(" "), String::new()]);
                let numbers =
                    [found.cells_right, found.cells, found.extra_frames, found.count(MistakeKind::Unread)];
                row.extend(numbers.map(|number| number.to_string()));
            }
            Err(report) => {
                row.extend(["0", "", "", "", "", "", &report.title, "", "", "", ""].map(String::from))
            }
        }
        row.extend([self.name.clone().unwrap_or_default(), self.note()]);
        row
    }

    fn verdict(&self, style: Style, words: &str, out: &mut TextBuffer) {
        let mut who = Text::styled(Style::Path, self.owner.name());
        for more in self.file.iter().filter(|_| self.is_one_of_several).chain(&self.name) {
            who = who.append_plain(format!(" ({more})"));
        }
        let colon = if self.is_late { " (late): " } else { ": " };
        out.hanging(Text::new(), who.append_plain(colon).append_styled(style, words));
        if let Some(sentence) = self.what_it_replaces() {
            out.note(sentence);
        }
    }

    pub fn show(&self, context: &mut Context) {
        let assessment = match &self.result {
            Ok(assessment) => assessment,
            Err(report) => {
                context.screen.report(report);
                return context.screen.show(|out| self.verdict(Style::Bad, "could not be checked", out));
            }
        };
        let mistakes = &assessment.mistakes;
        mistakes.iter().for_each(|mistake| context.screen.console.finding(&as_report(mistake)));
        context.screen.show(|out| {
            if mistakes.is_empty() {
                return self.verdict(Style::Good, &assessment.summary(), out);
            }
            self.verdict(Style::Bad, &assessment.summary(), out);
            for misreading in &assessment.misreadings {
                out.paragraph(format!(
                    "The {} misreading gives this sheet: {}. At the prompt, `:example {}` plays a lesson on it.",
                    misreading.name,
                    misreading.belief_in(assessment.language),
                    misreading.lesson
                ));
            }
            if self.is_guessed {
                out.note(ENCODING_NOTE);
            }
            if assessment.misreadings.is_empty() && assessment.count(MistakeKind::Wrong) > 0 {
                out.note("No misreading that rho knows gives this sheet.");
            }
        });
    }
}
