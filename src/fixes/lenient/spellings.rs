//! How other languages spell things.

use crate::syntax::{Keyword, Language, Primitive, Token, lex};

pub const ARROWS: &[&str] = &["->", "=>", "→", "↦"];
pub const DEFINERS: &[&str] = &["def", "define", "var", "val", "const", "mut", "function", "fun", "letproc"];
pub const ELSE_IFS: &[&str] = &["elif", "elsif", "elseif"];
pub const END_IFS: &[&str] = &["fi", "endif"];
pub const LAMBDAS: &[&str] = &["lambda", "λ", "fn", "fun", "function", "procedure", "\\"];

/// Each name for a type, and the book's.
pub const TYPES: &[(&str, &str)] = &[
    ("int", "int"),
    ("integer", "int"),
    ("num", "int"),
    ("number", "int"),
    ("bool", "bool"),
    ("boolean", "bool"),
];

/// Each sign of an assignment, and the operator that it applies to the old value.
pub const ASSIGNMENTS: &[(&str, Option<&str>)] =
    &[(":=", None), ("<- ", None), ("←", None), ("+=", Some("+")), ("-=", Some("-")), ("*=", Some("*"))];

pub const PRIMITIVES: &[(&str, Primitive)] = &[
    ("ref", Primitive::NewRef),
    ("fst", Primitive::Left),
    ("snd", Primitive::Right),
    ("cons", Primitive::NewPair),
    ("car", Primitive::Left),
    ("cdr", Primitive::Right),
    ("set-car!", Primitive::SetLeft),
    ("set-cdr!", Primitive::SetRight),
    ("set!", Primitive::SetRef),
    ("setref!", Primitive::SetRef),
    ("set-box!", Primitive::SetRef),
];

/// The same for threads. Only their own dialect reads these.
pub const ON_THREADS: &[(&str, Primitive)] = &[
    ("fork", Primitive::Spawn),
    ("lock", Primitive::Wait),
    ("acquire", Primitive::Wait),
    ("unlock", Primitive::Signal),
    ("release", Primitive::Signal),
];

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Precedence {
    Start,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

/// An infix sign, and the operator that it stands for.
#[derive(Clone, Copy)]
pub struct Infix {
    pub signs: &'static [&'static str],
    pub op: &'static str,
    pub level: Precedence,
}

const fn infix(level: Precedence, signs: &'static [&'static str]) -> Infix {
    Infix { signs, op: signs[0], level }
}

/// A sign comes before any shorter one that it starts with.
pub const INFIX: &[Infix] = &[
    infix(Precedence::Or, &["or", "||", "orelse"]),
    infix(Precedence::And, &["and", "&&", "andalso"]),
    infix(Precedence::Comparison, &["!=", "<>", "≠"]),
    infix(Precedence::Comparison, &["<=", "≤"]),
    infix(Precedence::Comparison, &[">=", "≥"]),
    infix(Precedence::Comparison, &["==", "="]),
    infix(Precedence::Comparison, &["<"]),
    infix(Precedence::Comparison, &[">"]),
    infix(Precedence::Sum, &["+"]),
    infix(Precedence::Sum, &["-"]),
    infix(Precedence::Product, &["*", "×"]),
    infix(Precedence::Product, &["/", "÷"]),
];

/// These start like an infix sign, and are something else.
pub const NOT_INFIX: &[&str] = &["=>", "==>", "->", "<- ", "-- "];

/// Each comparison that no dialect has, and its opposite.
pub const OPPOSITES: &[(&str, &str)] = &[("!=", "=="), ("<=", ">"), (">=", "<")];

/// What may stand in the place of a keyword or a sign inside a construct.
pub fn in_place_of(word: &str) -> &'static [&'static str] {
    match word {
        "=" => &[":=", "==", "<-", "←"],
        "==>" => ARROWS,
        ";" => &[","],
        "catch" => &["except", "handle", "rescue", "with"],
        "in" => &[":", ",", ";;", ";"],
        _ => &[":", ","],
    }
}

/// Whether a word means something in another language, though here it is free to be a name.
pub fn is_foreign_word(word: &str) -> bool {
    [DEFINERS, ELSE_IFS, LAMBDAS, &["not", "return", "set"]].iter().any(|words| words.contains(&word))
        || INFIX.iter().any(|infix| infix.signs.contains(&word))
        || PRIMITIVES.iter().any(|&(spelling, _)| spelling == word)
}

/// Whether a line is such as `def f(n):`.
pub fn opens_a_python_block(line: &str) -> bool {
    line.trim_end().ends_with(':')
        && line
            .split([' ', '(', ':'])
            .next()
            .is_some_and(|word| ["def", "if", "for", "while", "class"].contains(&word))
}

/// Whether a text may be speaking of a store, in another language's words.
pub fn may_need_a_store(text: &str) -> bool {
    let is_primitive = |word: &str| {
        PRIMITIVES.iter().any(|&(spelling, _)| spelling == word) && Primitive::spelt(word).is_none()
    };
    text.contains(';')
        || ASSIGNMENTS.iter().any(|(sign, _)| text.contains(sign))
        || text.split(|c: char| !c.is_alphanumeric()).any(is_primitive)
}

/// Whether a text has a word that only a dialect of chapter 5 has, such as `raise` or `spawn`.
pub fn has_control_words(text: &str, language: Language) -> bool {
    lex(text, language).iter().any(|word| match word.token {
        Token::Keyword(keyword) => matches!(keyword, Keyword::Try | Keyword::Catch | Keyword::Raise),
        Token::Primitive(op) => op.is_for_threads(),
        _ => false,
    })
}
