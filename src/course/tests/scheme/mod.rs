//! The tests in a file of Scheme. They are known by their shapes, and no Scheme is ever run.
//!
//! To read a test wrongly is worse than to pass it over. So a form is a test only if rho can tell
//! which program it runs and what it expects, and any other form with a program in it is named.

mod checks;
mod clues;
mod finder;
mod forms;
mod names;
mod outcomes;
mod reader;
mod tables;
mod wrappers;

pub use reader::{Datum, read};

use super::case::TestFile;
use crate::syntax::Language;
use finder::{FormContext, TestFinder};
use names::ScopeKind;

pub(super) fn tests_in(data: &[Datum], language: Language) -> TestFile {
    let mut finder = TestFinder::new(data, language);
    finder.body(ScopeKind::Plain, data, FormContext::default());
    finder.finish()
}
