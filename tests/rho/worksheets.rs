//! `rho worksheet` and `rho check`.

use serde_json::{Value as Json, json};

use crate::support::{Output, rho, rho_in, scratch, write};

const PROGRAM: &str = "let x = 200 in let f = proc (z) -(z,x) in let x = 100 in (f 1)";

fn key() -> String {
    rho("worksheet --key --lang proc", PROGRAM).ok()
}

fn check(sheet: &str, flags: &[&str]) -> Output {
    let folder = scratch();
    write(folder.path(), "a.txt", sheet);
    write(folder.path(), "set.proc", format!("% The homework\n{}", PROGRAM.replace(" in ", "\nin ")));
    rho_in(folder.path(), &[&["check", "a.txt"], flags].concat(), "")
}

fn checked(sheet: &str) -> Json {
    check(sheet, &["--format", "json"]).json()
}

#[test]
fn a_frame_that_cannot_be_made_gets_no_locations() {
    for (program, error) in [("let x = 3 in x", "rebinding"), ("(proc (a) a 1 2)", "arity")] {
        let key = rho("worksheet --key --lang implicit-refs --extras on --shadowing reject", program).ok();
        assert!(key.ends_with(&format!("  @2 = 10\nvalue: {error} error\n")), "{key}");
    }
}

#[test]
fn a_sheet_of_version_1_is_still_right() {
    assert_eq!(rho("check tests/data/worksheet-1.txt", "").ok(), "tests/data/worksheet-1.txt: right\n");
    assert!(check(&key().replace("sheet 1", "sheet 2"), &[]).err.contains("a newer rho"));
}

#[test]
fn a_mistake_is_underlined_with_its_rule_and_its_misreading() {
    let sheet = key().replace("[z=1]r1", "[z=1]r3").replace("-199", "-99");
    let (shown, json) = (check(&sheet, &[]), checked(&sheet));
    insta::assert_snapshot!(shown.out);
    assert_eq!(
        (shown.status, &json["frames"], &json["misreadings"]),
        (1, &json!({"right": 3, "of": 4}), &json!(["dynamic"]))
    );
    assert_eq!(
        (&json["mistakes"][0]["line"], &json["mistakes"][0]["also"][0]["line"]),
        (&json!(10), &json!(11))
    );
    let csv = check(&format!("NAME: Doe, J.\n{sheet}"), &["--format", "csv"]).out;
    assert!(
        csv.contains("lines,name,note\na.txt,0,3,4,0,1,dynamic,,0,0,0,0,\"Doe, J.\",\"Line 11: A call's"),
        "{csv}"
    );
}

#[test]
fn a_blank_sheet_is_unfinished_and_a_wrong_value_alone_is_diagnosed() {
    let blank = checked(&rho("worksheet --lang proc", PROGRAM).ok());
    assert_eq!(
        (&blank["right"], &blank["frames"]["right"], &blank["misreadings"]),
        (&json!(false), &json!(0), &json!([]))
    );
    assert_eq!(checked(&key().replace("-199", "-99"))["misreadings"], json!(["flat"]));
}

#[test]
fn a_sheet_about_the_store_names_the_way_of_passing_that_gives_it() {
    let sheet = rho("worksheet --key --lang call-by-reference", "(proc (a) set a = 0 x)").ok();
    let named = &checked(&sheet.replace("call-by-reference", "implicit-refs"))["misreadings"];
    assert_eq!(named, &json!(["by-reference", "by-name", "by-need"]));
}

#[test]
fn notation_is_no_reason_for_a_miss() {
    let sheet = "\u{feff}% Homework 3\r\nRho Worksheet 1\r\nLANG : Multi\r\nprogram: let a = 1 b = proc (p, q) let c = p in c\r\n in (b a 2)\r\n\
                 frames:\r\nglobal=[x=10,v=5,i=1]\r\n\r\nρ1 : [ b ↦ <proc (p,q) let c = p in c in global>,\r\n a = (num-val 1) ] global ; two\r\n\
                 E2 = [q=2 p=1]Global\r\nE3 = [c=1]E2 // done\r\nValue = 1";
    assert_eq!(check(sheet, &[]).ok(), "a.txt: right\n");
}

#[test]
fn a_closure_with_the_wrong_frame_or_body_is_a_mistake() {
    for closure in [
        "<proc (z) in r2>",
        "<proc (z)>",
        "<proc (z) in [x=100]r0>",
        "<proc (z) in [x=200]r2>",
        "<proc (z) in [x=200]banana>",
        "<proc zero?(z) in r1>",
        "<proc (z) -(x, z) in r1>",
        "<proc (y) in r1>",
        "<proc y in r1>",
        "<proc (z) -(z x in r1>",
        "<proc (z) -(x, …) in r1>",
        "(procedure z «z» r1)",
        "(procedure «z» r1)",
        "<thunk -(z, x) in r1>",
    ] {
        let mistakes = &checked(&key().replace("<proc (z) in r1>", closure))["mistakes"];
        assert_eq!((&mistakes[0]["line"], &mistakes[1]), (&json!(8), &Json::Null), "{closure}");
    }
}

#[test]
fn the_books_notations_are_read() {
    for (typed, other) in [
        ("<proc (z) in r1>", "#(struct:proc-val #(struct:procedure z «-(z, x)» r1))"),
        ("<proc (z) in r1>", "closure(z, -(z,x), ρ₁)"),
        ("<proc (z) in r1>", "proc (z) -(z, x), r1"),
        ("<proc (z) in r1>", "<proc (z) -(z, ...) in \\rho_{1}>"),
        ("[x=200]r0", "(extend-env 'x (num-val 200) r0)"),
        ("[x=200]r0", "{x ↦ 200} (parent: r0)"),
        ("r0 = [i=1, v=5, x=10]", "r0 = [i=1; v=5; x=10]empty"),
        ("<proc (z) in r1>", "<z, -(z, x), r1>"),
        ("[x=200]r0", "[x=⌈200⌉]r0"),
        ("r3 = [x=100]r2", "3. r 3 = [x=100]r2"),
        ("[z=1]r1", "[z=1][x=200]r0"),
        ("[z=1]r1", "[z=1][x = ⌈200⌉][v=5, i=1, x=10]"),
        ("<proc (z) in r1>", "(procedure z «-(z, x)» [x=200]r0)"),
        ("<proc (z) in r1>", "<PROC f(z) -(z, x) IN [x=200]ρ0>"),
        ("[z=1]r1", "[z=1]r1 (the call of f)"),
        ("[z=1]r1", "[z=1]r1,"),
        ("[z=1]r1", "[z=1]r1."),
        ("r1", "r1.a"),
        ("[x=200]r0", "x=200 -> r0"),
        ("r2 = [f=<proc (z) in r1>]r1", "r2: f = <proc (z) in r1>, parent r1"),
        ("[z=1]r1", "[z=1]r1, because f saved r1"),
        ("[z=1]r1", "[z=3 - 2 = 1]r1"),
        ("[z=1]r1", "[z=1, because the operand is 1]r1"),
        ("[z=1]r1", "z = 1 (parent: r1)"),
        ("[x=100]r2", "[x=100][f=(procedure z «-(z,x)» ρ1)]r1"),
        ("value: -199", "value: -199 with x = 200"),
        ("value: -199", "value: -199 (1 - 200)"),
        ("value: -199", "value: (f 1) = -(1, 200) = -199"),
        ("value: -199", "value: ? -199"),
        ("value: -199", "value: -199: x = 200"),
        ("value: -199", "value: -199. x = 200"),
        ("value: -199", "value: -199 -- x = 200"),
        ("value: -199", "value: -200 -- 1 = -199"),
        ("[x=200]r0", "[x=200][i=1][v=5][x=10]"),
        ("value: -199", "value: -199, because x = 200"),
        ("value: -199", "value: 1 - 200 = -199."),
        ("value: -199", "value: ?\nAnswer = −199"),
        ("value: -199", "value:\n  -199\nname: A. Student"),
        ("lang: proc", "Section 2, 3 May\nStudent ID: 123\nlang: proc"),
    ] {
        let verdict = checked(&key().replace(typed, other));
        assert!(key().contains(typed) && verdict["right"] == true, "{other}: {verdict}");
    }
    let recursive = rho("worksheet --key", "letrec f(n) = n in (f 1)").ok();
    assert_eq!(
        checked(&recursive.replace("[f=<proc (n) in r1>]r0", "(extend-env-rec f n «n» r0)"))["right"],
        true
    );
}

#[test]
fn a_sheet_in_the_greek_code_page_is_read() {
    let folder = scratch();
    let bytes =
        key().replace("]r", "]\0").into_bytes().into_iter().map(|byte| if byte == 0 { 0xf1 } else { byte });
    write(folder.path(), "a.txt", Vec::from_iter(bytes));
    assert_eq!(rho_in(folder.path(), &["check", "a.txt"], "").ok(), "a.txt: right\n");
}

#[test]
fn a_line_that_cannot_be_read_is_one_mistake() {
    for (typed, wrong, line) in [
        ("[z=1]", "[z=one]", 10),
        ("r3 =", "r2 =", 9),
        ("[x=200]", "x=200", 7),
        ("in r1>]", "in r1]", 8),
        ("r3 = [x=100]r2", "then x is 100", 9),
        ("[x=100]", "[x=100,\n y=(1", 9),
        ("[z=1]r1", "[z=1 r1,", 10),
        ("  r3 = [x=100]r2", "  r3 = [x=100]r2\n  r3 = [x=100]r2", 10),
        ("-199", "about -199", 11),
        ("-199", "x != -199", 11),
        ("-199", "-99 = -199", 11),
        ("-199", "9, k = -199", 11),
        ("-199", "9: 1 - x = -199", 11),
        ("-199", "9. 1 - x = -199", 11),
        ("-199", "9 -- k = -199", 11),
        ("[x=200]r0", "[x=200][i=1][v=5][x=11]", 7),
        ("-199", "9 for k = -199", 11),
        ("[x=100]r2", "[x=100][f=<proc (q) in r1>]r1", 9),
        ("[x=100]r2", "[x=100][f=<proc (z) in r0>]r1", 9),
        ("-199", "[1, 2]", 11),
    ] {
        let mistakes = &checked(&key().replace(typed, wrong))["mistakes"];
        assert_eq!((&mistakes[0]["line"], &mistakes[1]), (&json!(line), &Json::Null), "{wrong}: {mistakes}");
    }
}

#[test]
fn a_long_line_of_open_brackets_is_one_mistake() {
    for piece in ["< ", "<[]", "([", "⟨", "[a=1]"] {
        let mistakes =
            &checked(&key().replace("[z=1]", &format!("[z=({}", piece.repeat(50_000))))["mistakes"];
        assert_eq!((&mistakes[0]["line"], &mistakes[1]), (&json!(10), &Json::Null), "{piece}");
    }
}

#[test]
fn a_chain_may_stand_for_any_of_the_frames_that_look_like_it() {
    let twice = "let a = 1 in let b = 2 in let c = 3 in c";
    let key = rho("worksheet --key", format!("-({twice}, {twice})")).ok();
    let chains = [("]r1", "][a=1]r0"), ("]r4", "][a=1]r0"), ("]r5", "][b=2][a=1]r0")];
    let sheet = chains.iter().fold(key, |sheet, (old, new)| sheet.replace(old, new));
    assert_eq!(checked(&sheet)["right"], true, "{sheet}");
}

#[test]
fn lines_out_of_order_are_one_mistake_in_any_notation() {
    for (program, frames, mistakes) in [
        (
            "let a = 1 in let b = 2 in let c = 3 in 1",
            "r2 = [b=2][a=1]r0\nr1 = [a=1]r0\nr3 = [c=3][b=2][a=1]r0",
            1,
        ),
        (
            "let x = let a = 1 in a in let b = 2 in let a = 1 in a",
            "r4 = [a=1]r3\nr2 = [x=1]r0\nr3 = [b=2]r2\nr1 = [a=1]r0",
            1,
        ),
        ("let f = proc (z) z in (f 1)", "r2 = [z=1]r3\nr1 = [f=<proc (z) in r0>]r0", 2),
    ] {
        let found = checked(&format!(
            "rho worksheet 1\nlang: proc\nprogram:\n{program}\nframes:\n{frames}\nvalue: 1"
        ));
        assert_eq!(found["mistakes"].as_array().unwrap().len(), mistakes, "{found}");
        assert!(found["extra_frames"] == 0 && found["note"].to_string().contains("in the order"), "{found}");
    }
}

#[test]
fn two_sheets_in_one_file_are_named_as_that() {
    let error = &checked(&key().repeat(2))["error"];
    assert!(error["line"] == 12 && error.to_string().contains("several worksheets"), "{error}");
}

#[test]
fn a_chain_may_end_in_a_starting_frame_that_has_no_line() {
    let is_right = |parent| {
        let sheet =
            key().replace("r0 = [i=1, v=5, x=10]", "").replace("[x=200]r0", &format!("[x=200]{parent}"));
        checked(&sheet)["right"] == true
    };
    assert!(is_right("[i=1, v=5, x=10]") && !is_right("[y=3]"));
}

#[test]
fn a_sheet_whose_task_cannot_be_read_is_refused_at_that_place() {
    for (typed, wrong, line) in
        [("lang: proc", "lang: prc", 2), ("(f 1)", "(f 1", 4), ("program:", "scopping: dynamic\nprogram:", 3)]
    {
        let error = &checked(&key().replace(typed, wrong))["error"];
        assert_eq!((&error["kind"], &error["line"]), (&json!("syntax"), &json!(line)), "{wrong}");
    }
}

#[test]
fn one_misunderstanding_is_one_mistake_with_a_rule_that_is_true_of_it() {
    for (lang, program, changes, rule) in [
        (
            "let",
            "let a = -(x, 3) in let b = a in b",
            &[("=7", "=13"), (": 7", ": 13")][..],
            "right-hand side",
        ),
        (
            "let",
            "let a = let b = 2 in b in a",
            &[("r1 = [b=2]r0\n  r2 = [a=2]r0", "r1 = [a=2]r0\n  r2 = [b=2]r1")],
            "order",
        ),
        ("extended", "unpack a = list(7) in 0", &[("a=7", "a=(7)")], "one element of its list"),
        ("extended", "let* a = 1 b = 2 in 0", &[("]r1", "]r0")], "Each frame of a `let*`"),
        ("varlang", "(lete 3 ((a 2)) 0)", &[("a=5", "a=2")], "plus the key"),
        ("proc", "let f = proc (a) a in let g = f in 0", &[(" in r0>", ">")], "names none"),
        ("call-by-name", "(proc (a) 0 -(x, 1))", &[("in r0>", "in r1>")], "its call was evaluated"),
        (
            "implicit-refs",
            "let a = let b = 1 in 2 in 0",
            &[
                ("r1 = [b=@3]r0\n  r2 = [a=@4]", "r1 = [a=@3]r0\n  r2 = [b=@4]"),
                ("@3 = 1\n  @4 = 2", "@3 = 2\n  @4 = 1"),
            ],
            "order in which they are made",
        ),
        (
            "implicit-refs",
            "letrec f(n) = n in (f 7)",
            &[("n=@4", "n=@3"), ("<proc (n) in r1>\n  @4 = 7", "7")],
            "Each look-up",
        ),
    ] {
        let key = rho(&format!("worksheet --key --lang {lang}"), program).ok();
        let sheet = changes.iter().fold(key, |sheet, (old, new)| sheet.replace(old, new));
        let mistakes = &checked(&sheet)["mistakes"];
        assert!(
            mistakes[1].is_null() && mistakes[0]["message"].to_string().contains(rule),
            "{sheet}{mistakes}"
        );
    }
}

#[test]
fn guesses_and_lines_that_need_a_human_are_counted() {
    let row = checked(&key().replace("value: -199", "  r5 = [z=1]r3\n  r6 = [z=1]r2\nvalue: some number"));
    assert_eq!([&row["frames"]["right"], &row["extra_frames"], &row["unread_lines"]], [4, 2, 1]);
}

#[test]
fn the_locations_that_are_right_are_counted() {
    let key =
        rho("worksheet --key --lang explicit-refs", "let a = newref(7) in let b = newref(8) in deref(a)")
            .ok();
    assert_eq!(checked(&key.replace("@0 =", "(ref-val 0) ="))["store"], json!({"right": 2, "of": 2}));
    assert_eq!(checked(&key.replace("@1 = 8", "@1 = 9"))["store"], json!({"right": 1, "of": 2}));
    let from_one = checked(&key.replace("@1", "@2").replace("@0", "@1"));
    let mistakes = &from_one["mistakes"];
    assert!(
        mistakes[1].is_null() && mistakes[0]["message"].to_string().contains("from `@0` on"),
        "{from_one}"
    );
    assert_eq!(from_one["store"]["right"], 1);
}

#[test]
fn a_sheet_about_another_program_is_refused() {
    let teachers = ["--program", "set.proc"];
    assert_eq!(check(&key(), &teachers).ok(), "a.txt: right\n");
    for (flags, program, what) in [
        ("--lang proc", "1", "program"),
        ("", PROGRAM, "dialect"),
        ("--lang proc --scoping dynamic", PROGRAM, "settings"),
    ] {
        let refused = check(&rho(&format!("worksheet --key {flags}"), program).ok(), &teachers);
        assert!(refused.status == 1 && refused.err.contains(what), "{}", refused.err);
    }
}

#[test]
fn an_endless_program_has_no_sheet() {
    let endless = "(proc (f) (f f) proc (f) (f f))";
    assert!(rho("worksheet", endless).err.contains("too long for a worksheet"));
    assert_eq!(checked(&key().replace(PROGRAM, endless))["error"]["kind"], "limit");
}

/// The sheet of [`PROGRAM`] with its environments in full, and with neither `r0` nor what is shadowed.
fn in_full() -> String {
    let head = key().split_once("frames:").expect("a heading").0.to_owned();
    head + "frames:
        r1 = [x=200, i=1, v=5]
        r2 = [f=<proc (z) in r1>, x=200, i=1, v=5]
        r3 = [x=100, f=<proc (z) in [x=200, i=1, v=5]>, i=1, v=5]
        r4 = [z=1, x=200, i=1, v=5]
        value: -199"
}

#[test]
fn a_wrong_environment_in_full_is_told_what_is_wrong() {
    assert_eq!(checked(&in_full())["right"], true);
    for (line, sentence) in [
        ("z=1, x=200, i=1, v=6", "This is the `v` of `r0`, and a binding never changes. Here that is `5`."),
        ("z=1, x=200, i=1, v=5, x=11", "This is the `x` of `r0`"),
        ("z=1, x=200, i=1", "lacks the `v` of `r0`"),
        ("z=1, x=200, ...", "lacks the `i` of `r0`"),
        ("z=1, x=200, q=2, i=1, v=5", "have no such binding"),
        ("i=1, v=5, x=200, z=1", "newest bindings first, so the `z` of `r4` stands further left"),
        ("y=1, x=200, i=1, v=5", "its environment starts with `z`"),
        ("z=1, i=1, v=5, x=10", "the frame that the closure saved, `r1`, and not `r0`"),
    ] {
        let found = checked(&in_full().replace("z=1, x=200, i=1, v=5", line));
        let [mistake] = &found["mistakes"].as_array().expect("a list")[..] else { panic!("{found}") };
        assert!(mistake["message"].as_str().expect("a sentence").contains(sentence), "{found}");
    }
}

#[test]
fn a_calls_frame_on_top_of_the_callers_bindings_has_the_wrong_parent() {
    let sheet = in_full().replace("z=1, x=200,", "z=1, x=100, f=<proc (z) in r1>,").replace("-199", "-99");
    let found = checked(&sheet);
    assert_eq!((&found["misreadings"], &found["frames"]["right"]), (&json!(["dynamic"]), &json!(3)));
    assert!(found["mistakes"][0]["message"].to_string().contains("saved, `r1`, and not `r3`"), "{found}");
}
