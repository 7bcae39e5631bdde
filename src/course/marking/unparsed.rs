//! A text that does not parse, as words and lines. Parts of it may still parse.

use std::ops::Range;
use std::rc::Rc;

use super::definitions::{Definitions, Problem};
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{
    Goal, Keyword, Language, Lexeme, Name, Program, Source, Token, normalised, parse, words,
};

/// Places in it are indices of words.
pub struct HomeworkWords<'w> {
    pub input: &'w Input,
    session: &'w Session,
    pub words: Vec<Lexeme>,
    /// For each `let` and the like, its `in`.
    pub closers: Vec<Option<usize>>,
}

impl<'w> HomeworkWords<'w> {
    pub fn new(input: &'w Input, session: &'w Session) -> Self {
        let words = words(&input.source, input.language);
        let mut text = Self { input, session, closers: vec![None; words.len()], words };
        let mut open = Vec::new();
        for at in 0..text.words.len() {
            if text.opens(at) {
                open.push(at);
            } else if let Some(opener) = open.pop_if(|_| text.is(at, "in")) {
                text.closers[opener] = Some(at);
            }
        }
        text
    }

    pub fn source(&self) -> &Rc<Source> {
        &self.input.source
    }

    pub fn token(&self, at: usize) -> Option<Token> {
        self.words.get(at).map(|word| word.token)
    }

    pub fn is(&self, at: usize, spelling: &str) -> bool {
        self.words.get(at).is_some_and(|word| self.source().text[word.range.clone()] == *spelling)
    }

    /// Whether a word starts a definition. `letrec` does so even in a dialect that lacks it.
    pub fn opens(&self, at: usize) -> bool {
        use Keyword::{Let, LetStar, NamelessLet, NamelessLetrec, Unpack};
        matches!(self.token(at), Some(Token::Keyword(Let | LetStar | Unpack | NamelessLet | NamelessLetrec)))
            || self.is(at, "letrec")
    }

    /// Whether a word has an `=` of its own, which binds nothing.
    pub fn assigns(&self, at: usize) -> bool {
        matches!(self.token(at), Some(Token::Keyword(Keyword::Set | Keyword::SetLeft | Keyword::SetRight)))
    }

    /// That of a word's line, if the word is the first on it.
    pub fn indentation(&self, at: usize) -> Option<usize> {
        let gap_start = at.checked_sub(1).map_or(0, |before| self.words[before].range.end);
        let gap = &self.source().text[gap_start..self.words.get(at)?.range.start];
        let last_line = gap.rsplit(['\r', '\n']).next()?;
        (at == 0 || last_line.len() < gap.len()).then_some(last_line.len())
    }

    /// The first words of the lines after a word, if they are indented no further than a margin.
    pub fn line_starts(&self, after: usize, margin: usize) -> impl Iterator<Item = usize> {
        (after + 1..self.words.len()).filter(move |&at| self.indentation(at).is_some_and(|own| own <= margin))
    }

    /// Where the next definition or assignment starts a line, or else the end.
    pub fn next_entry(&self, after: usize, margin: usize) -> usize {
        let counts = |&at: &usize| {
            let head = at + usize::from(self.is(at, "in") || self.is(at, "("));
            self.opens(head) || self.assigns(at) || self.is(at, "setref") || self.is(at, "begin")
        };
        self.line_starts(after, margin).find(counts).unwrap_or(self.words.len())
    }

    pub fn bytes(&self, words: &Range<usize>) -> Range<usize> {
        self.words[words.start].range.start..self.words[words.end - 1].range.end
    }

    /// The name at a word, if it is one.
    pub fn name(&self, at: usize) -> Option<Name> {
        let word = self.words.get(at).filter(|word| word.token == Token::Name)?;
        Some(Name::from(&*normalised(&self.source().text[word.range.clone()])))
    }

    /// Parses some words and then an ending. The words in the `gaps` are left out.
    pub fn parse(
        &self,
        words: &Range<usize>,
        gaps: &[Range<usize>],
        ending: &str,
    ) -> Result<Program, Diagnostic> {
        let (source, bytes) = (self.source(), self.bytes(words));
        let (mut text, mut done) = (String::new(), bytes.start);
        for gap in gaps.iter().map(|gap| self.bytes(gap)) {
            text += &source.text[done..gap.start];
            text += &source.text[gap.clone()].replace(|c| !matches!(c, '\r' | '\n'), " ");
            done = gap.end;
        }
        text = text + &source.text[done..bytes.end] + ending;
        let lines_before = source.lines_before + source.line_of(bytes.start) - 1;
        let source = Source::part(&source.name, text, 0, lines_before);
        self.session.parse(&Input { source, language: self.input.language }, Goal::Expression, None)
    }

    /// Notes why some words do not parse, unless they do.
    pub fn blame(&self, words: &Range<usize>, names: Vec<Name>, found: &mut Definitions) {
        const SHORT: usize = 2000;
        let Err(report) = self.parse(words, &[], "") else { return };
        let (language, place) = (self.input.language, self.source().span(self.bytes(words)));
        let mut problem = Problem::new(names, language, &place, &report);
        if !problem.names.is_empty() && words.len() < SHORT {
            let ending = if self.is(words.end - 1, "in") { " 0" } else { " in 0" };
            let text = Source::new("", format!("{}{ending}", place.text()));
            if let Some(other) = Language::all().find(|&other| parse(&text, other, Goal::Expression).is_ok())
            {
                problem.error += &format!("; it parses in {other}, but is read as {language}");
            }
        }
        found.problems.push(problem);
    }
}
