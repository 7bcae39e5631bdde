//! The dialect that the path of a test file names.

use std::path::{Component, Path};

use crate::fixes::lenient::{has_annotations, has_control_words};
use crate::syntax::{Dialect, Feature, Language};

/// Words that may stand beside a dialect in a folder's name. Numbers may too.
const FILLERS: &str = "assignment ch chap chapter eopl ex exercise exercises homework hw interp interpreter lab \
    lang language mp my part project ps sec section solution solutions test tests the week";

/// What courses call a dialect besides its name, with the hyphens left out.
const OTHER_NAMES: [(&str, Dialect); 9] = [
    ("callbyref", Dialect::CallByReference),
    ("callbyvalue", Dialect::ImplicitRefs),
    ("exception", Dialect::Exceptions),
    ("explicitref", Dialect::ExplicitRefs),
    ("implicitref", Dialect::ImplicitRefs),
    ("mutablepair", Dialect::MutablePairs),
    ("lexicaladdressing", Dialect::Lexaddr),
    ("nameless", Dialect::Lexaddr),
    ("thread", Dialect::Threads),
];

/// The dialect that a file's ending names, or else the nearest folder in its path that names one. A
/// folder may be called `checked` for other reasons, so that counts only for a text with annotations. Likewise
/// `exceptions` and `threads` count only for a text that has one of their words.
pub fn dialect_of_tests(path: &Path, text: &str) -> Option<Dialect> {
    let is_meant = |&dialect: &Dialect| match Language::from(dialect) {
        // In a file of Scheme's, a `;` would hide the rest of a line from the lexer.
        language if language.has(Feature::Control) => {
            has_control_words(&text.replace([';', '%'], " "), language)
        }
        language => !language.has(Feature::Types) || has_annotations(text),
    };
    let of_a_folder =
        || folders(path).iter().rev().filter_map(|folder| dialect_of_folder(folder)).find(is_meant);
    Dialect::of_file(path).or_else(of_a_folder)
}

/// The folders that lead to a file, outermost first, less those that the system names: `/proc`,
/// or the home of a user called `let`.
fn folders(path: &Path) -> Vec<String> {
    let mut folders = Vec::new();
    for component in path.parent().unwrap_or(path).components() {
        match component {
            Component::Normal(name) => folders.push(name.to_string_lossy().to_lowercase()),
            Component::ParentDir => drop(folders.pop()),
            _ => {}
        }
    }
    let of_the_system = match folders.first().map(String::as_str).filter(|_| path.has_root()) {
        Some("home" | "users") => 2,
        Some("proc") => 1,
        _ => 0,
    };
    folders.into_iter().skip(of_the_system).collect()
}

/// All of the name must be the dialect, fillers aside. So `hw3-proc` names one, and `proc-rep` none.
fn dialect_of_folder(folder: &str) -> Option<Dialect> {
    let words = folder.split(|c: char| !c.is_alphabetic());
    let name: String = words.filter(|word| !FILLERS.split(' ').any(|filler| filler == *word)).collect();
    let is_named = |own: &str| own == name || name.strip_suffix("lang") == Some(own);
    let by_name = Dialect::ALL.into_iter().find(|dialect| is_named(&dialect.name().replace('-', "")));
    by_name.or_else(|| OTHER_NAMES.into_iter().find(|(other, _)| is_named(other)).map(|(_, dialect)| dialect))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ending_and_then_the_nearest_folder_name_the_dialect() {
        for (path, dialect) in [
            ("let-lang/a.proc", Some("proc")),
            ("chapter3/proc-lang/ds-rep/tests.scm", Some("proc")),
            ("letrec-lang/proc-rep/tests.scm", Some("letrec")),
            ("let/call-by-need/tests.scm", Some("call-by-need")),
            ("LET/tests.scm", Some("let")),
            ("3.4 let-rec/tests.scm", Some("letrec")),
            ("hw3-proc/tests.scm", Some("proc")),
            ("implicit_refs/tests.scm", Some("implicit-refs")),
            ("ExplicitRefsLang/tests.scm", Some("explicit-refs")),
            ("ch4/call-by-ref/tests.scm", Some("call-by-reference")),
            ("/home/let/proc/tests.scm", Some("proc")),
            ("/home/let/course/tests.scm", None),
            ("/proc/self/cwd/tests.scm", None),
            ("let-lang/../tests.scm", None),
            ("let-me-try/multi-threading/outlet/tests.scm", None),
            ("./proc.scm", None),
            ("hw3-proc/checked/tests.scm", Some("proc")),
            ("hw3-proc/exceptions/tests.scm", Some("proc")),
        ] {
            assert_eq!(dialect_of_tests(Path::new(path), "").map(Dialect::name), dialect, "{path}");
        }
        let dialect = dialect_of_tests(Path::new("chapter5/thread-lang/tests.scm"), "(one \"spawn(f)\" 73)");
        assert_eq!(dialect, Some(Dialect::Threads));
    }
}
