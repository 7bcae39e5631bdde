//! One difference from the solution: a fault, or a question for the teacher.

use std::collections::BTreeSet;

use super::divergence::Divergence;
use super::samples::Sample;
use crate::course::examine::interpreter::{Place, Reply};
use crate::markup::{listed, shortened};

pub type Labels = BTreeSet<String>;

#[derive(Clone)]
pub struct Finding {
    pub sample: Sample,
    pub reply: Reply,
    /// A fault has none.
    pub labels: Labels,
    pub divergence: Option<Divergence>,
    /// Whether it differs only after other programs have run.
    pub needs_history: bool,
}

impl Finding {
    pub fn is_a_fault(&self) -> bool {
        self.labels.is_empty()
    }

    pub fn has_hung(&self) -> bool {
        matches!(self.reply, Reply::Timeout(_))
    }

    pub fn text(&self) -> String {
        self.sample.program.to_string()
    }

    /// Those that only the solution knows, or else the book's forms.
    pub fn constructs(&self) -> BTreeSet<String> {
        let program = &self.sample.program;
        let own = Some(program.constructs()).filter(|own| !own.is_empty());
        let forms = || {
            program.descendants().filter(|tree| tree.operands().next().is_some()).map(|tree| tree.construct())
        };
        own.or_else(|| Some(forms().collect::<BTreeSet<_>>()).filter(|forms| !forms.is_empty()))
            .unwrap_or_else(|| [program.construct()].into())
    }

    pub fn place(&self) -> Option<&Place> {
        self.divergence.as_ref().map(|divergence| &divergence.place)
    }

    /// Whether another may well have the same cause: it needs all that this one needs, and comes to the same clause.
    pub fn explains(&self, other: &Self) -> bool {
        let (own, others) = (self.constructs(), other.constructs());
        let mut earlier = other.divergence.iter().flat_map(|divergence| &divergence.earlier);
        let is_there = self.place() == other.place() || earlier.any(|place| Some(place) == self.place());
        // Racket starts a message with the name of the procedure that failed.
        let is_another_end = match (&self.reply, &other.reply) {
            (Reply::Error(own), Reply::Error(others)) => own.split(':').next() != others.split(':').next(),
            _ => self.has_hung() != other.has_hung(),
        };
        !is_another_end
            && self.labels.is_subset(&other.labels)
            && own.is_subset(&others)
            && (is_there || own == others)
    }

    /// What findings of one kind have in common: a question's labels, or a fault's constructs.
    pub fn heading(&self) -> String {
        let quoted = |name: String| {
            if ["numbers", "variables", "calls"].contains(&&*name) { name } else { format!("`{name}`") }
        };
        if self.is_a_fault() {
            listed(self.constructs().into_iter().map(quoted), "and")
        } else {
            listed(&self.labels, "and")
        }
    }

    pub fn expected(&self) -> String {
        self.sample.expected.as_ref().map_or("error".into(), |value| shortened(&value.to_string(), 200))
    }

    pub fn outcome(&self) -> String {
        let expected = if self.sample.expected.is_some() { self.expected() } else { "an error".into() };
        let history = match self.needs_history {
            true => {
                " It does so only after other programs have run, so something lasts from one program to the next."
            }
            false => "",
        };
        format!("{}, and the solution gives {expected}.{history}", self.reply.in_words())
    }
}

/// What `--ignore` strikes out: labels, and the names of constructs.
pub struct Ignored<'i>(pub &'i [String]);

/// A shell would run what stands between backquotes, so they may be left out.
fn plain(label: &str) -> String {
    Vec::from_iter(label.replace('`', "").to_lowercase().split_whitespace()).join(" ")
}

impl Ignored<'_> {
    /// Those of its words that strike out a program.
    pub(super) fn matching(&self, labels: &Labels, constructs: &BTreeSet<String>) -> Vec<String> {
        let own = BTreeSet::from_iter(
            labels.iter().chain(constructs).chain([&listed(labels, "and")]).map(|it| plain(it)),
        );
        self.0.iter().filter(|word| !word.is_empty() && own.contains(&plain(word))).cloned().collect()
    }
}
