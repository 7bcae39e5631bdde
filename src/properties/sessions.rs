//! After any entry of a session with a store, each tool that is given no program agrees with what
//! that entry printed, and leaves the session as it was.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use serde_json::Value as Json;

use super::generate;
use super::search::{Count, with_floors};
use super::support::{Capture, languages_where, settings, tapes};
use crate::commands::Workbench;
use crate::console::MemoryFiles;
use crate::error_kind::ErrorKind;
use crate::eval::{Env, Settled, Store, Value};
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
    let text_before = TOOLS_ON_THE_TEXT.map(|tool| enter(&format!("{tool} {program}")));
    let (picture_before, store_before) =
        (enter(&format!(":diagram --format dot {program}")).out, enter(":store").out);
    let entry = enter(program);
    let has_assigned = enter(":store").out != store_before;
    let printed =
        entry.error.map_or_else(|| Ok(entry.out.lines().last().unwrap_or_default().to_owned()), Err);
    prop_assert!(picture_before.contains("digraph") || printed.is_err());
    prop_assert_eq!(enter(":diagram --format dot").out, picture_before);
    enter(between);
    let state = [":env", ":store"].map(|command| enter(command).out);

    let guess = printed.clone().unwrap_or_else(|kind| kind.to_string());
    let compared = enter(&format!(":compare --format json --guess \"{guess}\"")).out;
    let compared: Json = serde_json::from_str(&compared).expect("JSON alone");
    // No guess is judged by a run that reaches a limit.
    let verdict = &compared["guess"]["right"];
    let is_past_a_limit = printed == Err(ErrorKind::Limit) && verdict.is_null();
    prop_assert!(*verdict == true || is_past_a_limit, "{} in {}", guess, compared);

    enter(":step");
    let end = enter(":continue");
    prop_assert_eq!(
        end.error.map_or_else(|| Ok(end.out.lines().last().unwrap_or_default().into()), Err),
        printed
    );
    enter("quit");
    for (tool, before) in TOOLS_ON_THE_TEXT.into_iter().zip(text_before) {
        let after = enter(tool);
        prop_assert!(before.error.is_some() || !before.out.is_empty(), "{} gave nothing", tool);
        prop_assert_eq!(after.error, before.error, "{}", tool);
        prop_assert!(after.out.ends_with(&before.out), "{} gave {} and then {}", tool, before.out, after.out);
    }
    prop_assert_eq!([":env", ":store"].map(|command| enter(command).out), state);
    Ok(has_assigned)
}

#[test]
fn each_tool_with_no_program_agrees_with_what_the_last_entry_printed() {
    for language in languages_where(|language| language.has(Feature::State)) {
        with_floors(|search| {
            let assigning = Count::default();
            let betweens = prop::collection::vec(prop::sample::select(&BETWEEN[..]), 4);
            search.for_all(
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
                        assigning.add(tools_agree(&mut enter, &program, between)?);
                    }
                    Ok(())
                },
            );
            search.more_than(0.4, &assigning, format!("entries of {language} changed the store"))
        });
    }
}

/// An entry searches only what it has added, where it can. A search of the whole store must find no more to give back.
#[test]
fn after_each_entry_the_bindings_reach_every_kept_location_and_frame() {
    for language in languages_where(|language| language.has(Feature::State)) {
        with_floors(|search| {
            let growing = Count::default();
            search.for_all(100, tapes(), |tape| {
                let capture = RefCell::new(Capture::default());
                let (mut console, files) = (&capture, MemoryFiles::default());
                let mut bench = Workbench::new(Session::new(language, settings()), &mut console, &files);
                let mut cells = bench.context.session.kept(language).start.store.cells().len();
                bench.enter(":trace off");
                for entry in generate::entries(&tape, language, 6).into_iter().flat_map(<[String; 2]>::from) {
                    bench.enter(&entry);
                    let kept = bench.context.session.kept(language);
                    let mut trimmed = Store::clone(&kept.start.store);
                    let frames = trimmed.trim_to(&kept.start.env, &Settled::NOTHING);
                    prop_assert_eq!(trimmed.cells().len(), kept.start.store.cells().len(), "{}", entry);
                    prop_assert!(kept.frames.ids().all(|id| frames.contains(&kept.frames[id])), "{}", entry);
                    let held = frames.iter().flat_map(Env::values).chain(trimmed.cells().iter().cloned());
                    let mut named =
                        held.flat_map(|value| Vec::from_iter(value.parts().flat_map(Value::own_locations)));
                    prop_assert!(named.all(|location| trimmed.get(location).is_some()), "{}", entry);
                    growing.add(std::mem::replace(&mut cells, trimmed.cells().len()) < cells);
                }
                Ok(())
            });
            search.more_than(0.3, &growing, format!("entries of {language} kept a new location"))
        });
    }
}
