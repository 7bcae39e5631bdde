//! `--command`, with rho itself as the interpreter.

use serde_json::json;

use super::{has_note, strings};
use crate::support::{BINARY, Output, rho_in, scratch, squeezed, write};

/// Examines rho as it runs with its own flags.
fn examine_rho(own_flags: &str, flags: &str) -> Output {
    let folder = scratch();
    let tests = r#"(define test-list '((right "-(x, 1)" 9) (wrong "zero?(0)" #f) (fails "(1 2)" error) (list "cons(1, 2)" (1 . 2))))"#;
    write(folder.path(), "tests.scm", tests);
    let command = format!("{} run {own_flags} {{}}", shlex::try_quote(BINARY).unwrap());
    let words =
        ["examine", "--command", &command, "--count", "15"].into_iter().chain(flags.split_whitespace());
    rho_in(folder.path(), &Vec::from_iter(words), "")
}

#[test]
fn rho_has_no_fault_in_any_dialect_and_is_taken_for_that_dialect() {
    let dialects = "let proc letrec multi extended explicit-refs implicit-refs mutable-pairs call-by-reference call-by-name call-by-need exceptions";
    for dialect in dialects.split(' ') {
        let output = examine_rho(&format!("--lang {dialect}"), "--format json");
        let found = output.json();
        assert_eq!(
            (output.status, &found["lang"], &found["lacks"], &found["faults"]),
            (0, &json!(dialect), &json!([]), &json!([]))
        );
        assert!(found["programs"].as_u64() > Some(40) && strings(&found["notes"]).len() == 1, "{found:#}");
    }
    let found = examine_rho("--lang call-by-need --extras on", "--format json").json();
    assert_eq!((&found["extras"], &found["lacks"], &found["faults"]), (&json!("on"), &json!([]), &json!([])));
}

#[test]
fn a_misreading_gets_one_short_program_and_its_name() {
    for (own_flags, dialect, misreading) in [
        ("--scoping dynamic", "letrec", "dynamic"),
        ("--lang mutable-pairs", "call-by-reference", "by-value"),
        ("--lang call-by-reference", "implicit-refs", "by-reference"),
        ("--lang call-by-name", "call-by-need", "by-name"),
        ("--lang call-by-need", "call-by-name", "by-need"),
    ] {
        let output = examine_rho(own_flags, &format!("--lang {dialect} --format json"));
        let found = output.json();
        let [fault] = &found["faults"].as_array().unwrap()[..] else { panic!("{found:#}") };
        assert_eq!((output.status, strings(&fault["misreadings"])), (1, vec![misreading]));
        let program = fault["program"].as_str().unwrap();
        let value = |flags: String| {
            rho_in(".".as_ref(), &Vec::from_iter(flags.split(' ').chain(["-e", program])), "").ok()
        };
        assert_eq!(fault["expected"], value(format!("--lang {dialect}")).trim());
        assert_eq!(fault["got"], value(own_flags.into()).trim());
        assert!(program.len() <= 100 && fault.get("clause").is_none());
    }
}

#[test]
fn the_report_says_what_was_tried_and_what_was_not() {
    let wrong = squeezed(&examine_rho("--scoping dynamic --lang proc", "--lang multi --tests tests.scm").out);
    for words in [
        "go wrong, for one reason",
        "2 of 4 tests passed",
        "`--scoping dynamic`",
        "lacks: `letrec`",
        "`:example dynamic-scope`",
    ] {
        assert!(wrong.contains(&squeezed(words)), "{words}: {wrong}");
    }
    let clean = squeezed(&examine_rho("--lang let", "").ok());
    assert!(
        ["Others may still go wrong", "tried: negative numbers", "rho chose `let`"]
            .iter()
            .all(|words| clean.contains(&squeezed(words)))
    );
}

#[test]
fn a_setting_changes_what_is_right() {
    let output = examine_rho("--scoping dynamic", "--scoping dynamic --format json");
    assert_eq!((output.status, &output.json()["faults"]), (0, &json!([])));
    assert_eq!(examine_rho("--lang letrec", "--scoping dynamic").status, 1);
    assert_eq!(examine_rho("--shadowing reject", "--shadowing reject").status, 0);
    let lenient = examine_rho("--unbound zero --init empty", "--format json");
    assert!(lenient.status == 0 && has_note(&lenient.json(), "where rho has an error"), "{lenient:?}");
}

#[test]
fn only_the_construct_that_a_dialect_is_named_for_must_parse() {
    let (lacking, partial) = (
        examine_rho("--lang proc", "--lang letrec --format json"),
        examine_rho("--lang letrec", "--lang multi --format json"),
    );
    let found = lacking.json();
    assert_eq!(
        (lacking.status, &found["lacks"], &found["faults"][0]["got"]),
        (1, &json!(["letrec"]), &json!("error"))
    );
    assert!(partial.status == 0 && strings(&partial.json()["lacks"]).contains(&"+"), "{partial:?}");
}

#[test]
fn a_failed_test_fails_the_examination() {
    let output = examine_rho("--lang extended", "--lang let --tests tests.scm --format json");
    let found = output.json();
    assert_eq!(
        (output.status, &found["faults"], &found["passed"], &found["of"]),
        (1, &json!([]), &json!(3), &json!(4))
    );
    assert_eq!(found["tests"][1], json!({"name": "wrong", "passed": false, "got": "#t"}));
}

#[test]
fn the_seed_chooses_the_programs() {
    let wrong = |seed| examine_rho("--scoping dynamic", &format!("--lang proc --seed {seed}")).out;
    let first = wrong(1);
    assert_eq!(first, wrong(1));
    assert!((2..8).any(|seed| wrong(seed) != first));
}

#[test]
fn the_prompt_says_where_to_type_it() {
    for entry in [":examine hw3", "rho examine hw3/"] {
        rho_in(".".as_ref(), &[], entry).fails(1, "In a shell, `rho examine FOLDER`");
    }
}

#[test]
fn what_cannot_be_examined_is_refused() {
    let refusal = |command: &str| rho_in(".".as_ref(), &["examine", "--command", command], "");
    refusal("no-such-program {}").fails(2, "cannot start no-such-program");
    refusal("python3 'open").fails(2, "is not closed");
    refusal(" ").fails(2, "is empty");
    examine_rho("--format json", "").fails(2, "Its last line must be the value alone");
    examine_rho("--lang nothing", "").fails(2, "it ended with status 2");
    examine_rho("", "--lang threads").fails(2, "cannot examine an interpreter for threads");
    examine_rho("", "--tests missing.scm").fails(2, "missing.scm");
    examine_rho("", "folder").fails(2, "cannot be used with");
}
