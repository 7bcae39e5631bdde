//! Every way to run a program gives one outcome: `run`, `trace`, the prompt, `compare`, `test` and
//! the library, wherever the record is cut, with kept bindings, and under each setting.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use serde_json::Value as Json;

use super::generate;
use super::search::{Count, for_all, with_floors};
use super::support::{
    Capture, Summary, languages, languages_where, options, outcome_under, parsed, recorded, settings,
    summary, tapes, texts,
};
use crate::book::Reading;
use crate::commands::{Workbench, tool_named};
use crate::console::{MemoryFiles, Request};
use crate::error_kind::ErrorKind;
use crate::eval::{NullHost, SETTINGS, Scoping, SettingKind, Store, evaluate, heap};
use crate::session::{Input, Session};
use crate::syntax::{Action, Dialect, Exp, ExprKind, Feature, Language, Role, Source};
use crate::trace::{Lookup, Trace};
use crate::view::export::events;

#[test]
fn the_outcome_is_the_same_at_every_cut_of_the_record() {
    for language in languages() {
        for_all(60, texts(language), |text| {
            let program = parsed(&text, language);
            let (start, options) = (settings().start(language), options(&program));
            let expected = outcome_under(&program, &options);
            for steps in 1..400 {
                let trace = recorded(&program, &start, &options, steps);
                prop_assert_eq!(&summary(&trace.outcome), &expected, "cut after {} steps", steps);
                if !trace.is_cut {
                    break;
                }
            }
            Ok(())
        });
    }
}

#[test]
fn each_construct_runs_as_its_description_says() {
    for language in languages() {
        with_floors(|search| {
            let checked = Count::default();
            search.for_all(100, texts(language), |text| {
                let program = parsed(&text, language);
                let trace = recorded(&program, &settings().start(language), &options(&program), 300);
                for id in trace.step_ids() {
                    let child = &trace[id];
                    // The step inside a variable is its thunk's, and no part of it.
                    let Some(parent) = child.parent.map(|parent| &trace[parent].expr) else { continue };
                    if matches!(parent.kind, ExprKind::Var(_)) {
                        continue;
                    }
                    let (evaluation, is_it) =
                        (parent.evaluation(), |part: &Exp| Exp::ptr_eq(part, &child.expr));
                    let has_its_role = match child.is_tail {
                        true => {
                            evaluation.action == Action::Call
                                || evaluation.roles.iter().any(|role| match role {
                                    Role::Tail(tail) => is_it(tail),
                                    Role::Clauses(clauses) => clauses.iter().any(|(_, tail)| is_it(tail)),
                                    _ => false,
                                })
                        }
                        false => {
                            evaluation.operand(child.slot).is_some_and(is_it)
                                && evaluation.continuation.in_slot(child.slot).is_some()
                        }
                    };
                    prop_assert!(has_its_role, "step {} has another role in its parent", id);
                    prop_assert!(evaluation.frame.is_some() || !trace.enters_new_frame(id), "step {}", id);
                    checked.add(true);
                }
                Ok(())
            });
            search.more_than(1.0, &checked, format!("steps of {language} inside another"))
        });
    }
}

#[test]
fn watching_a_run_changes_nothing_even_at_a_limit() {
    for language in languages() {
        for_all(300, (texts(language), 1..200usize, 1..8usize, 1..20usize), |(text, steps, depth, calls)| {
            let program = parsed(&text, language);
            let mut options = options(&program);
            (options.limits.depth, options.limits.calls) = (depth, calls);
            let start = settings().start(language);
            let trace = recorded(&program, &start, &options, steps);
            prop_assert_eq!(summary(&trace.outcome), outcome_under(&program, &options));
            Ok(())
        });
    }
}

#[test]
fn the_books_value_of_leaves_the_same_record_as_the_machine() {
    for language in languages_where(|language| !language.has(Feature::Threads)) {
        for_all(100, texts(language), |text| {
            let program = parsed(&text, language);
            let (start, options) = (settings().start(language), options(&program));
            let machine = recorded(&program, &start, &options, 300);
            let book = Reading::of_the_book().trace(&program, &start, &options, 300, &mut NullHost);
            let looked_up = |trace: &Trace| {
                let found = |lookup: Lookup| {
                    (lookup.expr.span.range.clone(), lookup.found.map(|found| found.shown()))
                };
                Vec::from_iter(trace.lookups().into_iter().map(found))
            };
            if machine.summary().err() != Some(ErrorKind::Limit) {
                prop_assert_eq!(
                    events::trace(&book, None).as_str().to_owned(),
                    events::trace(&machine, None).as_str().to_owned()
                );
            }
            prop_assert_eq!(looked_up(&book), looked_up(&machine));
            Ok(())
        });
    }
}

/// What some entries, and then an action, leave on a new session's screen. `None` if an entry fails.
fn after(
    entries: &[String],
    file: &str,
    language: Language,
    action: impl FnOnce(&mut Workbench),
) -> Option<Capture> {
    let capture = std::cell::RefCell::new(Capture::default());
    let name = format!("a.{language}");
    let (mut console, files) = (&capture, MemoryFiles::of(&[(&name, file.as_bytes())]));
    let session = Session::new(language, settings()).without_advice();
    let mut bench = Workbench::new(session, &mut console, &files);
    for entry in entries {
        bench.enter(entry);
    }
    if capture.take().error.is_some() {
        return None;
    }
    action(&mut bench);
    Some(capture.take())
}

/// The last line that a tool prints as JSON after some entries. `None` if an entry fails.
fn last_json(entries: &[String], tool: &str, text: &str, language: Language) -> Option<Json> {
    let tool = tool_named(tool).expect("a tool");
    let mut request = Request::default();
    tool.flags[0].set(&mut request, "json").expect("a format");
    let input = Input { source: Source::new("test", text), language };
    let shown = after(entries, "", language, |bench| drop(bench.run_tool(tool, &request, || Ok(input))))?;
    let json = serde_json::from_str(shown.out.lines().last().unwrap_or_default());
    Some(json.unwrap_or_else(|_| panic!("`{}` printed no JSON: {:?}", tool.name, shown.out)))
}

fn in_json(json: &Json) -> Summary {
    let kind = json["error"]["kind"].as_str().or(json["kind"].as_str()).and_then(ErrorKind::named);
    kind.map_or_else(|| Ok(json["value"].as_str().expect("a value").into()), Err)
}

/// Entries that change the settings of meaning, a few at a time.
fn changes() -> impl Strategy<Value = Vec<String>> {
    let mut all = Vec::new();
    for setting in &SETTINGS {
        if let SettingKind::OneOf(choices) = setting.values
            && setting.name != "extras"
        {
            all.extend(choices.iter().map(|choice| format!(":set {} {choice}", setting.name)));
        }
    }
    all.extend([1, 2, 3, 5].map(|ticks| format!(":set time-slice {ticks}")));
    prop::collection::vec(prop::sample::select(all), 0..3)
}

/// The tools that work in a session agree with `run`, whose outcome this gives. It gives `None` if an
/// entry fails or the run reaches a limit, so each caller has a floor.
fn agree_in_a_session(
    entries: &[String],
    text: &str,
    language: Language,
) -> Result<Option<Summary>, TestCaseError> {
    let Some(ran) = last_json(entries, "run", text, language).as_ref().map(in_json) else { return Ok(None) };
    prop_assert_eq!(
        last_json(entries, "trace", text, language).as_ref().map(in_json),
        Some(ran.clone()),
        "trace"
    );

    let mut is_dynamic = false;
    let typed = after(entries, "", language, |bench| {
        is_dynamic = bench.context.session.settings().scoping == Scoping::Dynamic;
        bench.enter(text);
    });
    let typed = typed.map(|shown| {
        shown.error.map_or_else(|| Ok(shown.out.lines().last().unwrap_or_default().into()), Err)
    });
    prop_assert_eq!(typed, Some(ran.clone()), "the prompt");

    let compared = last_json(entries, "compare", text, language).expect("a comparison");
    let models: &[_] = if is_dynamic {
        &["dynamic"]
    } else {
        &["environment", "procedural", "substitution", "continuations"]
    };
    // A program that has no type is refused as a whole.
    if compared["rows"].is_null() {
        prop_assert!(language.has(Feature::Types) && in_json(&compared) == ran, "{compared}");
    }
    if let Some(rows) = compared["rows"].as_array() {
        let omitted = compared["omitted"].as_array().map_or(&[][..], Vec::as_slice);
        for &model in models.iter().filter(|&&model| omitted.iter().all(|other| other["model"] != model)) {
            let outcome = rows.iter().find(|row| row["model"] == model).map(in_json);
            prop_assert!(
                outcome.as_ref() == Some(&ran) || outcome == Some(Err(ErrorKind::Limit)),
                "the row {model} has {outcome:?}, and `run` gave {ran:?}"
            );
        }
    }
    Ok(Some(ran).filter(|ran| *ran != Err(ErrorKind::Limit)))
}

fn passes_as_a_test(entries: &[String], text: &str, language: Language, outcome: &Summary) -> TestCaseResult {
    let comment = if language.dialect == Dialect::Varlang { "//" } else { "%" };
    let file = match outcome {
        Ok(value) => format!("{comment} expect: {value}\n{text}"),
        Err(kind) => format!("{comment} expect error: {kind}\n{text}"),
    };
    let tested = after(entries, &file, language, |bench| {
        bench.enter(&format!(":test a.{language}"));
    });
    prop_assert!(
        tested.is_some_and(|shown| shown.out.ends_with("1 passed, 0 failed\n")),
        "the test {}",
        file
    );
    Ok(())
}

#[test]
fn every_tool_gives_the_same_outcome_with_kept_bindings_and_under_each_setting() {
    for language in languages() {
        with_floors(|search| {
            let (whole_runs, kept_runs) = (Count::default(), Count::default());
            search.for_all(80, (tapes(), changes(), 1..60usize), |(tape, mut changes, cut)| {
                let generate::Session { definitions, program, whole } = generate::session(&tape, language);
                let is_plain = changes.is_empty();
                changes.push(format!(":set max-trace {cut}"));
                let Some(expected) = agree_in_a_session(&changes, &whole, language)? else { return Ok(()) };
                whole_runs.add(true);
                passes_as_a_test(&changes, &whole, language, &expected)?;
                if let Some(kept) = agree_in_a_session(&[changes, definitions].concat(), &program, language)?
                {
                    kept_runs.add(true);
                    // Kept bindings give back the locations that they do not reach, and no thread outlives its entry.
                    prop_assert!(
                        kept == expected
                            || language.has(Feature::Threads)
                            || kept.as_ref().is_ok_and(|value| value.contains('@')),
                        "with the definitions kept: {kept:?}"
                    );
                }
                if is_plain && language == language.dialect.into() {
                    let program = crate::parse(&whole, language.dialect).expect("a program");
                    let shown = |outcome: Result<&crate::Answer, &crate::Error>| {
                        outcome.map(ToString::to_string).map_err(crate::Error::kind)
                    };
                    prop_assert_eq!(&shown(crate::run(&program).as_ref()), &expected, "the library's run");
                    prop_assert_eq!(
                        &shown(crate::trace(&program).outcome()),
                        &expected,
                        "the library's trace"
                    );
                }
                Ok(())
            });
            search.more_than(0.5, &whole_runs, format!("whole programs of {language} ran"))?;
            search.more_than(0.4, &kept_runs, format!("programs of {language} ran with kept bindings"))
        });
    }
}

#[test]
fn every_tool_gives_the_same_outcome_when_the_settings_change_after_the_definitions() {
    for language in languages() {
        with_floors(|search| {
            let runs = Count::default();
            search.for_all(80, (tapes(), changes(), changes()), |(tape, before, later)| {
                let generate::Session { definitions, program, .. } = generate::session(&tape, language);
                let lexical = vec![":set scoping lexical".into()];
                let entries = [before, definitions, lexical, later].concat();
                runs.add(agree_in_a_session(&entries, &program, language)?.is_some());
                Ok(())
            });
            search.more_than(0.3, &runs, format!("programs of {language} ran"))
        });
    }
}

#[test]
fn the_record_of_the_store_ends_with_the_store_that_the_run_leaves() {
    for language in languages_where(|language| language.has(Feature::State)) {
        for_all(200, texts(language), |text| {
            let (program, held) = (parsed(&text, language), heap::bytes_in_use());
            let (start, options) = (settings().start(language), options(&program));
            let trace = recorded(&program, &start, &options, usize::MAX);
            let shown =
                |store: &Store| Vec::from_iter(store.cells().iter().map(|contents| contents.show(100)));
            if let Ok((_, store)) = evaluate(&program, &start, &options, &mut NullHost, None) {
                prop_assert_eq!(shown(&trace.history.at(trace.history.end())), shown(&store));
            }
            drop((trace, start));
            prop_assert_eq!(heap::bytes_in_use(), held, "a leak");
            Ok(())
        });
    }
}

#[test]
fn every_tool_gives_the_same_outcome_with_definitions_from_another_way_of_passing() {
    let ways = languages_where(|language| {
        language.has(Feature::MutablePairs) && language == language.dialect.into()
    });
    let way = || prop::sample::select(ways.clone());
    with_floors(|search| {
        let runs = Count::default();
        search.for_all(300, (tapes(), way(), way()), |(tape, earlier, language)| {
            let generate::Session { definitions, program, .. } = generate::session(&tape, language);
            let entries = [vec![format!(":lang {earlier}")], definitions, vec![format!(":lang {language}")]];
            runs.add(agree_in_a_session(&entries.concat(), &program, language)?.is_some());
            Ok(())
        });
        search.more_than(0.5, &runs, "programs ran")
    });
}
