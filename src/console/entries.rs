//! Lines into entries: an unfinished expression goes on to the next line.

use std::collections::VecDeque;

use crate::fixes::lenient::{opens_a_python_block, with_own_comments};
use crate::report::wanted;
use crate::session::is_blank;
use crate::syntax::{
    Dialect, Goal, Keyword, Language, Lexeme, MAX_SOURCE_BYTES, Mismatch, Source, SyntaxError, Token, lex,
    parse, split_lines,
};

/// What a text is, by the command that it starts with. Each number is the byte at which the argument starts.
#[derive(Clone, Copy, PartialEq)]
pub enum EntryKind {
    /// It starts with no colon.
    Program,
    /// `:let` or `:letrec`.
    Definition(Goal, usize),
    /// A tool, whose program starts after its flags.
    ToolOnProgram(usize),
    Lang(usize),
    Set(usize),
    Load(usize),
    Fix,
    Reset,
    Quit,
    OtherCommand,
    UnknownCommand,
}

impl EntryKind {
    pub fn is_command(self) -> bool {
        !matches!(self, Self::Program | Self::UnknownCommand)
    }
}

/// Looks a text up in the table of commands, which is in a later layer.
pub type KindOfEntry = fn(&str) -> EntryKind;

pub struct Entries {
    kind_of: KindOfEntry,
    lines: VecDeque<InputLine>,
    /// How many of the first lines are known to leave an entry unfinished.
    unfinished: usize,
    taken: usize,
    is_closed: bool,
    /// Whether more lines of the same file are sure to come at once.
    pub is_incomplete: bool,
    /// The indentation of the last entry, if no further text could mend that.
    wrong_at: Option<usize>,
}

struct InputLine {
    text: String,
    /// It came in one piece with the line before, by a paste or from a file.
    is_attached: bool,
}

/// How the first lines stand as an entry.
#[derive(PartialEq)]
enum Completeness {
    Unfinished,
    Finished,
    /// No further text could mend it.
    Wrong,
}

impl Entries {
    pub fn new(kind_of: KindOfEntry) -> Self {
        Self {
            kind_of,
            lines: VecDeque::new(),
            unfinished: 0,
            taken: 0,
            is_closed: false,
            is_incomplete: false,
            wrong_at: None,
        }
    }

    /// Lines that were typed one by one. An empty one ends an entry.
    pub fn add_line(&mut self, text: &str) {
        self.lines.push_back(InputLine { text: text.into(), is_attached: false });
    }

    /// A line that is known to have come in one piece with the one before.
    pub fn attach_line(&mut self, text: &str) {
        self.lines.push_back(InputLine { text: text.into(), is_attached: true });
    }

    /// Drops the lines that only go on with an entry that has failed, and tells whether there were any.
    pub fn drop_remains(&mut self, language: Language) -> bool {
        let count = self
            .lines
            .iter()
            .take_while(|line| self.wrong_at.is_some_and(|start| self.continues(&line.text, start, language)))
            .count();
        if count > 0 {
            self.take(count);
        }
        count > 0
    }

    /// Lines that came in one piece. An empty one among them is only space.
    pub fn add_block(&mut self, text: &str) {
        let lines = split_lines(text)
            .enumerate()
            .map(|(index, line)| InputLine { text: line.into(), is_attached: index > 0 });
        self.lines.extend(lines);
        if text.is_empty() {
            self.add_line("");
        }
    }

    /// No more lines will come, so an unfinished entry is all that there is.
    pub fn close(&mut self) {
        self.is_closed = true;
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The lines that are no whole entry yet.
    pub fn rest(&self) -> String {
        self.joined(self.lines.len())
    }

    /// What must come next in those lines, in words.
    pub fn awaited(&self, language: Language) -> String {
        let entry = self.rest();
        let mismatch = self.code_in(&entry).and_then(|(goal, start)| {
            let code = &entry[start..];
            early_end(code, language, goal)
                .or_else(|| early_end(&with_own_comments(code, language, &[])?.0, language, goal))
        });
        match mismatch {
            // The only token that an unfinished text fails at is an open comment.
            Some(mismatch) if mismatch.at < mismatch.words.len() => "`*/`".into(),
            Some(mismatch) => wanted(&mismatch.expected),
            None if opens_a_python_block(entry.lines().next().unwrap_or_default()) => {
                "an indented line".into()
            }
            None => "more".into(),
        }
    }

    pub fn lines_taken(&self) -> usize {
        self.taken
    }

    /// The next entry, if all its lines are here.
    pub fn next(&mut self, language: Language) -> Option<String> {
        self.drop_remains(language);
        self.lines.front()?;
        let length = self.length_of_entry(language)?;
        let entry = self.take(length);
        self.wrong_at =
            (self.completeness(&entry, language) == Completeness::Wrong).then(|| indentation(&entry));
        Some(entry)
    }

    pub fn peek_line(&self) -> Option<&str> {
        self.lines.front().map(|line| &*line.text)
    }

    pub fn next_line(&mut self) -> Option<String> {
        (!self.is_empty()).then(|| self.take(1))
    }

    fn take(&mut self, length: usize) -> String {
        let entry = self.joined(length);
        self.lines.drain(..length);
        (self.unfinished, self.taken) = (0, self.taken + length);
        entry
    }

    fn joined(&self, count: usize) -> String {
        self.lines.iter().take(count).map(|line| &*line.text).collect::<Vec<_>>().join("\n")
    }

    /// Whether no entry ends within so many lines. A name below a finished `:let` only seems to start one
    /// more binding.
    fn is_unfinished_after(&self, count: usize, language: Language) -> bool {
        let has_ended_before_a_name = || {
            let last = (self.unfinished + 1..count).rfind(|&at| !is_blank(&self.lines[at].text, language));
            last.is_some_and(|last| self.completeness(&self.joined(last), language) == Completeness::Finished)
        };
        self.completeness(&self.joined(count), language) == Completeness::Unfinished
            && !(self.lines[0].text.trim_start().starts_with(':') && has_ended_before_a_name())
    }

    /// Parsing after every line would be quadratic, so this doubles its guess and then bisects.
    fn length_of_entry(&mut self, language: Language) -> Option<usize> {
        let kind_of = self.kind_of;
        let ends_entry = |line: &InputLine| {
            (line.text.trim().is_empty() && !line.is_attached) || kind_of(&line.text).is_command()
        };
        let mut enough = loop {
            let next = self.lines.get(self.unfinished);
            if self.unfinished > 0 && next.map_or(self.is_closed, ends_entry) {
                return Some(self.unfinished);
            }
            next?;
            let further = self
                .lines
                .iter()
                .skip(self.unfinished + 1)
                .take(self.unfinished.max(1) - 1)
                .take_while(|line| !ends_entry(line));
            let guess = self.unfinished + 1 + further.count();
            if !self.is_unfinished_after(guess, language) {
                break guess;
            }
            self.unfinished = guess;
        };
        while enough - self.unfinished > 1 {
            let middle = self.unfinished.midpoint(enough);
            match self.is_unfinished_after(middle, language) {
                true => self.unfinished = middle,
                false => enough = middle,
            }
        }
        let start = indentation(&self.lines[0].text);
        let after = || self.lines.iter().skip(enough);
        let is_space = |line: &&InputLine| line.is_attached && line.text.trim().is_empty();
        let indented =
            after().take_while(|line| self.continues(&line.text, start, language) || is_space(line)).count();
        // Python's `def f(n):` goes on until a line is empty or not indented, and is mended as a whole.
        let opens_a_block = !self.is_closed && opens_a_python_block(&self.lines[0].text);
        if (self.is_incomplete || opens_a_block) && enough + indented == self.lines.len() {
            return None;
        }
        let entry = self.joined(enough);
        let further = after().take_while(|line| !ends_entry(line));
        let to_its_end = lines_to_the_end(&entry, further, language);
        if indented + to_its_end > 0 && self.completeness(&entry, language) == Completeness::Wrong {
            // The rest of a program that has an error would only give more errors.
            let rest =
                after().skip(to_its_end).take_while(|line| self.continues(&line.text, start, language));
            return Some(enough + to_its_end + rest.count());
        }
        // An indented line that is no entry by itself may be one more binding of a `:let` or a `:letrec`.
        let next = after().take(indented).find(|line| !is_blank(&line.text, language));
        if next.is_none_or(|next| self.completeness(&next.text, language) != Completeness::Wrong) {
            return Some(enough);
        }
        // Several bindings are one entry even where the dialect refuses them, so that the report can say so.
        let wider = Some(language.with_extras(true)).filter(|wider| wider.has_extras());
        let wider = wider.unwrap_or(Dialect::Multi.into());
        let is_narrow =
            !language.has_wide_frames() && self.completeness(&entry, wider) == Completeness::Finished;
        let completeness_of =
            |count| self.completeness(&self.joined(count), if is_narrow { wider } else { language });
        let lengths = Vec::from_iter(enough + 1..=enough + indented);
        let length = enough + lengths.partition_point(|&count| completeness_of(count) != Completeness::Wrong);
        if completeness_of(length) == Completeness::Finished {
            return Some(length);
        }
        // A name on a line of its own is an entry, and not the start of yet another binding.
        let last = &self.lines[length - 1].text;
        if self.completeness(last, language) == Completeness::Finished
            && completeness_of(length - 1) == Completeness::Finished
        {
            return Some(length - 1);
        }
        self.unfinished = length;
        self.length_of_entry(language)
    }

    /// Whether a line looks like the middle of a program whose first line has some indentation.
    fn continues(&self, line: &str, start: usize, language: Language) -> bool {
        let first = lex(line, language).first().map(|lexeme| lexeme.token);
        (indentation(line) > start && !line.trim().is_empty() && (self.kind_of)(line) == EntryKind::Program)
            || matches!(
                first,
                Some(
                    Token::Close | Token::Keyword(Keyword::In | Keyword::Then | Keyword::Else | Keyword::End)
                )
            )
    }

    /// What an entry's code is to be, and where it starts, if it has code that may go on for more lines.
    fn code_in(&self, entry: &str) -> Option<(Goal, usize)> {
        match (self.kind_of)(entry) {
            EntryKind::Program => Some((Goal::Expression, 0)),
            EntryKind::ToolOnProgram(start) => Some((Goal::Expression, start)),
            EntryKind::Definition(goal, start) => Some((goal, start)),
            _ => None,
        }
    }

    fn completeness(&self, entry: &str, language: Language) -> Completeness {
        let Some((goal, start)) = self.code_in(entry) else { return Completeness::Finished };
        if entry.len() > MAX_SOURCE_BYTES {
            return Completeness::Wrong;
        }
        match parse(&Source::part("", entry, start, 0), language, goal) {
            Ok(_) => Completeness::Finished,
            Err(SyntaxError::Mismatch(mismatch)) if mismatch.words.is_empty() => Completeness::Finished,
            Err(SyntaxError::Mismatch(mismatch)) if mismatch.is_unfinished() => Completeness::Unfinished,
            // Another language's comment is a slip, but the entry goes on after it all the same.
            Err(_) => match with_own_comments(&entry[start..], language, &[]) {
                Some((text, ..)) if early_end(&text, language, goal).is_some() => Completeness::Unfinished,
                _ => Completeness::Wrong,
            },
        }
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// How many further lines it takes to end each `begin` that an entry leaves open, or 0 if they do not.
fn lines_to_the_end<'l>(
    entry: &str,
    further: impl Iterator<Item = &'l InputLine>,
    language: Language,
) -> usize {
    const MOST_LINES: usize = 50;
    let opened = |text: &str| -> isize {
        let change = |word: &Lexeme| match &text[word.range.clone()] {
            "begin" | "cond" => 1,
            "end" => -1,
            _ => 0,
        };
        lex(text, language).iter().map(change).sum()
    };
    let mut open = if entry.contains("begin") { opened(entry) } else { 0 };
    if open <= 0 {
        return 0;
    }
    let is_the_last = |line: &InputLine| {
        open += opened(&line.text);
        open <= 0
    };
    further.take(MOST_LINES).position(is_the_last).map_or(0, |last| last + 1)
}

/// The syntax error of a text that has begun, and that more text could mend.
fn early_end(text: &str, language: Language, goal: Goal) -> Option<Mismatch> {
    match parse(&Source::part("", text, 0, 0), language, goal) {
        Err(SyntaxError::Mismatch(mismatch)) if !mismatch.words.is_empty() && mismatch.is_unfinished() => {
            Some(mismatch)
        }
        _ => None,
    }
}
