//! Building the loose tree. Each thing that is read goes on a stack, and `finish` makes all that has
//! been read since a mark the parts of one node. A function that reads gives `None` if it cannot.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::guesses::{Ambiguity, Guesses};
use super::habit::Habit;
use super::spellings::in_place_of;
use super::tokens::Tokens;
use super::tree::{LooseKind, LooseNode, fields};
use crate::markup::nearest;
use crate::syntax::{Family, Language, Name, Passing};

pub struct LenientParser<'p> {
    pub next: Tokens<'p>,
    pub language: Language,
    pub guesses: &'p Guesses,
    /// The names that the program starts with, and then those that it has declared so far.
    pub bound: Vec<&'p str>,
    /// How many of those it starts with.
    outer_count: usize,
    /// Inside a Python `def`, where its own names start in `bound`.
    pub first_local: Option<usize>,
    /// The token that starts the latest statement in which `=` would assign, and not compare.
    pub statement_start: Option<usize>,
    /// The nodes that are not yet parts of another.
    pub nodes: Vec<LooseNode>,
    pub ambiguities_met: BTreeSet<Ambiguity>,
    /// Whether the whole text is bindings with no body.
    pub is_definition: bool,
}

/// The start of a node: in the text, among the tokens, and on the stack.
#[derive(Clone, Copy)]
pub struct NodeStart {
    pub byte: usize,
    pub token: usize,
    pub node: usize,
}

/// Where an expression stands, which decides how far it reaches.
#[derive(Clone, Copy, PartialEq)]
pub enum ExprPosition {
    Alone,
    /// Among others with only spaces between them, as in `(f -1 2)`.
    InRow,
    /// As a part of a `begin`, so that a `;` ends it.
    InBegin,
    /// At the end of a binding, an assignment or an `if`, so that a `;` most likely ends it.
    Last,
    /// Before the `=` of a construct such as `setleft`, which must not be taken for a comparison.
    Target,
}

impl ExprPosition {
    pub fn of_last_field(self) -> Self {
        if self == Self::Alone { Self::Last } else { self }
    }
}

/// Whether a word is a slip of the finger for a keyword. Two letters may only have changed places.
pub fn is_typo_for(word: &str, keyword: &str) -> bool {
    nearest(word, [keyword]).is_some() || (keyword.len() == 2 && word.chars().rev().eq(keyword.chars()))
}

impl<'p> LenientParser<'p> {
    pub fn new(
        source: &'p str,
        language: Language,
        outer: &'p [Name],
        guesses: &'p Guesses,
        fuel: &'p Cell<usize>,
    ) -> Self {
        Self {
            next: Tokens::new(source, language, outer, fuel),
            language,
            guesses,
            bound: outer.iter().map(|name| &**name).collect(),
            outer_count: outer.len(),
            first_local: None,
            statement_start: None,
            nodes: vec![],
            ambiguities_met: BTreeSet::new(),
            is_definition: false,
        }
    }

    pub fn is_bound(&self, name: &str) -> bool {
        self.next.spend(self.bound.len() / 8);
        self.bound.contains(&name)
    }

    /// Whether the program starts with a name, and has not declared it again.
    pub fn is_outer(&self, name: &str) -> bool {
        self.is_bound(name) && !self.bound[self.outer_count.min(self.bound.len())..].contains(&name)
    }

    /// Whether a name of a Python `def` may share its location with the caller's variable, as none does in Python.
    pub fn may_be_an_alias(&self, name: &str) -> bool {
        self.language.passing().is_some_and(|way| way != Passing::Value)
            && self.first_local.is_some()
            && !self.is_global(name)
    }

    /// Whether a name is bound only outside the Python `def` that is being read.
    pub fn is_global(&self, name: &str) -> bool {
        self.first_local.is_some_and(|first| self.is_bound(name) && !self.bound[first..].contains(&name))
    }

    /// Whether one of some foreign spellings comes next, and is not a name of the student's own.
    pub fn sees_foreign(&self, spellings: &[&'static str]) -> bool {
        self.next
            .sees(spellings)
            .is_some_and(|word| !word.starts_with(char::is_alphabetic) || !self.is_bound(word))
    }

    /// Whether a node, or one inside it, passes a test.
    pub fn holds(&self, node: &LooseNode, test: impl Fn(&LooseNode) -> bool) -> bool {
        node.descendants().take_while(|_| self.next.spend(1).is_some()).any(test)
    }

    pub fn mentions(&self, node: &LooseNode, name: &str) -> bool {
        self.holds(node, |node| node.kind == LooseKind::Name && self.next.source[node.range.clone()] == *name)
    }

    pub fn is_varlang(&self) -> bool {
        self.language.family() == Family::Varlang
    }

    /// Notes that an ambiguity has come up. Returns whether its less usual reading is to be taken.
    pub fn guess(&mut self, ambiguity: Ambiguity) -> bool {
        self.ambiguities_met.insert(ambiguity);
        self.guesses.taken.contains(&ambiguity)
    }

    pub fn mark(&self) -> NodeStart {
        NodeStart { byte: self.next.here(), token: self.next.at, node: self.nodes.len() }
    }

    pub fn finish(&mut self, start: NodeStart, kind: LooseKind, habit: Option<Habit>) -> Option<()> {
        let (parts, end) = (self.nodes.split_off(start.node), self.next.end());
        self.nodes.push(LooseNode { kind, range: start.byte.min(end)..end, parts, habit });
        Some(())
    }

    pub fn fields_since(&self, start: NodeStart) -> Vec<&LooseNode> {
        fields(&self.nodes[start.node..])
    }

    /// Reads something if it can be read, and otherwise leaves all as it was.
    pub fn attempt(&mut self, read: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let (start, bound) = (self.mark(), self.bound.len());
        let is_read = read(self).is_some();
        if !is_read {
            self.next.at = start.token;
            self.nodes.truncate(start.node);
            self.bound.truncate(bound);
        }
        is_read
    }

    /// Reads one token as a node.
    pub fn leaf(&mut self, kind: LooseKind) -> Option<()> {
        let start = self.mark();
        self.next.take();
        self.finish(start, kind, None)
    }

    pub fn declared_name(&mut self) -> Option<()> {
        self.next.is_name(0).then_some(())?;
        self.bound.push(self.next.word(0));
        self.leaf(LooseKind::Name)
    }

    /// Puts a text in the place of what has been read since a mark. If that is nothing, the text is
    /// added after the last token.
    pub fn edit(&mut self, start: NodeStart, text: &str, habit: Option<Habit>) {
        self.finish(start, LooseKind::Edit(text.into()), habit);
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
        if word != ";" && self.next.word(1) == word {
            self.drop_any(&[";"]);
        }
        let typed = self.next.word(0);
        if self.next.is_name(0) && (self.next.token(1).is_some() || word == "end") && is_typo_for(typed, word)
        {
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
