//! Continuations, exceptions and threads: their views, their reports, their limits, and the prompt.

use serde_json::{Value as Json, json};

use crate::support::{VIEWS, rho, squeezed};

pub const THREE_CALLS: &str = include_str!("../figures/three-calls.exceptions");
pub const LOST_UPDATE: &str = include_str!("../figures/lost-update.threads");
pub const DEADLOCK: &str = include_str!("../figures/deadlock.threads");

/// What some entries show in a dialect, with no traces.
pub fn session(lang: &str, entries: &str) -> String {
    let shown = rho(&format!("--lang {lang}"), format!(":trace off\n{entries}\n"));
    shown.out + &shown.err
}

#[track_caller]
pub fn assert_says(shown: &str, words: &str) {
    assert!(squeezed(shown).contains(&squeezed(words)), "wanted {words:?} in:\n{shown}");
}

fn events(flags: &str, program: &str, kinds: &[&str]) -> Vec<Json> {
    let all = rho(&format!("trace --format json {flags}"), program).json_lines();
    all.into_iter().filter(|event| kinds.iter().any(|kind| event["event"] == *kind)).collect()
}

#[test]
fn the_continuation_grows_with_a_recursion_and_not_with_an_iteration() {
    let largest = |definition: &str, call: &str| {
        let shown = rho("trace --view cont --lang multi", format!("letrec {definition} in {call}")).ok();
        let (_, rest) = shown.split_once("continuation reached is ").expect("the largest size");
        rest.split('.').next().and_then(|size| size.parse::<usize>().ok())
    };
    let recursive = "f(n) = if zero?(n) then 1 else *(n, (f sub1(n)))";
    let iterative = "f(n, a) = if zero?(n) then a else (f sub1(n) *(n, a))";
    assert_eq!([largest(recursive, "(f 4)"), largest(recursive, "(f 40)")], [Some(6), Some(42)]);
    assert_eq!([largest(iterative, "(f 4 1)"), largest(iterative, "(f 40 1)")], [Some(2), Some(2)]);
}

#[test]
fn every_view_shows_what_a_raise_throws_away() {
    let program = "try -(1, (proc (n) -(raise n, 2) 3)) catch (e) e";
    let views =
        VIEWS.map(|view| rho(&format!("trace --lang exceptions --init empty --view {view}"), program).ok());
    insta::assert_snapshot!(views.join("\n"));
}

#[test]
fn a_step_that_is_thrown_away_has_no_value_in_the_json() {
    let shown = events("--lang exceptions", "try -(raise 5, 1) catch (e) e", &["value", "raise", "discard"]);
    let expected = [
        json!({"event": "value", "step": 4, "value": "5"}),
        json!({"event": "raise", "step": 3, "value": "5", "try": 1}),
        json!({"event": "discard", "step": 3}),
        json!({"event": "discard", "step": 2}),
        json!({"event": "value", "step": 5, "value": "5"}),
    ];
    assert_eq!(shown, expected);
}

#[test]
fn the_stepper_stops_at_a_raise_and_at_a_switch() {
    let raising = session("exceptions", ":step try -(1, raise 5) catch (e) e\ngoto 5\n\n\nq");
    let switching = session("threads", ":step begin spawn(proc (d) d); yield() end\ngoto 4\n\n\nq");
    insta::assert_snapshot!(raising + &switching);
}

#[test]
fn an_uncaught_value_and_a_deadlock_have_reports_of_their_own() {
    let uncaught = "letrec f(n) = if zero?(n) then raise list(n) else -((f -(n, 1)), 1) in (f 2)";
    let (uncaught, deadlock) =
        (rho("run --lang exceptions -", uncaught), rho("run --lang threads -", DEADLOCK));
    assert_eq!((uncaught.status, deadlock.status), (1, 1));
    insta::assert_snapshot!(uncaught.err + &deadlock.err);
}

#[test]
fn a_report_gives_the_rule_that_was_missed() {
    for (lang, program, words) in [
        ("exceptions", "try y catch (e) 1", "never a fault of the run"),
        ("exceptions", "(try proc (n) raise n catch (e) 0 1)", "only while its body is being evaluated"),
        ("exceptions", "try raise 1 catch (e) raise e", "further out"),
        ("exceptions", "try raise 1 catch 5", "`try e catch (x) e`"),
        ("exceptions", "try 1 catch (e) 2 finally 3", "no `finally`"),
        ("exceptions", "(try raise 1 catch (e) proc (n) raise n 2)", "To catch it"),
        ("exceptions", "try raise catch (e) 1", "A `raise` needs a value"),
        (
            "threads",
            "let m = mutex() in begin wait(m); spawn(proc (d) signal(m)); wait(m); wait(m) end",
            "thread 0 waits for m <mutex 3>, passed to thread 0",
        ),
        ("threads", "[1, 2)", "A list is written `[1, 2]`"),
        (
            "threads",
            "begin spawn(proc (d) begin yield(); yield(); yield(); yield(); 1 end); y; 2 end",
            "begin …; □; 2 end",
        ),
        ("exceptions", "letcc k in (k 1)", "which rho does not have"),
        ("threads", "spawn(-(1, 2))", "write `spawn(proc (d) -(1, 2))`"),
        ("threads", "begin spawn(proc (d) y); 1 end", "thread 1, and that ends the whole run"),
        ("threads", "let m = mutex() in begin wait(m); wait(m) end", "even the one that holds it"),
        (
            "threads",
            "let m = mutex() in begin spawn(proc (d) wait(m)); yield(); wait(m) end",
            "when thread 1 ended",
        ),
        ("implicit-refs", "begin set x = 1; try 1 catch (e) 2 end", "only in the dialect exceptions"),
    ] {
        rho(&format!("run --lang {lang} -"), program).fails(1, words);
    }
}

#[test]
fn other_languages_words_get_fixes() {
    for (lang, program, fix_lang, fix) in [
        ("exceptions", "try throw 5 except (e) e", "exceptions", "try raise 5 catch (e) e"),
        ("exceptions", "car([1, 2])", "exceptions", "car(list(1, 2))"),
        ("threads", "begin fork(proc (d) 1); yield end", "threads", "begin spawn(proc (d) 1); yield() end"),
        ("exceptions", "[1 2]", "exceptions", "list(1, 2)"),
        ("threads", "[1 2 3]", "threads", "[1, 2, 3]"),
        ("letrec", "try 1 catch (e) 2", "exceptions", "try 1 catch (e) 2"),
        ("exceptions", "try -(1, (raise 2)) catch (e) e", "exceptions", "try -(1, raise 2) catch (e) e"),
        ("letrec", "try (raise 1) catch (e) e", "exceptions", "try raise 1 catch (e) e"),
        ("letrec", "if zero?(0) then 1 else (2)", "letrec", "if zero?(0) then 1 else 2"),
        ("letrec", "let f = proc () y in (f)", "letrec", "let f = proc (d) y in (f 0)"),
        ("letrec", "(proc () 1)", "letrec", "(proc (d) 1 0)"),
    ] {
        let shown = rho(&format!("run --format json --lang {lang} -"), program).json();
        assert_eq!(shown["error"]["fix"], json!({"lang": fix_lang, "source": fix}), "{program}");
    }
}

#[test]
fn no_fix_takes_a_call_with_no_operands_for_a_group() {
    for (lang, program) in [
        ("exceptions", "let f = proc () raise 1 in (f)"),
        ("threads", "let m = mutex() in let f = proc () wait(m) in begin (f); (f) end"),
    ] {
        let shown = rho(&format!("run --format json --lang {lang} -"), program).json();
        let mended = program.replace("proc ()", "proc (d)").replace("(f)", "(f 0)");
        assert_eq!(shown["error"]["fix"], json!({"lang": lang, "source": mended}));
    }
}

#[test]
fn the_older_dialects_reserve_no_word_and_lose_no_prefix() {
    let program =
        "let try = 1 in let raise = 2 in let spawn = 3 in let wait = 4 in -(-(try, raise), -(spawn, wait))";
    for flags in ["letrec", "extended", "implicit-refs --extras on", "inferred --extras on"] {
        assert_eq!(rho(&format!("run --lang {flags} -"), program).ok(), "0\n");
    }
    assert_eq!(session("threads", ":sc x"), session("threads", ":scopes x"));
    assert_eq!(session("threads", ":sch x"), session("threads", ":schedules x"));
}

#[test]
fn an_operator_is_checked_only_once_its_operand_has_a_value() {
    assert_eq!(session("exceptions", "try (1 raise 2) catch (e) e"), "2\n");
    assert!(session("threads", "(1 print(7))").starts_with("7\ntype error"));
}

#[test]
fn each_dialect_keeps_its_own_bindings_and_no_thread_outlives_its_entry() {
    let shown = session(
        "exceptions",
        ":let x = 1\n:lang letrec\nx\n:lang threads\nset x = 2\n:lang implicit-refs\nx",
    );
    assert!(shown.ends_with("10\n26\n10\n"), "{shown}");
    let entries = ":let m = mutex()\nbegin wait(m); spawn(proc (d) begin wait(m); print(7) end) end\nsignal(m)\nwait(m)\nwait(m)";
    let shown = session("threads", entries);
    assert_says(&shown, "73 53 52 The main thread has a value, but the run leaves 1 thread waiting");
    assert_says(&shown, "thread 0 waits for m <mutex 3>, closed before this run");
    assert_says(&shown, "closed before this run");
}

#[test]
fn the_timeline_shows_a_lost_update_and_a_deadlock() {
    let shown = [("16", LOST_UPDATE), ("50", DEADLOCK)].map(|(slice, program)| {
        rho(&format!("trace --lang threads --view threads --time-slice {slice}"), program).out
    });
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn each_view_shows_the_switches_or_says_that_it_cannot() {
    let program = "begin spawn(proc (d) print(d)); yield() end";
    let views =
        VIEWS.map(|view| rho(&format!("trace --lang threads --init empty --view {view}"), program).ok());
    insta::assert_snapshot!(views.join("\n"));
}

#[test]
fn json_events_name_their_threads() {
    let program = "let m = mutex() in begin wait(m); spawn(proc (d) wait(m)); yield(); signal(m) end";
    let shown = events("--lang threads", program, &["spawn", "close", "wake", "pause", "run"]);
    let expected = [
        json!({"event": "close", "mutex": 3, "thread": 0}),
        json!({"event": "spawn", "other": 1, "thread": 0}),
        json!({"event": "pause", "reason": "yield", "thread": 0}),
        json!({"event": "run", "thread": 1}),
        json!({"event": "pause", "reason": "wait", "mutex": 3, "thread": 1}),
        json!({"event": "run", "thread": 0}),
        json!({"event": "wake", "mutex": 3, "other": 1, "thread": 0}),
        json!({"event": "pause", "reason": "end", "thread": 0}),
        json!({"event": "run", "thread": 1}),
        json!({"event": "pause", "reason": "end", "thread": 1}),
    ];
    assert_eq!(shown, expected);
}

#[test]
fn a_deadlock_report_names_each_thread_and_each_mutex_truly() {
    let two = "let a = mutex() in let b = mutex() in
let take = proc (p) proc (q) begin wait(p); yield(); wait(q) end in";
    for (rest, words) in [
        (
            "begin spawn(proc (d) ((take a) b)); ((take b) a) end",
            "thread 0 waits for <mutex 3>, closed by thread 1",
        ),
        (
            "begin wait(b); spawn(proc (d) begin wait(a); wait(a) end); wait(b) end",
            "thread 1 waits for a <mutex 3>",
        ),
        (
            "begin spawn(proc (d) ((take a) b)); spawn(proc (d) ((take b) a)); yield(); wait(a) end",
            "Threads 1 and 2 each hold",
        ),
    ] {
        rho("run --lang threads -", format!("{two} {rest}")).fails(1, words);
    }
}

#[test]
fn threads_that_are_left_waiting_are_no_error_but_are_mentioned() {
    let program = "let m = mutex() in begin wait(m); spawn(proc (d) wait(m)) end";
    let shown = rho("run --lang threads -", program);
    assert_eq!((shown.status, &*shown.out), (0, "73\n"));
    assert_says(
        &shown.err,
        "leaves 1 thread waiting for ever. Thread 1 is at `wait(m)`, whose mutex was closed by thread 0",
    );
    assert_says(
        &rho("schedules --lang threads", program).ok(),
        "under each of these, some thread is left waiting",
    );
    assert_eq!(rho("schedules --lang threads --format json", program).json()["blocked"][99], 100);
}

#[test]
fn two_spawned_threads_that_wait_for_each_other_are_called_a_deadlock() {
    let shown = session(
        "threads",
        "let a = mutex() in let b = mutex() in begin spawn(proc (d) begin wait(a); yield(); wait(b) end); \
        spawn(proc (d) begin wait(b); yield(); wait(a) end); 0 end",
    );
    assert_says(&shown, "Thread 1 is at `wait(b)`, whose mutex was closed by thread 2.");
    assert_says(&shown, "Threads 1 and 2 each hold a mutex that another of them waits for: a deadlock.");
}

#[test]
fn the_diagram_and_the_table_show_a_raise() {
    let diagram = |step| rho(&format!("diagram --lang exceptions --step {step}"), THREE_CALLS).ok();
    assert_eq!([22, 23].map(|step| diagram(step).matches("thrown away").count()), [0, 3]);
    assert_says(&rho("diagram --lang exceptions --format dot", THREE_CALLS).ok(), "call of g, thrown away");
    assert_says(&rho("trace --view table --lang exceptions", "-(1, raise 2)").out, "raises 2");
}

#[test]
fn the_page_names_continuations_only_for_chapter_5_and_marks_what_is_thrown_away() {
    let page = |flags: &str, program| rho(&format!("trace --format html {flags}"), program).ok();
    assert!(
        !page("", "-(x, 1)").contains("diff1-cont") && page("--view cont", "-(x, 1)").contains("diff1-cont")
    );
    let raising = page("--lang exceptions", THREE_CALLS);
    assert!(raising.contains("try-cont") && raising.contains("\"thrown\":3"));
    assert_says(&page("--max-trace 2", "-(-(-(x, 1), 1), 1)"), "waiting: at most 1 in these steps");
    assert_says(
        &rho("trace --format html --lang threads", DEADLOCK).out,
        "thread 1 for `a`, held by thread 0",
    );
}

#[test]
fn a_word_of_chapter_5_leads_to_its_lesson_or_its_view() {
    for (entry, hint) in [
        (":example threads", "`:example races`"),
        (":example exceptions", "`:example handlers`"),
        (":help deadlock", "`:example races`"),
        (":help continuations", "`:example continuations`"),
        (":trace continuations", "Did you mean `cont`?"),
        (":trace con", "Did you mean `cont`?"),
        (":trace only", "Choose `on`"),
        (":set time 5", "Choose"),
        (":lang thr", "Did you mean `threads`?"),
    ] {
        assert_says(&session("letrec", entry), hint);
    }
}

#[test]
fn help_finds_the_topic_of_a_view_or_a_reserved_word() {
    for (word, topic) in [("cont", "views"), ("raise", "exceptions"), ("mutex", "threads"), ("if", "letrec")]
    {
        let shown = session("letrec", &format!(":help {word}"));
        assert!(shown.lines().count() > 5 && session("letrec", &format!(":help {topic}")).ends_with(&shown));
    }
}

#[test]
fn asking_for_letcc_says_that_rho_lacks_it() {
    for entry in [":help letcc", ":lang letcc", ":lang letcc-lang"] {
        assert_says(&session("exceptions", entry), "exercises 5.42 to 5.44, which rho does not have");
    }
}

#[test]
fn endless_spawning_and_raising_meet_the_limits() {
    let doubling = "letrec f(d) = begin spawn(f); spawn(f) end in (f 0)";
    for (words, program, limit) in [
        ("run --lang threads --max-calls 9999", "letrec f(d) = spawn(f) in (f 0)", "max-calls"),
        ("run --lang threads --max-memory 8", doubling, "max-memory"),
        ("trace --lang threads --view threads --max-memory 8", doubling, "max-memory"),
        (
            "run --lang exceptions --max-calls 9999",
            "letrec f(n) = try raise n catch (e) (f e) in (f 0)",
            "max-calls",
        ),
        (
            "run --lang exceptions --max-depth 999",
            "letrec f(n) = try (f n) catch (e) 0 in (f 0)",
            "max-depth",
        ),
    ] {
        rho(&format!("{words} -"), program).fails(1, limit);
    }
    assert_says(&rho("schedules --lang threads --max-calls 99", doubling).out, "could have had any outcome");
}

#[test]
fn compare_names_the_misreadings_of_a_raise() {
    let program = "try let f = proc (n) raise n in try -((f 1), 5) catch (e) 10 catch (e) 20";
    for (guess, misreading) in [("20", "enclosing"), ("5", "resumed")] {
        let shown = rho(&format!("compare --lang exceptions --format json --guess {guess}"), program).json();
        assert_eq!(shown["guess"]["misreadings"], json!([misreading]));
    }
}
