//! Why a text is not a program, in the form that chumsky collects it.

use chumsky::DefaultExpected;
use chumsky::error::{Error, LabelError};
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

use super::{Keyword, Lexeme, Primitive, Span, Token};

#[derive(Debug)]
pub enum SyntaxError {
    Mismatch(Mismatch),
    TooLarge,
    TooDeep(Span),
    TooManyDigits(Span),
}

/// The first token that no program can have at its place.
#[derive(Debug)]
pub struct Mismatch {
    pub words: Vec<Lexeme>,
    /// An index into `words`, or their number if the text ended too soon.
    pub at: usize,
    pub expected: Vec<Expected>,
    /// The innermost construct left open, and the index of its first token.
    pub inside: Option<(Construct, usize)>,
}

impl Mismatch {
    /// Whether more text could mend it.
    pub fn is_unfinished(&self) -> bool {
        self.words.get(self.at).is_none_or(|found| found.token == Token::OpenComment)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Expression,
    Type,
    Token(Token),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    Keyword(Keyword),
    Primitive(Primitive),
    Call,
    /// `[1, 2]`
    List,
    /// The type of a procedure.
    Type,
    /// One `(name value)` of Varlang.
    Binding,
    /// A parenthesis of Varlang that is not yet any form.
    BinderForm,
}

/// What the parser knows about its furthest failure. Places are indices of tokens.
#[derive(Clone, Debug, Default)]
pub(super) struct FurthestFailure {
    pub at: usize,
    pub expected: Vec<Expected>,
    pub inside: Option<(Construct, usize)>,
    pub too_deep: bool,
}

impl FurthestFailure {
    fn expecting(expected: impl IntoIterator<Item = Expected>, span: SimpleSpan) -> Self {
        Self { at: span.start, expected: expected.into_iter().collect(), ..Self::default() }
    }

    fn also(&mut self, expected: impl IntoIterator<Item = Expected>) {
        for expected in expected {
            if !self.expected.contains(&expected) {
                self.expected.push(expected);
            }
        }
    }
}

fn translated<'t>(
    all: impl IntoIterator<Item = DefaultExpected<'t, Token>>,
) -> impl Iterator<Item = Expected> {
    all.into_iter().filter_map(|expected| match expected {
        DefaultExpected::Token(token) => Some(Expected::Token(*token)),
        DefaultExpected::EndOfInput => Some(Expected::End),
        _ => None,
    })
}

impl<'t> Error<'t, &'t [Token]> for FurthestFailure {
    fn merge(mut self, other: Self) -> Self {
        self.also(other.expected);
        self.inside = self.inside.or(other.inside);
        self.too_deep |= other.too_deep;
        self
    }
}

impl<'t> LabelError<'t, &'t [Token], DefaultExpected<'t, Token>> for FurthestFailure {
    fn expected_found<E>(expected: E, _: Option<MaybeRef<'t, Token>>, span: SimpleSpan) -> Self
    where
        E: IntoIterator<Item = DefaultExpected<'t, Token>>,
    {
        Self::expecting(translated(expected), span)
    }
}

impl<'t> LabelError<'t, &'t [Token], Expected> for FurthestFailure {
    fn expected_found<E: IntoIterator<Item = Expected>>(
        expected: E,
        _: Option<MaybeRef<'t, Token>>,
        span: SimpleSpan,
    ) -> Self {
        Self::expecting(expected, span)
    }

    fn label_with(&mut self, label: Expected) {
        self.expected.clear();
        self.expected.push(label);
    }
}

impl<'t> LabelError<'t, &'t [Token], Construct> for FurthestFailure {
    fn expected_found<E: IntoIterator<Item = Construct>>(
        _: E,
        _: Option<MaybeRef<'t, Token>>,
        span: SimpleSpan,
    ) -> Self {
        Self::expecting([], span)
    }

    /// Contexts arrive from the inside out, and the innermost explains the most.
    fn in_context(&mut self, construct: Construct, span: SimpleSpan) {
        self.inside.get_or_insert((construct, span.start));
    }
}
