//! What docs/examine.md shows is real: its examples, and its adapters.

use std::path::Path;

use serde_json::json;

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
