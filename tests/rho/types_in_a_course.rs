//! Types in tests, marking, worksheets and practice.

use serde_json::Value as Json;

use crate::support::{rho, rho_in, scratch, squeezed, write};

/// What each test of a file got, after `ok` or `FAIL`.
fn results(name: &str, text: &str) -> Vec<String> {
    let folder = scratch();
    write(folder.path(), name, text);
    let result = |test: &Json| {
        let got = test["got"].as_str().unwrap_or("unread").split(':').next().unwrap_or_default();
        format!("{} {got}", if test["passed"] == true { "ok" } else { "FAIL" })
    };
    rho_in(folder.path(), &["test", name, "--format", "json"], "").json_lines().iter().map(result).collect()
}

#[test]
fn a_type_is_judged_by_the_checker_a_value_by_the_run_and_an_error_by_either() {
    let tests = r#"(define tests-for-run '((lax "if zero?(0) then 3 else nobody" 3) (wrong "(proc (n : bool) n 4)" 5)))
        (define tests-for-check '((open "letrec ? f(n : ?) = (f n) in f" (tvar07 -> tvar01))
          (instance "proc (n : ?) n" (int -> int)) (endless "letrec int f(n : int) = (f n) in (f 1)" int)
          (untyped "if zero?(0) then 3 else zero?(1)" error) (sound "proc (n : int) n" error)))"#;
    assert_eq!(
        results("chapter7/inferred/tests.scm", tests),
        [
            "ok 3",
            "FAIL 4",
            "ok (t1 -> t2)",
            "FAIL (t1 -> t1)",
            "ok int",
            "ok ill-typed error",
            "FAIL <proc (n) n>"
        ]
    );
}

#[test]
fn a_comment_may_expect_a_type() {
    for (name, text, result) in [
        ("a.inferred", "% expect type: a -> a\nproc (n : ?) n", "ok (t1 -> t1)"),
        ("a.proc", "% expect type: (int -> int)\nproc (n) zero?(n)", "FAIL (int -> bool)"),
        ("a.proc", "% expect type: error\nproc (f) (f f)", "ok ill-typed error"),
        ("a.checked", "% expect error: ill-typed\n-(1, 2)", "FAIL the type int"),
        ("a.checked", "% expect error: type\n-(1, zero?(0))", "ok type error"),
        ("a.checked", "% expect type: 5\n5", "FAIL unread"),
        ("a.implicit-refs", "% expect type: error\n5", "FAIL unread"),
    ] {
        assert_eq!(results(name, text), [result], "{text}");
    }
}

#[test]
fn homework_is_marked_on_its_types_and_a_definition_that_has_none_is_left_out() {
    let folder = scratch();
    let tests = r#"(define test-list '((type "twice" ((tvar1 -> tvar1) -> (tvar1 -> tvar1)))
        (value "((twice proc (n : ?) -(n, 1)) 5)" 3) (other "one" int)))"#;
    write(folder.path(), "tests.scm", tests);
    let many = String::from_iter((0..60).map(|n| format!(":let use{n} = (twice proc (n : int) n)\n")));
    for (name, work) in [
        ("right", format!(":let twice = proc (f : ?) proc (a : ?) (f (f a))\n{many}:let one = 1")),
        ("narrow", "let twice = proc (f : ?) proc (a : int) (f (f a)) in let one = 1 in 0".into()),
        ("untyped", "let twice = proc (f : ?) (f f) in let one = 1 in 0".into()),
        ("unparsed", "letrec ? twice(f : (int -> int)) = proc (a : ?) in let one = 1 in 0".into()),
    ] {
        write(folder.path(), &format!("{name}.inferred"), work);
    }
    let marks = |name: &str| {
        let row = rho_in(
            folder.path(),
            &["mark", "--format", "json", "tests.scm", &format!("{name}.inferred")],
            "",
        )
        .json();
        (row["passed"].as_u64().expect("a count"), row["note"].as_str().expect("a note").to_owned())
    };
    assert_eq!(marks("right"), (3, String::new()));
    for (name, passed, mention) in [
        ("narrow", 2, "got ((int -> int) -> (int -> int))"),
        ("untyped", 1, "would have to contain itself"),
        ("unparsed", 1, "A definition of `twice` is left out"),
    ] {
        let (count, note) = marks(name);
        assert!(count == passed && note.contains(mention), "{name}: {count}, {note}");
    }
}

#[test]
fn a_closure_on_a_sheet_may_have_its_annotations() {
    let program = "let f = proc (g : (int -> int)) proc (h : (int -> int)) (h (g 1)) in f";
    let key = rho("worksheet --key --lang checked -", program).ok();
    let annotated = key.replace("<proc (g)", "<proc (g : (int -> int))");
    assert_ne!(annotated, key);
    for (sheet, is_right) in
        [(&*key, true), (&annotated, true), (&annotated.replace("<proc (g", "<proc (k"), false)]
    {
        let folder = scratch();
        write(folder.path(), "a.txt", sheet);
        assert_eq!(
            rho_in(folder.path(), &["check", "--format", "json", "a.txt"], "").json()["right"],
            is_right,
            "{sheet}"
        );
    }
}

#[test]
fn a_round_on_types_takes_any_names_for_variables_and_why_shows_the_equations() {
    let questions = rho("practice --topic types --seed 4 --count 12 --format json", "").json_lines();
    let answers =
        Vec::from_iter(questions.iter().map(|question| question["answer"].as_str().expect("an answer")));
    assert!(answers.contains(&"error") && questions.iter().any(|question| question["kind"] == "annotation"));
    let typed =
        String::from_iter(answers.iter().map(|answer| format!("it is {}\n", answer.replace("t1", "'a"))));
    let shown = rho("", format!(":practice types --seed 4 --count 12\ndunno\n{typed}")).ok();
    assert!(shown.contains("so it does not count") && shown.contains("Score: 12 of 12 answers."), "{shown}");

    let open = answers.iter().position(|answer| answer.contains("t1")).expect("a type with a variable");
    let entries = format!("{}{}\nwhy\nquit\n", "skip\n".repeat(open), answers[open].replace("t1", "int"));
    let shown = squeezed(&rho("", format!(":practice types --seed 4 --count 12\n{entries}")).ok());
    for words in ["Yours is only an instance of the type", "Solve them in order"] {
        assert!(shown.contains(&squeezed(words)), "{shown}");
    }
}

#[test]
fn a_program_with_no_type_has_no_worksheet() {
    let program = "if zero?(0) then 1 else zero?(0)";
    rho("worksheet --key --lang checked -", program).fails(1, "ill-typed error");
    let (folder, sheet) = (scratch(), rho("worksheet --key --lang checked --checking off -", program).ok());
    for (sheet, verdict) in
        [(sheet.clone(), r#""right":true"#), (sheet.replace("checking: off\n", ""), "ill-typed")]
    {
        write(folder.path(), "a.txt", sheet);
        let checked = rho_in(folder.path(), &["check", "--format", "json", "a.txt"], "").out;
        assert!(checked.contains(verdict), "{checked}");
    }
}
