//! Commands that answer lines of JSON, and commands that misbehave. Each is a script of the shell's around rho.

use std::process::Command;

use serde_json::{Value as Json, json};
use tempfile::TempDir;

use super::{has_note, strings};
use crate::support::{BINARY, Output, command, finish, read, scratch, write};

/// It keeps each line that it gets, and runs `special` first, where the program is `$source`.
fn answering_lines(special: &str) -> String {
    format!(
        r#"while read -r line; do
  printf '%s\n' "$line" >>lines
  source=${{line#*'"source":"'}}; source=${{source%%'"'*}}
  {special}
  echo 'rho: is what I call my environment'
  answer=$("$RHO" run --format json -e "$source")
  case $answer in
    *'"syntax"'*) echo 'rho: {{"syntax":"no"}}' ;;
    *'"error"'*) echo 'rho: {{"error":"no"}}' ;;
    *) echo "rho: $answer" ;;
  esac
done"#
    )
}

fn examine_script(script: &str, operand: &str, flags: &str) -> (TempDir, Output) {
    let folder = scratch();
    write(folder.path(), "script", script);
    std::fs::create_dir(folder.path().join("tmp")).unwrap();
    let line = format!("sh script {operand}");
    let words = ["examine", "--command", &line, "--format", "json", "--count", "10"]
        .into_iter()
        .chain(flags.split_whitespace());
    let mut rho = command(folder.path(), &Vec::from_iter(words));
    let output = finish(rho.env("RHO", BINARY).env("TMPDIR", folder.path().join("tmp")), "");
    assert_eq!(std::fs::read_dir(folder.path().join("tmp")).unwrap().count(), 0);
    (folder, output)
}

/// Asserts that the processes whose numbers are in the file `started` are gone.
#[track_caller]
pub fn assert_all_ended(folder: &std::path::Path) {
    let started = read(folder, "started");
    let is_alive = |pid: &str| {
        let state = Command::new("ps").args(["-o", "stat=", "-p", pid]).output().unwrap().stdout;
        state.trim_ascii().first().is_some_and(|&state| state != b'Z')
    };
    // A process takes a moment to die.
    let survives = |pid: &&str| {
        (0..200).all(|_| {
            is_alive(pid) && {
                std::thread::sleep(std::time::Duration::from_millis(50));
                true
            }
        })
    };
    assert!(!started.is_empty() && !started.split_whitespace().any(|pid| survives(&pid)), "{started}");
}

#[test]
fn each_program_comes_as_a_line_with_its_source_and_its_tree() {
    let (folder, output) = examine_script(&answering_lines(""), "", "");
    let found = output.json();
    assert_eq!((output.status, &found["lang"], &found["faults"]), (0, &json!("letrec"), &json!([])));
    let lines = Vec::from_iter(
        read(folder.path(), "lines").lines().map(|line| serde_json::from_str::<Json>(line).unwrap()),
    );
    assert!(lines.contains(
        &json!({"version": 1, "source": "-(5, 3)", "tree": ["diff-exp", ["const-exp", 5], ["const-exp", 3]]})
    ));
    assert!(lines.contains(&json!({"version": 1, "source": "let a = 1 in a", "tree": ["let-exp", "a", ["const-exp", 1], ["var-exp", "a"]]})));
}

#[test]
fn what_parses_and_then_crashes_is_a_fault_and_what_does_not_parse_is_lacking() {
    let on_if = |answer| {
        answering_lines(&format!(
            r#"case $source in *if*) echo 'rho: {{"{answer}":"todo"}}'; continue; esac"#
        ))
    };
    let crash = examine_script(&on_if("error"), "", "--lang proc").1.json();
    assert!(
        matches!(&crash["faults"].as_array().unwrap()[..], [fault] if fault["got"] == "error"),
        "{crash:#}"
    );
    let lack = examine_script(&on_if("syntax"), "", "--lang proc").1.json();
    assert!(lack["faults"] == json!([]) && strings(&lack["lacks"]).contains(&"if"), "{lack:#}");
}

#[test]
fn a_command_that_hangs_floods_or_dies_is_ended_with_its_children() {
    let child = "sleep 600 & echo $$ $! >>started";
    for (trouble, got, words) in [
        ("wait", "timeout", "had not answered"),
        ("yes $(printf %01000d 0)", "timeout", "printed more"),
        ("echo lost >&2; exit 3", "error", "status 3: lost"),
    ] {
        let special = format!("case $source in *letrec*) {child}; {trouble}; esac");
        let on_files = format!("source=$(cat \"$1\"); {special}; exec \"$RHO\" \"$1\"");
        for (script, operand) in [(answering_lines(&special), ""), (on_files, "{}")] {
            let (folder, output) = examine_script(&script, operand, "--lang letrec --max-time 1");
            let found = output.json();
            let [fault] = &found["faults"].as_array().unwrap()[..] else { panic!("{found:#}") };
            assert!(
                output.status == 1
                    && fault["got"] == got
                    && fault["message"].as_str().unwrap().contains(words),
                "{found:#}"
            );
            assert_all_ended(folder.path());
        }
    }
}

#[test]
fn a_command_that_answers_only_once_is_started_again_but_not_for_ever() {
    let (folder, output) = examine_script(
        &answering_lines("echo $$ >>started").replace("\ndone", "; exit\ndone"),
        "",
        "--lang let",
    );
    assert!(output.status == 0 && has_note(&output.json(), "started again 40 times"), "{output:#?}");
    assert_eq!(read(folder.path(), "started").lines().count(), 41);
}

#[test]
fn an_answer_that_changes_is_a_note() {
    let once = r#"if [ "$source" = '-(3, 5)' ] && [ ! -e seen ]; then touch seen; echo 'rho: {"value":0}'; continue; fi"#;
    let output = examine_script(&answering_lines(once), "", "--lang let").1;
    assert!(output.status == 0 && has_note(&output.json(), "was right the next time"), "{output:#?}");
}

#[test]
fn a_command_that_never_answers_as_it_should_is_told_how() {
    examine_script("exit 0", "", "").1.fails(2, "and flush its output");
    examine_script("read line; echo 'rho: {value: 7}'", "", "")
        .1
        .fails(2, "cannot read the command's answer");
    let (_, coloured) = examine_script(r"printf '\033[2J\377'", "{}", "");
    assert!(coloured.status == 2 && !coloured.err.contains('\x1b'), "{coloured:?}");
}
