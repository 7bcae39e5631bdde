//! A text in the middle of being read and edited.

use std::cell::Cell;
use std::collections::HashMap;
use std::ops::Range;

use super::habit::{Habit, Slip};
use crate::markup::shortened;
use crate::syntax::{Family, Language, Lexeme, MINUS_SIGNS, Token, lex};

/// A place where a text can be read in two ways.
#[derive(Clone, Copy)]
pub(super) enum Doubt {
    /// `f 3` may be a call.
    BareCall,
    /// `(e)` may be a group, though the dialect has calls with no operand.
    Grouping,
    /// `(f a b)` may be two calls, though the dialect has calls with several operands.
    Currying,
    /// `(n -1)` may be a subtraction.
    Minus,
    /// A name may be a misspelt keyword.
    Misspelling,
    /// `fun` and the like may be only names.
    PlainName,
}

/// One way to read a text.
#[derive(Clone, Default)]
pub struct Guesses {
    /// A bit for each kind of doubt that is taken to be so.
    pub doubts: u8,
    /// What some names were meant as, which were found to be unbound.
    pub names: HashMap<String, Meant>,
}

#[derive(Clone, PartialEq)]
pub enum Meant {
    /// A subtraction, whose first `-` is at this byte.
    Subtraction(usize),
    Other(String, Habit),
    /// The procedure that it stands in.
    Itself,
    /// An earlier name of the `let` that it stands in.
    Sibling,
}

/// What a text could be in a dialect.
#[derive(Clone)]
pub struct Proposal {
    pub text: String,
    pub slips: Vec<Slip>,
    /// Whether it is the head of a `let` or a `letrec`, with no body.
    pub is_definition: bool,
}

/// The bytes of something that has been read, or `None` if it could not be.
pub(super) type Read<T = Range<usize>> = Option<T>;

struct Edit {
    range: Range<usize>,
    text: String,
    /// Where the construct starts that it is part of. An added `)` is no part of what it follows.
    owner: usize,
}

pub struct Draft<'d> {
    source: &'d str,
    pub(super) language: Language,
    guesses: &'d Guesses,
    words: Vec<Lexeme>,
    at: usize,
    /// In the order of their places, and none inside another.
    edits: Vec<Edit>,
    slips: Vec<Slip>,
    pub(super) is_definition: bool,
    /// A bit for each kind of doubt that has come up.
    pub doubts_met: u8,
    /// The work that may still be done, on this reading and on others.
    fuel: &'d Cell<usize>,
}

/// Reading.
impl<'d> Draft<'d> {
    pub fn new(source: &'d str, language: Language, guesses: &'d Guesses, fuel: &'d Cell<usize>) -> Self {
        let mut words = lex(source, language);
        words.retain(|word| word.token != Token::Comment);
        // Whether one of these is a keyword depends on parentheses that may be wrong.
        for word in
            words.iter_mut().filter(|word| matches!(&source[word.range.clone()], "lets" | "lete" | "dec"))
        {
            word.token = Token::Name;
        }
        fuel.set(fuel.get().saturating_sub(10 * source.len()));
        Self {
            source,
            language,
            guesses,
            words,
            at: 0,
            edits: vec![],
            slips: vec![],
            is_definition: false,
            doubts_met: 0,
            fuel,
        }
    }

    pub(super) fn proposal(&mut self) -> Proposal {
        Proposal {
            text: self.text(&(0..self.source.len())),
            slips: std::mem::take(&mut self.slips),
            is_definition: self.is_definition,
        }
    }

    pub(super) fn spend(&self, work: usize) -> Read<()> {
        let left = self.fuel.get().checked_sub(work);
        self.fuel.set(left.unwrap_or(0));
        left.map(drop)
    }

    pub(super) fn is_varlang(&self) -> bool {
        self.language.family() == Family::Varlang
    }

    pub(super) fn guess(&mut self, doubt: Doubt) -> bool {
        self.doubts_met |= 1 << doubt as u8;
        self.guesses.doubts & 1 << doubt as u8 != 0
    }

    pub(super) fn meant(&self, name: &str) -> Option<&'d Meant> {
        self.guesses.names.get(name)
    }

    /// The token that is `ahead` of the next one.
    pub(super) fn token(&self, ahead: usize) -> Option<Token> {
        self.words.get(self.at + ahead).map(|word| word.token)
    }

    pub(super) fn word(&self, ahead: usize) -> &'d str {
        let word = self.words.get(self.at + ahead).map_or("", |word| &self.source[word.range.clone()]);
        if word.strip_prefix(MINUS_SIGNS) == Some("") { "-" } else { word }
    }

    pub(super) fn previous_word(&self) -> &'d str {
        self.at.checked_sub(1).map_or("", |at| &self.source[self.words[at].range.clone()])
    }

    /// Whether a token stands right against the one before it.
    pub(super) fn is_glued(&self, ahead: usize) -> bool {
        matches!(self.words.get((self.at + ahead).wrapping_sub(1)..=self.at + ahead), Some([before, word]) if before.range.end == word.range.start)
    }

    pub(super) fn opens(&self, ahead: usize) -> bool {
        matches!(self.word(ahead), "(" | "[" | "{")
    }

    pub(super) fn closes(&self, ahead: usize) -> bool {
        matches!(self.word(ahead), ")" | "]" | "}")
    }

    /// Whether a word comes, from `ahead` on, before the parentheses around that place close, and
    /// in no others.
    pub(super) fn is_coming(&self, word: &str, ahead: usize) -> bool {
        let mut depth = 0;
        for ahead in (ahead..self.words.len() - self.at).take_while(|_| self.spend(1).is_some()) {
            depth += i32::from(self.opens(ahead)) - i32::from(self.closes(ahead));
            if depth < 0 || (depth == 0 && self.word(ahead) == word) {
                return depth == 0;
            }
        }
        false
    }

    /// Where the next token starts.
    pub(super) fn here(&self) -> usize {
        self.words.get(self.at).map_or(self.source.len(), |word| word.range.start)
    }

    /// From a place to the end of the last token read.
    pub(super) fn since(&self, start: usize) -> Range<usize> {
        start..self.at.checked_sub(1).map_or(start, |at| self.words[at].range.end.max(start))
    }

    pub(super) fn take(&mut self) -> Read {
        let range = self.words.get(self.at)?.range.clone();
        self.at += 1;
        Some(range)
    }

    /// The first of some spellings that comes next. One may be several tokens, as `->` is.
    pub(super) fn sees(&self, spellings: &[&'static str]) -> Option<&'static str> {
        let rest = &self.source[self.here()..];
        let is_word = |spelling: &str| spelling.starts_with(char::is_alphabetic);
        spellings.iter().copied().find(|&spelling| {
            if is_word(spelling) { self.word(0) == spelling } else { rest.starts_with(spelling) }
        })
    }

    pub(super) fn take_any(&mut self, spellings: &[&'static str]) -> Read {
        let (start, length) = (self.here(), self.sees(spellings)?.len());
        while self.here() < start + length {
            self.take();
        }
        Some(self.since(start))
    }

    /// Makes two tokens or more of the next one, with the first cut at a byte of it.
    pub(super) fn split(&mut self, at: usize) {
        let whole = self.words[self.at].range.clone();
        let mut pieces = Vec::new();
        for piece in [whole.start..whole.start + at, whole.start + at..whole.end] {
            let moved = |word: Lexeme| Lexeme {
                range: piece.start + word.range.start..piece.start + word.range.end,
                ..word
            };
            pieces.extend(lex(&self.source[piece.clone()], self.language).into_iter().map(moved));
        }
        self.words.splice(self.at..=self.at, pieces);
    }

    /// Makes operands and minus signs of the next name, from one of its hyphens on.
    pub(super) fn split_at_hyphens(&mut self, first: usize) {
        let (at, start, name) = (self.at, self.here(), self.word(0));
        for (hyphen, _) in name.match_indices('-').filter(|&(hyphen, _)| hyphen >= first) {
            for cut in [start + hyphen, start + hyphen + 1] {
                self.at = self.words.partition_point(|word| word.range.end <= cut);
                if self.here() < cut {
                    self.split(cut - self.here());
                }
            }
        }
        self.at = at;
    }

    /// Whether the next token is a `-` that the lexer takes for part of the name before it.
    pub(super) fn is_inside_a_name(&self) -> bool {
        self.word(0) == "-"
            && self.is_glued(0)
            && self.words[self.at - 1].token == Token::Name
            && !self.is_varlang()
    }

    /// Whether a place is the start of the first token.
    pub(super) fn is_first(&self, place: usize) -> bool {
        self.words.first().is_some_and(|word| word.range.start == place)
    }

    pub(super) fn declared_name(&mut self) -> Read<&'d str> {
        (self.token(0)? == Token::Name).then(|| self.take().map(|_| self.previous_word()))?
    }

    /// Reads something if it can be read, and otherwise leaves all as it was.
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let (at, edits, slips) = (self.at, self.edits.len(), self.slips.len());
        let result = read(self);
        if result.is_none() {
            self.at = at;
            self.edits.truncate(edits);
            self.slips.truncate(slips);
        }
        result
    }
}

/// Editing.
impl Draft<'_> {
    /// The indices of the edits inside some bytes.
    fn edits_in(&self, range: &Range<usize>) -> Range<usize> {
        let first = self
            .edits
            .partition_point(|edit| edit.range.start < range.start || edit.range.end == range.start);
        first..first + self.edits[first..].partition_point(|edit| edit.range.end <= range.end)
    }

    /// Some bytes, with their edits.
    pub(super) fn text(&self, range: &Range<usize>) -> String {
        let mut text = String::new();
        let mut add = |piece: &str| {
            // Two words must not run together where parentheses have gone.
            let joins = |c: char| c.is_alphanumeric() || "-_?".contains(c);
            if text.ends_with(joins) && piece.starts_with(joins) {
                text.push(' ');
            }
            text += piece;
        };
        let mut done = range.start;
        for edit in self.edits[self.edits_in(range)].iter().filter(|edit| edit.owner >= range.start) {
            add(&self.source[done..edit.range.start]);
            add(&edit.text);
            done = edit.range.end;
        }
        add(&self.source[done..range.end]);
        self.spend(text.len() / 8);
        text
    }

    pub(super) fn texts(&self, ranges: &[Range<usize>]) -> Vec<String> {
        ranges.iter().map(|range| self.text(range)).collect()
    }

    pub(super) fn rewrite(&mut self, range: Range<usize>, text: String, habit: Habit) -> Range<usize> {
        let typed = if range.is_empty() {
            self.source[range.start..].trim_start()
        } else {
            &self.source[range.clone()]
        };
        self.slips.push(Slip {
            habit,
            range: range.clone(),
            typed: shortened(typed, 200),
            mended: shortened(&text, 200),
        });
        self.edit(range, text)
    }

    /// The same edit, where a shorter example than itself is to be shown for it.
    pub(super) fn rewrite_as(
        &mut self,
        range: Range<usize>,
        text: String,
        habit: Habit,
        (typed, mended): (String, String),
    ) {
        self.slips.push(Slip { habit, range: range.clone(), typed, mended });
        self.edit(range, text);
    }

    fn edit(&mut self, range: Range<usize>, text: String) -> Range<usize> {
        let inside = self.edits_in(&range);
        self.edits.splice(inside, [Edit { range: range.clone(), text, owner: range.start }]);
        range
    }

    /// Adds what is missing after the last token read, to the construct that starts at `owner`.
    pub(super) fn supply(&mut self, text: &str, owner: usize) {
        let end = self.since(0).end;
        self.rewrite(end..end, text.into(), Habit::Missing);
        if let Some(edit) = self.edits.last_mut() {
            edit.owner = owner;
        }
    }

    /// Takes out the next token, if it is one of some that do no harm.
    pub(super) fn drop_any(&mut self, spellings: &[&'static str]) -> bool {
        self.take_any(spellings).map(|range| self.rewrite(range, String::new(), Habit::Needless)).is_some()
    }

    /// Reads a keyword or a sign, or one of its foreign spellings.
    pub(super) fn respell(&mut self, wanted: &'static str, foreign: &[&'static str]) -> Read<()> {
        match self.take_any(foreign) {
            Some(range) => drop(self.rewrite(range, wanted.into(), Habit::ForeignSign)),
            None => return self.take_any(&[wanted]).map(|_| ()),
        }
        Some(())
    }

    /// Reads a closing parenthesis. One that is missing before a keyword or the end is supplied.
    pub(super) fn close(&mut self, start: usize) -> Read<()> {
        match self.word(0) {
            ")" => drop(self.take()),
            "]" | "}" => drop(self.take().map(|bracket| self.rewrite(bracket, ")".into(), Habit::Brackets))),
            "" | "in" | "then" | "else" => self.supply(")", start),
            _ => return None,
        }
        Some(())
    }

    pub(super) fn open(&mut self) -> Read<()> {
        match self.word(0) {
            "(" => drop(self.take()),
            "[" | "{" => drop(self.take().map(|bracket| self.rewrite(bracket, "(".into(), Habit::Brackets))),
            _ => return None,
        }
        Some(())
    }

    /// Whether the items in some parentheses have ended.
    pub(super) fn is_at_close(&self) -> bool {
        self.closes(0) || matches!(self.word(0), "" | "in" | "then" | "else")
    }
}
