//! Which of a student's files are an interpreter, and which of them to load.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::console::{FileKind, Files, io_error};
use crate::course::tests::is_scheme;
use crate::markup::{abridged, count, listed};
use crate::report::Diagnostic;
use crate::syntax::MAX_SOURCE_BYTES;

/// One interpreter.
pub struct Layout {
    /// The files to try in turn. The last has the evaluator, if any is known to.
    pub entries: Vec<PathBuf>,
}

/// The names under which an evaluator is looked for. Only the first group that a folder has counts.
const EVALUATORS: [&[&str]; 3] = [
    &["value-of-program", "eval-program", "evaluate-program", "result-of-program", "value-of-translation"],
    &["value-of", "value-of/k", "value-of-exp", "eval-expression", "eval-exp"],
    &["run", "interpret", "evaluate", "interp"],
];

struct SchemeFile {
    path: PathBuf,
    /// Its words outside comments, each in lower case.
    words: Vec<String>,
}

impl SchemeFile {
    /// A file that cannot be read has no words. Racket says what is wrong with it, if it is needed.
    fn read(files: &dyn Files, path: PathBuf) -> Self {
        let mut bytes = Vec::new();
        let _ = files.open(&path).and_then(|file| file.take(MAX_SOURCE_BYTES as u64).read_to_end(&mut bytes));
        let text = String::from_utf8_lossy(&bytes).to_lowercase();
        let code = text.split(['\n', '\r']).filter_map(|line| line.split(';').next());
        let words = code.flat_map(|line| line.split(|c: char| c.is_whitespace() || "()[]".contains(c)));
        Self { path, words: words.filter(|word| !word.is_empty()).map(String::from).collect() }
    }

    fn defines(&self, names: &[&str]) -> bool {
        self.words.windows(2).any(|pair| pair[0] == "define" && names.contains(&&*pair[1]))
    }

    fn requires(&self, other: &Self) -> bool {
        let name = other.path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        self.words.iter().any(|word| word.trim_matches('"').trim_start_matches("./") == name)
    }

    fn is_whole(&self) -> bool {
        self.defines(&["run"]) || self.words.iter().any(|word| word == "sllgen:make-string-parser")
    }
}

/// The interpreter that a file is a part of, or each one in a folder. Folders inside it count only if it has none.
pub fn find_layouts(files: &dyn Files, path: &Path) -> Result<Vec<Layout>, Diagnostic> {
    if files.kind(path) != Some(FileKind::Folder) {
        files.open(path).map_err(|error| io_error("open", path.display(), &error))?;
        let named = SchemeFile::read(files, path.into());
        let is_racket = is_scheme(path) || named.words.iter().any(|word| word == "#lang" || word == "define");
        return if is_racket { Ok(vec![of_a_file(files, named)]) } else { Err(no_interpreter(path)) };
    }
    let mut folders = BTreeMap::<_, Vec<_>>::new();
    for found in files.walk(path).into_iter().filter(|found| is_scheme(&found.path)) {
        let folder = found.path.parent().unwrap_or(path).to_owned();
        if !folder.ends_with("__MACOSX") {
            folders.entry(folder).or_default().push(found.path);
        }
    }
    let in_folder = |paths: Vec<PathBuf>| {
        layouts_among(&Vec::from_iter(paths.into_iter().map(|path| SchemeFile::read(files, path))))
    };
    let mut layouts = folders.remove(path).map(in_folder).unwrap_or_default();
    if layouts.is_empty() {
        layouts = folders.into_values().flat_map(in_folder).collect();
    }
    if layouts.is_empty() { Err(no_interpreter(path)) } else { Ok(layouts) }
}

pub fn the_one_layout(files: &dyn Files, path: &Path) -> Result<Layout, Diagnostic> {
    let mut layouts = find_layouts(files, path)?;
    if layouts.len() == 1 {
        return Ok(layouts.remove(0));
    }
    let entries = abridged(layouts.iter().map(|layout| layout.entries[0].display().to_string()).collect(), 5);
    let report =
        Diagnostic::usage_error(format!("{} has {}", path.display(), count(layouts.len(), "interpreter")));
    Err(report.with_hint(format!("Name one: {}.", listed(entries, "or"))))
}

fn no_interpreter(path: &Path) -> Diagnostic {
    let name = path.display().to_string();
    Diagnostic::about_file(&name, format!("{name} has no interpreter in Racket"))
        .with_hint("rho looks in `.rkt`, `.scm` and `.ss` files for `value-of-program`, `value-of` or `run`.")
        .with_hint("For another language, use `rho examine --command`.")
}

fn layouts_among(folder: &[SchemeFile]) -> Vec<Layout> {
    let definers = |names: &&[&str]| Vec::from_iter(folder.iter().filter(|file| file.defines(names)));
    let mut evaluators = EVALUATORS.iter().map(definers).find(|found| !found.is_empty()).unwrap_or_default();
    let others =
        definers(&EVALUATORS[1]).into_iter().filter(|file| file.is_whole() && !file.defines(EVALUATORS[0]));
    let others = Vec::from_iter(
        others.filter(|file| !evaluators.iter().any(|own| own.path == file.path || own.requires(file))),
    );
    evaluators.extend(others);
    let layout = |evaluator: &SchemeFile| {
        let is_top = |file: &&SchemeFile| {
            let is_of_tests =
                file.path.file_stem().is_some_and(|stem| stem.to_string_lossy().contains("test"));
            !is_of_tests
                && !evaluator.defines(&["run"])
                && file.defines(&["run"])
                && file.requires(evaluator)
                && !file.defines(EVALUATORS[0])
        };
        let mut tops = Vec::from_iter(folder.iter().filter(is_top));
        tops.sort_by_key(|file| file.path.file_stem().is_none_or(|stem| stem != "top"));
        Layout { entries: tops.into_iter().chain([evaluator]).map(|file| file.path.clone()).collect() }
    };
    evaluators.into_iter().map(layout).collect()
}

/// The file itself, and then the evaluator that it requires. Any other part leads to its folder's one interpreter.
fn of_a_file(files: &dyn Files, named: SchemeFile) -> Layout {
    let path = &*named.path;
    let alone = Layout { entries: vec![path.into()] };
    if named.defines(EVALUATORS[0]) || (named.defines(EVALUATORS[1]) && named.is_whole()) {
        return alone;
    }
    let beside = files.beside(path).into_iter().filter(|path| is_scheme(path));
    let folder = Vec::from_iter(beside.map(|path| SchemeFile::read(files, path)));
    let layouts = layouts_among(&folder);
    let evaluator_of = |layout: &Layout| folder.iter().find(|file| Some(&file.path) == layout.entries.last());
    let evaluators = Vec::from_iter(layouts.iter().filter_map(evaluator_of));
    match (evaluators.iter().find(|evaluator| named.requires(evaluator)), &evaluators[..]) {
        (Some(evaluator), _) => Layout { entries: vec![path.into(), evaluator.path.clone()] },
        (None, [only]) if only.requires(&named) => layouts.into_iter().next().unwrap_or(alone),
        _ => alone,
    }
}
