//! The definitions in a student's file, read entry by entry as the prompt would read them.

use std::rc::Rc;

use super::definitions::Definitions;
use super::fixing::TypedEntries;
use super::homework::Interrupted;
use super::salvage::salvage;
use super::scheme::programs_in;
use super::tidying::tidied;
use crate::console::{Entries, EntryKind, KindOfEntry, dialect_named, transcript};
use crate::course::class::{SubmittedFile, dialect_of_homework, is_lesser};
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

const TEACHERS_SETTINGS: &str = "the settings are the teacher's";

pub struct ParsedFile {
    pub name: String,
    pub definitions: Definitions,
    /// The one that the file starts in, and those that it switches to.
    pub languages: Vec<Language>,
    pub content: FileContent,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileContent {
    Program,
    /// It has no dialect's ending, and nothing like a definition.
    Note,
    /// It runs no string that has a definition, or its name says that it has tests.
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
        languages: vec![language],
        typed: TypedEntries::default(),
        has_quit: false,
    };
    let (text, has_commands) = (&source.text, reader.has_commands(&source.text));
    let is_whole = !has_commands && reader.add(Source::new(name, text), Goal::Expression);
    let is_scheme =
        !has_commands && named.is_none() && (text.contains("(define ") || text.starts_with("#lang"));
    if !is_whole && !is_scheme {
        reader.loose_text(text, host)?;
    } else if !is_whole && !is_lesser(name) {
        reader.strings(source);
    }
    let FileParser { definitions, languages, .. } = reader;
    let is_program =
        named.is_some() || definitions.problems.is_empty() || definitions.languages().next().is_some();
    let content = match () {
        () if is_scheme && !is_whole && definitions.languages().next().is_none() => FileContent::Scheme,
        () if is_program => FileContent::Program,
        () => FileContent::Note,
    };
    Ok(ParsedFile { name: name.clone(), definitions, languages, content })
}

struct FileParser<'r> {
    name: &'r str,
    dialect: Option<Dialect>,
    kind_of: KindOfEntry,
    session: &'r Session,
    language: Language,
    languages: Vec<Language>,
    definitions: Definitions,
    typed: TypedEntries,
    has_quit: bool,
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

    fn strings(&mut self, scheme: &Rc<Source>) {
        for source in programs_in(scheme).into_iter().take(MOST_BROKEN) {
            if !self.add(source.clone(), Goal::Expression) {
                salvage(&Input { source, language: self.language }, self.session, &mut self.definitions);
            }
        }
        if self.definitions.languages().next().is_some() {
            let remark =
                format!("{} is Scheme, so rho took the strings that it runs for the programs.", self.name);
            self.definitions.remarks.push(remark);
        }
    }

    /// Reads a text that is not one program.
    fn loose_text(&mut self, text: &str, host: &mut dyn Host) -> Result<(), Interrupted> {
        let entries_of = |text: String| transcript::without_output(&text).unwrap_or(text);
        let (entered, tidy) = (entries_of(text.into()), entries_of(tidied(text, self.language)));
        let changed = split_lines(&entered).zip(split_lines(&tidy)).position(|(old, new)| old != new);
        self.definitions.remarks.extend(changed.map(|index| {
            format!(
                "Labels, or comments of another language, are passed over ({}, line {}).",
                self.name,
                index + 1
            )
        }));
        if self.has_commands(&tidy) || !self.add(Source::new(self.name, &tidy), Goal::Expression) {
            self.entries(&tidy, host)?;
        }
        Ok(())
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
            let before = self.definitions.lengths();
            if self.entry(&entry, line, host) {
                self.typed.note(
                    &entry,
                    self.kind_of,
                    self.language,
                    line,
                    before..self.definitions.lengths(),
                );
                if self.has_quit {
                    let is_more = lines[line + 1..].iter().any(|line| !is_blank(line, self.language));
                    let remark =
                        format!("What follows `:quit` is not read ({}, line {}).", self.name, line + 1);
                    self.definitions.remarks.extend(is_more.then_some(remark));
                    return Ok(());
                }
                continue;
            }
            let more = lines[line + 1..].iter().take_while(|line| !self.has_commands(line)).count();
            let source = Source::part(self.name, lines[line..=line + more].join("\n"), 0, line);
            let taken =
                salvage(&Input { source, language: self.language }, self.session, &mut self.definitions);
            self.typed.note(&entry, self.kind_of, self.language, line, before..self.definitions.lengths());
            (first, broken) = ((line + taken).min(lines.len()), broken + 1);
            entries = from(first);
            if broken == MOST_BROKEN {
                break;
            }
        }
        if !entries.is_empty() {
            let line = grouped(first + entries.lines_taken());
            self.definitions.remarks.push(format!("{} was read only up to line {line}.", self.name));
        }
        Ok(())
    }

    /// Tells whether the entry parses. Commands other than those below have no effect.
    fn entry(&mut self, entry: &str, lines_before: usize, host: &mut dyn Host) -> bool {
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
                match dialect_named(argument(start))
                    .map(|own| self.switch(self.session.settings().language(own)))
                {
                    Ok(Ok(())) => return true,
                    Ok(Err(why_not)) => why_not,
                    Err(_) => "there is no such dialect".into(),
                }
            }
            EntryKind::Fix => match self.fix(lines_before, host) {
                Ok(()) => return true,
                Err(why_not) => why_not,
            },
            EntryKind::Reset => {
                let remark = format!(
                    "`:reset` forgets what was defined before it ({name}, line {}).",
                    lines_before + 1
                );
                let remarks = Vec::from_iter((!self.definitions.entries.is_empty()).then_some(remark));
                (self.definitions, self.typed) =
                    (Definitions { remarks, ..Default::default() }, Default::default());
                return true;
            }
            EntryKind::Quit => {
                self.has_quit = true;
                return true;
            }
            EntryKind::Set(start) if !argument(start).is_empty() => TEACHERS_SETTINGS.into(),
            _ => return true,
        };
        self.definitions.remarks.push(format!(
            "{} has no effect ({name}, line {}): {why_not}.",
            quoted(entry),
            lines_before + 1
        ));
        true
    }

    /// Gives the reason if it may not.
    fn switch(&mut self, language: Language) -> Result<(), String> {
        match self.dialect {
            Some(chosen) if chosen != language.dialect => Err(format!("the dialect is {chosen}")),
            _ if self.session.settings().language(language.dialect) != language => {
                Err(TEACHERS_SETTINGS.into())
            }
            _ => {
                self.language = language;
                self.languages.retain(|&other| other != language);
                self.languages.push(language);
                Ok(())
            }
        }
    }

    /// Enters the fix that the prompt would have, in the place of the entry that failed.
    fn fix(&mut self, lines_before: usize, host: &mut dyn Host) -> Result<(), String> {
        let (failed, fix) =
            self.typed.fix(&self.definitions, self.session, host).ok_or("rho has no fix there")?;
        self.switch(fix.language)?;
        self.definitions.forget(&failed.added);
        let remark =
            format!("`:fix` mends line {} of {}: {}.", failed.line + 1, self.name, quoted(&fix.entry));
        self.definitions.remarks.push(remark);
        let before = self.definitions.lengths();
        self.entry(&fix.entry, lines_before, host);
        self.typed.note(
            &fix.entry,
            self.kind_of,
            self.language,
            lines_before,
            before..self.definitions.lengths(),
        );
        Ok(())
    }
}
