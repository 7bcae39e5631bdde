//! What is said around a run: tools that are given no program, and contents that may be out of date.

use crate::support::{rho, rho_in, scratch, write};

const BY_REFERENCE_GIVES_2: &str = "let a = 1 in begin (proc (z) set z = 2 a); a end";

/// The words of a session's output and reports, on one line.
fn said(lang: &str, entries: &str) -> String {
    let shown = rho(&format!("--lang {lang}"), format!(":trace off\n{entries}\n"));
    Vec::from_iter((shown.out + &shown.err).split_whitespace()).join(" ")
}

#[track_caller]
fn says(lang: &str, entries: &str, mentions: &[&str]) {
    let said = said(lang, entries);
    mentions.iter().for_each(|mention| assert!(said.contains(mention), "{mention:?} is not in {said}"));
}

#[test]
fn a_tool_starts_from_the_store_that_the_program_started_from_and_changes_nothing() {
    let entries = "begin set x = -(x, 1); x end\n:compare --guess 9\n:step\nc\nq\n:compare --guess 9\nx";
    let said = said("implicit-refs", entries);
    assert_eq!(said.matches("9 is right").count(), 2, "{said}");
    assert!(said.contains("Its value: 9") && said.ends_with("right. 9") && !said.contains("This "), "{said}");
}

#[test]
fn a_tool_starts_from_the_bindings_that_the_program_started_from_and_says_so() {
    says("letrec", "x\n:let x = 3\n:step", &["and not later ones", "x ⇒ 10"]);
    assert!(said("letrec", "x\n:let x = 3\n:compare\nx").ends_with(" 3"));
}

#[test]
fn a_tool_uses_the_current_dialect_and_settings_and_says_so_each_time() {
    let entries = format!("{BY_REFERENCE_GIVES_2}\n:lang call-by-reference\n:step\nc\nq\n:compare --guess 2");
    let remark = "This is in call-by-reference; the program was entered in implicit-refs.";
    says("implicit-refs", &entries, &["Its value: 2", "2 is right"]);
    assert_eq!(said("implicit-refs", &entries).matches(remark).count(), 2);
    says("letrec", "ii\n:set init roman\n:compare --guess 2", &["in letrec[init=roman];", "2 is right"]);
    says(
        "letrec",
        ":let x = 3\nx\n:lang implicit-refs\n:compare --guess 10",
        &["own bindings", "10 is right"],
    );
}

#[test]
fn a_program_that_does_not_parse_in_the_current_dialect_stays_in_its_own() {
    let remark = "This is in implicit-refs, since the program does not parse in let.";
    says("implicit-refs", "set x = 1\n:lang let\n:compare --guess 27", &[remark, "27 is right"]);
    let entries = ":set extras on\n+(x, 1)\n:set extras off\n:compare --guess 11";
    says("implicit-refs", entries, &["in implicit-refs[extras=on], since", "11 is right"]);
}

#[test]
fn a_loaded_program_stays_in_the_dialect_of_its_file() {
    let folder = scratch();
    write(folder.path(), "a.call-by-reference", BY_REFERENCE_GIVES_2);
    let entries = ":load a.call-by-reference\n:compare --guess 2\n";
    assert!(rho_in(folder.path(), &["--lang", "implicit-refs"], entries).ok().ends_with("2 is right.\n"));
}

#[test]
fn a_tool_says_when_the_last_entry_was_no_program_and_keeps_that_out_of_its_json() {
    let shown = rho("", ":trace off\n7\n-(1,,\n:compare --format json --guess 7\n");
    assert!(shown.err.contains("this is the program before it: `7`."), "{shown:?}");
    assert_eq!(shown.json_lines()[1]["guess"]["right"], true);
}

#[test]
fn the_last_trace_names_its_dialect_once_that_is_not_the_current_one() {
    says("implicit-refs", "x\n:lang call-by-name\n:trace", &["This run was made in implicit-refs."]);
}

#[test]
fn under_dynamic_scoping_a_guess_must_be_what_the_program_printed() {
    let entries = ":set scoping dynamic\nlet f = proc (z) x in let x = 1 in (f 0)\n:compare --guess 1\n:compare --guess 10";
    says("proc", entries, &["1 is right.", "10 is wrong under dynamic scoping."]);
}

#[test]
fn a_kept_frame_shows_its_current_contents_after_a_failure_or_a_cut() {
    says(
        "implicit-refs",
        ":let a = 1\nbegin set a = 777; nope end\n:env r1",
        &["ρ1 a = @3 ↦ 1 ", "@3=777 undone: the assignments"],
    );
    let entries = ":let a = 1\n:set max-trace 4\nbegin set a = 2; set a = 3 end\n:env r1";
    says("implicit-refs", entries, &["ρ1 a = @3 ↦ 3 "]);
}

#[test]
fn a_frame_of_a_run_says_at_which_step_its_contents_were() {
    for (program, when) in [
        ("let b = 2 in b", "step 3 of <entry 1>, which was its last"),
        ("let b = 2 in nope", "step 3 of <entry 1>, which then failed"),
        (":set max-trace 3\nlet b = 2 in set b = 5", "step 3 of <entry 1>, where its record ends"),
    ] {
        says("implicit-refs", &format!("{program}\n:env r1"), &["b = @3 ↦ 2", when]);
    }
}

#[test]
fn in_the_stepper_a_frame_has_the_contents_of_the_current_stop() {
    says("implicit-refs", "set x = 3\n:step\n:env r0", &["x = @2 ↦ 10"]);
}

#[test]
fn a_location_that_is_used_again_has_no_old_names() {
    let entries = ":let f = 0\nset f = let c = 5 in proc (d) c\nset f = 1\n:let k = 7\n:diagram k\n:store";
    let said = said("implicit-refs", entries);
    assert!(said.contains("k = @4") && !said.contains("c = @4"), "{said}");
}

#[test]
fn only_the_locations_that_are_reached_are_kept_and_they_keep_their_numbers() {
    let entries = ":letrec f(n) = if zero?(n) then 7 else (f -(n, 1))\n:let a = (f 100000)\nset a = -(a, 1)\n\
                   :let b = a\n:store\n:set max-memory 1\n:diagram b";
    let store = "@2 = 10 x @200005 = 6 a @200006 = 6 b The missing numbers";
    says("implicit-refs", entries, &[store, "b = @200006", "@200005 = 6 │◀"]);
}

#[test]
fn a_view_that_would_take_more_than_max_memory_is_refused() {
    let entries = ":letrec f(n) = if zero?(n) then 0 else newpair(n, (f -(n, 1)))\n:let list = (f 20000)\n\
                   :set max-memory 8\n:diagram x\nleft(list)";
    says("mutable-pairs", entries, &["40,004 locations in this way would take more than 8 MiB", " 20000 "]);
    let long = "letrec f(n) = if zero?(n) then 0 else (f -(n, 1)) in (f 3000)";
    rho("trace --view table --max-trace 0 --max-memory 32", long).fails(1, "more than 32 MiB");
    rho("trace --format json --max-trace 0 --max-memory 32", long).ok();
}

#[test]
fn a_tool_names_its_program_after_anything_that_could_be_taken_for_one() {
    for sequel in [":example closures", ":practice --seed 1\nquit", ":let a = 1", ":let a = nope", "-(1"] {
        says("letrec", &format!("-(v, 2)\n{sequel}\n:ast"), &["the program before it: `-(v, 2)`"]);
    }
}

#[test]
fn a_flag_after_the_program_is_not_mended_as_a_slip() {
    says(
        "letrec",
        ":compare -(x, 1) --guess 9\n:fix",
        &["`--guess` goes before the program", "nothing to fix"],
    );
    says("letrec", ":compare --guess 9 -(x, 1) % not --guess 8", &["9 is right"]);
}

#[test]
fn a_place_in_a_kept_definition_has_the_name_of_its_entry() {
    let entries = ":let g = let n = 1 in proc (d) n\n:compare let n = 2 in (g 0)";
    says("letrec", entries, &["`n` at <entry 1>:1:32", "bound at <entry 2>:1:5 (2)"]);
}

#[test]
fn an_empty_store_after_a_run_that_used_it_points_to_the_steps() {
    says("explicit-refs", "deref(newref(1))\n:store", &["The store is empty.", "`:store N`"]);
}

#[test]
fn a_deep_recursion_costs_a_page_more_than_a_small_limit_allows() {
    let deep = "letrec f(n) = if zero?(n) then 0 else -((f -(n, 1)), 1) in (f 900)";
    rho("trace --format html --max-memory 128", deep).fails(1, "more than 128 MiB");
    rho("trace --view calc --max-memory 64", deep).fails(1, "more than 64 MiB");
}

#[test]
fn a_misreading_that_cannot_find_a_name_goes_wrong_there_though_the_name_has_a_thunk() {
    let entry = ":compare let f = (proc (t) proc (u) t -(x,1)) in (f 0)";
    says("call-by-name", entry, &["at 1:28, where it fails: `t` has no binding"]);
}
