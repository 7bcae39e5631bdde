//! After any entry of a session with a store, each tool that is given no program agrees with what
//! that entry printed, and leaves the session as it was.

use std::cell::{Cell, RefCell};

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use serde_json::Value as Json;

use super::generate;
use super::support::{Capture, for_all, languages, settings, tapes};
use crate::commands::Workbench;
use crate::console::MemoryFiles;
use crate::error_kind::ErrorKind;
use crate::session::Session;
use crate::syntax::Feature;

/// What may come between a program and a tool, and must not change what the tool says of it.
const BETWEEN: [&str; 6] = ["", "", ":let x = 77", ":set max-trace 3", "let = (", ":env r1"];
const TOOLS_ON_THE_TEXT: [&str; 5] = [":tokens", ":ast", ":derive", ":scopes", ":nameless"];

fn tools_agree(
    enter: &mut dyn FnMut(&str) -> Capture,
    program: &str,
    between: &str,
) -> Result<bool, TestCaseError> {
    let text_before = TOOLS_ON_THE_TEXT.map(|tool| enter(&format!("{tool} {program}")).out);
    let (picture_before, store_before) =
        (enter(&format!(":diagram --format dot {program}")).out, enter(":store").out);
    let entry = enter(program);
    let has_assigned = enter(":store").out != store_before;
    let printed =
        entry.error.map_or_else(|| Ok(entry.out.lines().last().unwrap_or_default().to_owned()), Err);
    prop_assert_eq!(enter(":diagram --format dot").out, picture_before);
    enter(between);
    let state = [":env", ":store"].map(|command| enter(command).out);

    let guess = printed.clone().unwrap_or_else(|kind| kind.to_string());
    let compared = enter(&format!(":compare --format json --guess \"{guess}\"")).out;
    let compared: Json = serde_json::from_str(&compared).expect("JSON alone");
    let is_unknown = printed == Err(ErrorKind::Limit) || compared["guess"]["right"].is_null();
    prop_assert!(compared["guess"]["right"] == true || is_unknown, "{} in {}", guess, compared);

    enter(":step");
    let end = enter(":continue");
    prop_assert_eq!(
        end.error.map_or_else(|| Ok(end.out.lines().last().unwrap_or_default().into()), Err),
        printed
    );
    enter("quit");
    for (tool, before) in TOOLS_ON_THE_TEXT.into_iter().zip(text_before) {
        let after = enter(tool).out;
        prop_assert!(after.ends_with(&before), "{} gave {} and then {}", tool, before, after);
    }
    prop_assert_eq!([":env", ":store"].map(|command| enter(command).out), state);
    Ok(has_assigned)
}

#[test]
fn each_tool_with_no_program_agrees_with_what_the_last_entry_printed() {
    for language in languages().into_iter().filter(|language| language.has(Feature::State)) {
        let assigning = Cell::new(0);
        let betweens = prop::collection::vec(prop::sample::select(&BETWEEN[..]), 4);
        for_all(
            25,
            (tapes(), betweens, prop::bool::weighted(0.2)),
            |(tape, betweens, is_dynamic)| -> TestCaseResult {
                let capture = RefCell::new(Capture::default());
                let (mut console, files) = (&capture, MemoryFiles::default());
                let mut bench = Workbench::new(Session::new(language, settings()), &mut console, &files);
                let mut enter = |entry: &str| {
                    bench.enter(entry);
                    capture.take()
                };
                enter(if is_dynamic { ":set scoping dynamic" } else { ":trace off" });
                for ((definition, program), between) in
                    generate::entries(&tape, language, 4).into_iter().zip(betweens)
                {
                    enter(&definition);
                    let has_assigned = tools_agree(&mut enter, &program, between)?;
                    assigning.update(|count| count + usize::from(has_assigned));
                }
                Ok(())
            },
        );
        assert!(assigning.get() > 10, "only {} entries of {language} changed the store", assigning.get());
    }
}
