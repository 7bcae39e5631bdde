//! `--tests`: a course's own tests, run through the student's interpreter.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value as Json;

use super::examinee::MOST_RESTARTS;
use super::interpreter::{Interpreter, Observed, Question, Reply};
use super::programs::parsed;
use crate::console::{FileKind, Files, Outcome, read_found, usage_error};
use crate::course::tests::{
    Case, ExpectedResult, FileItem, ONLY_BY_NOT_PARSING, is_scheme, may_hold_tests, read_tests,
};
use crate::error_kind::ErrorKind;
use crate::eval::Host;
use crate::markup::count;
use crate::models::Answer;
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Language, Token, lex};
use crate::view::program::ast;

/// After this many tests that do not end, the rest are not run.
const MOST_TIMEOUTS: usize = 10;

#[derive(Default)]
pub struct Tests {
    pub all: Vec<Test>,
    /// What was passed over.
    pub note: Option<String>,
}

/// It holds only its own data, so that threads can share it.
pub struct Test {
    pub name: String,
    pub source: String,
    /// As the file has it.
    pub expected: String,
    answer: Answer,
}

pub struct TestOutcome<'t> {
    pub test: &'t Test,
    pub reply: Reply,
    pub passed: bool,
    /// Why a pass may not be what the test meant.
    pub warning: Option<&'static str>,
}

impl Tests {
    pub fn read(files: &dyn Files, path: &Path, dialect: Option<Dialect>) -> Outcome<Self> {
        let (mut all, mut passed_over) = (vec![], 0);
        for found in files.walk(path).iter().filter(|found| found.is_named || may_hold_tests(&found.path)) {
            let source = read_found(files, found).map_err(Diagnostic::from)?;
            let language = dialect.or(Dialect::of_file(&found.path)).unwrap_or_default().into();
            for item in read_tests(&source, &found.path, language).findings {
                match item {
                    FileItem::Test(case) | FileItem::Foreign(case, _)
                        if let Some(test) = Test::of(&case, language) =>
                    {
                        all.push(test)
                    }
                    FileItem::NoTest(why) if found.is_named => {
                        return usage_error(format!("{} {why}", source.name));
                    }
                    FileItem::NoTest(_) => {}
                    _ => passed_over += 1,
                }
            }
        }
        let name = path.display();
        if all.is_empty() {
            return usage_error(format!(
                "{name} has no test of a value or an error. `rho test {name}` says why"
            ));
        }
        let note = (passed_over > 0).then(|| {
            format!(
                "rho passed over {} in {name}, as being about types or unreadable. `rho test` shows which.",
                count(passed_over, "check")
            )
        });
        Ok(Self { all, note })
    }

    /// Those in a solution's folder, or in its file and the files beside that.
    pub fn beside(files: &dyn Files, solution: &Path) -> Vec<Test> {
        let paths: Vec<PathBuf> = match files.kind(solution) {
            Some(FileKind::Folder) => files.walk(solution).into_iter().map(|found| found.path).collect(),
            _ => files.beside(solution).into_iter().filter(|path| is_scheme(path)).collect(),
        };
        let files =
            paths.iter().filter(|path| may_hold_tests(path)).map(|path| Self::read(files, path, None));
        files.flatten().flat_map(|tests| tests.all).collect()
    }

    /// Adds an outcome for each test, until it is interrupted.
    pub fn run<'t>(
        &'t self,
        interpreter: &mut dyn Interpreter,
        language: Language,
        time: Duration,
        outcomes: &mut Vec<TestOutcome<'t>>,
        host: &mut dyn Host,
    ) -> Result<(), Diagnostic> {
        let (mut timeouts, restarts) = (0, interpreter.restarts());
        // A process may end at each error, and then each test of an error costs it one start.
        let errors = self.all.iter().filter(|test| matches!(test.answer, Answer::Error(_)));
        let allowance = MOST_RESTARTS + 2 * errors.count();
        for test in &self.all {
            let tree = parsed(&test.source, language).map_or(Json::Null, |it| ast::json(&it.root, language));
            let question = Question { source: test.source.clone(), tree, time, steps: None };
            let reply = match timeouts >= MOST_TIMEOUTS || interpreter.restarts() - restarts >= allowance {
                true => Reply::NotRun("too many earlier tests hung, or ended the process".into()),
                false => interpreter.run(&question, host)?,
            };
            timeouts += usize::from(matches!(reply, Reply::Timeout(_)));
            outcomes.push(test.outcome(reply));
        }
        Ok(())
    }
}

impl Test {
    fn of(case: &Case, language: Language) -> Option<Self> {
        let ExpectedResult::Outcome(answer) = case.expected.claim.clone() else { return None };
        let text = &case.program.text;
        let source = if case.place.is_some() { text.clone() } else { without_comments(text, language) };
        Some(Self { name: case.name.clone(), source, expected: case.expected.shown.clone(), answer })
    }

    /// Only rho's own errors have kinds, so any error will do for one.
    pub fn outcome(&self, reply: Reply) -> TestOutcome<'_> {
        let (passed, warning) = match (&self.answer, &reply) {
            (Answer::Error(kind), Reply::Timeout(_)) => (*kind == Some(ErrorKind::Limit), None),
            (Answer::Error(Some(ErrorKind::Limit)), _) => (false, None),
            (Answer::Error(None), Reply::Syntax(_)) => (true, Some(ONLY_BY_NOT_PARSING)),
            (Answer::Error(kind), Reply::Syntax(_)) => (*kind == Some(ErrorKind::Syntax), None),
            (Answer::Error(_), Reply::Error(_) | Reply::Failure(_)) => (true, None),
            (Answer::Value(words), Reply::Value(value))
                if self.answer.has_procedure() && words.len() == 1 && value.to_string() == "<proc>" =>
            {
                (true, Some("gives a procedure, whose text was not compared"))
            }
            (Answer::Value(_), Reply::Value(value)) => {
                let is_alike = value.is_like(&Observed::Other(self.expected.clone()));
                let is_a_number = matches!(value, Observed::Number(_));
                (is_alike || (!is_a_number && reply.answer().as_ref() == Some(&self.answer)), None)
            }
            _ => (false, None),
        };
        TestOutcome { test: self, reply, passed, warning }
    }
}

/// The comment that says what to expect may be of a kind that the interpreter does not know.
fn without_comments(text: &str, language: Language) -> String {
    let mut code = text.to_string();
    for comment in lex(text, language).into_iter().rev().filter(|lexeme| lexeme.token == Token::Comment) {
        code.replace_range(comment.range, "");
    }
    code.trim().into()
}
