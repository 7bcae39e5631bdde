//! One test, and what else a file of tests may hold.

use std::rc::Rc;

use super::expectation::Expectation;
use crate::error_kind::ErrorKind;
use crate::models::Answer;
use crate::report::Diagnostic;
use crate::syntax::{Goal, Language, Source, Span, parse};

pub struct TestFile {
    /// In the order of the file.
    pub findings: Vec<FileItem>,
    /// The programs of the checks that are passed over.
    pub(super) unread_programs: Vec<Rc<Source>>,
}

impl TestFile {
    /// Whether it is Scheme with programs in its tests, of which none parses. Then nothing was
    /// tested, even if each test expects an `error`.
    pub fn has_only_unparsed_programs(&self, language: Language) -> bool {
        let tested = self.findings.iter().filter_map(|finding| match finding {
            FileItem::Test(case) if case.place.is_some() => Some(&case.program),
            _ => None,
        });
        let mut programs = tested.chain(&self.unread_programs).peekable();
        programs.peek().is_some()
            && programs.all(|program| parse(program, language, Goal::Expression).is_err())
    }
}

impl From<FileItem> for TestFile {
    fn from(finding: FileItem) -> Self {
        Self { findings: vec![finding], unread_programs: vec![] }
    }
}

pub enum FileItem {
    Test(Case),
    /// Something that is meant as a test, but is not well formed.
    Malformed(Diagnostic),
    /// A test whose outcome is no value of rho's, such as `3/2`. Only another interpreter can pass it.
    Foreign(Case, Diagnostic),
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

impl Case {
    pub fn parses_in(&self, language: Language) -> bool {
        parse(&self.program, language, Goal::Expression).is_ok()
    }
}

pub(super) fn no_outcome(place: &Span) -> Diagnostic {
    malformed("this is not an outcome", place, "here")
        .with_hint(Answer::FORMS)
        .with_hint("A test may also expect a type, such as `(int -> bool)`.")
}

pub(super) fn malformed(title: &str, span: &Span, label: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, title).with_label(span, label)
}
