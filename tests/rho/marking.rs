//! `rho mark`.

use serde_json::json;

use crate::support::{DOUBLE, Output, rho_in, scratch, write};

const TESTS: &str =
    r#"(define test-list '((six "(double 6)" 12) (=zero "(double 0)" 0) (bad "(double zero?(0))" error)))"#;

fn mark(files: &[(&str, &[u8])], flags: &[&str]) -> Output {
    let folder = scratch();
    write(folder.path(), "tests.scm", TESTS);
    std::fs::create_dir(folder.path().join("in")).unwrap();
    files.iter().for_each(|(name, bytes)| write(folder.path(), &format!("in/{name}"), bytes));
    rho_in(folder.path(), &[&["mark", "tests.scm", "in", "--max-calls", "1000"], flags].concat(), "")
}

fn class() -> Vec<(&'static str, &'static [u8])> {
    vec![
        ("a-program.letrec", DOUBLE.as_bytes()),
        ("b-entries.txt", b":set max-calls 1\n:let two = 2\n:letrec double(n) = if zero?(n) then 0\n  else -((double -(n, 1)), -(0, two))\n(double 1)\n"),
        ("c-dialect.multi", b"let double = proc (n) *(n, 2) in 0"),
        ("d-endless", b"letrec double(n) = if zero?(n) then 0 else (double n) in 0"),
        ("e-cheat.letrec", b"% expect: 12\n12"),
        ("f-empty", b""),
        ("g-binary.pdf", b"\0\x01\x02"),
        ("h-broken", b"let double = nope in 0"),
        (".hidden", b"1"),
    ]
}

#[test]
fn every_file_gets_a_row_and_a_file_at_fault_fails_every_test() {
    let rows = mark(&class(), &["--format", "json"]).json_lines();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row["passed"].as_u64().unwrap())),
        [3, 3, 3, 2, 1, 0, 0, 0]
    );
    assert_eq!(
        (&rows[0]["of"], &rows[0]["tests"][0]),
        (&json!(3), &json!({"name": "six", "passed": true, "got": "12"}))
    );
    insta::assert_snapshot!(mark(&class(), &[]).ok().replace('\\', "/"));
}

#[test]
fn a_spreadsheet_gets_no_formula() {
    let csv = mark(&[("a, \"b\"", DOUBLE.as_bytes())], &["--format", "csv"]).ok();
    assert_eq!(csv, "file,passed,of,six,'=zero,bad\n\"in/a, \"\"b\"\"\",3,3,1,1,1\n");
}

#[test]
fn gradescope_gets_the_results_of_one_file() {
    let results = mark(&class()[3..4], &["--format", "gradescope"]).json();
    assert_eq!(results["test_name_format"], "text");
    assert_eq!(
        results["tests"][1],
        json!({"name": "=zero", "score": 1, "max_score": 1, "status": "passed", "output": "expected 0\ngot 0"})
    );
    assert_eq!(
        (&results["tests"][0]["status"], &results["tests"][0]["score"]),
        (&json!("failed"), &json!(0))
    );
    assert_eq!(mark(&class(), &["--format", "gradescope"]).status, 2);
}

#[test]
fn no_test_sees_anothers_assignments() {
    let folder = scratch();
    write(folder.path(), "tests.scm", r#"(define test-list '((a "(next 0)" 1) (b "(next 0)" 1)))"#);
    write(
        folder.path(),
        "s.implicit-refs",
        ":let n = 0\n:let next = proc (d) begin set n = -(n, -1); n end\n(next 0)",
    );
    assert_eq!(
        rho_in(folder.path(), &["mark", "tests.scm", "s.implicit-refs", "--format", "json"], "").json()["passed"],
        2
    );
    assert_eq!(rho_in(folder.path(), &["mark", "tests.scm", "nowhere"], "").status, 2);
}
