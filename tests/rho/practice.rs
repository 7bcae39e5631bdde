//! The misreadings, and practice as a student meets it.

use serde_json::Value as Json;

use crate::exports::{assert_no_character_is_missing, external};
use crate::support::{rho, rho_in, scratch, squeezed, write};

fn questions(flags: &str) -> Vec<Json> {
    rho(&format!("practice --format json {flags}"), "").json_lines()
}

fn text(json: &Json) -> &str {
    json.as_str().expect("a string")
}

#[test]
fn each_misreading_gives_its_answer_and_says_where_it_parts() {
    let effect = "(proc (z) -(z, z) begin set x = -(x, 1); x end)";
    for (name, lang, program, value, sentence) in [
        (
            "isolated",
            "letrec",
            "let k = 1 in letrec f(n) = if zero?(n) then k else (f 0) in (f 1)",
            "",
            "`k` at 1:45, where it finds no binding",
        ),
        (
            "short-lived",
            "proc",
            "let a = 1 in ((proc (a) proc (b) a 2) 3)",
            "1",
            "`a` at 1:34, where it finds the `a` bound at 1:5 (1)",
        ),
        (
            "copied",
            "implicit-refs",
            "let f = proc (d) x in begin set x = 2; (f 0) end",
            "10",
            "`x` at 1:18, where it finds 10 and not 2",
        ),
        (
            "aliased",
            "implicit-refs",
            "let y = x in begin set y = 2; x end",
            "2",
            "`x` at 1:31, where it finds 2 and not 10",
        ),
        (
            "unshared",
            "explicit-refs",
            "let r = newref(1) in let s = r in begin setref(s, 2); deref(r) end",
            "1",
            "`deref(r)` at 1:55, where it finds 1 and not 2",
        ),
        (
            "unshared",
            "mutable-pairs",
            "let p = pair(1, 2) in begin (proc (q) setleft q = 5 p); left(p) end",
            "1",
            "`left(p)` at 1:57",
        ),
        (
            "by-reference",
            "implicit-refs",
            "begin (proc (a) set a = 0 x); x end",
            "0",
            "`x` at 1:31, where it finds 0 and not 10",
        ),
        (
            "by-value",
            "call-by-reference",
            "begin (proc (a) set a = 0 x); x end",
            "10",
            "`x` at 1:31, where it finds 10 and not 0",
        ),
        (
            "by-name",
            "call-by-need",
            effect,
            "1",
            "by evaluating the operand `begin set x = -(x, 1); x end` at 1:19. At that point the true run does not, and goes on to `z` at 1:16.",
        ),
        (
            "by-need",
            "call-by-name",
            effect,
            "0",
            "by not evaluating the operand `begin set x = -(x, 1); x end` at 1:19 when the true run does. Instead it goes on to `z` at 1:16.",
        ),
    ] {
        let compared = rho(&format!("compare --format json --lang {lang}"), program).json();
        let row = compared["rows"]
            .as_array()
            .into_iter()
            .flatten()
            .find(|row| row["model"] == name)
            .expect("a row");
        assert!(
            row["value"].as_str().unwrap_or_default() == value && text(&row["parts"]).contains(sentence),
            "{row}"
        );
    }
}

#[test]
fn a_student_who_believes_in_dynamic_scope_is_told_so_and_asked_again() {
    let flags = "--topic closures --seed 3 --count 2";
    let asked = questions(flags);
    let answers = format!(
        "what?\n{}\nskip\n(num-val {})\n",
        text(&asked[0]["misreadings"]["dynamic"]),
        text(&asked[1]["answer"])
    );
    insta::assert_snapshot!(rho(&format!("practice {flags}"), answers).ok());
}

#[test]
fn every_topic_takes_its_own_answers() {
    for topic in ["let", "closures", "recursion", "scope", "addresses", "state", "passing"] {
        let flags = format!("--topic {topic} --seed 1 --count 8");
        let answers = String::from_iter(
            questions(&flags).iter().map(|question| format!("{}\n", text(&question["answer"]))),
        );
        assert!(rho(&format!("practice {flags}"), answers).ok().contains("Score: 8 of 8"), "{topic}");
    }
    let topics = Vec::from_iter(questions("").into_iter().map(|question| question["topic"].clone()));
    assert_eq!(topics, ["let", "closures", "closures", "recursion", "recursion"]);
}

#[test]
fn a_round_that_runs_out_of_input_shows_its_score() {
    assert!(rho("practice --seed 1", "999\nstep last\n").ok().contains("Score: 0 of 1 answer."));
}

#[test]
fn a_round_at_the_prompt_opens_its_program_keeps_the_bindings_and_replays() {
    let folder = scratch();
    let entries =
        ":let k = 7\n:practice state\n999\nstep last\n\nquit\ndiagram\n:env\nquit\n:save round.txt\nk\n";
    let shown = rho_in(folder.path(), &[], entries).ok();
    assert!(shown.contains("Step 2 of") && shown.contains("store") && shown.ends_with("\n7\n"), "{shown}");
    assert!(squeezed(&shown).contains(&squeezed("No misreading that rho knows gives yours.")));
    assert_eq!(
        rho_in(folder.path(), &["replay", "--check", "round.txt"], "").ok(),
        "round.txt replays the same.\n"
    );
}

#[test]
#[ignore = "needs pdflatex"]
fn a_sheet_of_each_topic_is_typeset_with_and_without_its_key() {
    for flags in ["--topic closures", "--topic scope --key", "--topic addresses", "--topic state --key"] {
        let folder = scratch();
        write(
            folder.path(),
            "sheet.tex",
            rho(&format!("practice --seed 1 --count 12 --format latex {flags}"), "").ok(),
        );
        let log = external(
            folder.path(),
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error", "sheet.tex"],
            "",
        );
        assert!(log.status == 0 && !log.out.contains("Overfull"), "{flags}:\n{}", log.out);
        assert_no_character_is_missing(folder.path(), "sheet");
    }
}

#[test]
fn the_questions_are_in_the_dialect_that_is_asked_for_or_it_says_that_there_are_none() {
    for lang in ["let", "proc", "multi", "implicit-refs", "call-by-need"] {
        let questions =
            rho(&format!("practice --lang {lang} --seed 1 --count 4 --format json"), "").json_lines();
        assert_eq!(Vec::from_iter(questions.iter().map(|question| &question["lang"])), [lang; 4]);
    }
    let other = rho("practice --lang varlang --topic closures --seed 1 --count 1 --format json", "");
    other.fails(0, "no questions on closures in varlang");
    assert_eq!(other.json()["lang"], "proc");
}

#[test]
#[cfg(unix)]
fn a_small_stack_gives_the_same_questions() {
    let words = "practice --seed 1 --format json";
    let script = format!("ulimit -s 96; exec '{}' {words}", crate::support::BINARY);
    assert_eq!(external(scratch().path(), "sh", &["-c", &script], "").ok(), rho(words, "").ok());
}
