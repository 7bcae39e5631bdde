//! The sound definitions in a program that does not parse.
//!
//! A definition ends at its own `in`. If it has none, it ends before the next line that starts
//! something and is indented no further than the program.

use std::ops::Range;
use std::rc::Rc;

use super::definitions::{Definitions, Problem};
use crate::error_kind::ErrorKind;
use crate::report::Diagnostic;
use crate::session::{Input, Session};
use crate::syntax::{
    Goal, Keyword, Language, Lexeme, Name, Program, Source, Token, normalised, parse, words,
};

/// No more than these are tried one by one, in a program or in one definition.
const MOST_TRIED: usize = 500;

/// Adds what it can of the program that a text starts with. Gives the number of lines that it took.
pub fn salvage(input: &Input, session: &Session, found: &mut Definitions) -> usize {
    let text = Wreck::new(input, session);
    let (mut at, mut tried) = (usize::from(text.is(0, "in") || text.is(0, ":")), 0);
    // A heading above the program says nothing about its indentation.
    let margin = if text.opens(at) { text.indentation(0).unwrap_or(0) } else { usize::MAX };
    while text.opens(at) {
        if tried == MOST_TRIED {
            let title = format!("only {MOST_TRIED} definitions are read of a program that does not parse");
            let place = input.source.span(text.bytes(&(at..at + 1)));
            found.problems.push(Problem::new(
                vec![],
                input.language,
                &place,
                &Diagnostic::new(ErrorKind::Limit, title),
            ));
            return input.source.line_count();
        }
        at = text.definition(at, margin, found);
        tried += 1;
    }
    let has_a_body = tried == 0 || text.is(at - 1, "in");
    let end = if has_a_body { text.body(at, margin, found) } else { at };
    let line = |word: &Lexeme| input.source.line_of(word.range.start) - 1;
    text.words.get(end).map_or(input.source.line_count(), line).max(1)
}

/// A text that does not parse. Places in it are indices of words.
struct Wreck<'w> {
    input: &'w Input,
    session: &'w Session,
    words: Vec<Lexeme>,
    /// For each `let` and the like, its `in`.
    closers: Vec<Option<usize>>,
}

/// Words and lines.
impl<'w> Wreck<'w> {
    fn new(input: &'w Input, session: &'w Session) -> Self {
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

    fn source(&self) -> &Rc<Source> {
        &self.input.source
    }

    fn token(&self, at: usize) -> Option<Token> {
        self.words.get(at).map(|word| word.token)
    }

    fn is(&self, at: usize, spelling: &str) -> bool {
        self.words.get(at).is_some_and(|word| self.source().text[word.range.clone()] == *spelling)
    }

    /// Whether a word starts a definition. `letrec` does so even in a dialect that lacks it.
    fn opens(&self, at: usize) -> bool {
        use Keyword::{Let, LetStar, NamelessLet, NamelessLetrec, Unpack};
        matches!(self.token(at), Some(Token::Keyword(Let | LetStar | Unpack | NamelessLet | NamelessLetrec)))
            || self.is(at, "letrec")
    }

    /// Whether a word has an `=` of its own, which binds nothing.
    fn assigns(&self, at: usize) -> bool {
        matches!(self.token(at), Some(Token::Keyword(Keyword::Set | Keyword::SetLeft | Keyword::SetRight)))
    }

    /// That of a word's line, if the word is the first on it.
    fn indentation(&self, at: usize) -> Option<usize> {
        let gap_start = at.checked_sub(1).map_or(0, |before| self.words[before].range.end);
        let gap = &self.source().text[gap_start..self.words.get(at)?.range.start];
        let last_line = gap.rsplit(['\r', '\n']).next()?;
        (at == 0 || last_line.len() < gap.len()).then_some(last_line.len())
    }

    /// The first words of the lines after a word, if they are indented no further than a margin.
    fn line_starts(&self, after: usize, margin: usize) -> impl Iterator<Item = usize> {
        (after + 1..self.words.len()).filter(move |&at| self.indentation(at).is_some_and(|own| own <= margin))
    }

    /// Where the next definition or assignment starts a line, or else the end.
    fn next_entry(&self, after: usize, margin: usize) -> usize {
        let counts = |&at: &usize| {
            let head = at + usize::from(self.is(at, "in") || self.is(at, "("));
            self.opens(head) || self.assigns(at) || self.is(at, "setref") || self.is(at, "begin")
        };
        self.line_starts(after, margin).find(counts).unwrap_or(self.words.len())
    }

    fn bytes(&self, words: &Range<usize>) -> Range<usize> {
        self.words[words.start].range.start..self.words[words.end - 1].range.end
    }

    /// Parses some words and then an ending. The words in the `gaps` are left out.
    fn parse(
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
}

/// Definitions.
impl Wreck<'_> {
    /// Adds the definition at a word, or its problem. Gives the place of what follows it.
    fn definition(&self, at: usize, margin: usize, found: &mut Definitions) -> usize {
        const BODY: &str = " in 0";
        let closer = self.closers[at];
        let end = closer.unwrap_or_else(|| self.next_entry(at, margin));
        let next = |end: usize| end + usize::from(self.is(end, "in"));
        // With no `in`, the lines that follow may only try it out.
        let sooner = self.line_starts(at, margin).next().filter(|&start| closer.is_none() && start < end);
        for end in [end].into_iter().chain(sooner) {
            if let Ok(program) = self.parse(&(at..end), &[], BODY) {
                found.add(&program);
                return next(end);
            }
        }
        let end = if closer.is_none() { self.stolen_closer(at, end).unwrap_or(end) } else { end };
        let (whole, mut broken) = (at..end, self.bindings(at, end));
        if (2..=MOST_TRIED).contains(&broken.len()) {
            let (all, head) = (broken.clone(), at + 1);
            let is_broken = |own: &Range<usize>| {
                let before = Vec::from_iter(Some(head..own.start).filter(|before| !before.is_empty()));
                self.parse(&(at..own.end), &before, BODY).is_err()
            };
            broken.retain(is_broken);
            match self.parse(&whole, &broken, BODY) {
                Ok(program) if broken.len() < all.len() => found.add(&program),
                _ => broken = all,
            }
        }
        let names = broken.iter().filter(|own| self.token(own.start) == Some(Token::Name));
        let names = names
            .map(|own| Name::from(&*normalised(&self.source().text[self.words[own.start].range.clone()])));
        self.blame(&(at..next(end)), names.collect(), found);
        next(end)
    }

    /// An inner `let` that lacks its `in` takes that of the definition. It is the first `in` after which
    /// a whole program with definitions follows.
    fn stolen_closer(&self, opener: usize, end: usize) -> Option<usize> {
        const FEW: usize = 20;
        let mut closers =
            (opener..end).filter(|&at| self.is(at, "in") && self.opens(at + 1) && at + 1 < end).take(FEW);
        closers.find(|&at| self.parse(&(at + 1..end), &[], "").is_ok())
    }

    /// The words of each binding in a definition, from its name on.
    fn bindings(&self, opener: usize, end: usize) -> Vec<Range<usize>> {
        let is_letrec = self.is(opener, "letrec");
        let (mut starts, mut assignments, mut at) = (vec![opener + 1], 0, opener + 1);
        // The name stands before the `=`, or before the parameters that stand there.
        let mut parameters = opener;
        while at < end && (is_letrec || self.input.language.has_wide_frames()) {
            match self.token(at) {
                _ if self.opens(at) => at = self.closers[at].unwrap_or(end),
                _ if self.assigns(at) => assignments += 1,
                Some(Token::Open) => parameters = at,
                Some(Token::Equals) if assignments > 0 => assignments -= 1,
                Some(Token::Equals) => starts.push(if is_letrec { parameters } else { at }.max(1) - 1),
                _ => {}
            }
            at += 1;
        }
        starts.retain(|&start| start > opener && start < end && self.token(start) == Some(Token::Name));
        starts.dedup();
        starts.iter().zip(starts.iter().skip(1).chain([&end])).map(|(&start, &end)| start..end).collect()
    }

    /// Passes over what is no definition. Gives the place of what follows it.
    fn body(&self, at: usize, margin: usize, found: &mut Definitions) -> usize {
        let end = self.next_entry(at, margin);
        let first_end = self.line_starts(at, margin).next().unwrap_or(end);
        // A sound body may have other programs on the lines below it.
        if at < end && (at == 0 || self.parse(&(at..first_end), &[], "").is_err()) {
            self.blame(&(at..end), vec![], found);
        }
        end
    }

    fn blame(&self, words: &Range<usize>, names: Vec<Name>, found: &mut Definitions) {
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
