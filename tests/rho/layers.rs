//! Imports follow the arrows of docs/architecture.md, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::ROOT;

/// A folder may import those of an earlier rank.
const RANKS: [&[&str]; 17] = [
    &["layered_map", "markup", "stack", "table"],
    &["error_kind"],
    &["syntax"],
    &["scope"],
    &["types"],
    &["eval"],
    &["trace"],
    &["book"],
    &["models"],
    &["report"],
    &["fixes"],
    &["view"],
    &["session"],
    &["console"],
    &["course"],
    &["commands"],
    &["shell", "browser", "api"],
];

/// The path of a module, such as `view`, `run`, `steps`.
type Module = Vec<String>;

/// The code of each module, less its comments and its tests.
fn modules() -> BTreeMap<Module, String> {
    let source = Path::new(ROOT).join("src");
    let files = walkdir::WalkDir::new(&source).into_iter().flatten().map(walkdir::DirEntry::into_path);
    let mut modules = BTreeMap::new();
    for file in files.filter(|file| file.extension().is_some_and(|ending| ending == "rs")) {
        let path = file.strip_prefix(&source).unwrap().with_extension("");
        let module = path
            .iter()
            .map(|name| name.to_string_lossy().into())
            .filter(|name| name != "mod" && name != "lib");
        let text = std::fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests").next().unwrap().lines();
        modules.insert(
            module.collect(),
            code.filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join("\n"),
        );
    }
    modules
}

/// Every path that the `use` declarations in some code name, with their braces multiplied out.
fn imports(code: &str) -> Vec<Module> {
    let mut paths = Vec::new();
    for declaration in code.split(';').filter_map(|statement| statement.rsplit_once("use ")) {
        let mut stems = vec![String::new()];
        let tree: String = declaration.1.split_whitespace().collect();
        for piece in tree.split_inclusive(['{', '}', ',']).filter(|_| !declaration.0.contains('"')) {
            let path = format!("{}{}", stems[stems.len() - 1], piece.trim_end_matches(['{', '}', ',']));
            match piece.chars().next_back() {
                Some('{') => stems.push(path),
                _ if path.ends_with(':') => {}
                _ => paths.push(path.split("::").filter(|name| *name != "self").map(String::from).collect()),
            }
            stems.pop_if(|stem| piece.ends_with('}') && !stem.is_empty());
        }
    }
    paths
}

/// The module that defines what a path names, through any re-exports. None for another crate's.
fn home(modules: &BTreeMap<Module, String>, from: &Module, path: &[String]) -> Option<Module> {
    let (first, rest) = path.split_first()?;
    let inner = [&from[..], std::slice::from_ref(first)].concat();
    let start = match &**first {
        "crate" => vec![],
        "super" => from[..from.len() - 1].to_vec(),
        _ => modules.contains_key(&inner).then_some(inner)?,
    };
    let Some(name) = rest.first() else { return Some(start) };
    let exports = modules[&start].split_inclusive(';').filter(|statement| statement.contains("pub use "));
    let exported =
        imports(&exports.collect::<String>()).into_iter().find(|export| export.last() == Some(name));
    home(modules, &start, rest).or_else(|| home(modules, &start, &exported?)).or(Some(start))
}

fn graph() -> BTreeMap<Module, BTreeSet<Module>> {
    let modules = modules();
    let homes = |(module, code): (&Module, &String)| {
        let homes = imports(code).into_iter().filter_map(|path| home(&modules, module, &path));
        (module.clone(), homes.filter(|home| home != module).collect())
    };
    modules.iter().map(homes).collect()
}

#[test]
fn each_layer_imports_only_what_leads_to_it() {
    let rank = |module: &Module| {
        RANKS.iter().position(|rank| module.first().is_some_and(|top| rank.contains(&&**top)))
    };
    for (module, imported) in graph() {
        let is_outside = module.first().is_none_or(|top| ["main", "fuzz", "properties"].contains(&&**top));
        for other in imported.iter().filter(|other| !is_outside && other.first() != module.first()) {
            assert!(rank(other).is_some() && rank(other) < rank(&module), "{module:?} imports {other:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = graph();
    let primitives = ["eval", "primitives"].map(String::from).to_vec();
    assert!(
        left[&primitives].contains(&["syntax", "primitive"].map(String::from)[..]),
        "re-exports are followed"
    );
    // What imports nothing that is left, or is imported by nothing that is left, is in no circle.
    while let Some(free) = left.keys().find(|&module| {
        !left[module].iter().any(|other| left.contains_key(other))
            || !left.values().any(|imported| imported.contains(module))
    }) {
        left.remove(&free.clone());
    }
    assert!(left.is_empty(), "these are in a circle: {:?}", left.keys());
}

#[test]
fn only_the_shell_touches_the_outside_world() {
    let doors = [
        "fs::",
        "::fs;",
        "std::env",
        "process::",
        "Instant",
        "SystemTime",
        "stdin(",
        "stdout(",
        "stderr(",
        "println!",
        "thread::",
    ];
    let crates = ["rustyline", "clap", "ctrlc", "indicatif", "tempfile", "terminal_size", "walkdir"]
        .map(|name| format!("{name}::"));
    for (module, code) in modules() {
        if module.first().is_some_and(|top| !["shell", "main", "properties"].contains(&&**top)) {
            for door in doors.into_iter().chain(crates.iter().map(|name| &**name)) {
                assert!(!code.contains(door), "{module:?} uses {door}");
            }
        }
    }
}
