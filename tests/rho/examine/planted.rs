//! Faults that are planted in right interpreters. Each must be found once, in a short program, at its clause.

use super::{Edit, changed, check_all, examine, line_at, strings};
use crate::support::rho_in;

/// The interpreter, its dialect, the clause that is at fault, and the change.
type Fault = (&'static str, &'static str, &'static str, &'static [Edit]);

const CALL: &str = "(by-value rand env)))\n    (assign-exp";
pub const BY_REFERENCE: Edit = (CALL, "(by-reference rand env)))\n    (assign-exp");
pub const BY_NAME: Edit = (CALL, "(by-name rand env)))\n    (assign-exp");
pub const BY_NEED: Edit = (CALL, "(by-need rand env)))\n    (assign-exp");
pub const DYNAMIC: Edit = ("(extend-env var arg saved-env)", "(extend-env var arg env)");

#[rustfmt::skip]
const FAULTS: &[Fault] = &[
    ("letrec", "letrec", "const-exp", &[("(num) (num-val num))", "(num) (num-val (abs num)))")]),
    ("letrec", "letrec", "const-exp", &[("(num) (num-val num))", "(num) num)")]),
    ("letrec", "letrec", "diff-exp", &[("(- num1 num2)", "(- num2 num1)")]),
    ("letrec", "letrec", "diff-exp", &[("(num-val (- num1 num2))", "(- num1 num2)")]),
    ("letrec", "letrec", "diff-exp", &[("(value-of right env)", "(value-of right (init-env))")]),
    ("letrec", "letrec", "zero?-exp", &[("(bool-val (zero? ", "(bool-val (>= 0 ")]),
    ("letrec", "letrec", "zero?-exp", &[("(bool-val (zero? ", "(values (zero? ")]),
    ("letrec", "letrec", "if-exp", &[("(if (expval->bool (value-of test env))", "(if (values (value-of test env))")]),
    ("letrec", "letrec", "if-exp", &[("(if (expval->bool (value-of test env))", "((lambda (a b c) (if a b c)) (expval->bool (value-of test env))")]),
    ("letrec", "letrec", "let-exp", &[("(value-of rhs env) env)", "(value-of rhs env) (init-env))")]),
    ("letrec", "letrec", "let-exp", &[("(value-of rhs env)", "(value-of rhs (extend-env var (num-val 0) env))")]),
    ("letrec", "letrec", "proc-exp", &[("(proc-val (procedure var body env)))\n        (call", "(proc-val (procedure var body (init-env))))\n        (call")]),
    ("letrec", "letrec", "proc-exp", &[("(proc-val (procedure var body env)))\n        (call", "(procedure var body env))\n        (call")]),
    ("letrec", "letrec", "call-exp", &[("(extend-env var arg saved-env)", "saved-env")]),
    ("letrec", "letrec", "call-exp", &[("(arg (value-of rand env))", "(arg (value-of rand (cases proc proc1 (procedure (v b saved) saved))))")]),
    ("letrec", "letrec", "letrec-exp", &[("(extend-env-rec name var proc-body env)", "(extend-env name (proc-val (procedure var proc-body env)) env)")]),
    ("letrec", "letrec", "letrec-exp", &[("(extend-env-rec name var proc-body env)", "(extend-env-rec name var proc-body (init-env))")]),
    ("letrec", "letrec", "extend-env-rec", &[("(procedure var body env))\n            (apply", "(procedure var body outer))\n            (apply")]),
    ("extended.rkt", "extended", "greater?-prim", &[("(apply > ", "(apply >= ")]),
    ("extended.rkt", "extended", "minus-prim", &[("(- (car (numbers)))", "(- (abs (car (numbers))))")]),
    ("extended.rkt", "extended", "list-prim", &[("(list-val args)", "(list-val (reverse args))")]),
    ("extended.rkt", "extended", "cdr-prim", &[("(list-val (cdr (expval->list (car args))))", "(cadr (expval->list (car args)))")]),
    ("extended.rkt", "extended", "cond-exp", &[("((tests tests) (thens thens))", "((tests (reverse tests)) (thens (reverse thens)))")]),
    ("extended.rkt", "extended", "let*-exp", &[("(value-of body (one-by-one vars rhss env))", "(value-of body (extend-env vars (value-of-all rhss env) env))")]),
    ("extended.rkt", "extended", "unpack-exp", &[("(extend-env vars (expval->list", "(extend-env (reverse vars) (expval->list")]),
    ("extended.rkt", "extended", "call-exp", &[("(extend-env vars args saved-env)", "(extend-env vars (reverse args) saved-env)")]),
    ("explicit-refs.rkt", "explicit-refs", "setref-exp", &[("(setref! (expval->ref (value-of ref env))", "(setref! (* 0 (expval->ref (value-of ref env)))")]),
    ("explicit-refs.rkt", "explicit-refs", "newref-exp", &[("(ref-val (newref ", "(num-val (newref ")]),
    ("explicit-refs.rkt", "explicit-refs", "begin-exp", &[("(each (value-of (car others) env) (cdr others))", "(begin (each (value-of (car others) env) (cdr others)) val)")]),
    ("explicit-refs.rkt", "explicit-refs", "let-exp", &[("(extend-env var (value-of rhs env) env)", "(extend-env var (begin (value-of rhs env) (value-of rhs env)) env)")]),
    ("state", "mutable-pairs", "diff-exp", &[("(num1 (expval->num (value-of left env)))", "(num2 (expval->num (value-of right env)))"), ("\n             (num2 (expval->num (value-of right env))))", "\n             (num1 (expval->num (value-of left env))))")]),
    ("state", "mutable-pairs", "assign-exp", &[("(setref! (apply-env env var) (value-of rhs env))", "(extend-env var (by-value rhs env) env)")]),
    ("state", "mutable-pairs", "begin-exp", &[("(each (value-of (car others) env) (cdr others))", "(value-of (car (reverse others)) env)")]),
    ("state", "mutable-pairs", "setright-exp", &[("(setref! (+ 1 (expval", "(setref! (+ 0 (expval")]),
    ("state", "mutable-pairs", "newpair-exp", &[("(val1 (value-of left env))", "(location (newref (value-of left env)))"), ("\n             (location (newref val1)))", ")")]),
    ("exceptions.rkt", "exceptions", "diff2-cont", &[("(- (expval->num left) (expval->num val))", "(- (expval->num val) (expval->num left))")]),
    ("exceptions.rkt", "exceptions", "try-cont", &[("(extend-env var val env) saved)", "(extend-env var val raise-env) saved)")]),
    ("exceptions.rkt", "exceptions", "try-cont", &[("(extend-env var val env) saved)", "(extend-env var val env) cont)")]),
    ("exceptions.rkt", "exceptions", "rator-cont", &[("(rator-cont (rand env saved) (outwards saved))", "(rator-cont (rand env saved) (eopl:error 'todo))")]),
    ("exceptions.rkt", "exceptions", "rand-cont", &[("(extend-env var val saved-env) saved)", "(extend-env var val saved-env) (end-cont))")]),
    ("exceptions.rkt", "exceptions", "zero1-cont", &[("(apply-cont saved (bool-val (zero? (expval->num val))))", "(bool-val (zero? (expval->num val)))")]),
    ("exceptions.rkt", "exceptions", "zero1-cont", &[("(zero1-cont (saved) (outwards saved))", "(zero1-cont (saved) (outwards (end-cont)))")]),
    ("letrec", "letrec", "let-exp", &[("val (apply-env outer search)", "val (apply-env env search)")]),
    ("state", "mutable-pairs", "if-exp", &[("(if-exp (test then otherwise) ", "(if-exp (test then otherwise) (value-of test env) ")]),
    ("state", "mutable-pairs", "left-exp", &[("(left-exp (pair) ", "(left-exp (pair) (value-of pair env) ")]),
    ("explicit-refs.rkt", "explicit-refs", "call-exp", &[("(call-exp (rator rand) ", "(call-exp (rator rand) (value-of rand env) ")]),
    ("explicit-refs.rkt", "explicit-refs", "setref-exp", &[("(vector-set! (cell location) 0 val)", "(vector-set! (cell location) 0 val) (set! the-store (memq (cell location) the-store))")]),
    ("extended.rkt", "extended", "call-exp", &[("(make-frame names (map promise params bodies) env)", "(make-frame names (map promise params (if (> (length names) 2) (reverse bodies) bodies)) env)")]),
    ("structs.rkt", "proc", "let-exp", &[("(hash-set env var (value-of rhs env))", "(if (hash-has-key? env var) env (hash-set env var (value-of rhs env)))")]),
];

const FRAME: &str =
    "(let ((bindings (map cons names promises)))\n    (lambda (search)\n      (if (assq search bindings)";

#[rustfmt::skip]
const MISREADINGS: &[(&str, Fault)] = &[
    ("dynamic", ("letrec", "letrec", "call-exp", &[DYNAMIC])),
    ("dynamic", ("structs.rkt", "proc", "call-exp", &[("(hash-set saved-env var", "(hash-set env var")])),
    ("flat", ("explicit-refs.rkt", "explicit-refs", "let-exp", &[
        ("(define (extend-env var val env) (cons (cons var val) env))", "(define all '()) (define (extend-env var val env) (set! all (cons (cons var val) all)) env)"),
        ("(assq var env)", "(assq var all)"),
    ])),
    ("sequential", ("extended.rkt", "extended", "let-exp", &[("(extend-env vars (value-of-all rhss env) env)", "(one-by-one vars rhss env)")])),
    ("isolated", ("structs.rkt", "proc", "proc-exp", &[("(closure var body env)]", "(closure var body (hasheq))]")])),
    ("short-lived", ("extended.rkt", "extended", "call-exp", &[
        (FRAME, "(let ((bindings (map cons names promises))) (set! alive (cons bindings alive))\n (lambda (search)\n (if (and (memq bindings alive) (assq search bindings))"),
        ("(define (value-of exp env)", "(define alive '()) (define (value-of exp env) (let* ((old alive) (val (value-of-exp exp env))) (set! alive old) val))\n(define (value-of-exp exp env)"),
    ])),
    ("copied", ("state", "mutable-pairs", "proc-exp", &[
        ("(proc-exp (var body) (proc-val (procedure var body env)))", "(proc-exp (var body) (proc-val (procedure var body (copy env))))"),
        ("(define (contents location)", "(define (copy env) (cases environment env (empty-env () env) (extend-env (var at outer) (extend-env var (newref (deref at)) (copy outer))) (extend-env-rec (name var body outer) (extend-env-rec name var body (copy outer)))))\n(define (contents location)"),
    ])),
    ("aliased", ("state", "mutable-pairs", "let-exp", &[("(by-value rhs env)", "(by-reference rhs env)")])),
    ("unshared", ("explicit-refs.rkt", "explicit-refs", "let-exp", &[
        ("(cons (cons var val) env)", "(cons (cons var (cases expval val (ref-val (at) (ref-val (newref (deref at)))) (else val))) env)"),
    ])),
    ("by-value", ("state", "call-by-reference", "call-exp", &[])),
    ("by-reference", ("state", "mutable-pairs", "call-exp", &[BY_REFERENCE])),
    ("by-name", ("state", "call-by-need", "var-exp", &[BY_NAME])),
    ("by-need", ("state", "call-by-name", "var-exp", &[BY_NEED])),
    ("enclosing", ("exceptions.rkt", "exceptions", "try-exp", &[
        ("(value-of/k body env (try-cont", "(value-of/k body (extend-env handler #t env) (try-cont"),
        ("(value-of/k handler (extend-env var val env) saved)", "(if (assq handler raise-env) (value-of/k handler (extend-env var val env) saved) (outwards saved))"),
    ])),
    ("resumed", ("exceptions.rkt", "exceptions", "resume-cont", &[
        ("(apply-handler val env saved))))", "(apply-handler val saved saved))))"),
        ("(extend-env var val env) saved)", "(extend-env var val env) (resume-cont raise-env saved))"),
        ("  (end-cont)\n", "  (end-cont)\n  (resume-cont (raiser continuation?) (saved continuation?))\n"),
        ("(end-cont () val)", "(end-cont () val) (resume-cont (raiser saved) (apply-cont raiser val))"),
        ("(zero1-cont (saved) (outwards saved))", "(zero1-cont (saved) (outwards saved)) (resume-cont (raiser saved) (outwards saved))"),
    ])),
];

fn complaint((interpreter, dialect, clause, edits): &Fault, misreadings: &[&str]) -> Option<String> {
    let folder = changed(interpreter, edits);
    let output = examine(&folder, &format!("--lang {dialect}"));
    let found = output.json();
    let is_right = match found["faults"].as_array().map(|faults| &faults[..]) {
        Some([fault]) => {
            let program = fault["program"].as_str().unwrap();
            let truth = rho_in(folder.path(), &["--lang", dialect, "-e", program], "").ok();
            output.status == 1
                && program.len() <= 100
                && fault["expected"] == truth.trim()
                && fault["got"] != fault["expected"]
                && fault["clause"] == *clause
                && line_at(&folder, fault).contains(&format!("({clause} "))
                && strings(&fault["misreadings"]) == misreadings
        }
        _ => false,
    };
    (!is_right).then(|| format!("{interpreter} {clause} {edits:?}:\n{:#}{}", found["faults"], output.err))
}

#[test]
#[ignore = "needs Racket"]
fn each_fault_is_found_once_at_its_clause_and_is_taken_for_no_misreading() {
    check_all(FAULTS, |fault| complaint(fault, &[]));
}

#[test]
#[ignore = "needs Racket"]
fn each_misreading_is_named_and_no_other() {
    check_all(MISREADINGS, |(name, fault)| complaint(fault, &[name]));
}

#[test]
#[ignore = "needs Racket"]
fn a_fault_that_hides_the_way_of_passing_is_the_only_one_shown() {
    let cases: [(&[Edit], &str); 3] = [
        (
            &[
                BY_REFERENCE,
                (
                    "(proc-val (procedure var body env)))\n    (begin",
                    "(proc-val (procedure var body (empty-env))))\n    (begin",
                ),
            ],
            "proc-exp",
        ),
        (&[BY_REFERENCE, ("(each (value-of (car others) env) (cdr others))", "val")], "begin-exp"),
        (&[BY_NAME, ("(value-of rand saved-env)", "(value-of rand (empty-env))")], "var-exp"),
    ];
    check_all(&cases, |(edits, clause)| {
        let found = examine(&changed("state", edits), "").json();
        let is_right =
            matches!(&found["faults"].as_array().unwrap()[..], [fault] if fault["clause"] == *clause);
        (!is_right).then(|| format!("{found:#}"))
    });
}

#[test]
#[ignore = "needs Racket"]
fn the_words_tell_procedures_apart_and_follow_the_settings() {
    let message =
        |edits, flags| examine(&changed("letrec", edits), flags).json()["faults"][0]["message"].to_string();
    let closure = message(
        &[(
            "(procedure var body env))\n            (apply",
            "(procedure var body outer))\n            (apply",
        )],
        "",
    );
    assert!(closure.contains("There `f` is the procedure with the body `1`"), "{closure}");
    let lexical = message(&[], "--scoping dynamic");
    assert!(lexical.contains("Under dynamic scoping") && !lexical.contains("saved"), "{lexical}");
}

#[test]
#[ignore = "needs Racket"]
fn two_faults_get_a_program_each_and_no_misreading() {
    let found = examine(&changed("letrec", &[DYNAMIC, ("(bool-val (zero? ", "(bool-val (>= 0 ")]), "").json();
    let faults = found["faults"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(faults.iter().map(|fault| fault["clause"].as_str())),
        [Some("zero?-exp"), Some("call-exp")]
    );
    assert!(faults.iter().all(|fault| strings(&fault["misreadings"]).is_empty()), "{found:#}");
}
