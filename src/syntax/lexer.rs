//! Text to tokens, by longest match. Lexing never fails: a character that starts no token becomes
//! [`Token::Unknown`], so that half-typed input can be coloured and the parser has all the errors.

use std::borrow::Cow;
use std::ops::Range;

use chumsky::prelude::*;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Dialect, Family, Feature, Keyword, Language, Lexeme, Primitive, Source, Token};
use crate::markup::{Style, Text};

/// The hyphen, and the minus signs and dashes that a PDF gives for it.
pub const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];

fn is_space(c: &char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}')
}

/// A word as it is meant: ligatures are their letters, and an accent is the same however it was typed.
/// A subscript stays one, so `xᵢ` is not `xi`.
pub fn normalised(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    let mut plain = String::new();
    for c in word.chars() {
        match c {
            // Ligatures, the wide and the mathematical alphabets, and the micro sign.
            'ﬀ'..='ﬆ' | '！'..='～' | '\u{1d400}'..='\u{1d7ff}' | 'ℎ' | 'µ' => {
                plain.extend(c.nfkc())
            }
            _ if MINUS_SIGNS.contains(&c) => plain.push('-'),
            _ => plain.push(c),
        }
    }
    plain.nfc().collect()
}

/// All the tokens of a text, comments included.
pub fn lex(text: &str, language: Language) -> Vec<Lexeme> {
    let token = match language.family() {
        Family::Eopl => eopl_token(language).boxed(),
        Family::Varlang => varlang_token().boxed(),
    };
    let spaces = any().filter(is_space).repeated();
    let lexeme = token.map_with(|token, extra| Lexeme { token, range: extra.span().into_range() });
    let all = spaces.ignore_then(lexeme.then_ignore(spaces).repeated().collect());
    let mut lexemes: Vec<Lexeme> = all.parse(text).into_output().unwrap_or_default();
    if language.family() == Family::Varlang {
        demote_soft_keywords(&mut lexemes);
    }
    if language.has(Feature::MutablePairs) {
        promote_other_spellings(text, &mut lexemes);
    }
    lexemes
}

/// The tokens that a parser reads: those of the program in a source, less its comments.
pub fn words(source: &Source, language: Language) -> Vec<Lexeme> {
    let mut lexemes = lex(&source.text[source.start..], language);
    lexemes.retain(|lexeme| lexeme.token != Token::Comment);
    for Lexeme { range, .. } in &mut lexemes {
        *range = range.start + source.start..range.end + source.start;
    }
    lexemes
}

/// A text in the colours of its tokens, with some bytes of it in focus.
pub fn highlight(text: &str, language: Language, focus: &[Range<usize>]) -> Text {
    let mut coloured = Text::new();
    let mut done = 0;
    let style_of = |range: &Range<usize>, style| {
        let inside = focus.iter().any(|focus| focus.start <= range.start && range.end <= focus.end);
        if inside { Style::Focus } else { style }
    };
    for Lexeme { token, range } in lex(text, language) {
        coloured.push(style_of(&(done..range.start), Style::Plain), &text[done..range.start]);
        done = range.end;
        coloured.push(style_of(&range, token.style()), &text[range]);
    }
    coloured.append_plain(&text[done..])
}

/// Looks a word or a sign up among those that a dialect reserves.
fn reserved_in(language: Language) -> impl Fn(&str) -> Option<Token> + Clone {
    let reserved: Vec<_> = language.reserved().collect();
    move |word| {
        let word = normalised(word);
        reserved.iter().find(|(text, _)| *text == word).map(|&(_, token)| token)
    }
}

fn digits<'t>() -> impl Parser<'t, &'t str, ()> + Copy {
    any().filter(char::is_ascii_digit).repeated().at_least(1)
}

fn rest_of_line<'t>() -> impl Parser<'t, &'t str, ()> + Copy {
    none_of("\r\n").repeated()
}

fn is_in_word(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_' || is_combining_mark(c)
}

/// Any one character: punctuation, an operator, or nothing known.
fn sign<'t>(language: Language) -> impl Parser<'t, &'t str, Token> + Clone {
    let reserved = reserved_in(language);
    any().to_slice().map(move |sign| match sign {
        "(" => Token::Open,
        ")" => Token::Close,
        "[" if language.has(Feature::Threads) => Token::OpenList,
        "]" if language.has(Feature::Threads) => Token::CloseList,
        // It stands between the types of operands, whether or not it also multiplies.
        "*" if language.has(Feature::Types) && language.has(Feature::Nary) => {
            Token::Primitive(Primitive::Multiply)
        }
        "," => Token::Comma,
        "=" => Token::Equals,
        _ => reserved(sign).unwrap_or(Token::Unknown),
    })
}

fn eopl_token<'t>(language: Language) -> impl Parser<'t, &'t str, Token> + Clone {
    let reserved = reserved_in(language);
    let only_with = |feature| empty().filter(move |()| language.has(feature));
    let later_letter = any().filter(|&c| is_in_word(c) || c == '?' || MINUS_SIGNS.contains(&c));
    let word = any().filter(|c: &char| c.is_alphabetic()).then(later_letter.repeated()).to_slice();
    let marked_word = just('%').then(word).to_slice().try_map({
        let reserved = reserved.clone();
        move |word, _| reserved(word).ok_or_else(EmptyErr::default)
    });
    let type_sign = choice((
        one_of(MINUS_SIGNS).then(just('>')).to(Token::To),
        just('→').to(Token::To),
        just(':').to(Token::Colon),
        just('?').to(Token::Question),
    ));
    choice((
        only_with(Feature::LetStar).then(just("let*")).to(Token::Keyword(Keyword::LetStar)),
        word.map(move |word| reserved(word).unwrap_or(Token::Name)),
        one_of(MINUS_SIGNS).or_not().then(digits()).to(Token::Number),
        only_with(Feature::Cond).then(just("==>")).to(Token::Arrow),
        only_with(Feature::Types).ignore_then(type_sign),
        only_with(Feature::Nameless).then(just('#')).then(digits()).to(Token::Address),
        marked_word,
        only_with(Feature::State).then(just(';')).to(Token::Semicolon),
        one_of("%;").then(rest_of_line()).to(Token::Comment),
        sign(language),
    ))
}

fn varlang_token<'t>() -> impl Parser<'t, &'t str, Token> + Clone {
    let reserved = reserved_in(Dialect::Varlang.into());
    let letter = any().filter(|&c: &char| c.is_alphabetic() || c == '$' || c == '_');
    let word = letter.then(any().filter(|&c| is_in_word(c) || c == '$').repeated()).to_slice();
    let block_comment =
        just("/*").then(any().and_is(just("*/").not()).repeated()).ignore_then(just("*/").or_not());
    choice((
        word.map(move |word| reserved(word).unwrap_or(Token::Name)),
        digits().then(just('.').then(digits()).or_not()).to(Token::Number),
        just("//").then(rest_of_line()).to(Token::Comment),
        block_comment.map(|end| if end.is_some() { Token::Comment } else { Token::OpenComment }),
        sign(Dialect::Varlang.into()),
    ))
}

/// `lets`, `lete` and `dec` are keywords only where they head a form, and names anywhere else,
/// as in the bindings `((dec 1) (lets 2))`.
fn demote_soft_keywords(lexemes: &mut [Lexeme]) {
    // For each open parenthesis: whether it holds bindings, which shows in a second one after it.
    let mut holds_bindings = Vec::new();
    let mut after_open = false;
    for Lexeme { token, .. } in lexemes.iter_mut().filter(|lexeme| lexeme.token != Token::Comment) {
        match token {
            Token::Open => {
                if let (true, Some(outer)) = (after_open, holds_bindings.last_mut()) {
                    *outer = true;
                }
                holds_bindings.push(false);
            }
            Token::Close => drop(holds_bindings.pop()),
            Token::Keyword(Keyword::Lets | Keyword::Lete) | Token::Primitive(Primitive::Dec)
                if !after_open || holds_bindings.ends_with(&[true, false]) =>
            {
                *token = Token::Name;
            }
            _ => {}
        }
        after_open = *token == Token::Open;
    }
}

/// `pair`, `setleft` and `setright` are primitives where operands with a comma follow them, as in
/// `setleft(p, 1)`. So is a `pair` that stands right against its parenthesis.
fn promote_other_spellings(text: &str, lexemes: &mut [Lexeme]) {
    // For each open parenthesis, the index of the word before it.
    let (mut heads, mut previous) = (Vec::new(), None::<usize>);
    for index in 0..lexemes.len() {
        let head = match lexemes[index].token {
            Token::Comment => continue,
            Token::Open => {
                heads.push(previous);
                previous.filter(|&head| {
                    lexemes[head].token == Token::Name
                        && lexemes[head].range.end == lexemes[index].range.start
                })
            }
            Token::Close => heads.pop().and(None),
            Token::Comma => heads.last().copied().flatten(),
            _ => None,
        };
        if let Some(Lexeme { token, range }) = head.map(|head| &mut lexemes[head]) {
            match &text[range.clone()] {
                "pair" => *token = Token::Primitive(Primitive::NewPair),
                "setleft" => *token = Token::Primitive(Primitive::SetLeft),
                "setright" => *token = Token::Primitive(Primitive::SetRight),
                _ => {}
            }
        }
        previous = Some(index);
    }
}
