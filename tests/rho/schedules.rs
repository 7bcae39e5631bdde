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
