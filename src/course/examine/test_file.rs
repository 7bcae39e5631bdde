//! `--tests`: a course's own tests, run through the student's interpreter.

use std::path::Path;
use std::time::Duration;

use serde_json::Value as Json;

use super::examinee::MOST_RESTARTS;
use super::interpreter::{Interpreter, Question, Reply};
use super::programs::parsed;
use crate::console::{Files, Outcome, read_found, usage_error};
use crate::course::tests::{Case, ExpectedResult, FileItem, may_hold_tests, read_tests};
use crate::error_kind::ErrorKind;
use crate::eval::Host;
use crate::markup::count;
use crate::models::Answer;
use crate::report::Diagnostic;
use crate::syntax::{Dialect, Language, Token, lex};
use crate::view::program::ast;

/// After this many tests that do not end, the rest are not run.
const MOST_TIMEOUTS: usize = 10;

pub struct Tests {
    cases: Vec<(Case, Answer)>,
    /// What was passed over.
    pub note: Option<String>,
}

pub struct TestOutcome {
    pub name: String,
    pub program: String,
    pub expected: String,
    pub reply: Reply,
    pub passed: bool,
    pub note: Option<&'static str>,
}

impl Tests {
    pub fn read(files: &dyn Files, path: &Path, dialect: Option<Dialect>) -> Outcome<Self> {
        let (mut cases, mut passed_over) = (vec![], 0);
        for found in files.walk(path).iter().filter(|found| found.is_named || may_hold_tests(&found.path)) {
            let source = read_found(files, found).map_err(Diagnostic::from)?;
            let language = dialect.or(Dialect::of_file(&found.path)).unwrap_or_default().into();
            for item in read_tests(&source, &found.path, language).findings {
                match item {
                    FileItem::Test(case)
                        if let ExpectedResult::Outcome(answer) = case.expected.claim.clone() =>
                    {
                        cases.push((case, answer))
                    }
                    FileItem::NoTest(why) if found.is_named => {
                        return usage_error(format!("{} {why}", source.name));
                    }
                    FileItem::NoTest(_) => {}
                    FileItem::Test(_)
                    | FileItem::PassedOver(..)
                    | FileItem::Malformed(_)
                    | FileItem::Foreign(..) => passed_over += 1,
                }
            }
        }
        let name = path.display();
        if cases.is_empty() {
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
        Ok(Self { cases, note })
    }

    pub fn run(
        &self,
        interpreter: &mut dyn Interpreter,
        language: Language,
        time: Duration,
        host: &mut dyn Host,
    ) -> Result<Vec<TestOutcome>, Diagnostic> {
        let (mut outcomes, mut timeouts, restarts) = (vec![], 0, interpreter.restarts());
        // A process may end at each error, and then each test of an error costs it one start.
        let allowance = MOST_RESTARTS
            + 2 * self.cases.iter().filter(|(case, _)| case.expected.as_error().is_some()).count();
        for (case, answer) in &self.cases {
            let source = if case.place.is_some() {
                case.program.text.clone()
            } else {
                without_comments(&case.program.text, language)
            };
            let tree =
                parsed(&source, language).map_or(Json::Null, |program| ast::json(&program.root, language));
            let question = Question { source, tree, time, steps: None };
            let reply = match timeouts >= MOST_TIMEOUTS || interpreter.restarts() - restarts >= allowance {
                true => Reply::NotRun("too many earlier tests hung, or ended the process".into()),
                false => interpreter.run(&question, host)?,
            };
            timeouts += usize::from(matches!(reply, Reply::Timeout(_)));
            let (passed, note) = judge(answer, &reply);
            let expected = case.expected.shown.clone();
            outcomes.push(TestOutcome {
                name: case.name.clone(),
                program: question.source,
                expected,
                reply,
                passed,
                note,
            });
        }
        Ok(outcomes)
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

/// Only rho's own errors have kinds, so any error will do for one.
fn judge(answer: &Answer, reply: &Reply) -> (bool, Option<&'static str>) {
    match (answer, reply) {
        (Answer::Error(kind), Reply::Timeout(_)) => (*kind == Some(ErrorKind::Limit), None),
        (Answer::Error(Some(ErrorKind::Limit)), _) => (false, None),
        (Answer::Error(None), Reply::Syntax(_)) => {
            (true, Some("passes only because its program does not parse"))
        }
        (Answer::Error(kind), Reply::Syntax(_)) => (*kind == Some(ErrorKind::Syntax), None),
        (Answer::Error(_), Reply::Error(_) | Reply::Failure(_)) => (true, None),
        (Answer::Value(words), Reply::Value(value))
            if answer.has_procedure() && words.len() == 1 && value == "<proc>" =>
        {
            (true, Some("gives a procedure, whose text was not compared"))
        }
        _ => (reply.answer().as_ref() == Some(answer), None),
    }
}
