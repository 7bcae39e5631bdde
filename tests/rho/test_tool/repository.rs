//! `rho test` on a repository that is laid out as the book's is. The programs are our own.

use std::fs::create_dir_all;

use crate::support::{rho_in, scratch, write};

const LET: &str = r#"(a-number "41" 41) (a-negative "-6" -6) (a-difference "-(9, 4)" 5) (a-name "v" 5)
  (no-such-name "nobody" error) (a-branch "if zero?(i) then 7 else 8" 8) (no-number-as-test "if 2 then 7 else 8" error)
  (a-let "let w = 6 in -(w, 2)" 4) (a-hole "let w = 1 in let w = 2 in w" 2)"#;
const PROC: &str = r#"(a-call "(proc (n) -(n, 3) 9)" 6) (curried "((proc (a) proc (b) -(a, b) 9) 2)" 7)
  (a-closure "let k = 2 in let f = proc (n) -(n, k) in let k = 0 in (f 9)" 7)"#;
const LETREC: &str = r#"(thrice "letrec f(n) = if zero?(n) then 0 else -((f -(n, 1)), -3) in (f 4)" 12)"#;
const EXPLICIT: &str = r#"(a-cell "deref(newref(4))" 4) (a-sequence "begin 1; 2 end" 2)
  (a-change "let r = newref(1) in begin setref(r, 6); deref(r) end" 6)"#;
const IMPLICIT: &str = r#"(an-assignment "let n = 1 in begin set n = 6; n end" 6)"#;
const BY_VALUE: &str = r#"(a-copy "let n = 1 in begin (proc (m) set m = 2 n); n end" 1)"#;
const PAIRS: &str = r#"(a-pair "let p = newpair(1, 2) in begin setleft p = 7; left(p) end" 7)"#;
const BY_REFERENCE: &str = r#"(an-alias "let n = 1 in begin (proc (m) set m = 2 n); n end" 2)"#;
const BY_NEED: &str =
    r#"(unused "(proc (z) 3 -(nobody, 1))" 3) (once "(proc (z) -(z, z) begin set x = -(x, 1); x end)" 0)"#;
const CPS: &str =
    r#"(a-sum "+(1, 2)" 3) (two-operands "(proc (a, b) -(a, b) 5 1)" 4) (no-operand "(proc () 4)" 4)"#;
const EXCEPTIONS: &str = r#"(caught "try raise 3 catch (e) e" 3) (not-raised "try 4 catch (e) 0" 4)
  (uncaught "raise 1" error) (a-list "car(list(2, 3))" 2) (inside "-(try raise 5 catch (e) e, 1)" 4)"#;
const THREADS: &str = r#"(spawned "begin spawn(proc (d) print(1)); 3 end" 3) (a-list "[1, 2]" (1 2))
  (locked "let m = mutex() in begin wait(m); signal(m); 4 end" 4) (yielded "begin yield(); 5 end" 5)"#;
const TYPED: &str = r#"(typed-call "(proc (n : int) -(n, 3) 9)" 6) (typed-bool "(proc (b : bool) 1 zero?(0))" 1)
  (typed-letrec "letrec int f(n : int) = n in (f 2)" 2)"#;
const TYPES: &str = r#"(a-number "41" int) (a-test "zero?(1)" bool) (a-procedure "proc (n : int) n" (int -> int))
  (a-mismatch "-(zero?(1), 1)" error) (unknown "proc (n : ?) n" (tvar1 -> tvar1))"#;
const MODULES: &str = r#"(taken "module m interface [a : int] body [a = 3] from m take a" int 3)
  (hidden "module m interface [] body [a = 3] from m take a" error) (unused "module m interface [] body [] 4" int 4)
  (two "module m interface [] body [] module n interface [] body [] 5" int 5)"#;
const CLASSES: &str = r#"(no-object "class c extends object 3" 3) (a-sum "+(1, 2)" 3)
  (sent "class c extends object method initialize() 0 method m() 4 send new c() m()" 4)
  (a-field "class c extends object field f method initialize() set f = 1 let o = new c() in 2" 2)"#;

const FOLDERS: [(&str, &[&str]); 22] = [
    ("chapter3/let-lang", &[LET]),
    ("chapter3/proc-lang/ds-rep", &[LET, PROC]),
    ("chapter3/proc-lang/proc-rep", &[LET, PROC]),
    ("chapter3/letrec-lang", &[LET, PROC, LETREC]),
    ("chapter3/lexaddr-lang", &[LET, PROC]),
    ("chapter4/explicit-refs", &[LET, PROC, LETREC, EXPLICIT]),
    ("chapter4/implicit-refs", &[LET, PROC, LETREC, IMPLICIT, BY_VALUE]),
    ("chapter4/mutable-pairs", &[LET, PROC, LETREC, IMPLICIT, BY_VALUE, PAIRS]),
    ("chapter4/call-by-reference", &[LET, PROC, LETREC, IMPLICIT, PAIRS, BY_REFERENCE]),
    ("chapter4/call-by-need", &[LET, PROC, LETREC, IMPLICIT, PAIRS, BY_NEED]),
    ("chapter5/letrec-lang", &[LET, PROC, LETREC]),
    ("chapter5/exceptions", &[LET, PROC, LETREC, EXCEPTIONS]),
    ("chapter5/thread-lang", &[LET, PROC, IMPLICIT, THREADS]),
    ("chapter6/cps-lang", &[LET, PROC, LETREC, CPS]),
    ("chapter6/cps-side-effects-lang", &[LET, PROC, CPS, EXPLICIT, EXCEPTIONS]),
    ("chapter7/checked", &[LET, TYPED, TYPES]),
    ("chapter7/inferred", &[LET, TYPED, TYPES]),
    ("chapter8/simplemodules", &[TYPED, MODULES]),
    ("chapter8/abstract-types-lang", &[TYPED, MODULES]),
    ("chapter8/full-system", &[TYPED, MODULES]),
    ("chapter9/classes", &[LET, PROC, IMPLICIT, CLASSES]),
    ("chapter9/typed-oo", &[LET, TYPED, CLASSES, TYPES]),
];

/// What stands beside the tests in each folder.
const INTERPRETER: [(&str, &str); 6] = [
    (
        "top.scm",
        r#"(require "tests.scm") (define run (lambda (text) (value-of-program (scan&parse text))))
        (define equal-answer? (lambda (got wanted) (equal? got (sloppy->expval wanted))))
        (define run-all (lambda () (run-tests! run equal-answer? test-list)))
        (define run-one (lambda (name) (eopl:error 'run-one "there is no test ~s" name)))"#,
    ),
    (
        "lang.scm",
        r#"(define spec '((comment ("%" (arbno (not #\newline))) skip) (number (digit (arbno digit)) number)))
        (define grammar '((expression ("-" "(" expression "," expression ")") diff-exp)
          (expression ("let" identifier "=" expression "in" expression) let-exp)))"#,
    ),
    ("interp.scm", "(define (value-of exp env) (cases expression exp (const-exp (n) (num-val n))))"),
    ("environments.scm", "(define (init-env) (extend-env 'i (num-val 1) (empty-env)))"),
    ("data-structures.scm", "(define-datatype expval expval? (num-val (value number?)))"),
    ("drscheme-init.scm", r#"(define (run-tests! run same? tests) (printf "~a tests (all of them)~%" 2))"#),
];

fn repository() -> tempfile::TempDir {
    let root = scratch();
    write(root.path(), "README.md", "The interpreters of a course.");
    for (folder, tests) in FOLDERS {
        let folder = root.path().join(folder);
        create_dir_all(&folder).unwrap();
        let tests = tests.join("\n  ");
        write(&folder, "tests.scm", format!("(module tests mzscheme (define test-list '(\n  {tests})))"));
        for (name, forms) in INTERPRETER {
            write(&folder, name, format!("(module part (lib \"eopl.ss\" \"eopl\")\n{forms})"));
        }
    }
    root
}

#[test]
fn the_whole_repository_takes_a_line_for_each_file_of_tests() {
    let root = repository();
    let shown = rho_in(root.path(), &["test", "."], "");
    assert_eq!(shown.status, 1);
    insta::assert_snapshot!(format!("{}--- reports\n{}", shown.out, shown.err).replace('\\', "/"));
    assert_eq!(rho_in(root.path(), &[], ":test .").out, shown.out);
}

#[test]
fn the_chapters_that_rho_has_pass_with_no_flags() {
    let root = repository();
    assert!(
        rho_in(root.path(), &["test", "chapter3", "chapter4"], "").ok().ends_with("\n138 passed, 0 failed\n")
    );
}

#[test]
fn a_file_named_alone_and_json_have_each_failure() {
    let root = repository();
    let alone = rho_in(root.path(), &["test", "chapter6/cps-side-effects-lang/tests.scm"], "").out;
    assert!(alone.contains("FAIL caught") && alone.contains("FAIL inside"), "{alone}");
    let all = rho_in(root.path(), &["test", "chapter6", "--format", "json"], "");
    assert_eq!(all.json_lines().iter().filter(|test| test["passed"] == false).count(), 13);
    assert_eq!(all.err.matches("interp.scm").count(), 2);
}
