//! Arrays, exercises 4.29, 4.30 and 4.36.

use crate::support::{VIEWS, in_one_line, rho, rho_in, scratch, write};

const FLAGS: &str = "--lang implicit-refs --with arrays";
const SHARED: &str = "let a = newarray(3, 0) in let b = a in begin arrayset(b, 1, 7); arrayref(a, 1) end";

#[test]
fn each_fault_has_its_kind_and_its_reason() {
    for (program, reason) in [
        ("arrayref(newarray(2, 0), -1)", "index error: an array of 2 elements has no index -1"),
        ("arrayset(newarray(1, 0), 99999999999999999999, 0)", "has only the index 0"),
        ("newarray(-99999999999999999999, 0)", "index error: `newarray` needs a length of 1 or more"),
        ("newarray(99999999999999999999, 0)", "there is no room for this array"),
        ("newarray(zero?(0), 0)", "type error: `newarray` needs a number"),
        ("arrayref(newarray(2, 0), zero?(0))", "this is a boolean"),
        ("arrayref(0, newarray(2, 0))", "`arrayref` needs an array, but got 0"),
        ("-(newarray(2, 0), 1)", "An array is not its elements"),
    ] {
        rho(&format!("run {FLAGS}"), program).fails(1, reason);
    }
    rho(&format!("run {FLAGS} --max-memory 0"), "newarray(1000000000000000000, 0)").fails(1, "limit error");
}

#[test]
fn the_contents_are_evaluated_once_and_arrayset_gives_84() {
    let program = "let a = newarray(3, set x = -(x, 1)) in -(arrayset(a, 2, 0), x)";
    assert_eq!(rho(&format!("run {FLAGS}"), program).ok(), "75\n");
}

#[test]
fn an_element_passes_its_location_wherever_a_variable_does() {
    // The index is evaluated at the call, so the `set` of `k` comes too late for it.
    let program = "let a = newarray(2, 0) in let k = 0 in \
        begin (proc (p) begin set k = 1; set p = 5 end arrayref(a, k)); arrayref(a, 0) end";
    for (dialect, value) in
        [("mutable-pairs", "0"), ("call-by-reference", "5"), ("call-by-name", "5"), ("call-by-need", "5")]
    {
        let rows =
            rho(&format!("compare --format json --lang {dialect} --with arrays"), program).json()["rows"]
                .take();
        for model in ["environment", "procedural", "continuations"] {
            let row = rows.as_array().unwrap().iter().find(|row| row["model"] == model);
            assert_eq!(row.unwrap()["value"], value, "{model} in {dialect}");
        }
    }
}

#[test]
fn the_misreading_unshared_copies_an_array() {
    let judged = rho(&format!("compare --guess 0 --format json {FLAGS}"), SHARED).json();
    let unshared = judged["rows"].as_array().unwrap().iter().find(|row| row["model"] == "unshared");
    assert_eq!((&unshared.unwrap()["value"], &judged["guess"]["right"]), (&"0".into(), &false.into()));
}

#[test]
fn every_view_of_the_store_has_the_elements() {
    for view in VIEWS.into_iter().filter(|view| !["subst", "table"].contains(view)) {
        let shown = rho(&format!("trace --view {view} {FLAGS}"), SHARED).ok().replace(' ', "");
        assert!(shown.contains("@3..@5=0"), "{view}: {shown}");
    }
    let events = rho(&format!("trace --format json {FLAGS}"), "newarray(3, 8)").json_lines();
    let made = events.iter().filter(|event| event["event"] == "store" && event["value"] == "8");
    assert_eq!(Vec::from_iter(made.map(|event| event["location"].as_u64().unwrap())), [3, 4, 5]);
}

#[test]
fn a_long_array_that_is_kept_takes_a_few_lines() {
    let entries =
        ":trace off\n:let a = newarray(1000000, 0)\narrayset(a, 1, a)\n:store\n:env\narrayref(a, -1)\n";
    let shown = rho("--lang explicit-refs --with arrays", entries);
    assert!(shown.out.lines().count() < 15 && shown.err.len() < 1000, "{shown:?}");
    let store = "@0 = 0 a[0] @1 = <array @0 @999999> a[1] @2..@999999 = 0 a[2..999999]";
    assert!(in_one_line(&shown.out).contains(store), "{shown:?}");
}

#[test]
fn a_worksheet_has_a_line_for_each_element() {
    let (folder, key) = (scratch(), rho(&format!("worksheet --key {FLAGS}"), SHARED).ok());
    assert!(
        key.contains("with: arrays\n") && key.contains("@4 = 7\n  @5 = 0\n  @6 = <array @3 @5>\n"),
        "{key}"
    );
    let check = |sheet: String| {
        write(folder.path(), "sheet.txt", sheet);
        rho_in(folder.path(), &["check", "sheet.txt", "--format", "json"], "").json()
    };
    assert_eq!(check(key.replace("<array @3 @5>", "<array @3, @5>"))["right"], true);
    assert_eq!(
        check(key.replace("@7 = <array @3 @5>", "@7 = <array @3 @6>"))["mistakes"].as_array().unwrap().len(),
        1
    );
}

#[test]
fn a_misreading_of_passing_says_that_an_element_passes_its_location() {
    let program = "let a = newarray(1, 0) in begin (proc (p) set p = 4 arrayref(a, 0)); arrayref(a, 0) end";
    let shown = in_one_line(&rho("compare --lang implicit-refs --with arrays -", program).ok());
    assert!(
        shown.contains("by-reference misreading: an operand that is a variable or an `arrayref`"),
        "{shown}"
    );
}
