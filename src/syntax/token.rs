//! The tokens of both families.

use std::ops::Range;

use super::Feature::{self, *};
use super::Primitive;
use crate::markup::Style;
use crate::table::table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Number,
    Name,
    /// `#3`
    Address,
    Keyword(Keyword),
    Primitive(Primitive),
    Open,
    Close,
    /// `[`
    OpenList,
    CloseList,
    Comma,
    Semicolon,
    Equals,
    /// `==>`
    Arrow,
    Colon,
    /// `->`
    To,
    Question,
    Comment,
    /// A `/*` with no `*/`.
    OpenComment,
    /// A character that starts no token.
    Unknown,
}

/// A token, and the bytes of the text that spell it.
#[derive(Clone, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub range: Range<usize>,
}

impl Token {
    pub fn class(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Name => "identifier",
            Self::Address => "address",
            Self::Keyword(_) => "keyword",
            Self::Primitive(_) => "primitive",
            Self::Open
            | Self::Close
            | Self::OpenList
            | Self::CloseList
            | Self::Comma
            | Self::Semicolon
            | Self::Equals
            | Self::Arrow
            | Self::Colon
            | Self::To
            | Self::Question => "punctuation",
            Self::Comment | Self::OpenComment => "comment",
            Self::Unknown => "unknown",
        }
    }

    pub fn style(self) -> Style {
        match self {
            Self::Number | Self::Address => Style::Number,
            Self::Name => Style::Name,
            Self::Keyword(_) | Self::Primitive(_) | Self::Question => Style::Keyword,
            Self::Open
            | Self::Close
            | Self::OpenList
            | Self::CloseList
            | Self::Comma
            | Self::Semicolon
            | Self::Equals
            | Self::Arrow
            | Self::Colon
            | Self::To => Style::Plain,
            Self::Comment | Self::OpenComment => Style::Comment,
            Self::Unknown => Style::Bad,
        }
    }

    /// The spelling, for a token that has only one.
    pub fn text(self) -> Option<&'static str> {
        Some(match self {
            Self::Keyword(keyword) => keyword.text(),
            Self::Primitive(primitive) => primitive.text(),
            Self::Open => "(",
            Self::Close => ")",
            Self::OpenList => "[",
            Self::CloseList => "]",
            Self::Comma => ",",
            Self::Semicolon => ";",
            Self::Equals => "=",
            Self::Arrow => "==>",
            Self::Colon => ":",
            Self::To => "->",
            Self::Question => "?",
            _ => return None,
        })
    }
}

table! {
    pub enum Keyword: KeywordRow(text: &'static str, reserved_by: &'static [Feature]) {
        If => ("if", &[Core]),
        Then => ("then", &[Core]),
        Else => ("else", &[Core]),
        Let => ("let", &[Core, Varlang]),
        In => ("in", &[Core]),
        Proc => ("proc", &[Procedures]),
        Letrec => ("letrec", &[Recursion]),
        NamelessLet => ("%let", &[Nameless]),
        NamelessProc => ("%lexproc", &[Nameless]),
        NamelessLetrec => ("%letrec", &[Nameless]),
        Lexref => ("%lexref", &[Nameless]),
        NamelessVar => ("%nameless-var", &[Nameless]),
        Cond => ("cond", &[Feature::Cond]),
        End => ("end", &[Feature::Cond, State]),
        LetStar => ("let*", &[Feature::LetStar]),
        Unpack => ("unpack", &[Lists]),
        Lets => ("lets", &[Varlang]),
        Lete => ("lete", &[Varlang]),
        Begin => ("begin", &[State]),
        Set => ("set", &[Assignment]),
        SetLeft => ("setleft", &[MutablePairs]),
        SetRight => ("setright", &[MutablePairs]),
        Int => ("int", &[Types]),
        Bool => ("bool", &[Types]),
        ListOf => ("listof", &[ListTypes]),
        Try => ("try", &[Exceptions]),
        Catch => ("catch", &[Exceptions]),
        Raise => ("raise", &[Exceptions]),
    }
}

impl Keyword {
    pub fn text(self) -> &'static str {
        self.row().text
    }

    pub(super) fn features(self) -> &'static [Feature] {
        self.row().reserved_by
    }
}
