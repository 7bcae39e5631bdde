//! The tokens of both families.

use std::ops::Range;

use super::{Feature, Primitive};
use crate::markup::Style;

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
    Comma,
    Semicolon,
    Equals,
    /// `==>`
    Arrow,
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
            Self::Open | Self::Close | Self::Comma | Self::Semicolon | Self::Equals | Self::Arrow => {
                "punctuation"
            }
            Self::Comment | Self::OpenComment => "comment",
            Self::Unknown => "unknown",
        }
    }

    pub fn style(self) -> Style {
        match self {
            Self::Number | Self::Address => Style::Number,
            Self::Name => Style::Name,
            Self::Keyword(_) | Self::Primitive(_) => Style::Keyword,
            Self::Open | Self::Close | Self::Comma | Self::Semicolon | Self::Equals | Self::Arrow => {
                Style::Plain
            }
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
            Self::Comma => ",",
            Self::Semicolon => ";",
            Self::Equals => "=",
            Self::Arrow => "==>",
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    If,
    Then,
    Else,
    Let,
    In,
    Proc,
    Letrec,
    NamelessLet,
    NamelessProc,
    NamelessLetrec,
    Lexref,
    NamelessVar,
    Cond,
    End,
    LetStar,
    Unpack,
    Lets,
    Lete,
    Begin,
    Set,
    SetLeft,
    SetRight,
}

impl Keyword {
    #[rustfmt::skip]
    pub const ALL: [Keyword; 22] = {
        use Keyword::*;
        [If, Then, Else, Let, In, Proc, Letrec, NamelessLet, NamelessProc, NamelessLetrec, Lexref,
         NamelessVar, Cond, End, LetStar, Unpack, Lets, Lete, Begin, Set, SetLeft, SetRight]
    };

    /// The spelling, and the features that reserve it.
    fn row(self) -> (&'static str, &'static [Feature]) {
        use Feature::*;
        match self {
            Self::If => ("if", &[Core]),
            Self::Then => ("then", &[Core]),
            Self::Else => ("else", &[Core]),
            Self::Let => ("let", &[Core, Varlang]),
            Self::In => ("in", &[Core]),
            Self::Proc => ("proc", &[Procedures]),
            Self::Letrec => ("letrec", &[Recursion]),
            Self::NamelessLet => ("%let", &[Nameless]),
            Self::NamelessProc => ("%lexproc", &[Nameless]),
            Self::NamelessLetrec => ("%letrec", &[Nameless]),
            Self::Lexref => ("%lexref", &[Nameless]),
            Self::NamelessVar => ("%nameless-var", &[Nameless]),
            Self::Cond => ("cond", &[Exercises]),
            Self::End => ("end", &[Exercises, State]),
            Self::LetStar => ("let*", &[Exercises]),
            Self::Unpack => ("unpack", &[Exercises]),
            Self::Lets => ("lets", &[Varlang]),
            Self::Lete => ("lete", &[Varlang]),
            Self::Begin => ("begin", &[State]),
            Self::Set => ("set", &[Assignment]),
            Self::SetLeft => ("setleft", &[MutablePairs]),
            Self::SetRight => ("setright", &[MutablePairs]),
        }
    }

    pub fn text(self) -> &'static str {
        self.row().0
    }

    pub(super) fn features(self) -> &'static [Feature] {
        self.row().1
    }
}
