//! Building the loose tree. Each thing that is read goes on a stack, and `finish` makes all that has
//! been read since a mark the parts of one node. A function that reads gives `None` if it cannot.

use super::guesses::{Doubt, Guesses};
use super::habit::Habit;
use super::spellings::in_place_of;
use super::tokens::Tokens;
use super::tree::{Kind, Node, fields};
use crate::markup::nearest;
use crate::syntax::{Family, Language};

pub struct Parser<'p> {
    pub next: Tokens<'p>,
    pub language: Language,
    pub guesses: &'p Guesses,
    /// The nodes that are not yet parts of another.
    pub nodes: Vec<Node>,
    /// A bit for each kind of doubt that has come up.
    pub doubts_met: u8,
    /// Whether the whole text is bindings with no body.
    pub is_definition: bool,
}

/// The start of a node: in the text, among the tokens, and on the stack.
#[derive(Clone, Copy)]
pub struct Mark {
    pub byte: usize,
    pub token: usize,
    pub node: usize,
}

/// Where an expression stands, which decides how far it reaches.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Alone,
    /// Among others with only spaces between them, as in `(f -1 2)`.
    InRow,
}

impl Parser<'_> {
    pub fn is_varlang(&self) -> bool {
        self.language.family() == Family::Varlang
    }

    pub fn guess(&mut self, doubt: Doubt) -> bool {
        self.doubts_met |= 1 << doubt as u8;
        self.guesses.doubts & 1 << doubt as u8 != 0
    }

    pub fn mark(&self) -> Mark {
        Mark { byte: self.next.here(), token: self.next.at, node: self.nodes.len() }
    }

    pub fn finish(&mut self, start: Mark, kind: Kind, habit: Option<Habit>) -> Option<()> {
        let (parts, end) = (self.nodes.split_off(start.node), self.next.end());
        self.nodes.push(Node { kind, range: start.byte.min(end)..end, parts, habit });
        Some(())
    }

    pub fn fields_since(&self, start: Mark) -> Vec<&Node> {
        fields(&self.nodes[start.node..])
    }

    /// Reads something if it can be read, and otherwise leaves all as it was.
    pub fn attempt(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let start = self.mark();
        let is_read = read(self).is_some();
        if !is_read {
            self.next.at = start.token;
            self.nodes.truncate(start.node);
        }
        is_read
    }

    /// Reads one token as a node.
    pub fn leaf(&mut self, kind: Kind) -> Option<()> {
        let start = self.mark();
        self.next.take();
        self.finish(start, kind, None)
    }

    pub fn declared_name(&mut self) -> Option<()> {
        if self.next.is_name(0) { self.leaf(Kind::Name) } else { None }
    }

    /// Puts a text in the place of what has been read since a mark. If that is nothing, the text is
    /// added after the last token.
    pub fn edit(&mut self, start: Mark, text: &str, habit: Option<Habit>) {
        self.finish(start, Kind::Edit(text.into()), habit);
    }

    /// Puts a text in the place of the next token.
    pub fn replace(&mut self, text: &str, habit: Habit) {
        let start = self.mark();
        self.next.take();
        self.edit(start, text, Some(habit));
    }

    /// Puts a text in the place of one of some spellings, if one comes next.
    pub fn replace_any(&mut self, spellings: &[&'static str], text: &str, habit: Habit) -> bool {
        let start = self.mark();
        let is_found = self.next.take_any(spellings);
        if is_found {
            self.edit(start, text, Some(habit));
        }
        is_found
    }

    pub fn drop_any(&mut self, spellings: &[&'static str]) -> bool {
        self.replace_any(spellings, "", Habit::Needless)
    }

    pub fn supply(&mut self, word: &str, habit: Option<Habit>) {
        let space = if matches!(word, ")" | ";" | ",") { "" } else { " " };
        self.edit(self.mark(), &format!("{space}{word}"), habit);
    }

    /// Reads a keyword or a sign if it comes next, in its own spelling or a foreign one.
    pub fn accept(&mut self, word: &'static str) -> bool {
        self.replace_any(in_place_of(word), word, Habit::ForeignSign) || self.next.take_any(&[word])
    }

    /// Reads a keyword or a sign that must come next. It may be misspelt, or missing.
    pub fn expect(&mut self, word: &'static str) {
        let typed = self.next.word(0);
        if self.next.is_name(0) && self.next.token(1).is_some() && nearest(typed, [word]).is_some() {
            self.replace(word, Habit::of_misspelling(typed, word));
        } else if !self.accept(word) {
            self.supply(word, Some(Habit::Missing));
        }
        if word.starts_with(char::is_alphabetic) {
            self.drop_any(&[":"]);
        }
    }

    pub fn open(&mut self) -> Option<()> {
        (self.next.take_any(&["("]) || self.replace_any(&["[", "{"], "(", Habit::Brackets)).then_some(())
    }

    /// A closing parenthesis that is missing before a keyword or the end is supplied.
    pub fn close(&mut self) -> Option<()> {
        if self.next.take_any(&[")"]) || self.replace_any(&["]", "}"], ")", Habit::Brackets) {
            return Some(());
        }
        self.next.stops(0).then(|| self.supply(")", Some(Habit::Missing)))
    }
}
