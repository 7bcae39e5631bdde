//! Finding the tests in a file, and saying what is passed over.

use std::path::Path;
use std::rc::Rc;

use super::case::{Case, FileItem, TestFile, malformed, no_outcome};
use super::expectation::Expectation;
use super::scheme::{read, tests_in};
use crate::error_kind::ErrorKind;
use crate::markup::listed;
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Dialect, Language, Source, Span, Token, lex};
use crate::types::TypeGuess;

pub fn is_scheme(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ["scm", "rkt", "ss"].iter().any(|scheme| ending.eq_ignore_ascii_case(scheme)))
}

pub fn may_hold_tests(path: &Path) -> bool {
    is_scheme(path) || Dialect::of_file(path).is_some()
}

/// What a file holds, in order. That is at least one finding.
pub fn read_tests(source: &Rc<Source>, path: &Path, language: Language) -> TestFile {
    let mentions_tests = ["test-list", "(check-"].iter().any(|mark| source.text.contains(mark));
    let no_test = |reason: &str| FileItem::NoTest(reason.into()).into();
    if !is_scheme(path) && (Dialect::of_file(path).is_some() || !mentions_tests) {
        return program_test(source, path, language).into();
    }
    match read(source).map(|data| tests_in(&data, language)) {
        Ok(file) if file.findings.is_empty() => {
            no_test("has no `(define test-list '(…))`, and no check that rho reads")
        }
        Ok(file) => file,
        Err(report) if mentions_tests => FileItem::Malformed(report).into(),
        Err(report) => no_test(&format!("has no test, and cannot be read as Scheme: {}", report.title)),
    }
}

/// A program with a comment that says what to expect.
fn program_test(source: &Rc<Source>, path: &Path, language: Language) -> FileItem {
    let comments = lex(&source.text, language).into_iter().filter(|lexeme| lexeme.token == Token::Comment);
    let (mut first, mut near_miss): (Option<(Span, Expectation)>, _) = (None, None);
    for comment in comments.map(|comment| source.span(comment.range)) {
        let lines = comment.text().trim_end_matches("*/").split(['\r', '\n']);
        for line in lines
            .map(|line| line.trim_start_matches(|c: char| "%;/*".contains(c) || c.is_whitespace()).trim_end())
        {
            match (expectation(line, &comment, language), &first) {
                (None, _) if line.to_lowercase().starts_with("expect") => {
                    near_miss = near_miss.or(Some(quoted(line)))
                }
                (None, _) => {}
                (Some(Err(report)), _) => return FileItem::Malformed(report),
                (Some(Ok(expected)), None) => first = Some((comment.clone(), expected)),
                (Some(Ok(expected)), Some((_, earlier))) if expected.claim == earlier.claim => {}
                (Some(Ok(_)), Some((earlier, _))) => {
                    let report = malformed("these comments expect different things", &comment, "the second");
                    return FileItem::Malformed(report.with_label(earlier, "the first"));
                }
            }
        }
    }
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
    match (first, near_miss) {
        (Some((_, expected)), _) => {
            FileItem::Test(Case { name, place: None, program: source.clone(), expected })
        }
        (None, Some(line)) => FileItem::NoTest(format!(
            "has {line}, but a test's comment is `expect: VALUE`, `expect type: TYPE` or `expect error: KIND`"
        )),
        (None, None) => FileItem::NoTest("has no comment `expect: VALUE` or `expect error: KIND`".into()),
    }
}

fn expectation(line: &str, comment: &Span, language: Language) -> Option<Result<Expectation, Diagnostic>> {
    let (head, wanted) = line.split_once(':').unwrap_or((line, ""));
    let head = head.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    Some(match (&*head, wanted.trim()) {
        ("expect", _) if !line.contains(':') => return None,
        ("expect", "") => {
            Err(malformed("this comment does not say what to expect", comment, "a value is missing"))
        }
        ("expect", value) => Expectation::read(value, language).ok_or_else(|| no_outcome(comment)),
        ("expect type", ty) if line.contains(':') => Expectation::read_type(ty)
            .ok_or_else(|| malformed("this is not a type", comment, "here").with_hint(TypeGuess::FORMS)),
        ("expect error", "") => Ok(Expectation::error(None)),
        ("expect error", name) => {
            ErrorKind::named(name).map(|kind| Expectation::error(Some(kind))).ok_or_else(|| {
                malformed(&format!("there is no kind of error {}", quoted(name)), comment, "here")
                    .with_hint(format!("The kinds are {}.", listed(ErrorKind::ALL, "and")))
            })
        }
        _ => return None,
    })
}
