//! What a file is for, by its name.

use std::path::Path;

use super::services::has_a_label;
use crate::syntax::Dialect;

/// What a file's name says that it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileRole {
    /// It may be a program or a worksheet.
    Work,
    Zip,
    /// Something for people to read, such as a PDF, or an archive of another kind.
    Document,
    /// A README, a backup or metadata. By itself it stands for no student.
    Aside,
    /// What a tool has left, and nobody meant to hand in.
    Litter,
}

const DOCUMENTS: &str = "pdf doc docx odt rtf pages md markdown tex html htm ppt pptx xls xlsx \
    png jpg jpeg gif heic svg mp4 mov gz tgz tar bz2 xz 7z rar jar exe class zo dep py java sh ipynb";
const ASIDES: &str = "bak orig old swp tmp log yml yaml json csv xml toml lock ini db";

impl FileRole {
    pub fn of(names: &[String]) -> Self {
        let name = names.last().map(|name| name.to_lowercase()).unwrap_or_default();
        let (stem, ending) = name.rsplit_once('.').unwrap_or((&name, ""));
        let ends_as = |endings: &str| endings.split(' ').any(|known| known == ending);
        // A student with no first name may have `.` in its place.
        let is_hidden =
            |name: &String| name.starts_with('.') && (name.starts_with("._") || !has_a_label(name));
        match () {
            () if names.iter().any(|name| is_hidden(name) || name == "__MACOSX") => Self::Litter,
            () if ["thumbs.db", "desktop.ini"].contains(&&*name) => Self::Litter,
            () if name.ends_with(['~', '#']) || name.starts_with("~$") || ends_as(ASIDES) => Self::Aside,
            () if Dialect::of_file(Path::new(&name)).is_some() => Self::Work,
            () if stem.starts_with("readme") || ["license", "licence", "makefile"].contains(&stem) => {
                Self::Aside
            }
            () if name == "index.html" => Self::Aside,
            () if ending == "zip" => Self::Zip,
            () if ends_as(DOCUMENTS) => Self::Document,
            () => Self::Work,
        }
    }
}

/// The dialect of a file's ending, or of the ending before that, as in `hw.proc.txt`. A service may
/// have numbered the file there: `hw.proc-1.txt`.
pub fn dialect_of_homework(name: &str) -> Option<Dialect> {
    let unnumbered = |stem: &str| {
        Dialect::of_file(Path::new(stem.trim_end_matches(|c: char| c.is_ascii_digit() || " -()".contains(c))))
    };
    Dialect::of_file(Path::new(name)).or_else(|| unnumbered(name.rsplit_once('.')?.0))
}

/// Words in the name of a file, and how much each says that it holds the answer.
const CLUES: [(i32, &str); 3] = [
    (1, "final solution"),
    (
        -1,
        "example given handout lecture note provided sample skeleton starter startercode stub template test",
    ),
    (-2, "backup bak copy draft old orig original scratch temp tmp try untitled"),
];

fn name_score(name: &str) -> i32 {
    let letters = Vec::from_iter(name.chars());
    let is_one_word = |a: &char, b: &char| {
        a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
    };
    let weight = |word: &[char]| {
        let word = String::from_iter(word).to_lowercase();
        let has_it =
            |(_, words): &(i32, &str)| words.split(' ').any(|known| known == word.trim_end_matches('s'));
        CLUES.into_iter().find(has_it).map_or(0, |(weight, _)| weight)
    };
    letters.chunk_by(is_one_word).map(weight).sum()
}

/// Whether a file's name says that it is not the answer, as `hw_old` and `starter` do.
pub fn is_lesser(name: &str) -> bool {
    name_score(name) < 0
}

/// A key that puts old copies, starter files and notes first, `q2` before `q10`, and `hw` before `hw-1`.
pub fn version_order(name: &str) -> impl Ord + use<> {
    let (name_score, name) = (name_score(name), name.to_lowercase());
    let stem = Vec::from_iter(Path::new(&name).with_extension("").to_string_lossy().chars());
    let runs = stem.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    (name_score, Vec::from_iter(runs.map(|run| (run.len(), String::from_iter(run)))), name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_that_is_likeliest_to_be_final_comes_last() {
        for names in [
            &[
                "hwOld.let",
                "old/hw.let",
                "starter.let",
                "tests.let",
                "hw.let",
                "hw-1.let",
                "q2.let",
                "q10.let",
            ][..],
            &["starter/old/hw.let", "starter/starter.let", "starter/hw.let"],
            &["hw_v1.let", "hw_final.let"],
        ] {
            assert!(names.is_sorted_by_key(|name| version_order(name)), "{names:?}");
        }
    }

    #[test]
    fn an_inner_ending_names_the_dialect() {
        for name in ["hw.proc", "hw.PROC.txt", "hw.proc-1.txt", "hw.proc (2).txt", "hw.let.proc"] {
            assert_eq!(dialect_of_homework(name), Some(Dialect::Proc), "{name}");
        }
        assert_eq!(dialect_of_homework("proc.txt"), None);
    }
}
