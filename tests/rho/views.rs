//! The views of a run, and the tools that explain a program.

use serde_json::json;

use crate::support::{CLOSURE, DOUBLE, ROOT, VIEWS, command, finish, rho};

/// Each command's output under a line that names it.
fn gallery(commands: &[(&str, &str)]) -> String {
    commands
        .iter()
        .map(|(words, program)| format!("--- rho {words}\n{program}\n---\n{}\n", rho(words, program).out))
        .collect()
}

fn in_every_view(flags: &str, program: &str) -> String {
    VIEWS
        .map(|view| format!("--- {view}\n{}", rho(&format!("trace --view {view} {flags}"), program).out))
        .concat()
}

#[test]
fn the_steps_of_a_recursion() {
    insta::assert_snapshot!(rho("trace", DOUBLE).ok());
}

#[test]
fn every_view_of_the_exercises_forms() {
    let program = "let* a = 1 b = a in unpack c = list(b) in cond null?(c) ==> 0 less?(0, c) ==> c end";
    insta::assert_snapshot!(in_every_view("--lang extended --init empty", program));
}

#[test]
fn every_view_of_lets_and_lete() {
    insta::assert_snapshot!(in_every_view(
        "--lang varlang",
        "(lets ((k 5)) (lete k ((a 1)) (+ (dec k a) (dec 1 k))))"
    ));
}

#[test]
fn every_view_of_a_failed_run_shows_what_came_before() {
    insta::assert_snapshot!(in_every_view("--init empty", "let f = proc (y) z in let z = 1 in (f z)"));
}

#[test]
fn every_view_of_a_cut_off_run_says_so() {
    for view in VIEWS {
        let shown = rho(&format!("trace --view {view} --max-trace 6"), DOUBLE).ok();
        assert!(
            shown.contains("max-trace") && shown.ends_with("\n6\n") && shown.contains("double"),
            "{shown}"
        );
    }
}

#[test]
fn subst_says_that_it_does_not_apply_under_dynamic_scope() {
    let shown = rho("trace --view subst --scoping dynamic", CLOSURE).ok();
    assert!(shown.starts_with("Substitution does not apply") && shown.ends_with("\n-99\n"), "{shown}");
}

#[test]
fn the_tools_for_syntax_and_scope() {
    let mutual = "letrec even(n) = if zero?(n) then i\n                 else (odd sub1(n))\n       odd(n) = (even n)\nin let n = 1 spare = 2\n   in (proc (n) (odd n) n)";
    insta::assert_snapshot!(gallery(&[
        ("tokens", "let x-1 = -1 % one\nin zero?(x-1)"),
        ("ast --lang multi", "letrec f(a, b) = +(a, b) in (f 1 2)"),
        ("ast --format sexp", "letrec f(n) = if zero?(n) then 1 else (f proc (y) y) in let y = 2 in -(y, 1)"),
        (
            "ast --format sexp --lang extended",
            "let* a = emptylist in unpack b c = a in cond b ==> car(c) end"
        ),
        ("ast --format sexp --lang varlang", "(lete 1 ((a 2)) (- a (dec 1 a)))"),
        ("derive --lang multi", "(f add1(2))"),
        ("scopes --lang multi", mutual),
        ("scopes --lang lexaddr --ascii", "%let 1 in %lexproc -(#1, #2)"),
        ("nameless --lang multi", mutual),
        ("nameless --lang varlang", "(let ((a 1) (b 2)) (let ((c a)) (+ b c)))"),
    ]));
}

#[test]
fn diagrams_tell_look_alike_frames_apart_and_show_a_letrecs_loop() {
    let program = "letrec make(a) = proc (b) a in let f = (make 1) in let g = (make 1) in 0";
    insta::assert_snapshot!(gallery(&[
        ("diagram --init empty", program),
        ("diagram --init empty --format dot", program)
    ]));
}

#[test]
fn compare_explains_each_misreading() {
    let overwritten = "letrec sum(n) = if zero?(n) then 0 else +((sum sub1(n)), n) in (sum 2)";
    insta::assert_snapshot!(gallery(&[
        ("compare --guess -99", CLOSURE),
        ("compare --lang multi --guess 3", overwritten),
        ("compare --guess 1", "if zero?(0) then 2 else nobody"),
        ("compare --lang varlang --format json --guess error", "(let ((a 1) (b a)) b)"),
    ]));
}

#[test]
fn the_json_trace_has_each_field_of_its_first_release() {
    let mut events = rho("trace --format json --lang let", "let y = 2 in y").json_lines();
    let added =
        Vec::from_iter(events.iter_mut().filter_map(|event| event.as_object_mut()?.shift_remove("cont")));
    assert_eq!(added, ["end-cont", "let-exp-cont", "end-cont"]);
    let lines = String::from_iter(events.iter().map(|event| format!("{event}\n")));
    assert_eq!(lines, include_str!("../data/trace-1.jsonl"));
}

#[test]
fn a_json_trace_ends_with_its_error_and_tells_of_printing() {
    let events = rho("trace --format json --lang extended", "-(print(7), nobody)").json_lines();
    assert!(events.contains(&json!({"event": "print", "text": "7"})));
    assert_eq!(
        (&events[events.len() - 1]["event"], &events[events.len() - 1]["kind"]),
        (&json!("error"), &json!("unbound"))
    );
    let events = rho("trace --format json", "let").json_lines();
    assert_eq!((&events[0]["source"], &events[1]["kind"]), (&json!("let"), &json!("syntax")));
}

#[test]
fn everything_fits_a_narrow_terminal_in_ascii_or_not() {
    let program = "let a-rather-long-name = 1 in letrec f(n) = if zero?(n) then a-rather-long-name else -((f -(n,1)), 1) in (f 9)";
    let views = VIEWS.map(|view| format!(":trace {view}\n:trace\n")).concat();
    let tools = ":env 9\n:scopes\n:ast\n:derive\n:tokens\n:diagram\n:compare\n:step\ngoto 30\nhelp\nquit\n:help\n:help multi\n:set\n:lang\n:example\n";
    for (width, flags) in [(30, &[][..]), (30, &["--ascii"]), (80, &["--ascii"])] {
        let entries = format!("{program}\n{views}{tools}let total = 1 in -(1, totl)\n");
        let shown = finish(command(ROOT.as_ref(), flags).env("COLUMNS", width.to_string()), entries);
        for line in shown.out.lines().chain(shown.err.lines()) {
            assert!(
                line.chars().count() <= width && (flags.is_empty() || line.is_ascii()),
                "at {width} {flags:?}: {line}"
            );
        }
        assert!(shown.out.contains("[a-rather-long-name=1]"), "a new binding's name is never shortened");
    }
}

#[test]
fn the_sound_models_print_a_procedure_alike() {
    let compared = rho("compare --format json --unbound zero", "letrec f(n) = -(i, nobody) in f").json();
    assert!((0..4).all(|row| compared["rows"][row]["value"] == "<proc (n) -(i, nobody)>"), "{compared}");
}

#[test]
fn a_dot_in_a_diagram_always_has_its_wire() {
    let lets = String::from_iter((1..=8).map(|n| format!("let a{n} = {n} in ")));
    let shown = rho("diagram --lang implicit-refs", lets + "0").ok();
    assert_eq!((shown.matches("●─┼─").count(), shown.matches('●').count()), (6, 6), "{shown}");
}
