//! `:help`, the glossary, and the lists that explain rho's own words.

use crate::support::{rho, squeezed};

fn help(word: &str) -> String {
    rho("", format!(":help {word}")).ok()
}

#[test]
fn the_first_screen_is_arranged_by_purpose_and_the_dialects_by_chapter() {
    insta::assert_snapshot!(rho("", ":help\n:lang proc\n:lang").ok());
}

#[test]
fn help_fits_one_screen_in_every_dialect() {
    let list = rho("", ":lang").ok();
    let rows = list.lines().filter_map(|line| line.strip_prefix([' ', '*'])?.split_whitespace().next());
    let dialects = Vec::from_iter(rows);
    assert!(dialects.len() >= 17, "{list}");
    for dialect in dialects {
        for flags in ["", "--ascii"] {
            let shown = rho(&format!("--lang {dialect} {flags}"), ":help").ok();
            assert!(shown.lines().count() <= 22 && shown.contains(":quit"), "{shown}");
        }
    }
}

#[test]
fn help_all_has_the_commands_that_the_first_screen_leaves_out() {
    let (first, all) = (help(""), help("all"));
    for command in [":reset", ":scopes", ":compare", ":set", ":tokens", ":schedules", ":export"] {
        assert!(all.contains(&format!("\n{command} ")) && !first.contains(command), "{command}");
    }
}

#[test]
fn a_word_is_explained_however_it_is_written() {
    for (words, heading) in [
        (&["frame", "Frames"][..], "frame: "),
        (&["closure", "closures"], "closure: "),
        (&["ρ", "ρ0", "ρ12", "rho", "r0"], "ρ: "),
        (&["tail", "tail calls"], "tail: "),
        (&["lexical address", "lexical  addresses", "lexical-address"], "lexical address: "),
        (&["kept bindings"], "kept binding: "),
        (&["entry", "entries"], "entry: "),
    ] {
        for word in words {
            assert!(help(word).starts_with(heading), "{word}");
        }
    }
    for word in "environment binding binder dialect misreading thunk view scope shadow location continuation \
        operand free currying"
        .split(' ')
    {
        assert!(help(word).starts_with(&format!("{word}: ")), "{word}");
        assert!(help("glossary").contains(&format!("{word}   ")), "{word}");
    }
    assert!(rho("--ascii", ":help glossary").ok().is_ascii());
}

#[test]
fn a_word_that_is_also_a_command_a_view_a_setting_or_a_lesson_gets_both() {
    for (word, heading, also) in [
        ("step", "step", ":step"),
        ("trace", "trace", ":trace"),
        ("store", "store", ":store"),
        ("fix", "fix", ":fix"),
        ("scopes", "scope", ":scopes"),
        ("steps", "step", "calc"),
        ("views", "view", "calc"),
        ("time-slice", "time slice", "settings"),
        ("shadowing", "shadow", "settings"),
    ] {
        let (shown, other) = (help(word), help(also));
        assert!(
            shown.starts_with(&format!("{heading}: ")) && shown.ends_with(&format!("\n\n{other}")),
            "{shown}"
        );
    }
    assert!(
        help("currying").contains("`:example currying`") && help("closure").contains("`:example closures`")
    );
    assert!(help("let").starts_with("let: numbers") && help(":let").starts_with(":let x = e"));
}

#[test]
fn an_unknown_word_gets_the_nearest_or_the_lists() {
    rho("", ":help clousre").fails(1, "Did you mean `closure`?");
    rho("", ":help zebra").fails(1, "`:help glossary`");
}

#[test]
fn compare_sets_the_right_models_apart_from_the_misreadings() {
    let shown = rho("", ":compare let a = 1 in -(a, 1)").ok();
    let (right, wrong) = shown.split_once("\n\nMisreadings: ").expect("two groups");
    assert!(right.contains("\nsubstitution ") && !right.contains("dynamic"), "{shown}");
    assert!(wrong.contains("wrong in letrec\ndynamic        0   as if a body sees its caller's"), "{shown}");
    let agreement = squeezed("each misreading happens to give the right outcome");
    assert!(squeezed(wrong).contains(&agreement));
    assert!(!squeezed(&rho("", ":compare -(let x = 1 in x, x)").ok()).contains(&agreement));
}
