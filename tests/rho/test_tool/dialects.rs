//! The dialect in which a file's tests run, and the advice on another.

use crate::support::{Output, rho_in, scratch, write};

const ALIAS: &str = r#"(alias "let n = 1 in begin (proc (m) set m = 2 n); n end" 2)"#;

/// Puts some of the book's entries at a path, and runs `rho` beside it.
fn with_tests(path: &str, entries: &str, words: &str, input: &str) -> Output {
    let root = scratch();
    std::fs::create_dir_all(root.path().join(path).parent().unwrap()).unwrap();
    write(root.path(), path, format!("(check-run {entries})"));
    let shown = rho_in(root.path(), &Vec::from_iter(words.split_whitespace()), input);
    Output { out: shown.out.replace('\\', "/"), ..shown }
}

#[test]
fn the_flag_comes_before_the_folder_and_the_folder_before_the_session() {
    let chosen = |path, entries| {
        let test = with_tests(path, r#"(one "1" 1)"#, "", entries).json_lines().remove(0);
        format!("{} {}", test["lang"].as_str().unwrap(), test["lang_from"].as_str().unwrap())
    };
    assert_eq!(chosen("hw3-proc/a.scm", ":test . --format json --lang let"), "let flag");
    assert_eq!(chosen("hw3-proc/a.scm", ":test . --format json"), "proc folder");
    assert_eq!(chosen("hw3/a.scm", ":test . --format json"), "letrec session");
    assert!(
        with_tests("hw3/a.scm", ALIAS, "", ":lang call-by-reference\n:test .")
            .ok()
            .ends_with("1 passed, 0 failed\n")
    );
}

#[test]
fn a_dialect_that_a_folder_chose_is_said_even_if_all_is_well() {
    assert_eq!(
        with_tests("ch4/call-by-ref/a.scm", ALIAS, "test ch4", "").ok(),
        "ok   ch4/call-by-ref/a.scm (call-by-reference): 1 passed\n\
         The dialect is from the nearest folder that names one, or else it is letrec.\n1 passed, 0 failed\n"
    );
}

#[test]
fn the_current_folder_names_a_dialect_too() {
    let root = scratch();
    let folder = root.path().join("call-by-reference/ds-rep");
    std::fs::create_dir_all(&folder).unwrap();
    write(&folder, "a.scm", format!("(check-run {ALIAS})"));
    assert!(rho_in(&folder, &["test", "."], "").ok().ends_with("1 passed, 0 failed\n"));
}

#[test]
fn the_tests_pass_under_the_flags_that_are_advised() {
    for (path, entries, flags) in [
        ("a.scm", r#"(sum "+(1, 2)" 3) (first "car(cons(1, 2))" 1) (bad "let" error)"#, "--lang extended"),
        ("a.scm", ALIAS, "--lang call-by-reference"),
        ("implicit-refs/a.scm", ALIAS, "--lang call-by-reference"),
        ("a.scm", r#"(once "(proc (z) -(z, z) begin set x = -(x, 1); x end)" 1)"#, "--lang call-by-name"),
        ("a.scm", r#"(both "begin set x = *(x, 2); x end" 20)"#, "--lang implicit-refs --extras on"),
        ("a.scm", r#"(half "(/ 7 2)" 3.5) (whole "(* 2 2)" 4)"#, "--lang varlang"),
    ] {
        let shown = with_tests(path, entries, "test .", "");
        assert!(shown.status == 1 && shown.err.ends_with(&format!("pass with `{flags}`.\n")), "{shown:?}");
        assert_eq!(with_tests(path, entries, &format!("test . {flags}"), "").status, 0);
    }
}

#[test]
fn the_help_on_one_failure_names_only_a_dialect_in_which_it_passes() {
    let shown = with_tests("a.scm", ALIAS, "test a.scm", "").out;
    assert!(shown.contains("`--lang call-by-reference`") && !shown.contains("implicit-refs"), "{shown}");
}

#[test]
fn no_dialect_is_advised_where_none_is_right() {
    for entries in [
        r#"(wrong "+(1, 2)" 4)"#,
        r#"(only-errors "car(1)" error) (one "1" 1)"#,
        r#"(unparsed-in-let "proc (n) n" error)"#,
    ] {
        let shown = with_tests("a.scm", entries, "test a.scm", "");
        assert!(shown.out.ends_with(" failed\n") && !format!("{shown:?}").contains("--lang"), "{shown:?}");
    }
    // Varlang suits the first test, but would pass the second only because it cannot read it.
    let shown = with_tests("a.scm", r#"(half "(/ 7 2)" 3.5) (unparsed "-(1, 2)" error)"#, "test a.scm", "");
    assert!(
        shown.out.contains("This test passes with `--lang varlang`") && shown.err.is_empty(),
        "{shown:?}"
    );
}
