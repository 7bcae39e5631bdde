//! One test, and what else a file of tests may hold.

use std::rc::Rc;

use crate::error_kind::ErrorKind;
use crate::models::Answer;
use crate::report::Diagnostic;
use crate::syntax::{Language, Source, Span};

pub enum Finding {
    Test(Case),
    /// Something that is meant as a test, but is not well formed.
    Malformed(Diagnostic),
    /// A check that rho cannot make, and why.
    PassedOver(Span, &'static str),
    /// Why the file holds no test, as what follows its name in a sentence.
    NoTest(String),
}

pub struct Case {
    pub name: String,
    /// Where it stands in a file of Scheme. Otherwise the program is the whole file.
    pub place: Option<Span>,
    pub program: Rc<Source>,
    pub expected: Expectation,
}

#[derive(Clone)]
pub struct Expectation {
    pub answer: Answer,
    /// As a sentence has it.
    pub shown: String,
}

impl Expectation {
    pub(super) fn error(kind: Option<ErrorKind>) -> Self {
        let shown = kind.map_or("an error".into(), |kind| format!("an error of the kind {kind}"));
        Self { answer: Answer::Error(kind), shown }
    }

    pub(super) fn read(text: &str, language: Language) -> Option<Self> {
        Some(match Answer::read(text, language.family())? {
            Answer::Error(kind) => Self::error(kind),
            answer => Self { answer, shown: text.split_whitespace().collect::<Vec<_>>().join(" ") },
        })
    }

    pub(super) fn unread(place: &Span) -> Diagnostic {
        malformed("this is not an outcome", place, "here").hinting(Answer::FORMS)
    }
}

pub(super) fn malformed(title: &str, span: &Span, label: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, title).labelled(span, label)
}
