//! What docs/examine.md and docs/assignments.md show is real: their examples, adapters and scripts.

use std::path::Path;

use serde_json::json;

use super::assignments::{EMPTY_FRONT_FAILS, FRONT_REMOVES};
use super::classes::{handed_in, with_class};
use super::planted::DYNAMIC;
use super::{changed, strings};
use crate::docs::{assert_commands_print, blocks_in};
use crate::support::{ROOT, read, rho_in, write};

fn blocks(language: &str) -> Vec<String> {
    let found = ["README.md", "docs/examine.md"]
        .map(|page| blocks_in(&read(Path::new(ROOT), page), language))
        .concat();
    assert!(!found.is_empty());
    found
}

#[test]
#[ignore = "needs Racket"]
fn the_examples_are_of_an_interpreter_with_dynamic_scope() {
    let folder = changed("letrec", &[DYNAMIC]);
    std::fs::rename(folder.path().join("hw"), folder.path().join("hw3")).unwrap();
    blocks("console racket").iter().for_each(|block| assert_commands_print(folder.path(), block));
}

#[test]
#[ignore = "needs Python and OCaml"]
fn each_adapter_passes_a_right_interpreter_and_shows_a_wrong_one() {
    let cases = [
        (
            "python",
            "interp.py",
            "adapter.py",
            "python3 adapter.py",
            "letrec",
            ("body, env | {var: value_of(rhs, env)}", "body, {var: value_of(rhs, env)} | env"),
        ),
        (
            "ocaml",
            "interp.ml",
            "adapter.ml",
            "ocaml adapter.ml {}",
            "let",
            ("((var, value_of rhs env) :: env)", "(env @ [ (var, value_of rhs env) ])"),
        ),
    ];
    for (language, interpreter, adapter, command, dialect, fault) in cases {
        for edits in [&[][..], &[fault]] {
            let folder = changed(interpreter, edits);
            write(folder.path(), &format!("hw/{adapter}"), &blocks(language)[0]);
            let found = rho_in(
                &folder.path().join("hw"),
                &["examine", "--command", command, "--count", "20", "--format", "json"],
                "",
            )
            .json();
            let programs =
                Vec::from_iter(found["faults"].as_array().unwrap().iter().map(|fault| &fault["program"]));
            assert_eq!((&found["lang"], strings(&found["lacks"])), (&json!(dialect), vec![]), "{found:#}");
            assert_eq!(
                json!(programs),
                if edits.is_empty() { json!([]) } else { json!(["let a = 1 in let a = 2 in a"]) }
            );
        }
    }
}

#[test]
#[ignore = "needs Racket"]
fn the_teachers_guide_goes_from_a_solution_and_a_zip_to_marks() {
    let students = [
        ("a_1_91_", &[][..]),
        ("b_LATE_2_92_", FRONT_REMOVES),
        ("c_3_93_", FRONT_REMOVES),
        ("d_4_94_", EMPTY_FRONT_FAILS),
    ];
    let folder = with_class(students.iter().flat_map(|(start, edits)| handed_in(start, edits)).collect());
    std::fs::rename(folder.path().join("class.zip"), folder.path().join("submissions.zip")).unwrap();
    let page = read(Path::new(ROOT), "docs/assignments.md");
    let (examples, scripts) = (blocks_in(&page, "console racket"), blocks_in(&page, "sh"));
    examples.iter().for_each(|block| assert_commands_print(folder.path(), block));
    let commands = Vec::from_iter(
        scripts.iter().flat_map(|block| block.lines()).filter_map(|line| line.strip_prefix("rho ")),
    );
    for command in &commands {
        let words = shlex::split(command.split(" > ").next().unwrap()).unwrap();
        let output = rho_in(folder.path(), &Vec::from_iter(words.iter().map(|word| &**word)), "");
        assert!(output.status < 2 && output.out.contains("front"), "{command}: {}", output.err);
    }
    assert_eq!((examples.len(), commands.len()), (2, 4));
}

#[cfg(unix)]
#[test]
#[ignore = "needs Racket"]
fn the_autograder_of_the_teachers_guide_writes_results() {
    let (root, page) = (crate::support::scratch(), read(Path::new(ROOT), "docs/assignments.md"));
    super::copy("queues", &[], &root.path().join("source/solution"));
    handed_in("submission/hw/", FRONT_REMOVES).iter().for_each(|(name, text)| write(root.path(), name, text));
    write(root.path(), "results/results.json", "");
    std::os::unix::fs::symlink(crate::support::BINARY, root.path().join("source/rho")).unwrap();
    let scripts =
        Vec::from_iter(blocks_in(&page, "sh").into_iter().filter(|block| block.starts_with("#!/bin/sh")));
    for script in &scripts {
        let script = script.replace("/autograder", root.path().to_str().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &script]).output().unwrap().status.success());
    }
    let results: serde_json::Value =
        serde_json::from_str(&read(root.path(), "results/results.json")).unwrap();
    assert!(
        scripts.len() == 2 && results["score"] == 8 && results["visibility"] == "after_due_date",
        "{results}"
    );
    assert!(results["output"].as_str().unwrap().contains("front-exp"), "{results}");
}
