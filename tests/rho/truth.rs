//! Nothing on the screen is false, and what is not known is called so.

use crate::support::{command, finish, read, rho, rho_in, scratch, write};

const ENDLESS: &str = "letrec f(n) = (f n) in (f 0)";
const LONG: &str = "letrec f(n) = if zero?(n) then let done = 1 in done else (f -(n,1)) in (f 50)";

/// The words of a session's output, on one line.
fn said(entries: &str) -> String {
    let shown = rho("", entries);
    (shown.out + &shown.err).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn no_tool_runs_a_kept_definition_again() {
    let kept = ":set scoping dynamic\n:let k = let a = 1 in let f = proc (y) a in let a = 2 in (f 0)\n:set scoping lexical";
    assert!(said(&format!("{kept}\n:trace subst\n-(k, 0)")).ends_with("-(k, 0) ^ -(2, 0) ^^^^^^^ 2"));
    let compared = said(&format!("{kept}\n:compare k"));
    for model in ["environment", "procedural", "nameless", "substitution", "continuations", "dynamic", "flat"]
    {
        assert!(compared.contains(&format!(" {model} 2 ")), "{compared}");
    }
}

#[test]
fn a_kept_closure_keeps_its_frame_when_the_start_changes() {
    let shown = said(":letrec g(y) = x\n:set init empty\n(g 1)");
    assert!(
        shown.contains("ρ2 = [] ρ3 = [g=<proc (y) in ρ1>]ρ2") && shown.ends_with("found in ρ0 10"),
        "{shown}"
    );
}

#[test]
fn a_frames_name_means_the_frame_last_shown_under_it() {
    for (entries, frame) in [
        ("let a = 1 in a\n:let b = 2\n:trace\n:env r1", "ρ1 a = 1"),
        ("let a = 1 in a\n:let b = 2\n:trace\n:env\n:env r1", "ρ1 b = 2"),
        ("let a = 1 in let c = 3 in a\n:let b = 2\n:env r2", "ρ2 c = 3 ρ1 a = 1"),
        ("let a = 1 in let c = 3 in a\n7\n:env r2", "ρ2 c = 3 ρ1 a = 1"),
    ] {
        assert!(said(entries).ends_with(&format!("{frame} ρ0 i = 1 v = 5 x = 10")), "{entries}");
    }
}

#[test]
fn subst_shows_no_line_whose_outcome_is_not_the_programs() {
    for flags in ["--shadowing reject", "--duplicates reject"] {
        let shown = rho(&format!("trace --view subst {flags}"), "let y = proc (y) y in let y = i in 0").out;
        assert!(shown.starts_with("Substitution does not apply"), "{shown}");
    }
    let unbound = rho("trace --view subst --lang lexaddr", "if zero?(0) then 1 else q");
    assert_eq!((&*unbound.out, unbound.status), ("", 1));
}

#[test]
fn a_renaming_in_subst_stays() {
    let shown =
        rho("trace --view subst", "letrec h(n) = 1 in let k = h in letrec h(n) = 2 in -((k 0), (h 0))").ok();
    assert!(shown.contains("h_1(n) = 1") && !shown.contains("h_1(n) = 2"), "{shown}");
}

#[test]
fn a_misreading_that_only_fails_differently_says_where() {
    let shown = said(":lang multi\n:set shadowing reject\n:compare let f = proc (a) a in let a = 1 in (f 2)");
    assert!(shown.contains("goes wrong at 1:36, where it fails: `a` is already bound"), "{shown}");
}

#[test]
fn a_negative_zero_shows_its_sign_where_that_matters() {
    assert!(
        rho("trace --view calc --lang varlang", "(/ 1 (* -1 0))").ok().contains("= (/ 1 -0)\n= -Infinity")
    );
    assert!(rho("trace --lang varlang", "(let ((z (* -1 0))) (/ 1 z))").ok().contains("[z=-0]"));
    assert_eq!(rho("run --lang varlang", "(* -1 0)").ok(), "0\n");
}

#[test]
fn the_table_defines_the_frames_that_it_names() {
    let shown = rho("trace --view table --init empty", "let a = 1 in let f = proc (y) a in f").ok();
    assert!(shown.contains("where ρ0 = []\nwhere ρ1 = [a=1]ρ0\n"), "{shown}");
}

#[test]
fn a_format_may_stand_before_the_tool() {
    assert_eq!(rho("--format json run -e 1", "").ok(), "{\"value\":\"1\"}\n");
    rho("--format json ast -e 1", "").fails(2, "no format `json`");
}

#[test]
fn ascii_reaches_the_stepper_and_leaves_the_transcript_alone() {
    assert!(rho("step --ascii -e 1", "proc (y) y\n").ok().ends_with("<proc (y) in r0>\n"));
    let folder = scratch();
    finish(&mut command(folder.path(), &["--ascii"]), ":diagram --format dot x\n:save t.txt\n").ok();
    assert!(read(folder.path(), "t.txt").contains("ρ0"));
    rho_in(folder.path(), &["replay", "--check", "t.txt"], "").ok();
}

#[test]
fn past_the_end_of_the_record_nothing_is_claimed() {
    for (then, mention) in [
        ("break done", "Whether the rest of the run does is not known"),
        ("break f", "which the recorded steps come to"),
        ("goto 30", "step 30 is not known"),
        ("continue", "the run went on. Its value: 1"),
    ] {
        let shown = said(&format!(":set max-trace 20\n:step {LONG}\n{then}"));
        assert!(shown.contains(mention) && !shown.contains("over, after"), "{shown}");
    }
}

#[test]
fn a_guess_is_judged_only_where_the_outcome_is_known() {
    let judged =
        |guess, program| rho(&format!("compare --format json --max-calls 20 --guess {guess}"), program);
    assert!(judged("1", LONG).json()["guess"]["right"].is_null());
    assert!(judged("error", ENDLESS).json()["guess"]["right"].is_null());
    assert_eq!(judged("1_0", "x").json()["error"]["kind"], "input");
    assert!(said(":compare --guess (bool-val #t) zero?(0)").ends_with("(bool-val #t) is right."));
    assert!(said(":compare --guess \"<proc (y) in ρ0>\" proc (y) y").contains("cannot tell"));
    let endless_if_misread = "let f = proc (n) n in let f = proc (n) (f n) in (f 1)";
    let shown = said(&format!(":set max-calls 50\n:compare --guess 2 {endless_if_misread}"));
    assert!(shown.ends_with("2 is wrong. What dynamic and flat would give is not known."), "{shown}");
}

#[test]
fn max_time_stops_a_run_a_test_and_each_row_of_compare() {
    let flags = "--max-calls 0 --max-memory 0 --max-time 0.05 --lang extended";
    rho(&format!("run {flags}"), ENDLESS).fails(1, "more than 0.05 seconds");
    let rows = rho(&format!("compare --format json {flags}"), ENDLESS).json();
    assert!((0..7).all(|row| rows["rows"][row]["error"]["kind"] == "limit"), "{rows}");
    let folder = scratch();
    write(
        folder.path(),
        "a.extended",
        "% expect error: limit\nletrec f(l) = let u = print(l) in (f cons(1,l)) in (f emptylist)",
    );
    let words: Vec<&str> = ["test", "."].into_iter().chain(flags.split(' ')).collect();
    assert_eq!(rho_in(folder.path(), &words, "").ok(), "1 passed, 0 failed\n");
}
