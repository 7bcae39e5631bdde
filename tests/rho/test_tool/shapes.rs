//! Which forms of Scheme are read as tests, which are named as passed over, and which are neither.

use crate::support::{rho_in, scratch, squeezed, write};

/// For each test that is read, what it expects and what it gets. Then the lines that are passed over.
fn read(text: &str) -> (Vec<String>, Vec<usize>) {
    let folder = scratch();
    write(folder.path(), "a.scm", text);
    let shown = rho_in(folder.path(), &["test", "a.scm", "--format", "json"], "");
    let tests = shown.json_lines().into_iter().filter_map(|test| {
        Some(format!("{} = {}", test["expected"].as_str()?, test["got"].as_str()?.split(':').next()?))
    });
    let lines =
        shown.err.lines().filter_map(|line| line.strip_prefix("passed over a.scm:")?.split(':').next());
    (tests.collect(), lines.map(|line| line.parse().unwrap()).collect())
}

#[track_caller]
fn reads(text: &str, tests: &[&str], passed_over: &[usize]) {
    let (read, lines) = read(text);
    assert_eq!(
        (Vec::from_iter(read.iter().map(String::as_str)), &lines[..]),
        (tests.into(), passed_over),
        "{text}"
    );
}

#[test]
fn each_way_to_write_a_test_is_read() {
    for text in [
        r#"(define p "-(5,3)") (check-equal? (run p) 2)"#,
        r#"(define p "-(5,3)") (define q p) (define two 2) (test-case "q" (check-equal? (run q) two))"#,
        r#"(define p "-(5,3)") (module+ test (run-tests (test-suite "all" (check-eqv? 2 (run p)))))"#,
        r#"(define tree (scan&parse "-(5,3)")) (check-equal? (value-of-program tree) 2)"#,
        r#"(let* ((p "-(5,3)") (v (run p))) (check-equal? (expval->num v) 2))"#,
        r#"(eqv? (run "-(5,3)") 2)"#,
        r#"(display (equal? 2 (run "-(5,3)")))"#,
        r#"(check-true (= (run "-(5,3)") 2))"#,
        r#"(any-helper "-(5,3)" 2)"#,
        r#"(test "-(5,3)" 2)"#,
        r#"(check-run "-(5,3)" 2)"#,
        r#"(run-test "a name" "-(5,3)" 2)"#,
        r#"(define (t wanted text) (check-equal? (run text) (num-val wanted))) (t 2 "-(5,3)")"#,
        r#"(define t (lambda (p e) (let ((v (run p))) (if (not (equal? v e)) (error "no") 'ok)))) (t "-(5,3)" 2)"#,
        r#"(define-syntax-rule (t p e) (check-equal? (run p) e)) (define (u p e) (t p e)) (u "-(5,3)" 2)"#,
        r#"(define (go text) (value-of-program (scan&parse text))) (check-equal? (go "2") 2)"#,
        r#"(define (go text) (value-of (parse text) (init-env))) (check-equal? (go "2") 2)"#,
        r#"(define (num s) (let ((v (run s))) (expval->num v))) (check-equal? (num "2") 2)"#,
        r#"(define (num s) (cases expval (run s) (num-val (n) n))) (check-equal? (num "-(5,3)") 2)"#,
        r#"(check-equal? (go "2") 2)"#,
        r#"(check-= (run "2") 2 0.01)"#,
        r#"(define tests '(("2" 2)))"#,
        r#"(list (list "2" 2))"#,
        r#"(my-test "a label" (let () (check-equal? (run "2") 2)))"#,
        r#"(define-syntax t (syntax-rules () ((_ e p) (check-equal? (run p) e)))) (t 2 "-(5,3)")"#,
        r#"(define-syntax-rule (check-run (n p e) ...) (begin (check-equal? (run p) 'e) ...)) (check-run (a "2" 2))"#,
        r#"(list (list "-(5,3)" 2))"#,
        r#"(define test-list (list (list 'two "-(5,3)" 2)))"#,
        r#"(define p "-(5,3)") (for-each try (list (cons p 2)))"#,
        r#"(define test-list '(("2" 2)))"#,
        r#"(define cases '(("-(5,3)" . 2)))"#,
    ] {
        reads(text, &["2 = 2"], &[]);
    }
    let error = ["an error = unbound error"];
    reads(r#"(define (fails p) (check-exn #rx"no" (lambda () (run p)))) (fails "nobody")"#, &error, &[]);
    reads(r#"(any-helper "-(1, nobody)" 'error)"#, &error, &[]);
    reads(r#"(t "x" 10) (t "zero?(0)" #t) (t "-(5,3)" 1)"#, &["10 = 10", "#t = #t", "1 = 2"], &[]);
}

#[test]
fn a_form_that_asks_for_something_else_than_the_value_is_passed_over() {
    for text in [
        r#"(define (twice s) (* 2 (expval->num (run s)))) (check-equal? (twice "-(5,3)") 4)"#,
        r#"(define (r s) (number? (run s))) (check-equal? (r "-(5,3)") #t)"#,
        r#"(check-equal? (lookup "x") 3)"#,
        r#"(check-= (run "5") 4 2)"#,
        r#"(repeat "-(5,3)" 100)"#,
    ] {
        reads(text, &[], &[1]);
    }
}

#[test]
fn a_name_has_the_program_that_scheme_would_give_it() {
    let check = "(check-equal? (run p) 0)";
    for (text, got) in [
        (format!(r#"(define p "1") {check} (define p "2") {check}"#), &["0 = 1", "0 = 2"][..]),
        (format!(r#"(define p "1") (let ((p "2")) {check}) {check}"#), &["0 = 2", "0 = 1"]),
        (format!(r#"(define p "1") (define (f) (define p "2") {check}) {check}"#), &["0 = 2", "0 = 1"]),
        (format!(r#"(define q "1") (let ((q "2") (p q)) {check})"#), &["0 = 1"]),
        (format!(r#"(define q "1") (let* ((q "2") (p q)) {check})"#), &["0 = 2"]),
    ] {
        reads(&text, got, &[]);
    }
}

#[test]
fn a_check_is_passed_over_where_a_name_may_have_another_program() {
    for around in [
        "(define (f p) CHECK)",
        "(define (f [p 1]) CHECK)",
        "(lambda (a . p) CHECK)",
        "(let ((p (next))) CHECK)",
        "(let loop ((p 1)) CHECK)",
        "(let-values (((p q) (next))) CHECK)",
        "(for ([p all]) CHECK)",
        "(match next [(list p) CHECK])",
        "(define (f) CHECK (define p 1))",
        "(define (later) CHECK) (define p \"2\")",
        "(define (change) (set! p \"2\")) (change) CHECK",
        "(define-values (p q) (next)) CHECK",
        "(define p (string-append p \"0\")) CHECK",
    ] {
        reads(
            &format!("(define p \"1\")\n{}", around.replace("CHECK", "(check-equal? (run p) 1)")),
            &[],
            &[2],
        );
    }
}

#[test]
fn a_form_with_a_program_that_is_no_test_is_named() {
    for form in [
        r#"(check-equal? (tail-form? "-(5,3)") #t)"#,
        r#"(check-equal? (count-vars "-(x,3)") 1)"#,
        r#"(check-equal? (roman "xiv") 14)"#,
        r#"(check-true (is-simple "-(5,3)"))"#,
        r#"(define (size p) (nodes (scan&parse p))) (check-equal? (size "-(5,3)") 3)"#,
        r#"(define (run p) (go (string-append prelude p))) (check-equal? (run "(f 1)") 2)"#,
        r#"(define (t p e) (check-equal? (run p) (* 2 e))) (define (u p e) (t p e))"#,
        r#"(define (t p n) (display (run-for n p))) (t "-(5,3)" 9)"#,
        r#"(define-syntax t (syntax-rules () ((_ p e) (check-equal? (run p) (- e))))) (t "-(5,3)" -2)"#,
        r#"(not (eqv? (run "-(5,3)") 1))"#,
        r#"(check-false (eqv? (run "-(5,3)") 1))"#,
        r#"(when (eqv? (run "-(5,3)") 1) (error "wrong"))"#,
        r#"(check-not-value "-(5,3)" 1)"#,
        r#"(check-type "-(5,3)" 'number)"#,
        r#"(check-equal? (type-of "-(5,3)") 2)"#,
        r#"(simple "-(5,3)" #t)"#,
        r#"(run "-(5,3)" 100)"#,
        r#"(display (run "x"))"#,
        r#"(define with-fuel (go "-(5,3)" 100))"#,
        r#"(printf "-(5,3)" 2)"#,
        r#"(eopl:error 'x "-(5,3)" 2)"#,
        r#"(substring "-(5,3)" 2)"#,
        r#"(string-ref "-(5,3)" 0)"#,
        r#"(define p "let y = 1 in y")"#,
        r#"(define programs '("-(5,3)" "zero?(1)"))"#,
        r#"(define depth-tests '(("-(5,3)" 1)))"#,
        r#"(list (list "-(5,3)" #t))"#,
    ] {
        reads(form, &[], &[1]);
    }
    reads("(list (list \"-(5,3)\" 2)\n(list \"1\" (f)))", &["2 = 2"], &[2]);
    reads("(define p \"-(5,3)\") (t p 2)\n(trace p 1 2)", &["2 = 2"], &[2]);
}

#[test]
fn each_way_to_ask_for_a_type_is_read() {
    for text in [
        r#"(define tests-for-check '((a "-(5,3)" int)))"#,
        r#"(check-type (a "-(5,3)" int))"#,
        r#"(check-type "-(5,3)" 'int)"#,
        r#"(check-equal? (check "-(5,3)") 'int)"#,
        r#"(check-equal? (type-to-external-form (type-of-program (scan&parse "-(5,3)"))) 'int)"#,
        r#"(define (ty p) (type-to-external-form (type-of-program (scan&parse p)))) (check-equal? 'int (ty "-(5,3)"))"#,
        r#"(define type-tests '(("-(5,3)" int)))"#,
    ] {
        reads(text, &["int = int"], &[]);
    }
    let branches = "if zero?(0) then 1 else zero?(1)";
    reads(
        &format!("(check-exn exn:fail? (lambda () (infer \"{branches}\")))"),
        &["no type = ill-typed error"],
        &[],
    );
}

#[test]
fn other_scheme_is_neither_read_nor_named() {
    for form in [
        r#"(string-append "a" "b")"#,
        r#"(printf "-(~a,3)" 2)"#,
        r#"(eopl:error 'x "no binding (at all)" 2)"#,
        r#"(substring "x" 2)"#,
        r#"(string-ref "x" 0)"#,
        r#"(greet "Ann" 2)"#,
        r#"(eqv? (string-length "x") 1)"#,
        r#"(define prices (list (list "tea" 2) (list "x" 3)))"#,
        r#"(define prices '(("tea" 2)))"#,
    ] {
        reads(form, &[], &[]);
    }
}

#[test]
#[ignore = "slow: reads a very long file of tests"]
fn a_long_program_that_is_named_too_often_is_refused() {
    let folder = scratch();
    let text = format!("(define p \"-(1,1) %{}\")\n{}", "x".repeat(1 << 20), "(t p 0)\n".repeat(100_000));
    write(folder.path(), "a.scm", text);
    rho_in(folder.path(), &["test", "a.scm", "--only", "line-2"], "").fails(1, "more than 32 times its size");
}

#[test]
fn a_procedure_that_computes_with_the_value_is_no_runner_whatever_its_name_or_place() {
    for name in ["twice", "run-twice"] {
        for body in [
            "(* 2 (run s))",
            "(quotient (run s) 1/2)",
            "(let ((v (run s))) (+ v v))",
            "(let ((v (* 2 (run s)))) v)",
            "(double (run s))",
            "(list (run s))",
            "(if (run s) 4 0)",
            "(cases expval (run s) (num-val (n) (* 2 n)) (else 0))",
        ] {
            let (definition, check) = (
                format!("(define (double n) (* 2 n)) (define ({name} s) {body})"),
                format!("(check-equal? ({name} \"-(5,3)\") 4)"),
            );
            reads(&format!("{definition} {check}"), &[], &[1]);
            reads(&format!("(define (tests) {check}) {definition}"), &[], &[1]);
        }
    }
    for body in [
        "(let ((tree (scan&parse s))) (value-of-program tree))",
        "(initialize-store!) (unwrap (value-of-program (scan&parse s)))",
        "(with-handlers ((exn:fail? (lambda (e) 'error))) (value-of (parse s) (init-env)))",
        "(cases program (scan&parse s) (a-program (e) (value-of e (init-env))))",
    ] {
        let check = r#"(check-equal? (run "-(5,3)") 2)"#;
        reads(&format!("(define (run s) {body}) {check}"), &["2 = 2"], &[]);
        reads(&format!("(define (tests) {check}) (define (run s) {body})"), &["2 = 2"], &[]);
    }
}

#[test]
fn the_reason_for_passing_over_a_check_is_true_of_it() {
    let (of_an_extractor, no_plain_run) =
        ("the error may come from what it does with the value", "whether it only runs a program");
    for (text, reason) in [
        (r#"(check-exn exn:fail? (lambda () (expval->bool (run "1"))))"#, of_an_extractor),
        (r#"(define (b s) (expval->bool (run s))) (check-exn exn:fail? (thunk (b "1")))"#, of_an_extractor),
        (
            r#"(define (n s) (cases expval (run s) (num-val (n) n))) (check-error (n "zero?(0)"))"#,
            of_an_extractor,
        ),
        (r#"(check-equal? (run 5 "-(5,3)") 2)"#, no_plain_run),
        (r#"(define p "-(5,3)") (check-equal? (run p 5) 2)"#, no_plain_run),
        (r#"(check-equal? (* 2 (run "-(5,3)")) 4)"#, no_plain_run),
        (r#"(check-equal? (+ 1 1) 2)"#, "does not run a program"),
    ] {
        let folder = scratch();
        write(folder.path(), "a.scm", format!("{text} (check-equal? (run \"2\") 2)"));
        let shown = rho_in(folder.path(), &["test", "a.scm"], "");
        assert!(shown.status == 0 && squeezed(&shown.out).contains(&squeezed(reason)), "{text}: {shown:?}");
    }
}
