//! The definitions in a student's files, read entry by entry as the prompt would read them.

use std::path::Path;
use std::rc::Rc;

use crate::commands::class::Handed;
use crate::commands::command::{Action, Argument};
use crate::commands::entries::Entries;
use crate::commands::table;
use crate::course::roster::dialect_of_homework;
use crate::course::{Definitions, Problem, Stopped, salvage};
use crate::eval::{Host, Settings};
use crate::markup::grouped;
use crate::report::quoted;
use crate::session::{Input, Session, is_blank};
use crate::syntax::{Dialect, Goal, Language, Source, Token, lex, split_lines};

// The most that is read of one file.
const MOST_ENTRIES: usize = 20_000;
const MOST_BROKEN: usize = 100;

#[derive(Default)]
pub struct Reading {
    pub definitions: Definitions,
    /// The language that each program starts in.
    pub languages: Vec<Language>,
    /// The names of the files that were taken for programs.
    pub programs: Vec<String>,
    pub remarks: Vec<String>,
}

/// `dialect` is the teacher's choice, which nothing in a file overrides.
pub fn read(
    texts: &[Handed],
    dialect: Option<Dialect>,
    settings: &Settings,
    host: &mut dyn Host,
) -> Result<Reading, Stopped> {
    let session = Session::new(Language::default(), settings.clone()).without_advice();
    let mut reader = Reader {
        unread: texts.iter().rev().collect(),
        dialect,
        session,
        host,
        reading: Reading::default(),
        in_notes: vec![],
    };
    while let Some(file) = reader.unread.pop() {
        reader.file(file)?;
    }
    let Reader { mut reading, in_notes, .. } = reader;
    if reading.programs.is_empty() {
        reading.definitions.problems = in_notes;
    }
    Ok(reading)
}

struct Reader<'r> {
    /// The next is last.
    unread: Vec<&'r Handed>,
    dialect: Option<Dialect>,
    session: Session,
    host: &'r mut dyn Host,
    reading: Reading,
    /// The first problem of each text that was taken for a note. It matters if there is nothing else.
    in_notes: Vec<Problem>,
}

impl Reader<'_> {
    fn file(&mut self, Handed { name, source }: &Handed) -> Result<(), Stopped> {
        let named = dialect_of_homework(name);
        let language = self.session.settings().language(self.dialect.or(named).unwrap_or_default());
        let Definitions { steps, problems } = &self.reading.definitions;
        let (steps, problems) = (steps.len(), problems.len());
        let source = Source::new(name, &source.text);
        let has_commands = table::has_commands(&source.text);
        if has_commands || !self.add(&source, language, Goal::Expression) {
            // The programs in the strings of an interpreter's tests are not the student's definitions.
            if !has_commands && named.is_none() && source.text.contains("(define ") {
                return Ok(());
            }
            self.entries(&source, language)?;
        }
        let found = &mut self.reading.definitions;
        let defines =
            found.steps.len() > steps || found.problems[problems..].iter().any(|own| !own.names.is_empty());
        // A text with no dialect's ending, and nothing like a definition, is a note to the teacher.
        if !defines && named.is_none() && found.problems.len() > problems {
            self.in_notes.extend(found.problems.drain(problems..).next());
        } else {
            self.reading.programs.push(name.clone());
            self.reading.languages.push(language);
        }
        Ok(())
    }

    /// Tells whether the text parses.
    fn add(&mut self, source: &Rc<Source>, language: Language, goal: Goal) -> bool {
        let program = self.session.parse(&Input { source: source.clone(), language }, goal, None);
        program.map(|program| self.reading.definitions.add(&program)).is_ok()
    }

    fn entries(&mut self, file: &Source, mut language: Language) -> Result<(), Stopped> {
        let lines = Vec::from_iter(split_lines(&file.text));
        let from = |first: usize| {
            let mut entries = Entries::default();
            lines[first..].iter().for_each(|line| entries.attach_line(line));
            entries.close();
            entries
        };
        let (mut entries, mut first, mut broken) = (from(0), 0, 0);
        for _ in 0..MOST_ENTRIES {
            if self.host.poll(0).is_break() {
                return Err(Stopped);
            }
            let is_comment = |line: &str| lex(line, language).iter().all(|word| word.token == Token::Comment);
            while entries.peek_line().is_some_and(|line| line.is_empty() || is_comment(line)) {
                entries.next_line();
            }
            let line = first + entries.lines_taken();
            let Some(entry) = entries.next(language) else { return Ok(()) };
            if self.entry(&entry, &file.name, line, &mut language)? {
                continue;
            }
            let more = lines[line + 1..].iter().take_while(|line| !table::has_commands(line)).count();
            let source = Source::part(&file.name, lines[line..=line + more].join("\n"), 0, line);
            let taken = salvage(&Input { source, language }, &self.session, &mut self.reading.definitions);
            (first, broken) = ((line + taken).min(lines.len()), broken + 1);
            entries = from(first);
            if broken == MOST_BROKEN {
                break;
            }
        }
        if !entries.is_empty() {
            let line = grouped(first + entries.lines_taken());
            self.reading.remarks.push(format!("{} was read only up to line {line}.", file.name));
        }
        Ok(())
    }

    /// Tells whether the entry parses. Commands other than those below have no effect.
    fn entry(
        &mut self,
        entry: &str,
        file: &str,
        line: usize,
        language: &mut Language,
    ) -> Result<bool, Stopped> {
        let source = |start| Source::part(file, entry.trim_end(), start, line);
        let (command, start) = match table::parse(entry) {
            None => {
                return Ok(is_blank(entry, *language) || self.add(&source(0), *language, Goal::Expression));
            }
            Some(Err(_)) => return Ok(false),
            Some(Ok(command)) => command,
        };
        let argument = entry[start..].trim();
        let ignored =
            |why: &str| format!("{} has no effect ({file}, line {}): {why}.", quoted(entry), line + 1);
        match (command.argument, &command.action) {
            (Argument::Code(goal), Action::Plain(_)) => return Ok(self.add(&source(start), *language, goal)),
            (Argument::Dialect, _) if !argument.is_empty() => {
                match (Dialect::named(argument), self.dialect) {
                    (None, _) => self.reading.remarks.push(ignored("there is no such dialect")),
                    (Some(own), None) => *language = self.session.settings().language(own),
                    (Some(own), Some(chosen)) if own == chosen => {}
                    (Some(_), Some(chosen)) => {
                        self.reading.remarks.push(ignored(&format!("the dialect is {chosen}")))
                    }
                }
            }
            (Argument::Setting, _) if !argument.is_empty() => {
                self.reading.remarks.push(ignored("the settings are the teacher's"));
            }
            // Only another file of the same student can be loaded.
            (Argument::File, Action::Leading(_)) if command.may_be_loaded => {
                let wanted = Path::new(argument.trim_matches(['"', '\''])).file_name();
                if let Some(at) =
                    self.unread.iter().position(|file| Path::new(&file.name).file_name() == wanted)
                {
                    let loaded = self.unread.remove(at);
                    crate::stack::deeper(|| self.file(loaded))?;
                }
            }
            _ => {}
        }
        Ok(true)
    }
}
