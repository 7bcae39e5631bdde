//! Worksheets are checked fairly.

use std::cell::RefCell;
use std::collections::HashSet;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::TestCaseResult;

use super::search::{Count, Search, Shortfall, require, with_floors};
use super::support::{languages, languages_where, parsed, texts};
use crate::course::worksheet::{AnswerKey, Assessment, KeyClosure, Task, assess, read, sheet, write};
use crate::error_kind::ErrorKind;
use crate::eval::{NullHost, Scoping, Settings, Value};
use crate::models::{MISREADINGS, Misreading};
use crate::session::Session;
use crate::syntax::{Feature, Language, Source};

/// A property of the keys of generated programs. It fails if many of those have none, since only a
/// run that is too long may be refused.
fn for_keys(
    search: &Search,
    languages: &[Language],
    scoping: Scoping,
    property: impl Fn(&Task, &str, Index) -> TestCaseResult,
) -> Result<(), Shortfall> {
    for &language in languages.iter().filter(|language| !language.has(Feature::Threads)) {
        let (written, refused) = (Count::default(), Count::default());
        search.for_all(60, (texts(language), any::<Index>()), |(text, index)| {
            let mut settings = Settings::default().allowing(language);
            settings.scoping = scoping;
            let task = Task::new(parsed(&text, language), settings).expect("no prelude");
            if Session::new(language, task.settings.clone())
                .without_advice()
                .check(&task.program, &mut NullHost)
                .is_err()
            {
                prop_assert!(write(&task, true, &mut NullHost).is_err());
                return Ok(());
            }
            let key = write(&task, true, &mut NullHost);
            if key.is_ok() { &written } else { &refused }.add(true);
            match key {
                Ok(key) => property(&task, &key, index)?,
                Err(report) => prop_assert_eq!(report.kind, ErrorKind::Limit, "{}", report.title),
            }
            Ok(())
        });
        require(
            written.get() > 4 * refused.get(),
            format!("{} programs of {language} have no key", refused.get()),
        )?;
    }
    Ok(())
}

fn assessed(sheet: &str) -> Option<Assessment> {
    let read =
        read(&Source::new("sheet", sheet)).unwrap_or_else(|report| panic!("{}\n{sheet}", report.title));
    assess(&read, &mut NullHost).ok()
}

fn mistaken_lines(sheet: &str) -> Vec<usize> {
    assessed(sheet)
        .expect("a short run")
        .mistakes
        .iter()
        .map(|mistake| mistake.span.position().line)
        .collect()
}

#[test]
fn a_key_is_right_also_with_other_names_and_spacing() {
    with_floors(|search| {
        for_keys(search, &languages(), Scoping::Lexical, |_, key, _| {
            prop_assert_eq!(mistaken_lines(key), [0; 0], "{}", key);
            let (head, body) = key.rsplit_once("frames:").expect("a heading");
            // The digit tells a frame from the `in right(x)` of a thunk's body.
            let rename =
                |text: String, digit| text.replace(&format!(" in r{digit}"), &format!(" in E_{digit}"));
            let renamed = (0..10)
                .fold(body.replace("  r", "E_").replace("]r", "] E_"), rename)
                .replace("E_0", "global");
            let respaced = renamed
                .replace(" = ", "=")
                .replace(", ", " ,  ")
                .replace('[', "[ ")
                .replace('\n', "  % done\r\n\r\n");
            prop_assert_eq!(mistaken_lines(&format!("{head} Frames :{respaced}")), [0; 0], "{}", respaced);
            Ok(())
        })
    });
}

/// Ways to write a closure and a thunk. `P` stands for the parameters, `B` for the body, and `F` for the frame.
const NOTATIONS: [(&str, &str); 11] = [
    ("<proc (P) B in F>", "<thunk B in F>"),
    ("<proc (P) «B» in F>", "<thunk «B» in F>"),
    ("<proc (P) B, F>", "<thunk B, F>"),
    ("<proc P in F>", "<thunk in F>"),
    ("<proc in F>", "<thunk ... in F>"),
    ("⟨closure P, B, F⟩", "⟨thunk B, F⟩"),
    ("(procedure (P) «B» F)", "(thunk «B» F)"),
    ("(procedure P <<B>> F)", "(a-thunk <<B>> F)"),
    ("(procedure (P) B F)", "(a-thunk B F)"),
    ("(proc-val (procedure (P) \"B\" F))", "(thunk \"B\" F)"),
    ("<Proc(P) … -> F>", "<THUNK B -> F>"),
];

fn spelt(
    closure: &KeyClosure,
    (of_a_procedure, of_a_thunk): (&str, &str),
    frame: &dyn Fn(usize) -> String,
) -> String {
    let piece = |(at, c): (usize, char), pattern: &str| match c {
        // A capital within a word is only a letter.
        _ if pattern[at + c.len_utf8()..].starts_with(char::is_alphabetic) => c.into(),
        'P' => Vec::from_iter(closure.lambda.params.names().map(|name| &**name)).join(", "),
        'B' => closure.bodies[usize::from(pattern.contains('«'))].clone(),
        'F' => frame(closure.saved.expect("a frame that is drawn")),
        _ => c.into(),
    };
    let pattern = if closure.is_thunk { of_a_thunk } else { of_a_procedure };
    pattern.char_indices().map(|place| piece(place, pattern)).collect()
}

#[test]
fn a_key_is_right_in_each_notation() {
    let subscript = |digit: char| char::from_u32(digit as u32 - '0' as u32 + '₀' as u32).expect("a digit");
    let names: [&dyn Fn(usize) -> String; 3] = [
        &|frame| format!("r{frame}"),
        &|frame| format!("ρ{}", String::from_iter(frame.to_string().chars().map(subscript))),
        &|frame| format!("rho_{frame}"),
    ];
    with_floors(|search| {
        let with_closures = Count::default();
        for_keys(search, &languages(), Scoping::Lexical, |task, key, index| {
            with_closures.add(key.contains("<proc"));
            for notation in NOTATIONS.into_iter().filter(|_| key.contains("<proc") || key.contains("<thunk"))
            {
                let key = task.answer_key(&mut NullHost).expect("a key");
                let written = sheet(task, key, true, &|closure| spelt(closure, notation, *index.get(&names)));
                prop_assert_eq!(mistaken_lines(&written), [0; 0], "{}", written);
            }
            let (head, body) = key.rsplit_once("frames:").expect("a heading");
            for (old, new) in [
                ("]r", "] -> ρ"),
                ("]r", "] extends R"),
                ("  r", "  where r"),
                ("@", "ℓ"),
                ("  r0 =", "% r0 ="),
            ] {
                let written = format!("Name: A. Student\n{head}frames:{}", body.replace(old, new));
                prop_assert_eq!(mistaken_lines(&written), [0; 0], "{}", written);
            }
            Ok(())
        })?;
        search.more_than(0.08, &with_closures, "keys had a closure")
    });
}

#[test]
fn the_sheet_of_a_misreading_is_diagnosed_as_each_that_has_that_sheet_and_no_other() {
    with_floors(|search| {
        let diagnosed = RefCell::new(HashSet::new());
        for_keys(search, &languages(), Scoping::Lexical, |task, _, _| {
            let written = |key| {
                sheet(task, key, true, &|closure| spelt(closure, NOTATIONS[0], &|frame| format!("r{frame}")))
            };
            let sheets = |misreading| {
                Vec::from_iter(task.keys_under(misreading, &mut NullHost).into_iter().map(written))
            };
            let all = Vec::from_iter(
                Misreading::all_for(task.program.language).map(|misreading| (misreading, sheets(misreading))),
            );
            let truth = written(task.answer_key(&mut NullHost).expect("a key"));
            for sheet in HashSet::<&String>::from_iter(
                all.iter().flat_map(|(_, sheets)| sheets).filter(|&sheet| *sheet != truth),
            ) {
                let found = assessed(sheet).expect("a short run");
                let owners = Vec::from_iter(
                    all.iter().filter(|(_, own)| own.contains(sheet)).map(|(misreading, _)| misreading.name),
                );
                let named = Vec::from_iter(found.misreadings.iter().map(|misreading| misreading.name));
                prop_assert_eq!((&named, found.mistakes.len()), (&owners, 1), "{}", sheet);
                diagnosed.borrow_mut().extend(named);
            }
            Ok(())
        })?;
        let diagnosed = diagnosed.take();
        require(diagnosed.len() == MISREADINGS.len(), format!("only {diagnosed:?} were met"))
    });
}

/// The frames, store and value of a sheet, with the names of two frames exchanged.
fn with_names_exchanged(answers: &str, [one, other]: [&str; 2]) -> String {
    let is_a_sign = |c: char| !c.is_alphanumeric();
    let exchanged = |piece: &str| match piece.trim_end_matches(is_a_sign) {
        word if word == one => piece.replace(one, other),
        word if word == other => piece.replace(other, one),
        _ => piece.into(),
    };
    answers.split_inclusive(is_a_sign).map(exchanged).collect()
}

#[test]
fn two_frames_in_the_other_order_or_closures_with_no_frames_are_one_mistake() {
    with_floors(|search| {
        let (out_of_order, without_frames) = (Count::default(), Count::default());
        for_keys(search, &languages(), Scoping::Lexical, |task, key, index| {
            let mut lines = Vec::from_iter(key.lines());
            let first = lines.iter().rposition(|line| *line == "frames:").expect("a heading") + 2;
            let count = lines[first..].iter().take_while(|line| line.starts_with("  r")).count();
            if count > 1 {
                let at = first + index.index(count - 1);
                let names = [at, at + 1].map(|at| lines[at].split_whitespace().next().expect("a name"));
                let answers = lines[first..].join("\n");
                lines.swap(at, at + 1);
                // Names are free, so the sheet is still right if it is the key with two names exchanged.
                let is_wrong = with_names_exchanged(&lines[first..].join("\n"), names) != answers;
                let swapped = lines.join("\n");
                prop_assert_eq!(mistaken_lines(&swapped).len(), usize::from(is_wrong), "{}", swapped);
                out_of_order.add(is_wrong);
            }
            let truth = task.answer_key(&mut NullHost).expect("a key");
            let bare = sheet(task, truth, true, &|closure| {
                spelt(closure, ("<proc (P)>", "<thunk B>"), &|_| String::new())
            });
            if bare.contains("<proc") {
                prop_assert_eq!(mistaken_lines(&bare).len(), 1, "{}", bare);
                without_frames.add(true);
            }
            Ok(())
        })?;
        search.more_than(0.2, &out_of_order, "sheets had two frames out of order")?;
        search.more_than(0.08, &without_frames, "sheets had a closure with no frame")
    });
}

#[test]
fn a_key_with_one_thing_changed_has_exactly_that_mistake() {
    with_floors(|search| {
        for_keys(search, &languages(), Scoping::Lexical, |task, key, index| {
            let lines = Vec::from_iter(key.lines());
            let with = |at: usize, new: &[&str]| [&lines[..at], new, &lines[at + 1..]].concat().join("\n");
            let last = lines.len() - 1;
            prop_assert_eq!(mistaken_lines(&with(last, &["value: 123456"])), [last + 1]);

            let heading = lines.iter().rposition(|line| *line == "frames:").expect("a heading");
            let answers = Vec::from_iter((heading..last).filter(|&at| {
                lines[at].starts_with("  @")
                    || (lines[at].starts_with("  r") && !lines[at].starts_with("  r0"))
            }));
            let Some(&at) = answers.get(index.index(answers.len().max(1))) else { return Ok(()) };
            let (line, (name, _)) = (lines[at], lines[at].split_once(" = ").expect("a name"));
            let changes = match line.rsplit_once(']') {
                Some((frame, _)) => vec![
                    format!("{frame}]{}", name.trim()),
                    line.replacen('[', "[stray=1, ", 1),
                    format!("{name} = not sure"),
                    frame.into(),
                ],
                None => vec![format!("{name} = 123456"), format!("{name} = not sure")],
            };
            // A frame that shadows all that it extends is its whole environment, and needs no parent.
            let whole = in_full(task, &task.answer_key(&mut NullHost).expect("a key"), Shadowed::LeftOut);
            let is_whole =
                |changed: &String| whole.iter().enumerate().any(|line| full_line(line) == *changed);
            for changed in changes.into_iter().filter(|changed| !is_whole(changed)) {
                prop_assert_eq!(mistaken_lines(&with(at, &[&changed])), [at + 1], "{} in {}", changed, key);
            }
            prop_assert_eq!(mistaken_lines(&with(at, &[])).len(), 1, "without {} in {}", line, key);
            prop_assert_eq!(
                mistaken_lines(&with(at, &["extra = [stray=1]r0", line])).len(),
                1,
                "before {} in {}",
                line,
                key
            );
            Ok(())
        })
    });
}

#[test]
fn the_sheet_of_a_run_under_dynamic_scope_is_diagnosed_as_such() {
    let dynamic = languages_where(|language| {
        language.has(Feature::Procedures) && !language.has(Feature::Nameless) && !language.has(Feature::Types)
    });
    with_floors(|search| {
        let diagnosed = Count::default();
        for_keys(search, &dynamic, Scoping::Dynamic, |task, key, _| {
            let environments =
                in_full(task, &task.answer_key(&mut NullHost).expect("a key"), Shadowed::Written);
            let mut diagnoses = 0;
            for sheet in [key, &rewritten(key, &environments, |_| true)] {
                prop_assert!(mistaken_lines(sheet).is_empty(), "{}", sheet);
                if let Some(found) = assessed(&sheet.replace("scoping: dynamic\n", ""))
                    .filter(|found| !found.mistakes.is_empty())
                {
                    prop_assert!(found.misreadings.contains(&Misreading::dynamic()), "{}", sheet);
                    diagnoses += 1;
                }
            }
            diagnosed.add(diagnoses == 2);
            Ok(())
        })?;
        search.more_than(0.022, &diagnosed, "sheets were wrong under lexical scope")
    });
}

#[derive(Clone, Copy, PartialEq)]
enum Shadowed {
    Written,
    LeftOut,
}

/// The bindings in the environment of each frame, newest first. A nameless dialect has only their values.
fn in_full(task: &Task, key: &AnswerKey, shadowed: Shadowed) -> Vec<Vec<String>> {
    let has_names = !task.program.language.has(Feature::Nameless);
    let environment = |first: usize| {
        let (mut bindings, mut newer) = (Vec::new(), HashSet::new());
        for number in std::iter::successors(Some(first), |&frame| key.frames[frame].parent) {
            let frame = &key.frames[number];
            for (at, value) in frame.values.iter().enumerate() {
                let name = frame.binder.name(at).filter(|_| has_names);
                let is_shadowed =
                    name.is_some_and(|name| newer.contains(name) || frame.binder.position(name) != Some(at));
                if number == first || shadowed == Shadowed::Written || !is_shadowed {
                    let value = value.spelt(&|closure| closure.spelt(&|frame| format!("r{frame}")));
                    bindings.push(name.map(|name| format!("{name}=")).unwrap_or_default() + &value);
                }
            }
            newer.extend(frame.binder.names());
        }
        bindings
    };
    (0..key.frames.len()).map(environment).collect()
}

fn full_line((number, bindings): (usize, &Vec<String>)) -> String {
    format!("  r{number} = [{}]", bindings.join(", "))
}

/// A key with the lines of some frames in full.
fn rewritten(key: &str, environments: &[Vec<String>], is_in_full: impl Fn(usize) -> bool) -> String {
    let mut lines = Vec::from_iter(key.lines().map(String::from));
    let first = lines.iter().rposition(|line| line == "frames:").expect("a heading") + 1;
    for line in environments.iter().enumerate().filter(|&(number, _)| is_in_full(number)) {
        lines[first + line.0] = full_line(line);
    }
    lines.join("\n")
}

#[test]
fn a_key_is_right_with_its_environments_in_full() {
    with_floors(|search| {
        let with_shadowing = Count::default();
        for_keys(search, &languages(), Scoping::Lexical, |task, key, index| {
            let run = task.answer_key(&mut NullHost).expect("a key");
            let styles = [Shadowed::Written, Shadowed::LeftOut].map(|shadowed| in_full(task, &run, shadowed));
            with_shadowing.add(styles[0] != styles[1]);
            for environments in &styles {
                let whole = rewritten(key, environments, |_| true);
                let mixed = rewritten(key, environments, |number| number % 2 == index.index(2));
                for written in [whole.replace("  r0 =", "% r0 ="), whole, mixed] {
                    prop_assert_eq!(mistaken_lines(&written), [0; 0], "{}", written);
                }
            }
            Ok(())
        })?;
        search.more_than(0.1, &with_shadowing, "keys had a shadowed name")
    });
}

#[test]
fn an_environment_in_full_with_one_binding_changed_added_or_dropped_is_wrong() {
    with_floors(|search| {
        let damaged = Count::default();
        for_keys(search, &languages(), Scoping::Lexical, |task, key, index| {
            let run = task.answer_key(&mut NullHost).expect("a key");
            let environments = in_full(task, &run, Shadowed::LeftOut);
            let places = Vec::from_iter(
                (1..run.frames.len())
                    .flat_map(|frame| (0..environments[frame].len()).map(move |at| (frame, at))),
            );
            let Some(&(frame, at)) = places.get(index.index(places.len().max(1))) else { return Ok(()) };
            let binding = &environments[frame][at];
            let has_names = !task.program.language.has(Feature::Nameless);
            let name = binding.split_inclusive('=').next().filter(|_| has_names).unwrap_or_default();
            for new in [vec![format!("{name}123456")], vec!["stray=1".into(), binding.clone()], vec![]] {
                let mut changed = environments.clone();
                changed[frame].splice(at..=at, new);
                let written = rewritten(key, &changed, |_| true);
                prop_assert_eq!(mistaken_lines(&written).len(), 1, "{}", written);
            }
            damaged.add(true);
            Ok(())
        })?;
        search.more_than(0.3, &damaged, "sheets were damaged")
    });
}

#[test]
fn a_wrong_value_that_is_carried_into_later_environments_is_one_mistake() {
    with_floors(|search| {
        let carried = Count::default();
        for_keys(search, &languages(), Scoping::Lexical, |task, key, index| {
            let mut run = task.answer_key(&mut NullHost).expect("a key");
            let frame = index.index(run.frames.len());
            let Some(first) = run.frames[frame].values.first_mut() else { return Ok(()) };
            first.value = Value::Int(123456);
            let written = rewritten(key, &in_full(task, &run, Shadowed::Written), |_| true);
            let found = assessed(&written).expect("a short run");
            let frames_wrong = found.frames - found.frames_right;
            prop_assert_eq!((found.mistakes.len(), frames_wrong), (1, frame.min(1)), "{}", written);
            carried.add(written.matches("123456").count() > 1);
            Ok(())
        })?;
        search.more_than(0.1, &carried, "sheets carried a wrong value")
    });
}
