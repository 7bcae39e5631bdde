//! `rho test`.

mod dialects;
mod repository;
mod shapes;

use serde_json::json;

use crate::support::{rho, rho_in, scratch, write};

#[test]
fn it_reads_a_test_file_in_the_books_form() {
    let shown = rho("test tests/data/tests.scm", "");
    shown.fails(
        0,
        "a-syntax-error (tests/data/tests.scm:14:7) passes only because its program does not parse",
    );
    assert_eq!(shown.out, "11 passed, 0 failed\n");
    assert_eq!(rho("test tests/data/tests.scm --only with-escapes", "").ok(), "1 passed, 0 failed\n");
    assert_eq!(rho("", ":test tests/data --only a-truth").ok(), "1 passed, 0 failed\n");
}

#[test]
fn each_failure_is_shown_and_the_rest_still_run() {
    let folder = scratch();
    let tests = "#lang racket\n(define test-list '(\n  (wrong \"-(3,1)\" 1)\n  (loops \"letrec f(n) = (f n) in (f 0)\" error)\n  \
        (no-outcome \"1\")\n  (a-list \"list(1, cons(2, 3))\" (1 (2 . 3)))\n  (not-an-error \"1\" error)))\n";
    write(folder.path(), "tests.scm", tests);
    write(folder.path(), "interp.scm", "(this is not a test file");
    write(folder.path(), "notes.let", "1");
    write(folder.path(), "other-kind.let", "% expect error: type\nnobody");
    write(folder.path(), "no-such-kind.let", "% expect error: typo\n1");
    let shown = rho_in(folder.path(), &["test", ".", "--lang", "extended", "--max-calls", "1000"], "");
    assert_eq!(shown.status, 1);
    insta::assert_snapshot!(format!("{}--- reports\n{}", shown.out, shown.err).replace('\\', "/"));
}

#[test]
fn a_malformed_file_gets_a_report_at_the_place() {
    let folder = scratch();
    for (text, mention) in [
        ("(define test-list\n '((a \"1\" 1)", "bad.scm:2:3"),
        ("(define test-list '((a \"1 1)))", "never closed"),
        ("(define test-list '((a \"1\" 1]))", "does not match"),
        ("(define test-list '((a \"\\q\" 1)))", "escape"),
        ("(define test-list 3)", "quoted list"),
        ("(define other '())", "has no `(define test-list"),
        (&"(".repeat(100_000), "nested more than"),
    ] {
        write(folder.path(), "bad.scm", text);
        rho_in(folder.path(), &["test", "bad.scm"], "").fails(1, mention);
    }
}

#[test]
fn finding_no_test_is_a_failure() {
    rho_in(scratch().path(), &["test", "."], "").fails(1, "no test was found");
    rho("test tests/data --only nobody", "").fails(1, "no test is named `nobody`");
    rho("test nowhere", "").fails(2, "cannot open nowhere");
}

#[test]
fn it_reads_the_shapes_that_courses_write() {
    let tests = rho("test tests/data/checks.rkt --format json", "").json_lines();
    let names: Vec<_> =
        tests.iter().filter(|test| test["passed"] == true).map(|test| &test["name"]).collect();
    assert_eq!(
        names,
        ["two words", "truth", "two", "bad", "line-10", "line-11", "line-12", "named", "line-19"]
    );
    let first = json!({"file": "tests/data/checks.rkt", "line": 4, "name": "two words", "passed": true, "expected": "2", "got": "2",
        "lang": "letrec", "lang_from": "session"});
    assert_eq!((tests.len(), &tests[0]), (9, &first));
}

#[test]
fn nothing_is_passed_over_in_silence() {
    let folder = scratch();
    for (name, text) in [
        ("good.vl", "// expect: 3\n(+ 1 2)"),
        ("near.let", "% expected: 2\n2"),
        ("nearer.let", "% expect 2\n2"),
        ("none.let", "2"),
        ("notes.md", "2"),
        ("other.scm", "(define (f x) x)"),
        ("saved.rkt", "#reader(lib\"read.ss\"\"wxme\")WXME0109 ## \n"),
        (
            "some.rkt",
            "(check-equal? (run \"1\") answer)\n(check-pred proc? (run \"1\"))\n(check-equal? (scan&parse \"1\") 1)",
        ),
    ] {
        write(folder.path(), name, text);
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("nowhere", folder.path().join(".#good.let")).unwrap();
    insta::assert_snapshot!(rho_in(folder.path(), &["test", "."], "").ok().replace('\\', "/"));
    rho_in(folder.path(), &["test", "saved.rkt"], "").fails(1, "save it as text");
}

#[cfg(unix)]
#[test]
fn a_link_to_nothing_is_no_failure() {
    let folder = scratch();
    write(folder.path(), "a.let", "% expect: 1\n1");
    std::os::unix::fs::symlink("nowhere", folder.path().join("b.let")).unwrap();
    assert_eq!(
        rho_in(folder.path(), &["test", "."], "").ok(),
        "passed over ./b.let, which is a link to nothing\n1 passed, 0 failed\n"
    );
}

#[test]
fn two_expectations_that_differ_get_a_report_at_the_second() {
    let folder = scratch();
    write(folder.path(), "a.let", "% expect: 1\n% expect: 2\n1");
    rho_in(folder.path(), &["test", "a.let"], "").fails(1, "a.let:2:1");
}

#[test]
fn a_file_in_which_no_program_parses_is_no_success() {
    let folder = scratch();
    write(folder.path(), "good.let", "% expect: 1\n1");
    for text in [
        "(check-run (a \"raise 3\" error) (b \"try 1 catch (e) nobody\" error))",
        "(check-exn exn:fail? (lambda () (run \"let y = in\")))",
        "(check-equal? (size-of \"proc (n : int) n\") 'small)",
    ] {
        write(folder.path(), "a.scm", text);
        rho_in(folder.path(), &["test", "a.scm"], "").fails(1, "a.scm has no program that parses in letrec");
        let among_others = rho_in(folder.path(), &["test", "."], "");
        assert!(
            among_others.status == 1 && format!("{among_others:?}").contains("no program"),
            "{among_others:?}"
        );
        let lines = rho_in(folder.path(), &["test", "a.scm", "--format", "json"], "").json_lines();
        assert_eq!(lines.last().map(|line| &line["passed"]), Some(&json!(false)));
    }
    assert_eq!(rho("test tests/data/tests.scm --only a-syntax-error", "").status, 0);
}

#[test]
fn a_named_file_of_which_every_check_is_passed_over_is_no_success() {
    let folder = scratch();
    write(folder.path(), "good.let", "% expect: 1\n1");
    write(folder.path(), "a.scm", "(check-equal? (tail-form? \"-(1, 2)\") #t)");
    rho_in(folder.path(), &["test", "good.let", "a.scm"], "").fails(1, "a.scm has no test that rho reads");
    assert!(rho_in(folder.path(), &["test", "."], "").ok().contains("a.scm:1:1"));
}
