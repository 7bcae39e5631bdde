//! `rho schedules`: the outcomes of threads under many time slices, and the races behind them.

use serde_json::json;

use crate::control::{LOST_UPDATE, assert_says, session};
use crate::support::{rho, squeezed};

#[test]
fn schedules_names_a_lost_update_and_claims_nothing_from_one_outcome() {
    let shown = rho("schedules --lang threads", LOST_UPDATE).ok();
    assert_says(&shown, "an update is lost: thread 0 reads `n` at 3:33, thread 1 then assigns it");
    let found = rho("schedules --format json --lang threads", LOST_UPDATE).json();
    assert_eq!(
        found["outcomes"][0],
        json!({"value": "1", "output": [], "slices": [1, 2, 3, 4, 5, 6, 7, 8, 9, 16, 17, 18, 19]})
    );
    assert_says(&rho("schedules --lang threads", "print(1)").ok(), "does not prove that there is no race");
}

#[test]
fn schedules_follows_a_difference_back_to_its_first_cause() {
    let said = |program| rho("schedules --lang threads", program).ok();
    // The main thread also reads too early, but would have seen 1 even if it had waited.
    let early = "let n = 0 in let add = proc (d) let old = n in begin yield(); set n = -(old, -1) end
in begin spawn(add); spawn(add); yield(); yield(); n end";
    assert_says(&said(early), "With 1, an update is lost");
    let printing = said("begin spawn(proc (d) print(x)); print(x); set x = 1 end");
    assert_says(&printing, "thread 1 reads `x` at 1:28 before thread 0 does `set x = 1`");
    let blind = said("begin spawn(proc (d) begin set x = -(x, -1); set v = 1 end); set x = v; -(x, x) end");
    assert!(!squeezed(&blind).contains("islost"), "each of these runs loses the same update:\n{blind}");
}

#[test]
fn schedules_finds_a_lost_update_that_does_not_show_in_the_outcome() {
    let program = "let x = 0 in let add = proc (d) let old = x in set x = -(old, -1) in begin spawn(add); spawn(add) end";
    let found = rho("schedules --format json --lang threads", program).json();
    assert_eq!((found["outcomes"].as_array().map(Vec::len), &found["lost"]), (Some(1), &json!([1, 2, 4])));
    assert_says(
        &rho("schedules --lang threads", program).ok(),
        "under 1-2, 4, a thread loses another's update",
    );
    for slice in 1..=6 {
        let timeline =
            rho(&format!("trace --view threads --lang threads --time-slice {slice}"), program).ok();
        assert_eq!(timeline.contains("loses"), [1, 2, 4].contains(&slice), "{timeline}");
    }
    let stepped =
        session("threads", &format!(":set time-slice 4\n:step {program}\n{}quit", "s\n".repeat(30)));
    assert_says(&stepped, "That loses thread 1's update");
}

#[test]
fn schedules_blames_no_read_that_changes_nothing_and_tries_other_runs() {
    let said = |program| rho("schedules --lang threads", program).ok();
    // The `x` at 1:117 only feeds `v`, and under a slice of 11 the main thread has ended before that is read.
    let idle = said(
        "begin spawn(proc (d) begin set x = v; if zero?(-(v, 5)) then set x = 0 else set x = 7 end); \
        set v = 2; set v = -(v, x); x end",
    );
    assert!(!squeezed(&idle).contains("1:117.With11,thetwocometheotherwayround.Thedifference"), "{idle}");
    let branching = said(
        "begin spawn(proc (d) if zero?(-(v, 5)) then set x = 0 else set x = 7); spawn(proc (d) print(v)); \
        if zero?(-(x, 10)) then set v = 0 else set v = 7; x end",
    );
    assert_says(&branching, "With a time slice of 11, thread 2 reads `v`");
    let nested = said("begin spawn(proc (d) spawn(proc (d) print(1))); spawn(proc (d) print(2)); 0 end");
    assert_says(&nested, "(there thread 2 has the number 3, and thread 3 has the number 2)");
}

#[test]
fn no_update_is_lost_where_a_mutex_guards_each_read_and_its_write() {
    for update in [
        "let t = i in begin set i = x; set x = -(t, x); signal(m) end",
        "let t = i in begin set i = x; set x = -(t, -(0, x)); signal(m) end",
        "let old = x in begin set x = d; signal(m); old end",
    ] {
        let program = format!(
            "let m = mutex() in let w = proc (d) begin wait(m); {update} end \
            in begin spawn(w); let back = (w 0) in begin yield(); (w back) end end"
        );
        let found = rho("schedules --format json --lang threads", &program).json();
        assert!(found["outcomes"].is_array() && found["lost"].is_null(), "{program}: {found}");
    }
}

/// The time slices under which an update is lost, when one thread adds 1 to `n` and another does something.
fn lost_beside_an_increment(other: &str, flags: &str) -> Vec<u64> {
    let program = format!(
        "let n = 0 in letrec one(k) = if zero?(k) then 1 else (one -(k, 1)) \
        in begin spawn(proc (d) set n = -(n, -1)); {other} end"
    );
    let found = rho(&format!("schedules --format json --lang threads {flags}"), program).json();
    assert!(found["outcomes"][0]["value"].is_string(), "{found}");
    found["lost"].as_array().into_iter().flatten().filter_map(|slice| slice.as_u64()).collect()
}

#[test]
fn a_second_read_hides_a_loss_only_if_its_value_is_used() {
    let is_lost = |value: &str| {
        let other = format!("let t = n in begin yield(); set n = {value} end");
        lost_beside_an_increment(&other, "--extras on").contains(&100)
    };
    for value in [
        "if zero?(n) then -(t, -1) else -(t, -1)",
        "-(t, (one n))",
        "-(t, -(n, n))",
        "if zero?(t) then 1 else 0",
        "*(t, 2)",
        "unpack a b = list(1, t) in -(b, a)",
    ] {
        assert!(is_lost(value), "{value}");
    }
    for value in
        ["-(n, -1)", "-(n, (one t))", "-(n, t)", "-(t, t)", "print(t)", "if zero?(n) then 1 else 0", "7"]
    {
        assert!(!is_lost(value), "{value}");
    }
}

#[test]
fn an_assignment_that_changes_nothing_is_no_update_to_lose() {
    let program =
        "let n = 0 in begin spawn(proc (d) set n = 0); let t = n in begin yield(); set n = -(t, -1) end end";
    let lost =
        |program: &str| rho("schedules --format json --lang threads", program).json()["lost"].is_array();
    assert_eq!((lost(program), lost(&program.replace("set n = 0", "set n = 5"))), (false, true));
}

#[test]
fn a_value_is_followed_past_the_usual_record_or_the_search_is_said_to_be_unfinished() {
    let program = "let n = 0 in letrec one(k) = if zero?(k) then 1 else (one -(k, 1)) \
        in begin spawn(proc (d) begin (one 60); set n = -(n, -1) end); set n = -(n, (one 1500)) end";
    let shown = rho("schedules --lang threads", program).ok();
    assert_says(
        &shown,
        "under each of these, a thread loses another's update, as the view `threads` shows with such a time slice if",
    );
    let needed = squeezed(&shown)
        .split("`max-trace`is")
        .nth(1)
        .unwrap()
        .split("ormore")
        .next()
        .unwrap()
        .replace(',', "");
    let timeline =
        |steps| rho(&format!("trace --view threads --lang threads --max-trace {steps}"), program).out;
    assert!(timeline(&*needed).contains("loses") && !timeline("10000").contains("loses"));

    let longer = program.replace("1500", "3000");
    let found = rho("schedules --format json --lang threads --max-memory 2", &longer).json();
    assert_eq!((&found["lost"], found["unsearched"].as_array().map(Vec::len)), (&json!(null), Some(100)));
}

#[test]
fn a_yield_is_advised_only_where_nothing_orders_an_update_and_another_assignment() {
    let shown = |body: &str| {
        let program = format!(
            "let n = 0 in let m = mutex() in let ready = 0 in let add = proc (d) set n = -(n, -1)
in letrec idle(k) = if zero?(k) then 0 else (idle -(k, 1)) in letrec spin(d) = if zero?(ready) then (spin d) else 0
in begin {body}; 0 end"
        );
        let shown = rho("schedules --lang threads", program).ok();
        assert!(shown.starts_with("1 outcome") && !shown.contains("loses"), "{body}: {shown}");
        shown
    };
    assert_says(
        &shown("spawn(proc (d) begin (idle 40); (add 0) end); (add 0)"),
        "put a `yield()` after the read of `n` at 1:79, and before `set n = -(n, -1)` at 1:69",
    );
    for body in [
        "(add 0); (add 0)",
        "spawn(proc (d) print(n))",
        "(add 0); spawn(add)",
        "spawn(proc (d) set n = 1); set n = 2",
        "spawn(proc (d) begin wait(m); (add 0); signal(m) end); wait(m); (add 0); signal(m)",
        "wait(m); spawn(proc (d) begin (add 0); signal(m) end); wait(m); (add 0)",
        "spawn(proc (d) begin (add 0); set ready = 1 end); (spin 0); (add 0)",
    ] {
        assert!(!shown(body).contains("yield"), "{body}");
    }
}

#[test]
fn a_busy_wait_runs_to_the_limit_only_twice_and_the_report_says_so() {
    let program = "let ready = 0 in letrec spin(d) = if zero?(ready) then (spin d) else 1 in (spin 0)";
    let shown = rho("schedules --lang threads", program).ok();
    assert_says(&shown, "more than 1,000,000 procedure calls slices 1, 100");
    assert_says(&shown, "more than 10,000 procedure calls slices 2-99");
    assert_says(&shown, "others were stopped sooner");
    let in_full = rho("schedules --lang threads --max-calls 10500", program).ok();
    assert_says(&in_full, "more than 10,500 procedure calls slices 1-100");
    assert!(!in_full.contains("sooner"), "{in_full}");
}

#[test]
fn a_value_is_followed_through_its_own_place_in_a_list() {
    for (new, is_lost) in [
        ("car(list(t, n))", true),
        ("car(cdr(cons(5, list(t))))", true),
        ("car(car(cdr(list(t, list(5, t)))))", false),
        ("car(list(5, t))", false),
        ("car(list(n, t))", false),
    ] {
        let program = format!(
            "let n = 0 in let t = n in begin spawn(proc (d) set n = 7); yield(); set n = {new}; n end"
        );
        let found = rho("schedules --format json --lang threads --extras on", &program).json();
        let lost = found["lost"].as_array().is_some_and(|slices| slices.contains(&json!(100)));
        assert_eq!(lost, is_lost, "{new}: {found}");
    }
}

#[test]
fn a_value_is_followed_into_the_closure_that_saves_it() {
    for (body, is_lost) in [("-((t n), 1)", true), ("-(n, 1)", false)] {
        let program = format!(
            "let c = proc (n) n in let extend = proc (d) let t = c in begin yield(); set c = proc (n) {body} end
in begin spawn(extend); spawn(extend); yield(); yield(); yield(); (c 10) end"
        );
        let found = rho("schedules --format json --lang threads", &program).json();
        assert_eq!(found["lost"].is_array(), is_lost, "{body}: {found}");
    }
}
