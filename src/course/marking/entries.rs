//! The definitions in a student's file, read entry by entry as the prompt would read them.

use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use super::definitions::Definitions;
use super::fixing::TypedEntries;
use super::homework::Interrupted;
use super::salvage::salvage;
use super::scheme::programs_in;
use super::tidying::tidied;
use crate::console::{Entries, EntryKind, KindOfEntry, dialect_named, transcript};
use crate::course::class::SubmittedFile;
use crate::eval::Host;
use crate::markup::grouped;
use crate::report::quoted;
use crate::session::{Input, Session, is_blank};
use crate::syntax::{Dialect, Goal, Language, Source, Token, lex, split_lines};

// The most that is read of one file, with those that it loads.
const MOST_ENTRIES: usize = 20_000;
const MOST_BROKEN: usize = 100;

const TEACHERS_SETTINGS: &str = "the settings are the teacher's";

/// What is the same for all of a student's files.
#[derive(Clone, Copy)]
pub struct ReadingRules<'r> {
    pub files: &'r [&'r SubmittedFile],
    /// The teacher's choice, which nothing in a file overrides.
    pub dialect: Option<Dialect>,
    pub kind_of: KindOfEntry,
    pub session: &'r Session,
}

pub struct FileParser<'r> {
    name: &'r str,
    rules: ReadingRules<'r>,
    language: Language,
    pub languages: Vec<Language>,
    pub definitions: Definitions,
    pub loaded: Vec<String>,
    typed: TypedEntries,
    entries_read: usize,
    broken: usize,
    /// After `:quit`, or at a limit.
    has_ended: bool,
}

impl<'r> FileParser<'r> {
    pub fn new(name: &'r str, dialect: Dialect, rules: ReadingRules<'r>) -> Self {
        let language = rules.session.settings().language(dialect);
        let (definitions, loaded, typed, entries_read, broken, has_ended) = Default::default();
        Self {
            name,
            rules,
            language,
            languages: vec![language],
            definitions,
            loaded,
            typed,
            entries_read,
            broken,
            has_ended,
        }
    }

    pub fn has_commands(&self, text: &str) -> bool {
        split_lines(text).any(|line| (self.rules.kind_of)(line).is_command())
    }

    /// Tells whether the text parses.
    pub fn add(&mut self, source: Rc<Source>, goal: Goal) -> bool {
        let program = self.rules.session.parse(&Input { source, language: self.language }, goal, None);
        program.map(|program| self.definitions.add(&program)).is_ok()
    }

    pub fn strings(&mut self, scheme: &Rc<Source>) {
        for source in programs_in(scheme).into_iter().take(MOST_BROKEN) {
            if !self.add(source.clone(), Goal::Expression) {
                salvage(
                    &Input { source, language: self.language },
                    self.rules.session,
                    &mut self.definitions,
                );
            }
        }
        if self.definitions.languages().next().is_some() {
            let remark =
                format!("{} is Scheme, so rho took the strings that it runs for the programs.", self.name);
            self.definitions.remarks.push(remark);
        }
    }

    /// Reads a text that is not one program.
    pub fn loose_text(&mut self, text: &str, host: &mut dyn Host) -> Result<(), Interrupted> {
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
        let lines = Vec::from_iter(split_lines(&tidy));
        let prompts = split_lines(text)
            .enumerate()
            .filter_map(|(at, line)| Some((at, Some(transcript::dialect_at(line)?))));
        let starts =
            Vec::from_iter([(0, None)].into_iter().chain(prompts.filter(|(at, _)| *at < lines.len())));
        if starts.len() == 1
            && !self.has_commands(&tidy)
            && self.add(Source::new(self.name, &tidy), Goal::Expression)
        {
            return Ok(());
        }
        // A prompt starts a new entry, and tells its dialect.
        for (index, &(start, dialect)) in starts.iter().enumerate() {
            let own = dialect.map(|dialect| self.rules.session.settings().language(dialect));
            let _ = own.filter(|&own| own != self.language && !self.has_ended).map(|own| self.switch(own));
            self.entries(&lines, start..starts.get(index + 1).map_or(lines.len(), |next| next.0), host)?;
        }
        Ok(())
    }

    fn entries(
        &mut self,
        lines: &[&str],
        Range { start, end }: Range<usize>,
        host: &mut dyn Host,
    ) -> Result<(), Interrupted> {
        let kind_of = self.rules.kind_of;
        let from = |first: usize| {
            let mut entries = Entries::new(kind_of);
            lines[first..end].iter().for_each(|line| entries.attach_line(line));
            entries.close();
            entries
        };
        let (mut entries, mut first) = (from(start), start);
        while !self.has_ended {
            if host.poll(0).is_break() {
                return Err(Interrupted);
            }
            let is_comment =
                |line: &str| lex(line, self.language).iter().all(|word| word.token == Token::Comment);
            while entries.peek_line().is_some_and(|line| line.is_empty() || is_comment(line)) {
                entries.next_line();
            }
            let line = first + entries.lines_taken();
            let Some(entry) = entries.next(self.language) else { break };
            if self.entries_read == MOST_ENTRIES || self.broken == MOST_BROKEN {
                self.definitions.remarks.push(format!(
                    "{} was read only up to line {}.",
                    self.name,
                    grouped(line)
                ));
                self.has_ended = true;
                break;
            }
            self.entries_read += 1;
            let before = self.definitions.lengths();
            if !self.entry(&entry, line, host)? {
                // A program may go on past its error. A command ends where it does at the prompt.
                let more = match self.has_commands(&entry) {
                    true => entry.matches('\n').count(),
                    false => lines[line + 1..end].iter().take_while(|line| !self.has_commands(line)).count(),
                };
                let source =
                    Source::part(self.name, lines[line..end.min(line + more + 1)].join("\n"), 0, line);
                let taken = salvage(
                    &Input { source, language: self.language },
                    self.rules.session,
                    &mut self.definitions,
                );
                (first, self.broken) = ((line + taken).min(end), self.broken + 1);
                entries = from(first);
            }
            self.typed.note(&entry, kind_of, self.language, line, before..self.definitions.lengths());
            if kind_of(&entry) == EntryKind::Quit {
                let is_more = lines[line + 1..].iter().any(|line| !is_blank(line, self.language));
                let remark = format!("What follows `:quit` is not read ({}, line {}).", self.name, line + 1);
                self.definitions.remarks.extend(is_more.then_some(remark));
                self.has_ended = true;
            }
        }
        Ok(())
    }

    /// Tells whether the entry parses. Commands other than those below have no effect.
    fn entry(&mut self, entry: &str, lines_before: usize, host: &mut dyn Host) -> Result<bool, Interrupted> {
        let name = self.name;
        let source = |start| Source::part(name, entry.trim_end(), start, lines_before);
        let argument = |start: usize| entry[start..].split('%').next().unwrap_or_default().trim();
        let why_not = match (self.rules.kind_of)(entry) {
            EntryKind::Program => {
                return Ok(is_blank(entry, self.language) || self.add(source(0), Goal::Expression));
            }
            EntryKind::Definition(goal, start) => return Ok(self.add(source(start), goal)),
            EntryKind::UnknownCommand => return Ok(false),
            EntryKind::Lang(start) if !argument(start).is_empty() => {
                match dialect_named(argument(start))
                    .map(|own| self.switch(self.rules.session.settings().language(own)))
                {
                    Ok(Ok(())) => return Ok(true),
                    Ok(Err(why_not)) => why_not,
                    Err(_) => "there is no such dialect".into(),
                }
            }
            EntryKind::Fix => match self.fix(lines_before, host) {
                Ok(()) => return Ok(true),
                Err(why_not) => why_not,
            },
            EntryKind::Reset => {
                let remark = format!(
                    "`:reset` forgets what was defined before it ({name}, line {}).",
                    lines_before + 1
                );
                let remarks = Vec::from_iter((!self.definitions.entries.is_empty()).then_some(remark));
                self.definitions = Definitions { remarks, ..Default::default() };
                self.typed.forget_additions();
                return Ok(true);
            }
            EntryKind::Load(start) if self.load(entry[start..].trim(), host)? => return Ok(true),
            EntryKind::Load(_) => "no other file of that name was handed in".into(),
            EntryKind::Set(start) if !argument(start).is_empty() => TEACHERS_SETTINGS.into(),
            _ => return Ok(true),
        };
        self.definitions.remarks.push(format!(
            "{} has no effect ({name}, line {}): {why_not}.",
            quoted(entry),
            lines_before + 1
        ));
        Ok(true)
    }

    /// Takes in the entries of another of the student's files, once. A file that is one program is read by itself.
    fn load(&mut self, path: &str, host: &mut dyn Host) -> Result<bool, Interrupted> {
        const MOST_LOADED: usize = 20;
        let last_name =
            |path: &str| path.trim_matches(['"', '\'']).rsplit(['/', '\\']).next().map(String::from);
        let is_it =
            |file: &&&SubmittedFile| file.name != self.name && last_name(&file.name) == last_name(path);
        let Some(&file) = self.rules.files.iter().rfind(is_it) else { return Ok(false) };
        if self.has_commands(&file.source.text)
            && !self.loaded.contains(&file.name)
            && self.loaded.len() < MOST_LOADED
        {
            self.loaded.push(file.name.clone());
            let outer = std::mem::replace(&mut self.name, &file.name);
            let own =
                Dialect::of_file(Path::new(&file.name)).map(|it| self.rules.session.settings().language(it));
            let _ = own.filter(|&own| own != self.language).map(|own| self.switch(own));
            self.loose_text(&file.source.text, host)?;
            self.name = outer;
        }
        Ok(true)
    }

    /// Gives the reason if it may not.
    fn switch(&mut self, language: Language) -> Result<(), String> {
        match self.rules.dialect {
            Some(chosen) if chosen != language.dialect => Err(format!("the dialect is {chosen}")),
            _ if self.rules.session.settings().language(language.dialect) != language => {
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
            self.typed.fix(&self.definitions, self.rules.session, host).ok_or("rho has no fix there")?;
        // The setting `with` is the teacher's, but a larger dialect that has the same forms may be allowed.
        self.switch(fix.language).or_else(|why_not| self.switch(fix.without_additions.ok_or(why_not)?))?;
        self.definitions.forget(&failed.added);
        let remark =
            format!("`:fix` mends line {} of {}: {}.", failed.line + 1, self.name, quoted(&fix.entry));
        self.definitions.remarks.push(remark);
        let before = self.definitions.lengths();
        // Only `:load` can be interrupted here, and no fix is that.
        let _ = self.entry(&fix.entry, lines_before, host);
        self.typed.note(
            &fix.entry,
            self.rules.kind_of,
            self.language,
            lines_before,
            before..self.definitions.lengths(),
        );
        Ok(())
    }
}
