//! Which of a student's files are programs, and the definitions in each.

use std::collections::BTreeSet;

use super::definitions::Definitions;
use super::entries::{FileParser, ReadingRules};
use super::homework::Interrupted;
use crate::course::class::{SubmittedFile, dialect_of_homework, is_lesser};
use crate::eval::Host;
use crate::markup::grouped;
use crate::syntax::{Goal, Language, Source, lex};

/// The most that are parsed of one student's files. More would take hundreds of MiB.
const MOST_WORDS: usize = 500_000;

pub struct ParsedFile {
    pub name: String,
    pub definitions: Definitions,
    /// The one that the file starts in, and those that it switches to.
    pub languages: Vec<Language>,
    pub content: FileContent,
    /// The files whose entries it has taken in with `:load`.
    loaded: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileContent {
    Program,
    /// It has no dialect's ending, and nothing like a definition.
    Note,
    /// It runs no string that has a definition, or its name says that it has tests.
    Scheme,
}

/// The readings of a student's files, and a remark on each that is too long.
pub fn read_all(
    rules: ReadingRules,
    host: &mut dyn Host,
) -> Result<(Vec<ParsedFile>, Vec<String>), Interrupted> {
    let (mut files, mut remarks, mut words_left) = (Vec::new(), Vec::new(), MOST_WORDS);
    for &file in rules.files {
        let words = lex(&file.source.text, Language::default()).len();
        if words > words_left {
            let most = grouped(MOST_WORDS);
            remarks
                .push(format!("Not read: {}, since one student may have {most} words and signs.", file.name));
        } else {
            words_left -= words;
            files.push(file);
        }
    }
    let read = |&file| read(file, ReadingRules { files: &files, ..rules }, host);
    let mut readings = files.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let loaded = BTreeSet::from_iter(readings.iter().flat_map(|reading| reading.loaded.clone()));
    let mains = readings.iter().filter(|reading| !loaded.contains(&reading.name));
    let taken_in = BTreeSet::from_iter(mains.flat_map(|reading| reading.loaded.clone()));
    readings.retain(|reading| !taken_in.contains(&reading.name));
    Ok((readings, remarks))
}

fn read<'r>(
    SubmittedFile { name, source }: &'r SubmittedFile,
    rules: ReadingRules<'r>,
    host: &mut dyn Host,
) -> Result<ParsedFile, Interrupted> {
    let named = dialect_of_homework(name);
    let mut reader = FileParser::new(name, rules.dialect.or(named).unwrap_or_default(), rules);
    let (text, has_commands) = (&source.text, reader.has_commands(&source.text));
    let is_whole = !has_commands && reader.add(Source::new(name, text), Goal::Expression);
    let is_scheme =
        !has_commands && named.is_none() && (text.contains("(define ") || text.starts_with("#lang"));
    if !is_whole && !is_scheme {
        reader.loose_text(text, host)?;
    } else if !is_whole && !is_lesser(name.rsplit(['/', '\\']).next().unwrap_or(name)) {
        reader.strings(source);
    }
    let FileParser { definitions, languages, loaded, .. } = reader;
    let is_program =
        named.is_some() || definitions.problems.is_empty() || definitions.languages().next().is_some();
    let content = match () {
        () if is_scheme && !is_whole && definitions.languages().next().is_none() => FileContent::Scheme,
        () if is_program => FileContent::Program,
        () => FileContent::Note,
    };
    Ok(ParsedFile { name: name.clone(), definitions, languages, content, loaded })
}
