//! The misreadings, and practice as a student meets it.

mod sheets;

use serde_json::Value as Json;

use crate::exports::{assert_no_character_is_missing, external};
use crate::support::{rho, rho_in, scratch, squeezed, write};

fn questions(flags: &str) -> Vec<Json> {
    rho(&format!("practice --format json {flags}"), "").json_lines()
}

/// The flags of a round that has a question of some kind, that question's number, and the question.
fn round_with(topic: &str, kind: &str) -> (String, usize, Json) {
    let found = (0..20).find_map(|seed| {
        let flags = format!("--topic {topic} --seed {seed}");
        let (number, question) =
            questions(&flags).into_iter().enumerate().find(|(_, question)| question["kind"] == kind)?;
        Some((flags, number, question))
    });
    found.expect("a question of that kind")
}

/// What a round says from the question of some number on, with those before it skipped.
fn said_from(flags: &str, number: usize, entries: &str) -> String {
    let shown = rho(&format!("practice {flags}"), "skip\n".repeat(number) + entries).ok();
    shown[shown.find(&format!("Question {} of", number + 1)).expect("the question")..].into()
}

const KINDS: [(&str, &str); 6] = [
    ("closures", "value"),
    ("closures", "frame"),
    ("scope", "free"),
    ("scope", "binder"),
    ("addresses", "address"),
    ("passing", "location"),
];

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
    assert!(squeezed(&shown).contains(&squeezed("Your answer matches no misreading that rho knows.")));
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

#[test]
fn a_round_starts_in_the_smallest_dialect_however_long_it_is() {
    for (topic, lang) in [
        ("", "let"),
        ("--topic let", "let"),
        ("--topic closures", "proc"),
        ("--topic recursion", "letrec"),
        ("--topic scope", "let"),
        ("--topic addresses", "let"),
        ("--topic state", "explicit-refs"),
        ("--topic passing", "implicit-refs"),
    ] {
        let [one, twenty] = [1, 20].map(|count| questions(&format!("{topic} --seed 5 --count {count}")));
        assert_eq!((&one[0], text(&one[0]["lang"])), (&twenty[0], lang));
        let length = |questions: &[Json]| {
            questions.iter().map(|question| text(&question["program"]).len()).sum::<usize>() / questions.len()
        };
        assert!(
            length(&one) < length(&twenty[..5]) && length(&twenty[..5]) < length(&twenty[10..]),
            "{topic}"
        );
    }
    assert!(questions("--lang let --seed 1 --count 9").iter().all(|question| question["topic"] == "let"));
    let endless = rho("practice --seed 1 --count 0", "skip\n".repeat(30)).ok();
    assert!(
        endless.contains("Question 31,") && squeezed(&endless).contains(&squeezed("--seed 1 --count 0`"))
    );
}

#[test]
fn five_questions_reach_the_main_ideas() {
    for (topic, code) in [
        ("let", "if zero?"),
        ("closures", "let make"),
        ("recursion", "letrec loop"),
        ("recursion", "pong("),
        ("state", "let next = let"),
        ("passing", "let swap"),
    ] {
        let asked = questions(&format!("--topic {topic} --seed 2"));
        assert!(asked.iter().any(|question| text(&question["program"]).contains(code)), "{code}");
    }
}

#[test]
fn each_kind_of_question_has_a_hint_and_a_working() {
    let shown = KINDS.map(|(topic, kind)| {
        let (flags, number, _) = round_with(topic, kind);
        let shown = said_from(&flags, number, "hint\nwhy\n");
        assert!(shown.contains("Score: 0 of 0"), "{shown}");
        shown.split("Another like it").next().expect("a start").to_owned()
    });
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn an_answer_counts_after_a_hint_and_why_after_a_miss_is_about_the_miss() {
    let (flags, first) = ("--topic let --seed 1", &questions("--topic let --seed 1")[0]);
    let answer = text(&first["answer"]);
    assert!(said_from(flags, 0, &format!("hint\n{answer}\n")).contains("Score: 1 of 1"));
    let shown = said_from(flags, 0, "999\nwhy\nagain\n");
    assert!(shown.contains(&format!("\nIt is {answer}.")) && !shown.contains("not scored"), "{shown}");
    assert_eq!(shown.matches("Another like it").count(), 2);
    assert!(said_from(flags, 0, "999\nwhy\nwhy\n").contains("not scored"));
    assert!(!said_from(flags, 0, "why last\n").contains("It is"));
}

#[test]
fn every_miss_shows_the_working_and_fits_a_small_screen_with_the_next_question() {
    for topic in ["let", "closures", "recursion", "scope", "addresses", "state", "passing"] {
        let flags = format!("--topic {topic} --seed 4 --count 9");
        let asked = questions(&flags);
        let wrong = |question: &Json| {
            let misread = question["misreadings"].as_object().and_then(|all| all.values().next_back());
            format!("{}\nskip\n", misread.map_or("99", text))
        };
        let shown = rho(&format!("practice {flags}"), String::from_iter(asked.iter().map(wrong))).ok();
        let misses = Vec::from_iter(shown.split("No, it is ").skip(1));
        assert_eq!(misses.len(), asked.len());
        for (miss, question) in misses.into_iter().zip(&asked) {
            let screen = miss
                .split("\nQuestion ")
                .next()
                .and_then(|rest| rest.split("\nScore").next())
                .expect("a start");
            let last_row =
                question["working"].as_array().and_then(|rows| rows.last()).map(text).expect("a row");
            let last_row = last_row.split_once(": ").map_or(last_row, |(_, row)| row);
            assert!(
                squeezed(screen).contains(&squeezed(last_row)) && screen.lines().count() <= 22,
                "{screen}"
            );
        }
    }
}

#[test]
fn a_fair_way_to_say_an_answer_is_right() {
    let phrasings: [&[&str]; 6] = [
        &[
            "The answer is _.",
            "it's _",
            "= _",
            "_?",
            "value: _",
            "I think _",
            "(_)",
            "`_`",
            "_ is the answer",
            "-(9, 2) = _",
        ],
        &[
            "it extends _",
            "frame _",
            "ρ9 extends _.",
            "_ is the parent of r9",
            "_ is the frame that r9 extends",
        ],
        &[
            "_ is free",
            "_ are free.",
            "The free variables are _",
            "{_}",
            "only _",
            "I think _",
            "_ is a free variable",
            "A free name is _",
        ],
        &["line _", "On line _.", "it is bound on line _", "the a on line _", "_:8"],
        &["the address is _", "_!"],
        &["it holds _", "@3 holds _", "a = _"],
    ];
    for ((topic, kind), phrasings) in KINDS.into_iter().zip(phrasings) {
        let (flags, number, question) = round_with(topic, kind);
        for phrasing in phrasings {
            let answer = text(&question["answer"]).replace(' ', " and ");
            let typed = phrasing.replace('_', &answer);
            assert!(said_from(&flags, number, &format!("{typed}\n")).contains("Score: 1 of 1"), "{typed}");
        }
    }
}

#[test]
fn a_sentence_that_only_mentions_the_answer_is_not_right() {
    for (kind, phrasing, score) in [
        (1, "the parent of _", "0 of 0"),
        (1, "r9 is the parent of _", "0 of 1"),
        (3, "a = _", "0 of 0"),
        (3, "10_", "0 of 0"),
    ] {
        let (flags, number, question) = round_with(KINDS[kind].0, KINDS[kind].1);
        let typed = phrasing.replace('_', text(&question["answer"]));
        assert!(
            said_from(&flags, number, &format!("{typed}\n")).contains(&format!("Score: {score}")),
            "{typed}"
        );
    }
}

#[test]
fn a_word_or_a_doubt_is_no_miss_but_a_wrong_name_is() {
    let entries = "help\nHELP!\nh\n?\nHint please\n:hint\nagain\nno idea\ndunno\nit is not 5\nz is not free\n5 or 6\n...\nQUIT\n999\n";
    for (topic, kind) in KINDS {
        let (flags, number, _) = round_with(topic, kind);
        let shown = said_from(&flags, number, entries);
        assert!(shown.contains("Score: 0 of 0") && shown.matches("end the round").count() >= 4, "{shown}");
    }
    let (flags, number, _) = round_with("scope", "free");
    assert!(said_from(&flags, number, "w and x\n").contains("Score: 0 of 1"));
}

#[test]
fn a_miss_names_first_the_misreading_that_the_question_is_about() {
    let is_shared = |question: &Json| {
        let answers = &question["misreadings"];
        answers["by-value"].is_string() && answers["by-value"] == answers["copied"]
    };
    let flags = "--topic passing --lang call-by-reference --seed 1 --count 12";
    let (number, question) =
        questions(flags).into_iter().enumerate().find(|(_, question)| is_shared(question)).expect("one");
    let shown = said_from(flags, number, &format!("{}\n", text(&question["misreadings"]["by-value"])));
    assert!(
        shown.contains("Yours is the answer of the by-value misreading") && shown.contains("copied"),
        "{shown}"
    );
}

#[test]
fn a_quiz_has_a_line_for_a_name_and_its_key_explains_the_misreadings_that_it_names() {
    let flags = "practice --topic closures --seed 1 --format latex";
    let (quiz, key) = (rho(flags, "").ok(), rho(&format!("{flags} --key"), "").ok());
    assert!(quiz.contains("Name: \\rule") && !quiz.contains("dynamic") && !key.contains("Name:"));
    assert!(
        key.contains("\\item[dynamic] a body sees its caller'{}s environment.") && !key.contains("by-need")
    );
}
