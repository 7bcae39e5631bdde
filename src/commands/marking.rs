//! `rho mark`: a teacher's tests on every student's file.

use std::path::Path;
use std::rc::Rc;
use std::sync::OnceLock;

use serde_json::json;

use super::command::{Action, Argument};
use super::desk::Desk;
use super::entries::Entries;
use super::files::{read_found, walk_all};
use super::outcome::{Abort, Outcome, Status, misuse};
use super::request::{Format, Request};
use super::spreadsheet::csv;
use super::tools::{Tool, Work};
use super::world::{Files, Found};
use super::{flags, table};
use crate::course::{Finding, Mark, Test, definitions_of, mark, may_hold_tests, tests_in};
use crate::eval::{Host, Settings};
use crate::markup::{Page, Style, Text, count, shortened};
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{Dialect, Exp, Goal, Source};
use crate::view::export::json;

pub static MARK: Tool = Tool::new(
    "mark",
    Work::Paths(
        mark_files,
        &[
            ("TESTS", "tests, in any shape that `rho test` reads"),
            ("PATH", "students' files, and folders of them"),
        ],
    ),
    &[flags::format(&[Format::Text, Format::Json, Format::Csv, Format::Gradescope]), flags::LANG],
    "run a teacher's tests on each student's definitions",
);

struct Row {
    file: String,
    marks: Vec<Mark>,
    /// Why every test fails, if it is the file that is at fault.
    fault: Option<String>,
}

impl Row {
    fn passed(&self) -> usize {
        self.marks.iter().filter(|mark| mark.passed).count()
    }
}

/// The first path has the tests. Unless the request names a dialect, a file's ending does.
fn mark_files(desk: &mut Desk, request: &Request) -> Outcome {
    let Request { format, dialect, .. } = *request;
    let Some((tests, paths)) = request.paths.split_first() else { return misuse("name the tests") };
    let (tests, found) = (read_tests(desk, tests, dialect)?, walk_all(desk.files, paths)?);
    if format == Format::Gradescope && found.len() != 1 {
        return misuse(format!("Gradescope's results are for one file, and there are {}", found.len()));
    }
    let (files, settings) = (desk.files, desk.session.settings());
    let rows = Vec::from_iter(found.iter().map(|_| OnceLock::new()));
    let work = |index: usize, host: &mut dyn Host| {
        rows[index].get_or_init(|| row(&found[index], &tests, dialect, settings, files, host));
    };
    if desk.screen.console.in_parallel(found.len(), &work).is_break() {
        return Err(Abort::silent(Status::Interrupted));
    }
    let rows = Vec::from_iter(rows.into_iter().filter_map(OnceLock::into_inner));
    match format {
        Format::Json => rows.iter().for_each(|row| desk.screen.write(&json_row(row, &tests))),
        Format::Gradescope => rows.iter().for_each(|row| desk.screen.write(&gradescope(row, &tests))),
        Format::Csv => desk.screen.write(&spreadsheet(&rows, &tests)),
        _ => desk.screen.show(|page| show(&rows, &tests, page)),
    }
    Ok(())
}

fn read_tests(desk: &mut Desk, path: &Path, dialect: Option<Dialect>) -> Outcome<Vec<Test>> {
    let mut tests = Vec::new();
    for found in desk.files.walk(path).iter().filter(|found| found.is_named || may_hold_tests(&found.path)) {
        let (name, dialect) =
            (found.path.display().to_string(), dialect.or(Dialect::of_file(&found.path)).unwrap_or_default());
        for finding in tests_in(&read_found(desk.files, found)?, &found.path, dialect.into()) {
            let passed_over = match finding {
                Finding::Test(case) => {
                    tests.push(case.into());
                    continue;
                }
                Finding::Malformed(report) => return Err(Abort::failed(report)),
                Finding::PassedOver(check, reason) => format!("{name}:{}: {reason}", check.position()),
                Finding::NoTest(reason) => format!("{name}, which {reason}"),
            };
            desk.screen.warn(|page| {
                page.hanging(Text::styled(Style::Number, "passed over "), Text::about(&name, &passed_over))
            });
        }
    }
    if tests.is_empty() { misuse("no test was found") } else { Ok(tests) }
}

fn row(
    found: &Found,
    tests: &[Test],
    dialect: Option<Dialect>,
    settings: &Settings,
    files: &dyn Files,
    host: &mut dyn Host,
) -> Row {
    let (file, dialect) =
        (found.path.display().to_string(), dialect.or(Dialect::of_file(&found.path)).unwrap_or_default());
    let language = settings.language(dialect);
    let source = read_found(files, found).map_err(Diagnostic::from);
    let definitions = source.and_then(|source| {
        definitions_in(&source, &Session::new(language, settings.clone()).without_advice())
    });
    match definitions.and_then(|definitions| mark(&definitions, tests, language, settings, host)) {
        Ok(marks) => Row { file, marks, fault: None },
        Err(report) => {
            let failure = Mark::failure(&report);
            Row { file, fault: Some(failure.got.clone()), marks: vec![failure; tests.len()] }
        }
    }
}

/// Those of a program, or the `:let`s and `:letrec`s of a file of entries.
fn definitions_in(source: &Rc<Source>, session: &Session) -> Result<Vec<Exp>, Diagnostic> {
    let language = session.language();
    if !table::has_commands(&source.text) {
        let program = session.parse(&Input { source: source.clone(), language }, Goal::Expression, None)?;
        return Ok(definitions_of(&program.root).cloned().collect());
    }
    let (mut entries, mut definitions) = (Entries::default(), Vec::new());
    entries.add_block(&source.text);
    entries.close();
    while let (lines_before, Some(entry)) = (entries.lines_taken(), entries.next(language)) {
        if let Some(Ok((command, start))) = table::parse(&entry)
            && let (Argument::Code(goal), Action::Plain(_)) = (command.argument, &command.action)
        {
            let source = Source::part(&source.name, entry.trim_end(), start, lines_before);
            definitions.push(session.parse(&Input { source, language }, goal, None)?.root);
        }
    }
    Ok(definitions)
}

fn json_row(row: &Row, tests: &[Test]) -> Text {
    let test =
        |(test, mark): (&Test, &Mark)| json!({"name": test.name, "passed": mark.passed, "got": mark.got});
    let marks = Vec::from_iter(tests.iter().zip(&row.marks).map(test));
    json::line(&json!({"file": row.file, "passed": row.passed(), "of": tests.len(), "tests": marks}))
}

fn gradescope(row: &Row, tests: &[Test]) -> Text {
    let test = |(test, mark): (&Test, &Mark)| {
        let (score, status) = if mark.passed { (1, "passed") } else { (0, "failed") };
        let output = format!("expected {}\ngot {}", test.expected, mark.got);
        json!({"name": test.name, "score": score, "max_score": 1, "status": status, "output": output})
    };
    let marks = Vec::from_iter(tests.iter().zip(&row.marks).map(test));
    json::line(
        &json!({"output_format": "text", "test_output_format": "text", "test_name_format": "text", "tests": marks}),
    )
}

fn spreadsheet(rows: &[Row], tests: &[Test]) -> Text {
    let head = ["file", "passed", "of"]
        .into_iter()
        .chain(tests.iter().map(|test| &*test.name))
        .map(String::from)
        .collect();
    let cells = |row: &Row| {
        let numbers =
            [row.passed(), tests.len()].into_iter().chain(row.marks.iter().map(|mark| mark.passed.into()));
        [row.file.clone()].into_iter().chain(numbers.map(|number| number.to_string())).collect()
    };
    csv([head].into_iter().chain(rows.iter().map(cells)))
}

fn show(rows: &[Row], tests: &[Test], page: &mut Page) {
    let widest =
        rows.iter().map(|row| Text::plain(&row.file).width()).max().unwrap_or(0).min(page.look.width / 2);
    let digits = tests.len().to_string().len();
    for row in rows {
        let failed = tests
            .iter()
            .zip(&row.marks)
            .filter(|(_, mark)| !mark.passed)
            .map(|(test, _)| shortened(&test.name, 40));
        let remark = row.fault.clone().unwrap_or_else(|| Vec::from_iter(failed).join(", "));
        let (style, lead) = if remark.is_empty() {
            (Style::Good, "")
        } else {
            (Style::Bad, if row.fault.is_some() { "  " } else { "  fails " })
        };
        let start = Text::plain(&row.file)
            .padded(widest)
            .with(style, format!("  {:digits$} of {}", row.passed(), tests.len()));
        let room = page.look.width.saturating_sub(start.width()).max(20);
        page.line(start.and(&page.look.fit(Text::styled(Style::Dim, lead).and(&Text::prose(remark)), room)));
    }
    page.blank();
    let failures = |index: usize| rows.iter().filter(|row| !row.marks[index].passed).count();
    let line = |(index, test): (usize, &Test)| {
        (shortened(&test.name, 40), format!("failed by {} of {}", failures(index), count(rows.len(), "file")))
    };
    page.two_columns(tests.iter().enumerate().map(line));
}
