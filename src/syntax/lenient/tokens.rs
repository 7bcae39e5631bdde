//! The tokens of a text, and how far they have been read. `ahead` counts from the next token.

use std::cell::Cell;

use crate::syntax::grammar::pattern_after;
use crate::syntax::{Family, Language, Lexeme, MINUS_SIGNS, Token, lex};

pub struct Tokens<'t> {
    pub source: &'t str,
    language: Language,
    words: Vec<Lexeme>,
    pub at: usize,
    /// The work that may still be done, on this reading and on others.
    fuel: &'t Cell<usize>,
}

impl<'t> Tokens<'t> {
    pub fn new(source: &'t str, language: Language, fuel: &'t Cell<usize>) -> Self {
        let mut words = lex(source, language);
        words.retain(|word| word.token != Token::Comment);
        for word in &mut words {
            // Whether one of these is a keyword depends on parentheses that may be wrong.
            if matches!(&source[word.range.clone()], "lets" | "lete" | "dec") {
                word.token = Token::Name;
            }
        }
        fuel.set(fuel.get().saturating_sub(10 * source.len()));
        Self { source, language, words, at: 0, fuel }
    }

    pub fn spend(&self, work: usize) -> Option<()> {
        let left = self.fuel.get().checked_sub(work);
        self.fuel.set(left.unwrap_or(0));
        left.map(drop)
    }

    pub fn token(&self, ahead: usize) -> Option<Token> {
        self.words.get(self.at + ahead).map(|word| word.token)
    }

    pub fn is_name(&self, ahead: usize) -> bool {
        self.token(ahead) == Some(Token::Name)
    }

    /// It is empty at the end of the text.
    pub fn word(&self, ahead: usize) -> &'t str {
        let word = self.words.get(self.at + ahead).map_or("", |word| &self.source[word.range.clone()]);
        if word.strip_prefix(MINUS_SIGNS) == Some("") { "-" } else { word }
    }

    fn previous(&self) -> Option<&Lexeme> {
        self.words[..self.at].last()
    }

    pub fn previous_word(&self) -> &'t str {
        self.previous().map_or("", |word| &self.source[word.range.clone()])
    }

    /// Where the last token read ends.
    pub fn end(&self) -> usize {
        self.previous().map_or(0, |word| word.range.end)
    }

    /// Where the next token starts.
    pub fn here(&self) -> usize {
        self.words.get(self.at).map_or(self.source.len(), |word| word.range.start)
    }

    /// Whether a token stands right against the one before it.
    pub fn is_glued(&self, ahead: usize) -> bool {
        let pair = self.words.get((self.at + ahead).wrapping_sub(1)..=self.at + ahead);
        matches!(pair, Some([before, word]) if before.range.end == word.range.start)
    }

    /// Whether the next token is a `-` that the lexer takes for part of the name before it.
    pub fn is_inside_a_name(&self) -> bool {
        let follows_a_name = self.previous().is_some_and(|word| word.token == Token::Name);
        self.word(0) == "-" && self.is_glued(0) && follows_a_name && self.language.family() == Family::Eopl
    }

    pub fn opens(&self, ahead: usize) -> bool {
        matches!(self.word(ahead), "(" | "[" | "{")
    }

    pub fn closes(&self, ahead: usize) -> bool {
        matches!(self.word(ahead), ")" | "]" | "}")
    }

    /// Whether a token ends what is before it: a closing parenthesis, the end of the text, or a
    /// keyword such as `then` that starts no construct.
    pub fn stops(&self, ahead: usize) -> bool {
        match (self.token(ahead), self.language.family()) {
            (Some(Token::Keyword(word)), Family::Eopl) => pattern_after(word.text(), self.language).is_none(),
            _ => self.closes(ahead) || matches!(self.word(ahead), "" | "in" | "then" | "else"),
        }
    }

    /// Whether a word comes, from `ahead` on, before the parentheses around that place close, and
    /// in no others.
    pub fn is_coming(&self, word: &str, ahead: usize) -> bool {
        let mut depth = 0;
        for ahead in (ahead..self.words.len() - self.at).take_while(|_| self.spend(1).is_some()) {
            depth += i32::from(self.opens(ahead)) - i32::from(self.closes(ahead));
            if depth < 0 || (depth == 0 && self.word(ahead) == word) {
                return depth == 0;
            }
        }
        false
    }

    pub fn take(&mut self) {
        self.at = self.words.len().min(self.at + 1);
    }

    /// The first of some spellings that comes next. One may be several tokens, as `->` is.
    pub fn sees(&self, spellings: &[&'static str]) -> Option<&'static str> {
        let rest = &self.source[self.here()..];
        spellings.iter().copied().find(|&spelling| {
            self.word(0) == spelling
                || (!spelling.starts_with(char::is_alphabetic) && rest.starts_with(spelling))
        })
    }

    pub fn take_any(&mut self, spellings: &[&'static str]) -> bool {
        let Some(spelling) = self.sees(spellings) else { return false };
        let end = self.here() + spelling.len();
        while self.here() < end {
            self.take();
        }
        true
    }

    /// Makes sure that no token lies across a place in the text.
    pub fn cut(&mut self, place: usize) {
        let index = self.words.partition_point(|word| word.range.end <= place);
        let Some(whole) = self.words.get(index).filter(|word| word.range.start < place) else { return };
        let mut pieces = Vec::new();
        for piece in [whole.range.start..place, place..whole.range.end] {
            for Lexeme { token, range } in lex(&self.source[piece.clone()], self.language) {
                pieces.push(Lexeme { token, range: piece.start + range.start..piece.start + range.end });
            }
        }
        self.words.splice(index..=index, pieces);
    }
}
