//! `rho trace --interpreter`.

use tempfile::TempDir;

use super::{changed, line_at};
use crate::support::{Output, rho_in};

fn trace(folder: &TempDir, flags: &str, program: &str) -> Output {
    let words = ["trace", "--interpreter", "hw", "-e", program].into_iter().chain(flags.split_whitespace());
    rho_in(folder.path(), &Vec::from_iter(words), "")
}

#[test]
#[ignore = "needs Racket"]
fn each_layout_shows_its_steps_with_their_environments_and_lines() {
    let shown = [
        ("state", "let a = 1 in letrec f(n) = set a = n in begin (f 3); a end"),
        ("exceptions.rkt", "let a = 1 in try -(a, raise 5) catch (e) -(e, a)"),
        ("extended.rkt", "let a = 1 b = 2 in cons(a, list(b))"),
        ("structs.rkt", "(proc (a) a 1)"),
    ];
    let shown = shown.map(|(interpreter, program)| trace(&changed(interpreter, &[]), "", program).ok());
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
#[ignore = "needs Racket"]
fn a_courses_own_construct_is_traced() {
    let folder = changed(
        "letrec",
        &[
            (
                "(expression (number) const-exp)",
                r#"(expression (number) const-exp) (expression ("with" identifier "{" (separated-list expression ";") "}") with-exp)"#,
            ),
            (
                "(var-exp (var) (apply-env env var))",
                "(var-exp (var) (apply-env env var))\n(with-exp (var exps) (display \"\\e[2J\") (value-of (cadr exps) (extend-env var (value-of (car exps) env) env)))",
            ),
        ],
    );
    let run = trace(&folder, "--format json", "with y { 4; -(x, y) }").json();
    let (first, body) = (&run["steps"][0], &run["steps"][2]);
    assert_eq!(
        (&run["value"], &first["expr"], &first["clause"]),
        (&"6".into(), &"with y {4; -(x, y)}".into(), &"with-exp".into())
    );
    assert!(line_at(&folder, first).starts_with("(with-exp"));
    assert_eq!(
        (&body["env"][0]["name"], &body["env"][0]["value"], &body["env"][1]["value"]),
        (&"y".into(), &"4".into(), &"10".into())
    );
    let text = trace(&folder, "", "with y { 4; y }").ok();
    assert!(text.contains("ρ1 = [y=4]") && text.contains("It printed:") && !text.contains('\x1b'), "{text}");
}

#[test]
#[ignore = "needs Racket"]
fn a_run_that_fails_keeps_its_steps() {
    let folder = changed("letrec", &[]);
    let crash = trace(&folder, "", "let a = 1 in -(a, zero?(a))");
    crash.fails(1, "during step 3, in diff-exp at interp.scm:15");
    assert!(crash.out.contains("zero?(a) ⇒ #f"));
    trace(&folder, "", "let a = in 1").fails(1, "does not parse");
    let endless = trace(&folder, "--max-trace 20", "letrec f(n) = (f n) in (f 1)");
    endless.fails(1, "is stopped");
    assert!(endless.out.contains("The record ends after 20 steps"), "{}", endless.out);
}

#[test]
#[ignore = "needs Racket"]
fn looking_names_up_does_not_change_the_run() {
    let in_place = (
        "(set! the-store (cons (vector val) the-store))",
        "(set! the-store (cons (vector val) the-store)) (vector-set! made 0 (+ 1 (vector-ref made 0))) (if (> (vector-ref made 0) 20) (eopl:error 'full) 0)",
    );
    let folder = changed(
        "state",
        &[in_place, ("(define (cell location)", "(define made (vector 0)) (define (cell location)")],
    );
    assert!(
        trace(&folder, "", "letrec f(n) = if zero?(n) then 0 else (f -(n, 1)) in (f 3)")
            .ok()
            .ends_with("\n0\n")
    );
    let circular = changed("letrec", &[("val (apply-env outer search)", "val (let again () (again))")]);
    let shown = trace(&circular, "--max-time 1", "let a = 1 in let b = 2 in b").ok();
    assert!(shown.contains("b ⇒ 2") && shown.contains("The bindings are not shown"), "{shown}");
}

#[test]
fn only_steps_in_text_or_json_can_be_asked_for() {
    let folder = changed("letrec", &[]);
    trace(&folder, "--format latex", "1").fails(2, "only the view `steps`");
    trace(&folder, "--view calc", "1").fails(2, "only the view `steps`");
    rho_in(folder.path(), &["trace", "--racket", "racket", "-e", "1"], "")
        .fails(2, "goes with `--interpreter`");
}
