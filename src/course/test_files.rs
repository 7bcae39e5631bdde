//! Finding the tests in a file.

use std::path::Path;
use std::rc::Rc;

use super::scheme::{self, Datum, Shape};
use crate::error_kind::ErrorKind;
use crate::markup::listed;
use crate::models::Answer;
use crate::report::{Diagnostic, quoted};
use crate::syntax::{Dialect, Source, Span, Token, lex};

pub struct Case {
    pub name: String,
    pub place: String,
    pub program: Rc<Source>,
    /// Whether the program is a string in a test list, and not a file.
    pub is_inline: bool,
    pub expected: Expectation,
}

pub struct Expectation {
    pub answer: Answer,
    /// As a sentence has it.
    pub shown: String,
}

impl Expectation {
    fn error(kind: Option<ErrorKind>) -> Self {
        let shown = kind.map_or("an error".into(), |kind| format!("an error of the kind {kind}"));
        Self { answer: Answer::Error(kind), shown }
    }

    fn read(text: &str, place: &Span, dialect: Dialect) -> Result<Self, Diagnostic> {
        match Answer::read(text, dialect.family()) {
            Some(Answer::Error(kind)) => Ok(Self::error(kind)),
            Some(answer) => Ok(Self { answer, shown: text.split_whitespace().collect::<Vec<_>>().join(" ") }),
            None => Err(malformed("this is not an outcome", place, "here").hinting(Answer::FORMS)),
        }
    }
}

fn is_scheme(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ["scm", "rkt", "ss"].iter().any(|scheme| ending.eq_ignore_ascii_case(scheme)))
}

pub fn may_hold_tests(path: &Path) -> bool {
    is_scheme(path) || Dialect::of_file(path).is_some()
}

/// The tests of a file, with a report in the place of each malformed one. A file that `must` hold
/// tests gets a report if it has none.
pub fn cases_in(
    source: &Rc<Source>,
    path: &Path,
    dialect: Dialect,
    must: bool,
) -> Vec<Result<Case, Diagnostic>> {
    let missing = |what| {
        must.then(|| Err(Diagnostic::misuse(format!("{} has no {what}", source.name)))).into_iter().collect()
    };
    let mentions_list = source.text.contains("test-list");
    if !is_scheme(path) && (Dialect::of_file(path).is_some() || !mentions_list) {
        let case = program_case(source, path, dialect);
        return case
            .map_or_else(|| missing("comment `expect: VALUE` or `expect error: KIND`"), |case| vec![case]);
    }
    if !mentions_list && !must {
        return vec![];
    }
    match scheme::read(source)
        .and_then(|data| test_list(&data).map(|list| listed_cases(list, dialect)).transpose())
    {
        Ok(Some(cases)) => cases,
        Ok(None) => missing("`(define test-list '(…))`"),
        Err(report) => vec![Err(report)],
    }
}

fn malformed(title: &str, span: &Span, label: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, title).labelled(span, label)
}

fn program_case(source: &Rc<Source>, path: &Path, dialect: Dialect) -> Option<Result<Case, Diagnostic>> {
    let comments = lex(&source.text, dialect).into_iter().filter(|lexeme| lexeme.token == Token::Comment);
    let expected = comments
        .map(|comment| source.span(comment.range))
        .find_map(|comment| expectation(&comment, dialect))?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
    Some(expected.map(|expected| Case {
        name,
        place: source.name.clone(),
        program: source.clone(),
        is_inline: false,
        expected,
    }))
}

fn expectation(comment: &Span, dialect: Dialect) -> Option<Result<Expectation, Diagnostic>> {
    let lines = comment.text().trim_end_matches("*/").split(['\r', '\n']);
    let mut lines = lines
        .map(|line| line.trim_start_matches(|c: char| "%;/*".contains(c) || c.is_whitespace()).trim_end());
    let (words, wanted) = lines.find_map(|line| {
        let (head, wanted) = line.split_once(':').unwrap_or((line, ""));
        let words: Vec<String> = head.split_whitespace().map(str::to_lowercase).collect();
        (words == ["expect", "error"] || (words == ["expect"] && head != line))
            .then_some((words.len(), wanted.trim()))
    })?;
    Some(match (words, wanted) {
        (1, "") => Err(malformed("this comment does not say what to expect", comment, "a value is missing")),
        (2, "") => Ok(Expectation::error(None)),
        (1, value) => Expectation::read(value, comment, dialect),
        (_, name) => match ErrorKind::named(name) {
            Some(kind) => Ok(Expectation::error(Some(kind))),
            None => Err(malformed(&format!("there is no kind of error {}", quoted(name)), comment, "here")
                .hinting(format!("The kinds are {}.", listed(ErrorKind::ALL, "and")))),
        },
    })
}

/// The definition of `test-list`, at the top or inside a module.
fn test_list(data: &[Datum]) -> Option<&Datum> {
    data.iter().find_map(|datum| match datum.items()? {
        [define, name, ..] if define.is("define") && name.is("test-list") => Some(datum),
        items => test_list(items),
    })
}

fn listed_cases(definition: &Datum, dialect: Dialect) -> Result<Vec<Result<Case, Diagnostic>>, Diagnostic> {
    let list = match definition.items() {
        Some([_, _, list]) => list,
        _ => definition,
    };
    match list.unquoted().and_then(Datum::items) {
        Some(entries) => Ok(entries.iter().map(|entry| listed_case(entry, dialect)).collect()),
        None => {
            Err(malformed("`test-list` must be a quoted list", &list.span, "expected `'(` and the tests"))
        }
    }
}

fn listed_case(entry: &Datum, dialect: Dialect) -> Result<Case, Diagnostic> {
    const FORM: &str = "a test is written `(name \"program\" outcome)`";
    let Some([name, program, outcome]) = entry.items() else {
        return Err(malformed(FORM, &entry.span, "this does not have three parts"));
    };
    let name = match &name.shape {
        Shape::Atom => name.span.text(),
        Shape::String(name) => name,
        _ => return Err(malformed(FORM, &name.span, "expected a name")),
    };
    let Shape::String(text) = &program.shape else {
        return Err(malformed(FORM, &program.span, "expected a string"));
    };
    let outcome = outcome.unquoted().unwrap_or(outcome);
    let expected = Expectation::read(outcome.span.text(), &outcome.span, dialect)?;
    let place = format!("{}:{}", entry.span.source.name, entry.span.position());
    Ok(Case { name: name.into(), place, program: Source::new(name, text), is_inline: true, expected })
}
