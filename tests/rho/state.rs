//! The store at the prompt, in the views, and at its limits.

use crate::support::{SWAP, VIEWS, rho};

/// What some entries show in a dialect, with no traces.
fn session(lang: &str, entries: &str) -> String {
    let shown = rho(&format!("--lang {lang}"), format!(":trace off\n{entries}\n"));
    shown.out + &shown.err
}

#[test]
fn env_and_store_show_locations_with_their_contents() {
    let shown = session(
        "call-by-need",
        ":let f = (proc (z) proc (d) z -(x, 1))\n:store\n(f 0)\n:env\n:env r1\n:store\n:store 1",
    );
    insta::assert_snapshot!(shown);
}

#[test]
fn five_dialects_share_a_store_and_the_others_do_not() {
    let entries = "set x = 3\n:lang call-by-name\nx\n:lang explicit-refs\nx\n:lang letrec\nx";
    assert_eq!(session("implicit-refs", entries), "27\n3\n10\n10\n");
    assert!(session("letrec", ":store").contains("letrec has no store"));
}

#[test]
fn a_closure_that_is_assigned_keeps_its_locations_and_a_change_of_init_keeps_them_too() {
    let entries = ":let f = 0\nset f = let n = 0 in proc (d) begin set n = -(n, -1); n end\n(f 0)\n:set init roman\n-((f 0), iii)";
    assert!(session("implicit-refs", entries).ends_with("\n-1\n"));
}

#[test]
fn the_stepper_watches_a_location_under_any_of_its_names() {
    let shown = session(
        "call-by-reference",
        &format!(":step {}\nwatch p\nc\nstore\nset a = 0\na\nwatch nope\nq", SWAP.replace('\n', " ")),
    );
    insta::assert_snapshot!(shown);
}

#[test]
fn every_view_shows_the_store() {
    let program = "let y = 1 in (proc (z) set y = z -(x, 1))";
    let views = VIEWS.map(|view| {
        rho(&format!("trace --lang call-by-need --init empty --unbound zero --view {view}"), program).ok()
    });
    insta::assert_snapshot!(views.join("\n") + &rho("diagram --lang call-by-need", program).ok());
}

#[test]
fn the_trace_says_that_a_set_of_a_letrecs_name_does_not_last() {
    let shown = rho("trace --lang implicit-refs", "letrec f(n) = 1 in set f = 2").ok();
    assert!(shown.split_whitespace().collect::<String>().contains("thisdoesnotlast"), "{shown}");
}

#[test]
fn the_tools_for_syntax_use_the_books_constructors() {
    let program = "begin set x = left(pair(1, 2)); setright x = 3 end";
    assert_eq!(
        rho("ast --format sexp --lang mutable-pairs", program).ok(),
        "(a-program (begin-exp (assign-exp x (left-exp (newpair-exp (const-exp 1) (const-exp 2)))) \
         ((setright-exp (var-exp x) (const-exp 3)))))\n"
    );
    assert_eq!(
        rho("nameless --lang implicit-refs", "let y = 1 in set x = y").ok(),
        "%let 1 in set #3 = #0\n"
    );
    assert!(rho("derive --lang mutable-pairs", program).ok().ends_with(&format!("{program}\n")));
    assert_eq!(rho("scopes --format json --lang implicit-refs", "set q = 1").json()["free"][0], "q");
}

#[test]
fn operands_are_passed_from_left_to_right() {
    let program = "(proc (a, b) b 1 newpair(2, 3))";
    for (lang, pair) in [
        ("mutable-pairs", "<pair @3 @4>\n"),
        ("call-by-reference", "<pair @4 @5>\n"),
        ("call-by-name", "<pair @5 @6>\n"),
    ] {
        assert_eq!(rho(&format!("run --extras on --lang {lang}"), program).ok(), pair);
    }
}

#[test]
fn a_store_that_grows_without_end_and_thunks_that_multiply_reach_a_limit() {
    let endless =
        rho("run --format json --lang explicit-refs --max-memory 8", "letrec f(r) = (f newref(r)) in (f 0)");
    assert_eq!(endless.json()["error"]["message"], "more than 8 MiB of memory in use");
    let doubling = "letrec f(n) = proc (z) if zero?(n) then z else ((f -(n, 1)) -(z, z)) in ((f 60) 1)";
    assert_eq!(
        rho("run --format json --lang call-by-name --max-calls 100000", doubling).json()["error"]["kind"],
        "limit"
    );
    assert_eq!(rho("run --lang call-by-need", doubling).ok(), "0\n");
}

#[test]
fn a_long_chain_of_thunks_is_forced_and_freed() {
    let program = "letrec f(n) = proc (z) if zero?(n) then z else ((f -(n, 1)) -(z, -1)) in ((f 200000) 0)";
    assert_eq!(rho("run --lang call-by-need", program).ok(), "200000\n");
}

#[test]
fn other_languages_assignments_are_mended() {
    for (typed, mended) in [
        ("begin x := 3; x end", "begin set x = 3; x end"),
        ("begin x = 3; x end", "begin set x = 3; x end"),
        ("begin set! x 3, x end", "begin set x = 3; x end"),
        ("begin set x = 3; x", "begin set x = 3; x end"),
        ("-(x, 1) ; the last", "-(x, 1) % the last"),
    ] {
        assert_eq!(
            rho("run --format json --lang implicit-refs", typed).json()["error"]["fix"]["source"],
            mended
        );
    }
    assert!(
        session("letrec", "begin set x = *(x, 2); x end\n:fix")
            .contains("`:set extras off` goes back.\nbegin set x = *(x, 2); x end\n20\n")
    );
}

#[test]
fn kept_procedures_and_thunks_follow_the_current_dialect() {
    let entries = ":let f = proc (d) (proc (z) -(z, z) begin set x = -(x, 1); x end)\n(f 0)\n:lang call-by-name\n(f 0)\n\
                   :let g = (proc (z) proc (d) z -(v, 1))\n:lang implicit-refs\n(g 0)";
    let shown = session("implicit-refs", entries);
    assert_eq!(Vec::from_iter(shown.lines().filter(|line| line.parse::<i32>().is_ok())), ["0", "1", "4"]);
}

#[test]
fn a_form_with_no_operands_leaves_the_others_alone() {
    let program = "cons(1, cons(let in 2, cons(list(), emptylist)))";
    assert_eq!(rho("run --lang call-by-name --extras on", program).ok(), "(1 2 ())\n");
}
