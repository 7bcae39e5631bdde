//! `rho test`.

use crate::support::{rho, rho_in, scratch, write};

#[test]
fn it_reads_a_test_file_in_the_books_form() {
    assert_eq!(rho("test tests/data/tests.scm", "").ok(), "11 passed, 0 failed\n");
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
