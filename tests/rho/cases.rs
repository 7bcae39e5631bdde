//! The programs of tests/cases, whose answers come from the course's own interpreters, and the
//! small programs of tests/programs.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use serde_json::{Value as Json, json};

use crate::support::{Output, ROOT, read, rho, rho_in, scratch, squeezed, write, zipped};

fn text(json: &Json) -> &str {
    json.as_str().expect("a string")
}

fn items(json: &Json) -> impl Iterator<Item = &Json> {
    json.as_array().into_iter().flatten()
}

/// Each case starts a process. So of a long or slow file only one case in so many is checked, until the slow tests run.
const SAMPLE_STEP: usize = 8;

fn check(file: &str) {
    check_every(1, file);
}

fn check_sample(file: &str) {
    check_every(SAMPLE_STEP, file);
}

fn check_every(step: usize, file: &str) {
    let cases = read(Path::new(ROOT), &format!("tests/cases/{file}.jsonl"));
    assert!(!cases.is_empty(), "{file} has no cases");
    for line in cases.lines().step_by(step) {
        let case: Json = serde_json::from_str(line).expect("a case");
        let (folder, mut flags) = (scratch(), Vec::from_iter(items(&case["flags"]).map(text)));
        let path = folder.path().join("course.txt");
        if let Some(prelude) = case["prelude"].as_str() {
            write(folder.path(), "course.txt", prelude);
            flags.extend(["--prelude", path.to_str().expect("UTF-8")]);
        }
        if case["sheet"].is_string() {
            check_sheet(&case);
            continue;
        }
        if case["files"].is_object() {
            check_class(&case, &flags);
            continue;
        }
        if case["entries"].is_array() {
            let entries: String = items(&case["entries"]).map(|entry| format!("{}\n", text(entry))).collect();
            let shown = rho(&format!("--lang {} {}", text(&case["lang"]), flags.join(" ")), entries);
            assert!(case["value"].is_null() || shown.out.lines().last() == case["value"].as_str(), "{line}");
            check_wording(&case, &(shown.out + &shown.err));
            continue;
        }
        let call = |words: &str| {
            let words = words.split(' ').chain(["-", "--lang", text(&case["lang"])]).chain(flags.clone());
            rho_in(Path::new(ROOT), &Vec::from_iter(words), text(&case["source"]))
        };
        if case["lost"].is_array() {
            let found = call("schedules --format json").json();
            assert!(items(&case["lost"]).all(|slice| items(&found["lost"]).any(|it| it == slice)), "{line}");
            continue;
        }
        if case["type"].is_string() {
            assert_eq!(call("type --format json").json(), json!({"type": case["type"]}), "{line}");
            if case["value"].is_null() {
                continue;
            }
        }
        let ran = call("run --format json");
        match case["value"].as_str() {
            Some(value) if value.contains('E') => {
                assert_eq!(text(&ran.json()["value"]).parse::<f64>(), value.parse(), "{line}")
            }
            Some("<proc") => assert!(text(&ran.json()["value"]).starts_with("<proc"), "{line}"),
            Some(value) => assert_eq!((ran.status, ran.json()["value"].as_str()), (0, Some(value)), "{line}"),
            None if case["error"].is_null() => assert_eq!(ran.status, 1, "{line}"),
            None => assert_eq!((ran.status, &ran.json()["error"]["kind"]), (1, &case["error"]), "{line}"),
        }
        if case["output"].is_array() {
            assert!(items(&ran.json()["output"]).eq(items(&case["output"])), "{line}");
        }
        if case["mentions"].is_array() || case["avoids"].is_array() {
            check_wording(&case, &call("run").err);
        }
        assert!(case["unfixed"].is_null() || ran.json()["error"]["fix"].is_null(), "{line}");
        if let Some(value) = case["fixed"].as_str() {
            let fix = &ran.json()["error"]["fix"];
            assert!(case["fix_lang"].is_null() || case["fix_lang"] == fix["lang"], "{line}");
            let mended = rho(&format!("run --lang {}", text(&fix["lang"])), text(&fix["source"]));
            assert_eq!((mended.status, mended.out.trim()), (0, value), "{line}");
        }
        let traced = Vec::from_iter(
            ["envs", "stores", "store", "conts"].into_iter().filter(|&field| !case[field].is_null()),
        );
        if !traced.is_empty() {
            let seen = replayed(&call("trace --format json"));
            traced.into_iter().for_each(|field| assert_eq!(seen[field], case[field], "{line}"));
        }
    }
}

fn check_sheet(case: &Json) {
    let folder = scratch();
    write(folder.path(), "sheet.txt", text(&case["sheet"]));
    let mut verdict = rho_in(folder.path(), &["check", "sheet.txt", "--format", "json"], "").json();
    let messages =
        Vec::from_iter(items(&verdict["mistakes"]).map(|mistake| text(&mistake["message"]).to_owned()));
    (verdict["frames"], verdict["mistakes"]) = (verdict["frames"]["right"].take(), messages.len().into());
    for field in ["right", "name", "frames", "mistakes", "misreadings", "error"] {
        assert!(
            case[field] == verdict[field] || (case[field].is_null() && field != "error"),
            "{case}\n{verdict}"
        );
    }
    check_wording(case, &messages.join(" "));
}

fn check_class(case: &Json, flags: &[&str]) {
    let (folder, entries) = (scratch(), |field: &str| case[field].as_object().expect("an object"));
    write(folder.path(), "tests.scm", text(&case["tests"]));
    write(folder.path(), "class.zip", zipped(entries("files").iter().map(|(name, file)| (name, text(file)))));
    entries("files")
        .iter()
        .for_each(|(name, file)| write(folder.path(), &format!("class/{name}"), text(file)));
    let class = if case["zipped"] == true { "class.zip" } else { "class" };
    let rows =
        rho_in(folder.path(), &[&["mark", "tests.scm", class, "--format", "json"], flags].concat(), "")
            .json_lines();
    assert_eq!(rows.len(), entries("passed").len(), "{case}");
    for (name, passed) in entries("passed") {
        let row = rows.iter().find(|row| text(row.get("student").unwrap_or(&row["file"])).contains(name));
        assert!(
            row.is_some_and(|row| row["passed"] == *passed && (passed != 0 || row["note"] != "")),
            "{name}: {row:?}"
        );
    }
}

fn check_wording(case: &Json, said: &str) {
    let holds = |words: &Json| squeezed(said).contains(&squeezed(text(words)));
    assert!(items(&case["mentions"]).all(holds) && !items(&case["avoids"]).any(holds), "{case}\n{said}");
}

/// The whole environment, the store and the innermost continuation at each step of a trace, and the store at its end.
fn replayed(trace: &Output) -> Json {
    let brief = |value: &Json| match Vec::from_iter(text(value).split(' '))[..] {
        ["<pair", left, ..] => format!("pair{left}"),
        [first, ..] if first.starts_with('<') => first[1..].to_owned(),
        _ => text(value).to_owned(),
    };
    let mut frames: HashMap<Option<u64>, Vec<String>> = HashMap::from([(None, vec![])]);
    let (mut store, mut envs, mut stores) = (BTreeMap::new(), Vec::new(), Vec::new());
    let mut conts = Vec::new();
    let contents = |store: &BTreeMap<_, String>| Vec::from_iter(store.values().cloned()).join(" ");
    for event in trace.json_lines() {
        if event["event"] == "env" {
            let own = items(&event["bindings"])
                .map(|binding| format!("{}={}", text(&binding["name"]), brief(&binding["value"])));
            frames
                .insert(event["id"].as_u64(), own.chain(frames[&event["parent"].as_u64()].clone()).collect());
        } else if event["event"] == "store" {
            store.insert(event["location"].as_u64(), brief(&event["value"]));
        } else if event["event"] == "eval" {
            envs.push(frames[&event["env"].as_u64()].join(" "));
            stores.push(contents(&store));
            conts.push(text(&event["cont"]).trim_end_matches("-cont").to_owned());
        }
    }
    json!({"envs": envs, "stores": stores, "store": contents(&store), "conts": conts.join(" ")})
}

#[test]
fn the_dialects_with_a_store_give_the_books_answers_and_locations() {
    ["state", "state-traces"].into_iter().for_each(check_sample);
    check("state-corners");
}

#[test]
fn the_core_dialects_give_the_books_answers() {
    ["let", "proc", "letrec", "lexaddr"].into_iter().for_each(check_sample);
}

#[test]
fn the_larger_dialects_give_the_courses_answers() {
    ["multi", "extended", "varlang"].into_iter().for_each(check_sample);
}

#[test]
fn each_program_has_the_type_that_the_book_gives_it() {
    ["types", "polymorphism"].into_iter().for_each(check_sample);
}

#[test]
fn continuations_exceptions_and_threads_do_what_the_books_interpreters_did() {
    ["continuations", "exceptions", "threads"].into_iter().for_each(check_sample);
}

#[test]
fn each_step_has_the_environment_that_the_book_has() {
    check_sample("traces");
}

#[test]
fn corners_and_mistakes_come_out_as_labelled() {
    ["corners", "mistakes", "first-week", "variants"].into_iter().for_each(check);
}

#[test]
fn sessions_and_slips_come_out_as_labelled() {
    ["sessions", "slips"].into_iter().for_each(check_sample);
}

#[test]
fn sheets_and_classes_are_marked_as_labelled() {
    ["sheets", "classes"].into_iter().for_each(check);
}

#[test]
#[ignore = "slow: starts some 3,000 processes"]
fn every_case_of_every_file_has_its_answer() {
    let folder = std::fs::read_dir(format!("{ROOT}/tests/cases")).expect("a folder");
    let names = folder.map(|file| file.expect("a file").file_name().into_string().expect("UTF-8"));
    let files = Vec::from_iter(names.filter_map(|name| name.strip_suffix(".jsonl").map(String::from)));
    assert!(!files.is_empty());
    files.iter().for_each(|file| check(file));
}

#[test]
fn the_small_programs_give_what_they_expect() {
    let files = walkdir::WalkDir::new(format!("{ROOT}/tests/programs")).into_iter().flatten();
    let count = files.filter(|found| found.file_type().is_file()).count();
    assert_eq!(rho("test tests/programs", "").ok(), format!("{count} passed, 0 failed\n"));
}

#[test]
#[ignore = "slow: runs the benchmarks"]
fn the_benchmark_programs_give_the_values_in_their_comments() {
    let letrec = ["fib", "loop", "church", "ackermann", "deep", "lets"].map(|name| format!("{name}.letrec"));
    for name in letrec.into_iter().chain([
        "tak.extended".into(),
        "queens.extended".into(),
        "assign.implicit-refs".into(),
        "sieve.explicit-refs".into(),
    ]) {
        let file = format!("benches/programs/{name}");
        let with = if name.starts_with("sieve") { "arithmetic,several,arrays" } else { "none" };
        let value = rho(&format!("{file} --with {with}"), "").ok();
        assert!(read(Path::new(ROOT), &file).contains(&format!("Value: {value}")), "{name}");
    }
}
