//! The definitions in a student's file, read entry by entry as the prompt would read them.

use std::rc::Rc;

use super::definitions::Definitions;
use super::homework::Interrupted;
use super::salvage::salvage;
use super::tidying::tidied;
use crate::console::{Entries, EntryKind, KindOfEntry, transcript};
use crate::course::class::{SubmittedFile, dialect_of_homework};
use crate::eval::Host;
use crate::markup::grouped;
use crate::report::quoted;
use crate::session::{Input, Session, is_blank};
use crate::syntax::{Dialect, Goal, Language, Source, Token, lex, split_lines};

/// The most that are parsed of one student's files. More would take hundreds of MiB.
const MOST_WORDS: usize = 500_000;
// The most that is read of one file.
const MOST_ENTRIES: usize = 20_000;
const MOST_BROKEN: usize = 100;

pub struct ParsedFile {
    pub name: String,
    pub definitions: Definitions,
    /// The one that the file starts in.
    pub language: Language,
    pub content: FileContent,
    pub remarks: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileContent {
    Program,
    /// It has no dialect's ending, and nothing like a definition.
    Note,
    /// The programs in the strings of an interpreter's tests are not the student's definitions.
    Scheme,
}

/// The readings of a student's files, and a remark on each that is too long. `dialect` is the teacher's
/// choice, which nothing in a file overrides.
pub fn read_all(
    files: &[SubmittedFile],
    dialect: Option<Dialect>,
    kind_of: KindOfEntry,
    session: &Session,
    host: &mut dyn Host,
) -> Result<(Vec<ParsedFile>, Vec<String>), Interrupted> {
    let (mut readings, mut remarks, mut words_left) = (Vec::new(), Vec::new(), MOST_WORDS);
    for file in files {
        let words = lex(&file.source.text, Language::default()).len();
        if words > words_left {
            let most = grouped(MOST_WORDS);
            remarks
                .push(format!("Not read: {}, since one student may have {most} words and signs.", file.name));
        } else {
            words_left -= words;
            readings.push(read(file, dialect, kind_of, session, host)?);
        }
    }
    Ok((readings, remarks))
}

fn read(
    SubmittedFile { name, source }: &SubmittedFile,
    dialect: Option<Dialect>,
    kind_of: KindOfEntry,
    session: &Session,
    host: &mut dyn Host,
) -> Result<ParsedFile, Interrupted> {
    let named = dialect_of_homework(name);
    let language = session.settings().language(dialect.or(named).unwrap_or_default());
    let mut reader = FileParser {
        name,
        dialect,
        kind_of,
        session,
        language,
        definitions: Definitions::default(),
        remarks: vec![],
    };
    let (text, has_commands) = (&source.text, reader.has_commands(&source.text));
    let is_whole = !has_commands && reader.add(Source::new(name, text), Goal::Expression);
    let is_scheme =
        !has_commands && named.is_none() && (text.contains("(define ") || text.starts_with("#lang"));
    if !is_whole && !is_scheme {
        let text = tidied(text, language);
        let text = transcript::without_output(&text).unwrap_or(text);
        if reader.has_commands(&text) || !reader.add(Source::new(name, &text), Goal::Expression) {
            reader.entries(&text, host)?;
        }
    }
    let FileParser { definitions, remarks, .. } = reader;
    let is_program =
        named.is_some() || definitions.problems.is_empty() || definitions.languages().next().is_some();
    let content = match () {
        () if is_scheme && !is_whole => FileContent::Scheme,
        () if is_program => FileContent::Program,
        () => FileContent::Note,
    };
    Ok(ParsedFile { name: name.clone(), definitions, language, content, remarks })
}

struct FileParser<'r> {
    name: &'r str,
    dialect: Option<Dialect>,
    kind_of: KindOfEntry,
    session: &'r Session,
    language: Language,
    definitions: Definitions,
    remarks: Vec<String>,
}

impl FileParser<'_> {
    fn has_commands(&self, text: &str) -> bool {
        split_lines(text).any(|line| (self.kind_of)(line).is_command())
    }

    /// Tells whether the text parses.
    fn add(&mut self, source: Rc<Source>, goal: Goal) -> bool {
        let program = self.session.parse(&Input { source, language: self.language }, goal, None);
        program.map(|program| self.definitions.add(&program)).is_ok()
    }

    fn entries(&mut self, text: &str, host: &mut dyn Host) -> Result<(), Interrupted> {
        let (lines, kind_of) = (Vec::from_iter(split_lines(text)), self.kind_of);
        let from = |first: usize| {
            let mut entries = Entries::new(kind_of);
            lines[first..].iter().for_each(|line| entries.attach_line(line));
            entries.close();
            entries
        };
        let (mut entries, mut first, mut broken) = (from(0), 0, 0);
        for _ in 0..MOST_ENTRIES {
            if host.poll(0).is_break() {
                return Err(Interrupted);
            }
            let is_comment =
                |line: &str| lex(line, self.language).iter().all(|word| word.token == Token::Comment);
            while entries.peek_line().is_some_and(|line| line.is_empty() || is_comment(line)) {
                entries.next_line();
            }
            let line = first + entries.lines_taken();
            let Some(entry) = entries.next(self.language) else { return Ok(()) };
            if self.entry(&entry, line) {
                continue;
            }
            let more = lines[line + 1..].iter().take_while(|line| !self.has_commands(line)).count();
            let source = Source::part(self.name, lines[line..=line + more].join("\n"), 0, line);
            let taken =
                salvage(&Input { source, language: self.language }, self.session, &mut self.definitions);
            (first, broken) = ((line + taken).min(lines.len()), broken + 1);
            entries = from(first);
            if broken == MOST_BROKEN {
                break;
            }
        }
        if !entries.is_empty() {
            let line = grouped(first + entries.lines_taken());
            self.remarks.push(format!("{} was read only up to line {line}.", self.name));
        }
        Ok(())
    }

    /// Tells whether the entry parses. Commands other than those below have no effect.
    fn entry(&mut self, entry: &str, lines_before: usize) -> bool {
        let name = self.name;
        let source = |start| Source::part(name, entry.trim_end(), start, lines_before);
        let argument = |start: usize| entry[start..].split('%').next().unwrap_or_default().trim();
        let why_not = match (self.kind_of)(entry) {
            EntryKind::Program => {
                return is_blank(entry, self.language) || self.add(source(0), Goal::Expression);
            }
            EntryKind::Definition(goal, start) => return self.add(source(start), goal),
            EntryKind::UnknownCommand => return false,
            EntryKind::Lang(start) if !argument(start).is_empty() => {
                match (Dialect::named(argument(start)), self.dialect) {
                    (Some(own), Some(chosen)) if own != chosen => format!("the dialect is {chosen}"),
                    (Some(own), _) => {
                        self.language = self.session.settings().language(own);
                        return true;
                    }
                    (None, _) => "there is no such dialect".into(),
                }
            }
            EntryKind::Set(start) if !argument(start).is_empty() => "the settings are the teacher's".into(),
            _ => return true,
        };
        self.remarks.push(format!(
            "{} has no effect ({name}, line {}): {why_not}.",
            quoted(entry),
            lines_before + 1
        ));
        true
    }
}
