//! Interpreters in Racket that do not compile, do not end, or reach for the world outside.

use super::{Edit, changed, check_all, examine, has_note, line_at};
use crate::support::rho_in;

const LETREC: &str = "(value-of body (extend-env-rec name var proc-body env))";

#[test]
#[ignore = "needs Racket"]
fn what_cannot_be_loaded_is_reported_with_its_line() {
    let cases: [(Edit, &str); 7] = [
        (
            ("(define scan&parse (sllgen:make-string-parser", "(define parser (list"),
            "top.scm:6: scan&parse: unbound identifier",
        ),
        (("(- num1 num2)", "(- num1 numb2)"), "interp.scm:18: numb2: unbound identifier"),
        (("(- num1 num2)", "(- num1 num2"), "interp.scm:1: read-syntax: expected a `)`"),
        (("(const-exp (num) (num-val num))", ""), "missing cases for the following variants: const-exp"),
        (("(provide init-env apply-env)", "(provide init-env apply-env) (require \"gone.scm\")"), "gone.scm"),
        (
            (
                "(provide init-env apply-env)",
                "(provide init-env apply-env) (require (only-in racket/base exit)) (define over (exit 3))",
            ),
            "`exit`",
        ),
        (
            (
                "(provide init-env apply-env)",
                "(provide init-env apply-env) (define ever (let loop () (display 1234567) (loop)))",
            ),
            "printed more than",
        ),
    ];
    check_all(&cases, |(edit, words)| {
        let output = examine(&changed("letrec", &[*edit]), "");
        let is_right = output.status == 2
            && output.json()["error"]["message"].as_str().is_some_and(|said| said.contains(words));
        (!is_right).then(|| format!("{edit:?}: {output:#?}"))
    });
}

#[test]
#[ignore = "needs Racket"]
fn a_clause_that_never_answers_is_a_fault_like_any_other() {
    let cases = [
        ("(value-of exp env)", "timeout", "had not ended after 3000 steps"),
        ("(let loop () (loop))", "timeout", "had not ended"),
        ("(let loop () (display \"flood, flood, flood\") (loop))", "timeout", "printed more than"),
        ("(let loop ((all '())) (loop (cons (make-vector 100000) all)))", "timeout", "is stopped"),
        ("(exit 0)", "error", "`exit`"),
        ("(raise 'odd)", "error", "raised 'odd"),
        ("(read)", "#<eof>", "gives #<eof>"),
    ];
    check_all(&cases, |&(clause, got, words)| {
        let import = (
            "(provide value-of-program)",
            "(provide value-of-program) (require (only-in racket/base exit raise))",
        );
        let folder = changed("letrec", &[(LETREC, clause), import]);
        let output = examine(&folder, "--max-time 1.5");
        let found = output.json();
        let is_right = matches!(&found["faults"].as_array().unwrap()[..], [fault]
            if fault["got"] == got && fault["message"].as_str().unwrap().contains(words)
                && fault["clause"] == "letrec-exp" && line_at(&folder, fault).contains("(letrec-exp"));
        (!is_right || output.status != 1).then(|| format!("{clause}: {found:#}"))
    });
}

#[test]
#[ignore = "needs Racket"]
fn a_parser_that_never_ends_on_a_text_does_not_parse_it() {
    let folder = changed("letrec", &[(r#"("-" "(" expression"#, r#"("sub" "(" expression"#)]);
    let words = ["trace", "--interpreter", "hw", "--max-time", "1", "-e", "let a = 1 in -(a, 2)"];
    rho_in(folder.path(), &words, "").fails(1, "does not parse (its parser never ends");
}

#[test]
#[ignore = "needs Racket"]
fn writing_a_file_is_refused_and_is_no_fault() {
    let folder = changed("letrec", &[(LETREC, "(open-output-file \"log.txt\")")]);
    let output = examine(&folder, "--count 5");
    assert!(output.status == 0 && has_note(&output.json(), "tries to change the file"), "{output:#?}");
    assert!(!folder.path().join("log.txt").exists());
}
