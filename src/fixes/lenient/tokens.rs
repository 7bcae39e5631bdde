//! The tokens of a text, and how far they have been read. `ahead` counts from the next token.

use std::cell::Cell;
use std::ops::Range;

use super::comments::{CommentVerdict, remarks};
use crate::stack;
use crate::syntax::grammar::pattern_after;
use crate::syntax::{Family, Language, Lexeme, MINUS_SIGNS, Name, Token, lex};

pub struct Tokens<'t> {
    pub source: &'t str,
    language: Language,
    words: Vec<Lexeme>,
    pub comments: Vec<Range<usize>>,
    pub at: usize,
    /// The work that may still be done, on this reading and on others.
    fuel: &'t Cell<usize>,
}

/// Whether a `!` stands right after a name, and is not the start of `!=` or of `!r`.
fn has_a_bang(word: &Lexeme, source: &str) -> bool {
    let (before, after) = source.split_at(word.range.end);
    matches!(word.token, Token::Name | Token::Primitive(_))
        && before.ends_with(char::is_alphanumeric)
        && after
            .strip_prefix('!')
            .is_some_and(|rest| !rest.starts_with(|c: char| c == '=' || c.is_alphanumeric()))
}

impl<'t> Tokens<'t> {
    pub fn new(source: &'t str, language: Language, outer: &[Name], fuel: &'t Cell<usize>) -> Self {
        // The lexer is shown another sign for each `;` that is meant as code, or it would skip the line.
        let mut shown = source.to_owned();
        for remark in remarks(source, language, outer) {
            let is_last = source[remark.range.start + remark.sign.len()..].trim_start().is_empty();
            if remark.is_skipped
                && remark.meaning == CommentVerdict::Code
                && remark.sign.starts_with(';')
                && !is_last
            {
                let sign = remark.range.start..remark.range.start + remark.sign.len();
                shown.replace_range(sign, &"@".repeat(remark.sign.len()));
            }
        }
        let (mut words, mut comments) = (Vec::new(), Vec::new());
        for Lexeme { token, range } in lex(&shown, language) {
            match (token, &source[range.clone()]) {
                (Token::Comment, _) => comments.push(range),
                // Whether one of these is a keyword depends on parentheses that may be wrong.
                (_, "lets" | "lete" | "dec") => words.push(Lexeme { token: Token::Name, range }),
                // In `n->e` and `n-=1`, the hyphen is no part of the name.
                (Token::Name, name) if name.ends_with('-') && source[range.end..].starts_with(['>', '=']) => {
                    words.push(Lexeme { token, range: range.start..range.end - 1 });
                    words.push(Lexeme { token: Token::Unknown, range: range.end - 1..range.end });
                }
                // Scheme ends a name with `!`, as in `set-car!`.
                (_, "!") if let Some(name) = words.last_mut().filter(|word| has_a_bang(word, source)) => {
                    *name = Lexeme { token: Token::Name, range: name.range.start..range.end };
                }
                _ => words.push(Lexeme { token, range }),
            }
        }
        fuel.set(fuel.get().saturating_sub(10 * source.len()));
        Self { source, language, words, comments, at: 0, fuel }
    }

    /// A full stack ends the reading, as a lack of fuel does.
    pub fn spend(&self, work: usize) -> Option<()> {
        let left =
            self.fuel.get().checked_sub(work).filter(|_| !stack::is_full(stack::Recursion::LenientReading));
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

    pub fn starts_line(&self) -> bool {
        self.source[self.end()..self.here()].contains('\n')
    }

    pub fn column(&self, place: usize) -> usize {
        self.source[..place].chars().rev().take_while(|&c| c != '\n' && self.spend(1).is_some()).count()
    }

    pub fn follows(&self, words: &[&str]) -> bool {
        words.contains(&self.previous_word())
    }

    pub fn follows_a_name(&self) -> bool {
        self.previous().is_some_and(|word| word.token == Token::Name)
    }

    /// Whether the next token is a `-` that the lexer takes for part of the name before it.
    pub fn is_inside_a_name(&self) -> bool {
        self.word(0) == "-"
            && self.is_glued(0)
            && self.follows_a_name()
            && self.language.family() == Family::Eopl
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
        let end = self.source.ceil_char_boundary(self.here() + spelling.len());
        // The `-` of `x -1` and of `x <-1` is lexed as part of the number.
        self.cut(end);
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
