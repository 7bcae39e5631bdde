//! `rho mark`.

use serde_json::json;

use crate::support::{DOUBLE, Output, rho, rho_in, scratch, write};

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
fn every_file_gets_a_row_and_every_zero_a_reason() {
    let rows = mark(&class(), &["--format", "json"]).json_lines();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row["passed"].as_u64().unwrap())),
        [3, 3, 3, 2, 0, 0, 0, 0]
    );
    assert_eq!(
        (&rows[0]["of"], &rows[0]["tests"][0]),
        (&json!(3), &json!({"name": "six", "passed": true, "got": "12"}))
    );
    assert!(rows[3..].iter().all(|row| row["note"] != "") && rows[0]["note"] == "");
    let shown = mark(&class(), &[]);
    insta::assert_snapshot!(format!("{}--- reports\n{}", shown.out, shown.err).replace('\\', "/"));
}

#[test]
fn a_spreadsheet_gets_no_formula() {
    let csv = mark(&[("a, \"b\"", DOUBLE.as_bytes())], &["--format", "csv"]).ok();
    assert_eq!(csv, "file,passed,of,six,'=zero,bad,note\n\"in/a, \"\"b\"\"\",3,3,1,1,1,\n");
    assert_eq!(
        mark(&[("a, \"b\"", DOUBLE.as_bytes())], &["--format", "csv", "--bom"]).ok(),
        format!("\u{feff}{csv}")
    );
    mark(&class(), &["--bom"]).fails(2, "`--bom` goes with `--format csv`");
}

#[test]
fn gradescope_gets_a_point_for_each_test() {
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
    let hidden = mark(&class()[..1], &["--format", "gradescope", "--visibility", "after_due_date"]).json();
    assert!(hidden["visibility"] == "after_due_date" && hidden["tests"][2]["visibility"] == "after_due_date");
}

#[test]
fn gradescope_always_gets_results() {
    let results = |files: &[(&str, &[u8])]| mark(files, &["--format", "gradescope"]).json();
    assert_eq!(
        results(&[("README.md", b"let double = 0 in 0"), ("hw.letrec", DOUBLE.as_bytes())])["score"],
        3
    );
    for (files, reason) in [
        (&[][..], "No file was handed in."),
        (&[("hw.pdf", &b"%PDF"[..])], "No program was found. Files such as hw.pdf are not read."),
        (&[("hw.zip", b"PK")], "hw.zip: it is not a zip"),
    ] {
        let results = results(files);
        assert!(results["score"] == 0 && results["output"].as_str().unwrap().contains(reason), "{results}");
    }
    let lost = rho("mark nowhere.scm . --format gradescope", "");
    assert!(lost.status == 2 && lost.json()["score"] == 0 && lost.out.contains("cannot open nowhere.scm"));
}

#[test]
#[ignore = "slow: fills 256 MiB"]
fn gradescope_has_less_memory_unless_the_teacher_sets_it() {
    let greedy: &[u8] = b"letrec double(n) = (double newpair(n, n)) in 0";
    let limit = |flags: &[&str]| {
        let flags = [&["--format", "gradescope", "--max-calls", "0", "--max-time", "0"], flags].concat();
        mark(&[("hw.mutable-pairs", greedy)], &flags).json()["tests"][0]["output"].to_string()
    };
    assert!(limit(&[]).contains("256 MiB") && limit(&["--max-memory", "20"]).contains("20 MiB"));
}

#[test]
fn at_the_deadline_what_is_left_is_not_run() {
    let endless = b"letrec double(n) = if zero?(n) then (double n) else 12 in 0";
    let row = mark(
        &[("a", endless)],
        &["--format", "json", "--max-calls", "0", "--max-time", "0", "--deadline", "1.5"],
    )
    .json();
    assert!(row["tests"][1]["got"] == "not run" && row["tests"][2]["got"] == "not run", "{row}");
    assert!(row["note"].as_str().unwrap().starts_with("The deadline for marking came"));
}

/// The tests that a file passes, and its note.
fn marked(name: &str, homework: &str, flags: &[&str]) -> (String, String) {
    let folder = scratch();
    write(folder.path(), "tests.scm", r#"(check-run (f "(f 1)" 1) (g "(g 1)" 2) (e "(g zero?(0))" error))"#);
    write(folder.path(), name, homework);
    let row =
        rho_in(folder.path(), &[&["mark", "tests.scm", name, "--format", "json"], flags].concat(), "").json();
    let passed = row["tests"].as_array().unwrap().iter().filter(|test| test["passed"] == true);
    (passed.map(|test| test["name"].as_str().unwrap()).collect(), row["note"].as_str().unwrap().into())
}

#[test]
fn a_broken_definition_costs_only_the_tests_that_need_it() {
    for (name, homework, passed, said) in [
        (
            "a.letrec",
            "let f = proc (n) -(n 0)\nin let g = proc (n) -(n, -1)\nin 0",
            "ge",
            "A definition of `f` is left out (a.letrec, line 1: syntax error",
        ),
        ("a.letrec", "My homework\n  let f = proc (n) n in\n\n  let g = proc (n) -(n, -1) in (g", "fge", ""),
        (
            "a.letrec",
            "let f = proc (n) n\n(f 1)\nlet g = proc (n) n + 1 in 0",
            "f",
            "[g, e] `g` is not defined.",
        ),
        (
            "a.letrec",
            ":let f = proc (n) n in 0\n:let h = nope\n:let g = proc (n) (h n)",
            "f",
            "[g, e] `h` has no binding where it is used (a.letrec, line 3).",
        ),
        (
            "a.proc",
            "letrec f(n) = n in let g = proc (n) -(n, -1) in 0",
            "ge",
            "it parses in letrec, but is read as proc",
        ),
        (
            "a.letrec",
            "let f = proc (n) let m = n m\nin let g = proc (n) -(n, -1)\nin 0",
            "ge",
            "`f` is left out",
        ),
        ("a.letrec", "let f = proc (n) n in let gg = proc (n) 2 in 0", "f", "`g` is not defined"),
        ("a.multi", "letrec f(n) = -(n 0\n  g(n) = +(n, 1)\nin 0", "ge", "`f` is left out"),
        ("a.multi", "let g = nope f = proc (n) n in 0", "f", "`g` is left out"),
        ("a.extended", "let* f = proc (n) n h = /(1, 0) g = proc (n) +((f n), 1) in 0", "fge", ""),
        (
            "a.implicit-refs",
            ":let f = 0\n:let g = -(1,\nset f = proc (n) n\n(f set f = 3)",
            "f",
            "`g` is left out",
        ),
        (
            "a.letrec",
            "let f = proc (n) n in 0\n:lang implicit-refs\n:let g = 0\nset g = proc (n) -(n, -1)",
            "fge",
            "",
        ),
    ] {
        let (got, note) = marked(name, homework, &[]);
        assert!(got == passed && note.contains(said), "{homework}\n{got}: {note}");
    }
}

#[test]
fn what_students_put_around_their_definitions_costs_nothing() {
    for homework in [
        "Q1: let f = proc (n) n in 0\n2. let g = proc (n) -(n, -1) in 0",
        "/* let f = 0\n   in 0 */\nlet f = proc (n) n (* the identity *) in\n-- next\nlet g = proc (n) -(n, -1) in 0",
        "Exercise 3.1: let f = proc (n) n in 0\n1(b) let g = proc (n) -(n, -1) in 0",
        "(a) let f = proc (n) n in 0\nAnswer: :let g = proc (n) -(n, -1)\n(*\nlet g = 0 in 0\n*)",
        "let f = proc (n) n in 0\n\nletrec> (f 1)\n1\nlet g = proc (n) -(n, -1) in 0",
        "Q1 let f = proc (n) n in 0\nletrec> (f 1)\n1\n[2] - let g = proc (n) -(n, -1) in 0",
        "Problem #1: let f = proc (n) n in 0\n#2 let g = proc (n) -(n, -1) in 0\n# old: let g = 0 in 0",
        "Exercise 3.20 [*]: let f = proc (n) n in 0\nQ2, part a (5 points): let g = proc (n) -(n, -1) in 0",
        "- let f = proc (n) n in 0\n- let g = proc (n) -(n, -1) in 0\n// Q1: let f = 0 in 0\n; 2. let g = 0 in 0",
        "let f = proc (n)\nn\n\n(f 3)\nlet g = proc (n)\n-(n,\n-1)\n(g 1)",
        "# My homework\nlet f = proc (n) n in // the identity\nlet g = proc (n) -(n, -1) in 0",
        "letrec> :let f = proc (n) n\nf = <proc (n) n>\nletrec> :let g = proc (n) -(n, -1)\nletrec> (g 1)\n2",
    ] {
        let (passed, note) = marked("a.txt", homework, &[]);
        let is_mended = !homework.contains("\n\nletrec>") && !homework.starts_with("letrec>");
        assert_eq!((&*passed, !note.is_empty()), ("fge", is_mended), "{homework}\n{note}");
    }
}

#[test]
fn entries_mean_what_they_mean_at_the_prompt() {
    const F: &str = ":let f = proc (n) n";
    for (entries, passed, noted) in [
        (":let g = proc (n) n + 1\n:fix", "fge", "`:fix` mends line 2 of a.txt"),
        (":let g = proc (n) +(*(n, 1), 1)\n:fix", "fge", "`:fix` mends line 2 of a.txt"),
        (":let g = proc (n) -(n, -1\n\n:env\n(g 1)\n:fix", "fge", "`:fix` mends line 2 of a.txt"),
        (
            ":let g = proc (n) if zero?(n) then 1 else -((g -(n, 1)), -1)\n(g 1)\n:fix",
            "fge",
            "`:fix` mends line 3",
        ),
        (":let g = proc (n) -(n, -1)\n:fix", "fge", "`:fix` has no effect"),
        (":let g = proc (n) -(n, -1\n\n(f 1)\n:fix", "f", "`g` is left out"),
        (
            ":reset\n:let g = proc (n) -(n, -1)",
            "ge",
            "`:reset` forgets what was defined before it (a.txt, line 2)",
        ),
        (":q\n:let g = proc (n) -(n, -1)", "f", "What follows `:quit` is not read (a.txt, line 2)"),
        (":let g = proc (n) -(n, -1)\n:quit\n", "fge", ""),
        (":lang extended\n:let g = proc (n) +(n, 1)", "fge", ""),
    ] {
        let (own, note) = marked("a.txt", &format!("{F}\n{entries}"), &[]);
        assert!(
            own == passed && note.contains(noted) && note.is_empty() == noted.is_empty(),
            "{entries}: {own} {note}"
        );
    }
}

#[test]
fn full_marks_do_not_hide_what_was_mended_or_guessed() {
    const G: &str = "let g = proc (n) -(n, -1) in";
    for (name, homework, noted) in [
        ("a.letrec", format!("let f = proc (n) n in {G} g(3)"), "Some text is passed over (a.letrec, line 1"),
        (
            "a.letrec",
            format!("let f = proc (n) n\n{G} 0"),
            "A definition has no `in` or no body (a.letrec, line 1)",
        ),
        (
            "a.letrec",
            format!("letrec f(n) = n in 0\nlet f = proc (n) (f n) in {G} 0"),
            "`f` is unbound in a.letrec, line 2, so rho took it from another program (a.letrec, line 1)",
        ),
        (
            "tmp/a.rkt",
            format!(
                "#lang eopl\n(define one \"let f = proc (n) n in 0\")\n(display (run \"{G} 0\"))\n'((t \"let f = 0 in f\" 0))"
            ),
            "a.rkt is Scheme, so rho took the strings that it runs",
        ),
    ] {
        let (passed, note) = marked(name, &homework, &[]);
        assert!(passed == "fge" && note.contains(noted), "{homework}: {passed} {note}");
    }
}

#[test]
fn code_before_an_inner_let_is_no_label() {
    for body in [
        "let a = 0\n  in -(let b = n in b, a)",
        "if zero?(0)\nthen -(let b = n in b, 0)\nelse -(let b = 1 in b, 0)",
        "(proc (y) -(y,\n  0) let b = n in b)",
        "(proc\n  (y) let b = y in b n)",
    ] {
        let homework = format!("1) :let f = proc (n) {body}\n2) :let g = proc (n) -(n, -1)");
        assert_eq!(marked("a.txt", &homework, &[]).0, "fge", "{homework}");
    }
}

#[test]
fn a_trial_leaves_nothing_behind() {
    let folder = scratch();
    write(folder.path(), "tests.scm", r#"(check-run (x "(f x)" 10) (n "(next 0)" 1) (k "(g 0)" 5))"#);
    let homework = ":let f = proc (a) a\nlet x = 3 in (f x)\n:let n = 0\n\
        :let next = proc (d) begin set n = -(n, -1); n end\nbegin set n = 5; (next 0) end\n\
        :let k = 5\nlet k = 3 in let p = proc (z) k in (p 1)\n:let g = proc (d) k";
    write(folder.path(), "a.implicit-refs", homework);
    let row = rho_in(folder.path(), &["mark", "tests.scm", "a.implicit-refs", "--format", "json"], "").json();
    assert_eq!(row["passed"], 3, "{row}");
}

/// The row of a file, for two tests whose values are 1 and 2.
fn row_of(name: &str, homework: &str, [one, two]: [&str; 2], flags: &[&str]) -> serde_json::Value {
    let folder = scratch();
    write(folder.path(), "tests.scm", format!(r#"(check-run (one "{one}" 1) (two "{two}" 2))"#));
    write(folder.path(), name, homework);
    rho_in(folder.path(), &[&["mark", "tests.scm", name, "--format", "json"], flags].concat(), "").json()
}

#[test]
fn varlang_and_nameless_programs_get_their_marks() {
    for (homework, passed) in [
        ("(let ((a 1) (c (+ 1)) (b 2)) a)", 2),
        ("(let ((a 1))\n  (let ((b (+ a a))) (a + 2)))", 2),
        ("(let ((a 1) (b 2)) a", 2),
        (":let a = (+ 1\n  0\n)\na\n:let b = (+\n  1\n  1)\nb\n\n(+ a b)", 2),
        ("Q1: (let ((a 1)) a)\n2. (let ((b 2)) b)", 2),
        ("(lete 0 ((a 1) (b (+ 3))) a)", 1),
        ("(let ((a (+ 1) 0)\n\n(let ((b 2)) b)", 1),
    ] {
        let row = row_of("a.varlang", homework, ["a", "b"], &[]);
        assert_eq!(row["passed"], passed, "{row}");
    }
    assert_eq!(row_of("a.multi", "let a = 1\nb = 2\n+(a, b)", ["a", "b"], &[])["passed"], 2);
    assert_eq!(row_of("a.lexaddr", "%let 2 in %let 1 in 0", ["#0", "#1"], &[])["passed"], 2);
}

#[test]
fn a_lost_name_is_not_zero_and_a_hidden_one_is_named() {
    let row = row_of("a.let", "let a = -(1 2) in let b = 2 in 0", ["-(1, a)", "b"], &["--unbound", "zero"]);
    assert_eq!(row["passed"], 1, "{row}");
    let row = row_of("a.let", "let x = 3 in x\n\nlet a = -(x, 9) in a", ["a", "2"], &[]);
    assert!(row["note"].as_str().unwrap().contains("hides that of the starting environment"), "{row}");
}

#[test]
fn an_unbound_name_is_the_error_that_a_test_expects_only_if_it_is_meant() {
    let with_body = |body| marked("a.letrec", &format!("let g = proc (n) {body} in 0"), &[]);
    assert_eq!(with_body("bad-input-error").0, "e");
    let (passed, note) = with_body("(g n)");
    assert!(passed.is_empty() && note.contains("sees itself only in a `letrec`"), "{note}");
    assert!(with_body("n-1").1.contains("is no subtraction"));
    assert_eq!(with_body("m").0, "");
}

#[test]
fn a_long_chain_of_definitions_loses_only_its_broken_link() {
    let chain =
        |range: std::ops::Range<usize>| String::from_iter(range.map(|n| format!("let a{n} = {n} in\n")));
    let homework = format!("{}let f = nope in {}let g = proc (n) a2 in 0", chain(0..1500), chain(1500..3000));
    assert_eq!(marked("a", &homework, &[]).0, "g");
}

#[test]
fn only_the_teacher_can_fix_the_dialect() {
    let homework = ":lang multi\n:let g = proc (n) *(n, 2)\n:let f = proc (n) n";
    assert_eq!(marked("a.letrec", homework, &[]).0, "fge");
    let (passed, note) = marked("a.multi", homework, &["--lang", "letrec"]);
    assert!(passed == "f" && note.contains("`:lang multi` has no effect"), "{note}");
    assert!(
        mark(&class(), &[]).err.contains("`--lang NAME`")
            && mark(&class(), &["--lang", "letrec"]).err.is_empty()
    );
}

#[test]
fn a_test_that_does_not_parse_gets_a_warning_and_no_mark() {
    let folder = scratch();
    write(folder.path(), "tests.scm", r#"(check-run (typo "(double 1" error))"#);
    write(folder.path(), "a", DOUBLE);
    let shown = rho_in(folder.path(), &["mark", "tests.scm", "a", "--format", "json"], "");
    assert!(shown.json()["passed"] == 0 && shown.err.contains("the test `typo` does not parse in letrec"));
}

#[cfg(unix)]
#[test]
fn the_autograder_in_the_docs_writes_results() {
    use crate::support::{BINARY, ROOT, read};

    let (root, docs) = (scratch(), read(ROOT.as_ref(), "docs/marking.md"));
    let script = docs.split("```").find_map(|block| block.strip_prefix("sh\n#!/bin/sh")).expect("the script");
    write(root.path(), "run_autograder", script.replace("/autograder", root.path().to_str().unwrap()));
    write(root.path(), "source/tests.scm", TESTS);
    write(root.path(), "submission/README.md", "My homework");
    write(root.path(), "submission/hw/hw.letrec", DOUBLE);
    write(root.path(), "results/results.json", "");
    std::os::unix::fs::symlink(BINARY, root.path().join("source/rho")).unwrap();
    let status = std::process::Command::new("sh").arg(root.path().join("run_autograder")).status().unwrap();
    let results: serde_json::Value =
        serde_json::from_str(&read(root.path(), "results/results.json")).unwrap();
    assert!(status.success() && results["score"] == 3, "{results}");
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

#[test]
fn what_rho_printed_in_a_copy_of_the_screen_is_no_entry() {
    const BANNER: &str =
        "rho 0.1.0. Type `let x = 5 in -(x, 3)` and press Enter.\n`:help` lists the commands.\n";
    const G: &str = "letrec> :let g = proc (n) -(n, -1)";
    for (screen, passed) in [
        ("letrec> :let f = proc (n) n\nletrec> :help all\n:reset\n\n:quit\n:let f = 0\n", "fge"),
        (
            "letrec> :let a = -1\nletrec> :let a = a + 1\nsyntax error\nletrec> :fix\n:let a = -(a, -1)\nletrec> :let f = proc (n) -(n, a)\n",
            "fge",
        ),
        (
            "letrec> :let f = proc (n)\n(waiting for an expression; an empty line ends the entry)\n   ...> n\n",
            "fge",
        ),
        ("letrec> :let f = proc (n)\nsyntax error\nletrec> n\n", "ge"),
        ("letrec> :let f = proc (n) n\nletrec> :reset all\nletrec> :quit now\n", "fge"),
        ("letrec> :let f = proc (n) n + 0\nletrec> 3 + 4\nletrec> :fix\n", "ge"),
        ("letrec> :let f = proc (n) n + 0\nletrec> :reset\nletrec> :fix\n", "fge"),
        ("multi> :let f = proc (n) +(n, 0)\n", "fge"),
        (
            "letrec> :let f = proc (n) n\nletrec> :lang explicit-refs\nexplicit-refs> :let f = proc (n) 0\nexplicit-refs> :lang letrec\n",
            "fge",
        ),
    ] {
        for text in [format!("{BANNER}{screen}{G}"), format!("{BANNER}{G}\n{screen}letrec> ")] {
            let (own, note) = marked("a.txt", &text, &[]);
            let is_reset = screen.contains(":reset\nletrec> :fix") && text.ends_with("letrec> ");
            assert!(
                own == if is_reset { "f" } else { passed } && !note.contains("line 1:"),
                "{text}\n{own}: {note}"
            );
        }
    }
}
