//! `--prelude`, at the prompt and in every tool.

use serde_json::Value as Json;

use crate::support::{Output, ROOT, in_one_line, read, rho, rho_in, scratch, write};

const PLAIN: &str =
    "% The course\n:lang proc\n:set init empty\n:set with arithmetic\n:let x = 4\n:let true = zero?(0)\n";
const WITH_PROCEDURES: &str =
    ":lang letrec\n:let from = proc (a) proc (b)\n  -(a, b)\n:let from5 = (from 5)\n";

/// Runs `rho` in a folder that has the prelude and some more files.
fn under(prelude: &str, words: &str, input: &str, files: &[(&str, &str)]) -> Output {
    let folder = scratch();
    [("course.txt", prelude)].iter().chain(files).for_each(|(name, text)| write(folder.path(), name, text));
    rho_in(folder.path(), &Vec::from_iter(words.split_whitespace().chain(["--prelude", "course.txt"])), input)
}

fn said(prelude: &str, entries: &str) -> String {
    let shown = under(prelude, "", &format!(":trace off\n{entries}\n"), &[]);
    in_one_line(&(shown.out + &shown.err))
}

fn checked(sheet: &str, prelude: Option<&str>) -> Json {
    let folder = scratch();
    write(folder.path(), "sheet.txt", sheet);
    match prelude {
        Some(prelude) => under(prelude, "check sheet.txt --format json", "", &[("sheet.txt", sheet)]),
        None => rho_in(folder.path(), &["check", "sheet.txt", "--format", "json"], ""),
    }
    .json()
}

#[test]
fn plain_values_are_the_one_starting_frame() {
    assert!(under(PLAIN, "trace", "x", &[]).ok().contains("ρ0 = [x=4, true=#t]\n"));
    assert!(said(PLAIN, ":lang checked\n:env").contains("x : int = 4 true : bool = #t"));
    assert!(said(PLAIN, ":lang implicit-refs\nset x = 5\n:store").contains("@0 = 5 x @1 = #t true"));
    assert_eq!(
        under(":lang lexaddr\n:set init empty\n:let a = 1\n:let b = 2\n", "run", "#0", &[]).ok(),
        "2\n"
    );
}

#[test]
fn flags_win_over_it_and_it_wins_over_a_files_ending() {
    assert_eq!(
        under(PLAIN, "run --init book --lang letrec", "letrec f(n) = +(x, v) in (f 0)", &[]).ok(),
        "9\n"
    );
    under(PLAIN, "run --with none", "+(x, 1)", &[]).fails(1, "The dialect proc has no `+`");
    under(PLAIN, "a.letrec", "", &[("a.letrec", "letrec f(n) = n in 1")]).fails(1, "proc has no `letrec`");
    assert_eq!(
        under(":let two = 2\n", "a.implicit-refs", "", &[("a.implicit-refs", "set two = 3")]).ok(),
        "27\n"
    );
}

#[test]
fn reset_returns_to_it() {
    let session = said(
        PLAIN,
        ":let x = 9\n:set with none\n:set init roman\n-(x, ii)\n:lang let\n:reset\n(proc (a) *(a, x) 2)\nii",
    );
    assert!(
        session.contains(" 7 The bindings") && session.contains("again. 8 unbound error: `ii`"),
        "{session}"
    );
}

#[test]
fn no_fix_leaves_its_language() {
    for program in ["car(list(1))", "letrec f(n) = n in 1", "(+ 1 2.5)", "begin set x = 1; x end"] {
        let session = said(PLAIN, &format!("{program}\n:fix"));
        assert!(session.contains("nothing to fix") && !session.contains("If your course"), "{session}");
    }
    assert!(said(PLAIN, "let a = 1 b = 2 in a + b\n:fix").starts_with("let a = 1 in let b = 2 in +(a, b) 3"));
}

#[test]
fn a_broken_one_gets_a_report_with_its_place_and_nothing_runs() {
    for (prelude, place) in [
        (":let a = 1\n\n:let b = -(a,\n  q)\n", "course.txt:4:3"),
        (":let a = (1\n", "course.txt:1:"),
        (":lang let\n:set wth cond\n", "course.txt:2:1"),
        (":lang let\n:letrec f(n) = n\n", "course.txt:2:"),
        (":lang explicit-refs\n:let b = *(3, 2)\n:lang let\n", "course.txt:2:"),
        (":lang lisp\n", "course.txt:1:1"),
        ("\nlet a = 1 in a\n", "course.txt:2:1"),
        (":set max-calls 9\n:letrec f(n) = (f n)\n:let a = (f 0)\n", "course.txt:2:"),
    ] {
        for words in ["", "run", "test a.let"] {
            let shown = under(prelude, words, "7", &[("a.let", "% expect: 1\n1")]);
            shown.fails(2, place);
            assert_eq!(shown.out, "", "{prelude}");
        }
    }
}

#[test]
fn a_dialect_that_cannot_run_it_says_so() {
    assert!(said(WITH_PROCEDURES, ":lang checked").contains("The prelude does not run in checked"));
    under(WITH_PROCEDURES, "run --lang checked", "1", &[]).fails(2, "the prelude, read as checked");
}

#[test]
fn tests_and_quizzes_have_its_names() {
    let files = [("a.letrec", "% expect: 3\n(from5 2)")];
    assert_eq!(under(WITH_PROCEDURES, "test a.letrec", "", &files).ok(), "1 passed, 0 failed\n");
    assert!(under(WITH_PROCEDURES, "practice --format latex a.letrec", "", &files).ok().contains("from5="));
}

#[test]
fn a_transcript_needs_no_file() {
    let folder = scratch();
    write(folder.path(), "course.txt", PLAIN);
    let entries = "*(x, x)\n:let y = 1\n:reset\ny\n:prelude\n:save session.txt\n";
    rho_in(folder.path(), &["--prelude", "course.txt", "--scoping", "dynamic", "--max-calls", "50"], entries);
    let transcript = read(folder.path(), "session.txt");
    assert!(transcript.contains("proc> *(x, x)\n") && transcript.contains("\n16\n"), "{transcript}");
    rho("replay --check -", transcript).ok();
    rho("replay --check tests/data/prelude-transcript-1.txt", "").ok();
}

#[test]
fn a_worksheet_carries_it_and_its_frames_are_given() {
    let program = "let k = 2 in (from5 k)";
    let [blank, key] =
        ["worksheet", "worksheet --key"].map(|tool| under(WITH_PROCEDURES, tool, program, &[]).ok());
    assert!(
        blank.contains("  r3 = [from5=<proc (b) in r2>]r1\n  %") && key.contains("r5 = [b=2]r2\n"),
        "{blank}{key}"
    );
    let (unfilled, filled) = (checked(&blank, None), checked(&key, None));
    assert_eq!(
        (&unfilled["frames"]["right"], &filled["frames"]["right"]),
        (&0.into(), &2.into()),
        "{filled}"
    );
    let is_given = |line: &str| (0..4).any(|number| line.starts_with(&format!("  r{number} =")));
    let own_lines = Vec::from_iter(key.lines().filter(|line| !is_given(line))).join("\n");
    assert_eq!((&filled["right"], &checked(&own_lines, None)["right"]), (&true.into(), &true.into()));
    assert_eq!(checked(&read(ROOT.as_ref(), "tests/data/prelude-worksheet-1.txt"), None)["right"], true);
}

#[test]
fn check_holds_each_sheet_to_the_teachers_prelude() {
    let key = under(PLAIN, "worksheet --key", "let a = x in *(a, a)", &[]).ok();
    assert_eq!(checked(&key, Some(PLAIN))["right"], true);
    let forged = checked(&key.replace("x = 4", "x = 1"), Some(PLAIN)).to_string();
    assert!(forged.contains("prelude is not the teacher's"), "{forged}");
    let bare = "rho worksheet 1\nlang: proc\nprogram:\n  *(x, x)\nframes:\nvalue: 16\n";
    assert_eq!(checked(bare, Some(PLAIN))["right"], true);
    let endless = bare.replace("program:", "prelude:\n :lang letrec\n :set max-calls 0\n :letrec f(n) = (f n)\n :let x = (f 0)\n :set with arithmetic\nprogram:");
    assert!(checked(&endless, None).to_string().contains("too slow for a worksheet"));
}

#[test]
fn a_line_of_an_older_sheet_that_only_looks_like_a_setting_is_passed_over() {
    for line in ["With: Ada", "with: Ada, Grace", "prelude:\nnone"] {
        let sheet = format!("rho worksheet 1\n{line}\nlang: let\nprogram:\n  x\nframes:\nvalue: 10\n");
        assert_eq!(checked(&sheet, None)["right"], true, "{line}");
    }
}

#[test]
fn a_transcript_cites_the_places_that_its_replay_will_and_has_no_comments() {
    let folder = scratch();
    write(folder.path(), "course.txt", "% secret\n\n:let f = proc (n) % secret\n  -(n, y) ; secret\n");
    rho_in(folder.path(), &["--prelude", "course.txt"], "(f 1)\n:compare (f 1)\n:save t.txt\n");
    let transcript = read(folder.path(), "t.txt");
    assert!(transcript.contains("the prelude:3:8") && !transcript.contains("secret"), "{transcript}");
    rho_in(folder.path(), &["replay", "--check", "t.txt"], "").ok();
    let sheet = rho_in(folder.path(), &["worksheet", "--prelude", "course.txt", "-e", "1"], "").ok();
    assert!(sheet.contains("  :let f = proc (n)\n    -(n, y)\n"), "{sheet}");
    write(folder.path(), "sheet.txt", sheet.replace("value: ?", "value: 1"));
    rho_in(folder.path(), &["check", "--prelude", "course.txt", "sheet.txt"], "").ok();
}
