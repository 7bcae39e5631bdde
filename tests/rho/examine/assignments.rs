//! `--reference`, on three assignments whose tests miss each planted fault.

use std::process::Command;

use serde_json::Value as Json;
use tempfile::TempDir;

use super::{Edit, changed, check_all, copy, examine, has_note, line_at, strings};
use crate::support::{in_one_line, rho, rho_in, write};

/// A folder with the assignment as `solution/`, and a changed copy as `hw/`.
pub fn with_solution(assignment: &str, edits: &[Edit]) -> TempDir {
    let folder = changed(assignment, edits);
    copy(assignment, &[], &folder.path().join("solution"));
    folder
}

fn compared(folder: &TempDir, flags: &str) -> Json {
    examine(folder, &format!("--reference solution --tests solution/tests.scm {flags}")).json()
}

pub const SHARED_QUEUE: &[Edit] = &[
    ("(queue-val (vector '())))", "(begin (set-items! the-queue '()) (queue-val the-queue)))"),
    ("(define (items queue)", "(define the-queue (vector '())) (define (items queue)"),
];
pub const FRONT_REMOVES: &[Edit] = &[(
    "(let ((all (items (queue-in operand))))\n        (if (null? all) (num-val -1) (car all)))",
    "(let* ((queue (queue-in operand)) (all (items queue)))\n (if (null? all) (num-val -1) (begin (set-items! queue (cdr all)) (car all))))",
)];
pub const EMPTY_FRONT_FAILS: &[Edit] = &[("(if (null? all) (num-val -1) (car all))", "(car all)")];

/// Each has its assignment, and the clause that the report must name.
const PLANTED: &[(&str, &str, &[Edit])] = &[
    ("queues", "newqueue-exp", SHARED_QUEUE),
    ("queues", "front-exp", FRONT_REMOVES),
    ("queues", "call-exp", &[("(value-of rand env)) saved-env)", "(value-of rand env)) env)")]),
    (
        "queues",
        "let-exp",
        &[("(cons (cons var (value-of rhs env)) env)", "(append env (list (cons var (value-of rhs env))))")],
    ),
    (
        "queues",
        "dequeue-exp",
        &[("(set-items! queue (cdr all)) (car all)", "(set-items! queue (reverse (cdr all))) (car all)")],
    ),
    (
        "queues",
        "enqueue-exp",
        &[(
            "(append (items queue) (list val))",
            "(if (member val (items queue)) (items queue) (append (items queue) (list val)))",
        )],
    ),
    (
        "queues",
        "enqueue-exp",
        &[(
            "(append (items queue) (list val))",
            "(if (> (length (items queue)) 3) (items queue) (append (items queue) (list val)))",
        )],
    ),
    (
        "queues",
        "enqueue-exp",
        &[("(append (items queue) (list val))", "(append (items queue) (list (value-of item env)))")],
    ),
    ("queues", "newvector-exp", &[("(make-vector count val)", "(make-vector (if (= count 1) 0 count) val)")]),
    ("queues", "put-exp", &[("(vector-set! cells at val)", "(vector-set! cells (min at 1) val)")]),
    (
        "fractions",
        "add-exp",
        &[("(+ (* a d) (* c b)) (* b d)", "(+ (* a d) (* c b)) (if (= b d) b (* b d))")],
    ),
    ("fractions", "less?-exp", &[("(< (/ a b) (/ c d))", "(<= (/ a b) (/ c d))")]),
    (
        "fractions",
        "reduce-exp",
        &[("(factor (gcd (car parts) (cdr parts)))", "(factor (min 2 (gcd (car parts) (cdr parts))))")],
    ),
    (
        "fractions",
        "whole-exp",
        &[("(quotient (car parts) (cdr parts))", "(round (/ (car parts) (cdr parts)))")],
    ),
    (
        "fractions",
        "if-exp",
        &[(
            "(if (expval->bool (value-of test env)) (value-of then env) (value-of otherwise env))",
            "(let ((one (value-of then env)) (other (value-of otherwise env))) (if (expval->bool (value-of test env)) one other))",
        )],
    ),
    (
        "binders",
        "bind-exp",
        &[(
            "(extend-env (car vars) (value-of (car rhss) inner) inner)",
            "(append inner (list (cons (car vars) (value-of (car rhss) inner))))",
        )],
    ),
    (
        "binders",
        "bind-exp",
        &[(
            "(value-of (car rhss) inner) inner)",
            "(value-of (car rhss) (if (eq? inner env) env (cons (car inner) env))) inner)",
        )],
    ),
    ("binders", "bind-exp", &[("(rhss rhss) (inner env))", "(rhss rhss) (inner '()))")]),
    ("binders", "sum-exp", &[("(value-of to env)", "(value-of to (extend-env var (num-val low) env))")]),
    ("binders", "sum-exp", &[("each ((at low)", "each ((at 1)")]),
];

#[test]
#[ignore = "needs Racket"]
fn faults_that_the_tests_miss_are_found_within_300_programs() {
    check_all(PLANTED, |(assignment, clause, edits)| {
        let folder = with_solution(assignment, edits);
        let found = compared(&folder, "");
        let faults = found["faults"].as_array().unwrap();
        let is_told = |fault: &Json| {
            let is_at_its_line = line_at(&folder, fault).contains(fault["clause"].as_str().unwrap());
            is_at_its_line
                && fault["message"].as_str().unwrap().contains(clause)
                && fault["program"].as_str().unwrap().len() <= 130
        };
        let is_right = found["passed"] == found["of"]
            && found["programs"].as_u64() <= Some(330)
            && faults.iter().any(is_told);
        (!is_right).then(|| format!("{edits:?}: {found}"))
    });
}

/// Each differs from the solution only in what no example shows, and has one of the labels that it must get.
const HARMLESS: &[(&str, &str, &[Edit])] = &[
    ("queues", "`front` when `empty?` is true", EMPTY_FRONT_FAILS),
    (
        "queues",
        "`dequeue` when `empty?` is true",
        &[("((null? all) (num-val -1))", "((null? all) (wanted 'item all))")],
    ),
    (
        "queues",
        "an operand of `get` that may be out of range",
        &[("(min at (- (vector-length cells) 1))", "at")],
    ),
    (
        "queues",
        "a negative operand of `enqueue`",
        &[(
            "(append (items queue) (list val))",
            "(cases expval val (num-val (n) (if (< n 0) (wanted 'natural n) (append (items queue) (list val)))) (else (append (items queue) (list val))))",
        )],
    ),
    (
        "queues",
        "",
        &[
            ("(list val)))\n        (num-val 0))", "(list val)))\n        (queue-val queue))"),
            ("(vector-set! cells at val)\n        val)", "(vector-set! cells at val))"),
            (
                "(let* ((num1 (number-in left)) (num2 (number-in right)))",
                "(let* ((num2 (number-in right)) (num1 (number-in left)))",
            ),
            (
                "(let* ((queue (queue-in operand)) (val (value-of item env)))",
                "(let* ((val (value-of item env)) (queue (queue-in operand)))",
            ),
            ("(\"newqueue\" \"(\" \")\")", "(\"newqueue()\")"),
            ("(\"size\" \"(\" expression", "(\"size(\" expression"),
        ],
    ),
    (
        "fractions",
        "a negative operand of `whole`",
        &[("(quotient (car parts) (cdr parts))", "(floor (/ (car parts) (cdr parts)))")],
    ),
    (
        "fractions",
        "a negative operand of `/`",
        &[
            ("(fraction-val (parts pair?))", "(ratio (top number?) (bottom number?))"),
            (
                "(fraction-val (cons top bottom))",
                "(if (< bottom 0) (ratio (- top) (- bottom)) (ratio top bottom))",
            ),
            ("(fraction-val (parts) parts)", "(ratio (top bottom) (cons top bottom))"),
        ],
    ),
    (
        "binders",
        "one name twice in `bind`",
        &[(
            "(if (null? vars)\n",
            "(if (or (null? vars) (and (memq (car vars) (cdr vars)) (eopl:error 'bind \"twice\")))\n",
        )],
    ),
    ("binders", "", &[]),
];

#[test]
#[ignore = "needs Racket"]
fn two_right_solutions_give_no_fault_whichever_is_the_reference() {
    check_all(HARMLESS, |(assignment, label, edits)| {
        let folder = with_solution(assignment, edits);
        let found = compared(&folder, "");
        let back =
            rho_in(folder.path(), &["examine", "solution", "--reference", "hw", "--format", "json"], "");
        let is_asked =
            found["questions"].as_array().unwrap().iter().any(|it| strings(&it["labels"]).contains(label));
        let is_clean =
            |found: &Json| found["faults"] == Json::Array(vec![]) && found["programs"].as_u64() >= Some(300);
        (!is_clean(&found) || !is_clean(&back.json()) || !(is_asked || label.is_empty()))
            .then(|| format!("{edits:?}: {found}\n{}", back.out))
    });
}

#[test]
#[ignore = "needs Racket"]
fn a_question_gives_no_status_and_can_be_struck_out() {
    let folder = with_solution("queues", EMPTY_FRONT_FAILS);
    let run = |flags: &[&str]| {
        rho_in(folder.path(), &[&["examine", "hw", "--reference", "solution"], flags].concat(), "")
    };
    let asked = run(&[]);
    assert!(
        asked.status == 0 && asked.out.contains("question: `front` when `empty?` is true"),
        "{}",
        asked.out
    );
    let struck = run(&["--ignore", "front when empty? is true", "--ignore", "a misspelt label"]);
    assert!(struck.out.contains("no fault was found") && !struck.out.contains("question"), "{}", struck.out);
    assert_eq!(
        in_one_line(&struck.err),
        "warning: no finding has the label `a misspelt label`, so it struck nothing out."
    );
}

#[test]
#[ignore = "needs Racket"]
fn what_does_not_parse_is_told_apart_and_a_construct_that_hangs_is_passed_over() {
    let folder = with_solution(
        "queues",
        &[("(\"size\" \"(\"", "(\"length\" \"(\""), ("(vector-set! cells at val)", "(let loop () (loop))")],
    );
    let found = examine(&folder, "--reference solution --max-time 0.3").json();
    assert_eq!((strings(&found["lacks"]), strings(&found["unparsed"])), (vec!["size"], vec!["size(0)"]));
    let [fault] = &found["faults"].as_array().unwrap()[..] else { panic!("{found}") };
    assert!(
        fault["got"] == "timeout" && fault["clause"] == "put-exp" && has_note(&found, "had hung"),
        "{found}"
    );
}

#[test]
#[ignore = "needs Racket"]
fn a_construct_with_no_example_is_tried_and_gives_only_questions() {
    let folder = with_solution("queues", &[("(num-val (length (items (queue-in operand))))", "(num-val 9)")]);
    write(
        folder.path(),
        "solution/tests.scm",
        r#"(check-run (one "let q = newqueue() in begin enqueue(q, 1); front(q) end" 1) (bad "1" 2))"#,
    );
    let output = examine(&folder, "--reference solution");
    let found = output.json();
    assert!(found["faults"][0].is_null() && found["questions"][0]["label"] == "any use of `size`", "{found}");
    assert!(output.err.contains("the solution itself fails 1 test: `bad`."), "{}", output.err);
}

#[test]
#[ignore = "needs Racket"]
fn a_suite_of_tests_needs_no_solution_and_passes_every_right_interpreter() {
    let wrong = PLANTED.iter().filter(|(_, clause, _)| ["dequeue-exp", "reduce-exp"].contains(clause));
    for &(assignment, _, edits) in wrong {
        let folder = with_solution(assignment, edits);
        let suite = rho_in(folder.path(), &["examine", "--reference", "solution", "--format", "tests"], "");
        write(folder.path(), "suite.scm", &suite.out);
        let count = Command::new("racket")
            .args(["-e", "(require \"suite.scm\") (display (length test-list))"])
            .current_dir(folder.path())
            .output();
        let count: u64 = String::from_utf8(count.unwrap().stdout).unwrap().parse().unwrap();
        let passed = |folder: &TempDir| {
            write(folder.path(), "suite.scm", &suite.out);
            let found = examine(folder, "--tests suite.scm --count 0").json();
            assert!(count > 80 && found["of"] == count, "{count}: {found}");
            found["passed"] == count
        };
        assert!(!passed(&folder));
        let right = HARMLESS.iter().filter(|(own, ..)| *own == assignment);
        right.for_each(|(_, _, edits)| assert!(passed(&changed(assignment, edits)), "{edits:?}"));
    }
}

#[test]
#[ignore = "needs Racket"]
fn a_student_reads_no_solution_by_any_path() {
    for (name, path) in
        [("hw", "../solution/queues.rkt"), ("hw", "link.rkt"), ("hw/queues.rkt", "inner/queues.rkt")]
    {
        let folder = with_solution("queues", &[]);
        copy("queues", &[], &folder.path().join("hw/inner"));
        #[cfg(unix)]
        std::os::unix::fs::symlink("../solution/queues.rkt", folder.path().join("hw/link.rkt")).unwrap();
        write(
            folder.path(),
            "hw/queues.rkt",
            format!("#lang eopl\n(require (prefix-in s: \"{path}\"))\n(define (value-of-program text) 7)"),
        );
        let solution = if name == "hw" { "solution" } else { "hw/inner" };
        let output = rho_in(folder.path(), &["examine", name, "--reference", solution, "--count", "1"], "");
        assert!(
            output.status != 0 && in_one_line(&(output.err + &output.out)).contains("which is not its own"),
            "{path}"
        );
    }
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    for (words, reason) in [
        ("hw --ignore a", "`--ignore` goes with `--reference`"),
        ("hw --format tests", "`--format tests` goes with `--reference`"),
        ("hw --format gradescope", "needs `--tests`"),
        ("--reference hw", "name an interpreter"),
        ("--command cat --format csv", "only the formats"),
        ("hw --bom", "`--bom` goes with"),
        ("hw --deadline 1", "goes with a class"),
    ] {
        let output = rho(&format!("examine {words}"), "");
        assert!(output.status == 2 && in_one_line(&output.err).contains(reason), "{words}: {}", output.err);
    }
}

#[test]
#[ignore = "needs Racket"]
fn a_bare_value_and_a_float_fail_as_they_do_in_the_books_tests() {
    for (edit, got) in [
        ("(length (items (queue-in operand)))", "2, but not as an expressed value"),
        ("(num-val (* 1.0 (length (items (queue-in operand)))))", "2.0"),
    ] {
        let folder = with_solution("queues", &[("(num-val (length (items (queue-in operand))))", edit)]);
        let found = compared(&folder, "--count 50");
        let clauses =
            Vec::from_iter(found["faults"].as_array().unwrap().iter().map(|fault| &fault["clause"]));
        assert!(
            found["passed"] == 7 && found["tests"][2]["got"] == got && clauses == ["size-exp"],
            "{found}"
        );
    }
}

#[test]
#[ignore = "needs Racket"]
fn a_program_that_is_right_when_it_runs_alone_is_said_to_be() {
    let counts =
        "(begin (set! made (+ made 1)) (queue-val (vector (if (> made 40) (list (num-val 0)) '())))))";
    let folder = with_solution(
        "queues",
        &[("(queue-val (vector '())))", counts), ("(define (items", "(define made 0) (define (items")],
    );
    let found = compared(&folder, "");
    let [fault] = &found["faults"].as_array().unwrap()[..] else { panic!("{found}") };
    assert!(fault["message"].as_str().unwrap().contains("only after other programs have run"), "{found}");
}
