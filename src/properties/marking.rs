//! A broken definition costs a student only the tests that use it, and a layout costs nothing.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::sample::Index;

use super::search::{Count, for_all, with_floors};
use super::support::{Capture, languages_where, settings, texts};
use crate::commands::{Workbench, tool_named};
use crate::console::{MemoryFiles, Request};
use crate::session::Session;
use crate::syntax::{Family, Feature, Language};

/// What each test got, and whether it passed.
fn marks(tests: &str, homework: &str, language: Language) -> Vec<(String, bool)> {
    let all = [("tests.scm", tests.as_bytes()), ("hw", homework.as_bytes())];
    let (capture, files) = (RefCell::new(Capture::default()), MemoryFiles::of(&all));
    let (mut console, tool) = (&capture, tool_named("mark").expect("a tool"));
    let mut request = Request {
        paths: vec!["tests.scm".into(), "hw".into()],
        dialect: Some(language.dialect),
        ..Request::default()
    };
    tool.flags[0].set(&mut request, "json").expect("a format");
    let mut bench = Workbench::new(Session::new(language, settings()), &mut console, &files);
    bench.run_tool(tool, &request, || unreachable!("it needs no program")).expect("marks");
    let row: serde_json::Value = serde_json::from_str(&capture.borrow().out).expect("one row");
    let mark =
        |test: &serde_json::Value| (test["got"].as_str().unwrap_or_default().into(), test["passed"] == true);
    row["tests"].as_array().into_iter().flatten().map(mark).collect()
}

/// The book's, less those in which an address depends on what stands before it.
fn named_languages() -> Vec<Language> {
    languages_where(|language| language.family() == Family::Eopl && !language.has(Feature::Nameless))
}

/// Right-hand sides that do not parse, fail, or never end.
const BROKEN: [&str; 10] = [
    "-(1 2)",
    "-(1,",
    "-(1, 2))",
    "",
    "if zero?(0) then 1",
    "1 + 2 # oops\n",
    "let inner = 1 in -(inner 2)",
    "nowhere",
    "-(zero?(0), 1)",
    "(proc (f) (f f) proc (f) (f f))",
];

/// Ways to lay out definitions: what stands before the first, between two, and after the last.
const LAYOUTS: [[&str; 3]; 5] = [
    ["let ", " in let ", " in 0"],
    ["let ", "\nin let ", "\nin 0\n"],
    ["let ", " in 0\n\nlet ", " in 0\n"],
    [":let ", "\n:let ", "\n"],
    ["% Homework\nlet ", "\nlet ", "\n"],
];

#[test]
fn adding_a_broken_definition_loses_only_the_tests_that_use_it() {
    let tests = "(define test-list '((a \"d0\" 0) (b \"d1\" 0) (c \"d2\" 0) (seven \"seven\" 7) (d \"broken\" 0) (e \"zero?(zero?(broken))\" error)))";
    with_floors(|search| {
        let with_values = Count::default();
        for language in named_languages() {
            let choices = (any::<Index>(), any::<Index>(), any::<Index>());
            search.for_all(
                25,
                ([texts(language), texts(language), texts(language)], choices),
                |(programs, (place, broken, layout))| {
                    let one_line = |text: &String| text.split_whitespace().collect::<Vec<_>>().join(" ");
                    let mut definitions = Vec::from_iter(
                        programs.iter().zip(0..).map(|(text, at)| format!("d{at} = {}", one_line(text))),
                    );
                    definitions.push("seven = 7".into());
                    let [start, between, end] = *layout.get(&LAYOUTS);
                    let file = |definitions: &[String]| format!("{start}{}{end}", definitions.join(between));
                    let before = marks(tests, &file(&definitions), language);
                    definitions.insert(
                        place.index(definitions.len() + 1),
                        format!("broken = {}", broken.get(&BROKEN)),
                    );
                    let after = marks(tests, &file(&definitions), language);
                    prop_assert_eq!(&before, &after, "{}", file(&definitions));
                    prop_assert!(after[3].1 && !after[4].1 && !after[5].1, "{}", file(&definitions));
                    with_values.add(after[..3].iter().filter(|(got, _)| !got.contains("error")).count());
                    Ok(())
                },
            );
        }
        search.more_than(0.53, &with_values, "generated definitions had values")
    });
}

#[test]
fn labels_and_line_breaks_change_no_mark() {
    let tests = "(define test-list '((a \"d0\" 0) (b \"d1\" 0)))";
    for language in named_languages() {
        let breaks = prop::collection::vec(prop::bool::weighted(0.4), 50);
        for_all(25, ([texts(language), texts(language)], breaks), |(programs, breaks)| {
            let (mut plain, mut labelled) = (String::new(), String::new());
            for (at, program) in programs.iter().enumerate() {
                let gaps = breaks.iter().cycle().map(|&is_break| if is_break { "\n  " } else { " " });
                let words = program.split_whitespace();
                let broken = String::from_iter(gaps.zip(words.clone()).flat_map(<[&str; 2]>::from));
                plain += &format!("let d{at} = {} in ", Vec::from_iter(words).join(" "));
                labelled += &format!("{at}) let d{at} ={broken} in 0\n");
            }
            let (before, after) = (marks(tests, &(plain + "0"), language), marks(tests, &labelled, language));
            prop_assert_eq!(before.len(), 2);
            prop_assert_eq!(before, after, "{}", labelled);
            Ok(())
        });
    }
}
