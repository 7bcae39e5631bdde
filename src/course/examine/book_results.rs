//! What an examination against rho found, as text, as JSON and as a note.

use serde_json::{Value as Json, json};

use super::examination::Findings;
use super::faults::Fault;
use super::paragraphs::{LastRow, show_fault};
use super::programs::Construct;
use super::summary::{Heading, Instance};
use crate::markup::{Style, Text, TextBuffer, count, grouped, listed};
use crate::models::Misreading;
use crate::syntax::{Dialect, Passing};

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

    fn in_short(&self) -> String {
        format!("`{}` {}", self.program, self.outcome())
    }

    pub fn message(&self) -> String {
        Vec::from_iter([self.in_short()].into_iter().chain(self.explanation())).join(" ")
    }

    fn json(&self) -> Json {
        let mut json = json!({
            "program": self.program,
            "expected": self.expected,
            "got": self.reply.in_a_word(),
            "message": self.message(),
            "misreadings": Vec::from_iter(self.misreadings.iter().map(|misreading| misreading.name)),
        });
        self.blame.iter().for_each(|blame| blame.place.add_to(&mut json));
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

impl Findings {
    pub fn json(&self) -> Json {
        let Self { language, programs, lacks, notes, faults, .. } = self;
        let mut json = json!({
            "lang": language.dialect.name(),
            "programs": programs,
            "lacks": Vec::from_iter(lacks.iter().map(|construct| construct.name())),
            "notes": notes,
            "faults": Vec::from_iter(faults.iter().map(Fault::json)),
        });
        if language.has_extras() {
            json["extras"] = "on".into();
        }
        if !language.additions().is_empty() {
            json["with"] = language.additions().to_string().into();
        }
        json
    }

    pub fn show_faults(&self, name: Text, out: &mut TextBuffer) {
        let Self { language, programs, wrong, faults, .. } = self;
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
        out.hanging(
            Text::new(),
            name.append_plain(format!(", as {language}: ")).append_styled(style, verdict),
        );
        for fault in faults {
            out.blank();
            show_fault(&fault.program, &fault.outcome(), &fault.explanation(), out);
        }
    }

    pub fn last_rows(&self) -> Vec<LastRow> {
        const BY_THE_BOOK: &str =
            "rho goes by the book. Where your assignment changes a rule, a difference is no fault.";
        let Self { wrong, tried, lacks, notes, faults, .. } = self;
        let mut rows = vec![("tried:", if tried.is_empty() { "only numbers".into() } else { names(tried) })];
        rows.extend((!lacks.is_empty()).then(|| ("lacks:", names(lacks))));
        rows.extend(notes.iter().map(|note| ("note:", note.clone())));
        rows.extend((*wrong > 0 && !faults.is_empty()).then(|| ("note:", BY_THE_BOOK.into())));
        rows
    }

    /// For a student's row.
    pub fn sentences(&self) -> Vec<String> {
        let fault = |fault: &Fault| {
            let place =
                fault.blame.as_ref().map(|it| format!(", first seen in {} ({})", it.place.name, it.place));
            format!("Fault{}, as {}: {}", place.unwrap_or_default(), self.language, fault.in_short())
        };
        self.faults.iter().map(fault).collect()
    }

    pub fn headings(&self) -> Vec<(Heading, Option<Instance>)> {
        let heading = |fault: &Fault| match (fault.misreadings.first(), &fault.blame) {
            (Some(misreading), _) => format!("the misreading `{}`", misreading.name),
            (_, Some(blame)) => blame.construct.map_or(blame.place.name.clone(), Construct::quoted),
            _ => "no clause is known".into(),
        };
        let instance = |fault: &Fault| Some((fault.program.clone(), fault.outcome()));
        self.faults.iter().map(|fault| (Heading::Fault(heading(fault)), instance(fault))).collect()
    }
}

fn names(constructs: &[Construct]) -> String {
    listed(constructs.iter().map(|construct| construct.quoted()), "and")
}
