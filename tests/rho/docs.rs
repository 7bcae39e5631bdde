//! The examples in the README and in docs/ are real output.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{ROOT, rho, rho_in};

/// The contents of each block of code in a text that is marked with a language.
pub fn blocks_in(text: &str, language: &str) -> Vec<String> {
    let blocks = text.split("```").skip(1).step_by(2);
    blocks.filter_map(|block| block.strip_prefix(&format!("{language}\n"))).map(String::from).collect()
}

/// The blocks of every page. The tutorial is typed from the top, so its blocks count as one.
fn blocks(language: &str) -> Vec<String> {
    let docs = fs::read_dir(format!("{ROOT}/docs")).unwrap().flatten().map(|page| page.path());
    let pages = docs
        .chain([PathBuf::from(ROOT).join("README.md")])
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let mut found = Vec::new();
    for page in pages {
        let blocks = blocks_in(&fs::read_to_string(&page).unwrap(), language);
        found.extend(if page.ends_with("tutorial.md") { vec![blocks.concat()] } else { blocks });
    }
    assert!(found.len() > 5);
    found
}

pub fn assert_commands_print(folder: &Path, block: &str) {
    for example in format!("\n{block}").split("\n$ rho ").skip(1) {
        let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
        let words = shlex::split(command).expect("a shell command");
        let shown = rho_in(folder, &words.iter().map(|word| &**word).collect::<Vec<_>>(), "");
        assert_eq!((shown.out + &shown.err).trim_end(), expected.trim_end(), "rho {command}");
    }
}

#[test]
fn each_command_prints_what_the_docs_show() {
    blocks("console").iter().for_each(|block| assert_commands_print(ROOT.as_ref(), block));
}

#[test]
fn each_session_goes_as_the_docs_show() {
    for block in blocks("rho") {
        rho("replay --check -", format!("rho transcript 1\n{block}")).ok();
    }
}

#[test]
fn the_teachers_guide_starts_with_the_prelude_that_the_examples_use() {
    let guide = fs::read_to_string(format!("{ROOT}/docs/teaching.md")).unwrap();
    assert_eq!(blocks_in(&guide, "text")[0], fs::read_to_string(format!("{ROOT}/docs/course.txt")).unwrap());
}
