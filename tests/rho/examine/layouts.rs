//! Interpreters as students leave them.

use std::path::Path;

use super::{changed, examine, has_note, strings};
use crate::support::{read, rho_in, scratch, write};

fn listing(folder: &Path) -> Vec<(std::path::PathBuf, Option<Vec<u8>>)> {
    let all = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    all.map(|found| (found.path().into(), std::fs::read(found.path()).ok())).collect()
}

#[test]
#[ignore = "needs Racket"]
fn any_file_leads_to_the_interpreter_and_nothing_is_written() {
    let folder = changed(
        "letrec",
        &[(
            "(provide (all-defined-out))\n\n  (define-datatype",
            "(provide (all-defined))\n\n  (define-datatype",
        )],
    );
    write(folder.path(), "hw/compiled/interp_scm.zo", "from another version");
    write(folder.path(), "hw/interp.bak", "(define (value-of-program");
    let before = listing(folder.path());
    for (path, loaded) in [
        ("hw", "hw/top.scm"),
        (".", "./hw/top.scm"),
        ("hw/interp.scm", "hw/interp.scm"),
        ("hw/lang.scm", "hw/top.scm"),
    ] {
        let output = rho_in(folder.path(), &["examine", path, "--format", "json", "--count", "5"], "");
        assert_eq!((output.status, output.json()["interpreter"].as_str()), (0, Some(loaded)), "{output:?}");
    }
    assert_eq!(listing(folder.path()), before);
}

#[test]
#[ignore = "needs Racket"]
fn tests_at_the_top_level_do_not_run_but_set_ups_do() {
    let tests = "(define (value-of-nothing) (car '())) (define first (value-of-nothing)) (let loop () (loop)) (exit 3)";
    let folder = changed("state", &[("(- (length the-store) 1)", "(- (length the-store) one)")]);
    write(
        folder.path(),
        "hw/store.rkt",
        read(folder.path(), "hw/store.rkt") + "(define one 0) (set! one 1)" + tests,
    );
    let output = examine(&folder, "--count 0");
    assert_eq!((output.status, &output.json()["lang"]), (0, &"mutable-pairs".into()), "{output:?}");
}

#[test]
#[ignore = "needs Racket"]
fn a_store_is_set_up_even_if_only_an_unused_run_would_do_that() {
    let folder = changed(
        "state",
        &[("(define the-store '())", "(define the-store #f)"), ("  (initialize-store!)\n", "")],
    );
    assert_eq!(examine(&folder, "--count 0").status, 0);
}

#[test]
#[ignore = "needs Racket"]
fn a_main_file_that_does_not_load_is_passed_over_with_a_note() {
    let found =
        examine(&changed("letrec", &[("(provide run)", "(require no/such/library)")]), "--count 5").json();
    assert_eq!(found["interpreter"], "hw/interp.scm");
    assert!(
        has_note(&found, "cannot load hw/top.scm") && found["faults"] == serde_json::json!([]),
        "{found:#}"
    );
}

#[test]
#[ignore = "needs Racket"]
fn a_folder_of_interpreters_gets_a_line_for_each() {
    let folder = changed("explicit-refs.rkt", &[("#lang eopl\n", "\u{feff}")]);
    write(
        folder.path(),
        "hw/zweiß \"2\".rkt",
        read(changed("structs.rkt", &[]).path(), "hw/structs.rkt").replace('\n', "\r\n"),
    );
    let output = examine(&folder, "--count 5");
    let dialects = Vec::from_iter(output.json_lines().iter().map(|found| found["lang"].clone()));
    assert_eq!((output.status, dialects), (0, vec!["explicit-refs".into(), "proc".into()]), "{output:?}");
    rho_in(folder.path(), &["trace", "--interpreter", "hw", "-e", "1"], "").fails(2, "hw has 2 interpreters");
}

#[test]
#[ignore = "needs Racket"]
fn the_folder_names_the_dialect_and_only_lang_makes_a_lack_a_fault() {
    let folder = changed("structs.rkt", &[]);
    std::fs::rename(folder.path().join("hw"), folder.path().join("letrec-lang")).unwrap();
    let run = |flags: &[&str]| {
        rho_in(
            folder.path(),
            &[&["examine", "letrec-lang", "--format", "json", "--count", "5"], flags].concat(),
            "",
        )
    };
    let (chosen, named) = (run(&[]), run(&["--lang", "letrec"]));
    assert_eq!((chosen.status, strings(&chosen.json()["lacks"])), (0, vec!["letrec"]));
    assert!(has_note(&chosen.json(), "from its folder's name"));
    assert_eq!((named.status, &named.json()["faults"][0]["got"]), (1, &"error".into()));
}

#[test]
#[ignore = "needs Racket"]
fn a_test_file_runs_through_the_interpreter() {
    let folder = changed("letrec", &[("(- num1 num2)", "(- num1 (abs num2))")]);
    let found = examine(&folder, "--count 0 --tests hw/tests.scm").json();
    assert_eq!((&found["passed"], &found["of"]), (&5.into(), &6.into()));
    assert_eq!(found["tests"][4], serde_json::json!({"name": "recursion", "passed": false, "got": "-8"}));
}

#[test]
fn a_path_with_no_interpreter_or_no_racket_is_refused() {
    let folder = scratch();
    write(folder.path(), "empty/notes.rkt", "#lang racket\n; (define (value-of exp env) …\n");
    rho_in(folder.path(), &["examine", "empty"], "").fails(2, "empty has no interpreter in Racket");
    write(folder.path(), "interp.py", "def value_of(exp, env): pass");
    rho_in(folder.path(), &["examine", "interp.py"], "").fails(2, "use `rho examine --command`");
    rho_in(folder.path(), &["examine", "missing"], "").fails(2, "cannot open missing");
    rho_in(folder.path(), &["examine"], "").fails(2, "<PATH>");
    let output = examine(&changed("letrec", &[]), "--racket /no/such/racket");
    output.fails(2, "cannot start /no/such/racket");
    output.fails(2, "Install Racket");
    assert_eq!(output.json()["interpreter"], "hw/top.scm");
}
