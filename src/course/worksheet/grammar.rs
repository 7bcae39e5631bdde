//! The lines of a worksheet, outside its program. It gives only the places of things.

use std::ops::Range;

use chumsky::prelude::*;

use super::notation::{after_keyword, bracketed_length, group as bracketed, location};

pub type ByteRange = Range<usize>;

pub enum SheetLine {
    /// `r1 = [x=200, y=3]r0`
    Frame { name: ByteRange, bindings: Vec<(Option<ByteRange>, ByteRange)>, parent: Option<ByteRange> },
    /// `@3 = 7`, or several of those: the place of each, its location, and the place of its value.
    Cells(Vec<(ByteRange, usize, ByteRange)>),
    /// `store:`, `value: 12` or `lang: proc`
    Heading(ByteRange, Option<ByteRange>),
    /// With the word before its `=`, if it has one.
    Unreadable(Option<ByteRange>),
}

/// Up to `most` lines of a text, each with its place.
pub fn lines(text: &str, most: usize) -> Vec<(ByteRange, SheetLine)> {
    let line_end = spaces().then(comment().or_not()).then(one_of("\r\n").ignored().or(end())).rewind();
    let line_end = one_of(",.").or_not().then(line_end);
    let number = text::digits(10).then(one_of(".)")).ignored();
    let bullet = one_of("-*•")
        .ignored()
        .or(number)
        .then(just(' '))
        .ignored()
        .or(just("where ").ignored())
        .then(spaces())
        .or_not();
    let forms = [cells(), frame(), heading()].map(|form| form.then_ignore(line_end.clone()));
    let line = bullet.ignore_then(choice(forms)).or(unreadable());
    let placed = line.map_with(|line, extra| (extra.span().into_range(), line));
    let all = gaps().ignore_then(placed.then_ignore(gaps()).repeated().at_most(most).collect());
    all.lazy().parse(text).into_output().unwrap_or_default()
}

/// What stands at one place in a frame's line.
#[derive(Clone, Copy)]
pub enum FramePart {
    FrameName,
    Name,
    Value,
    Parent,
}

impl FramePart {
    /// Whether all of a text is read as this part, in a line that is otherwise sound.
    pub fn can_be(self, text: &str) -> bool {
        let (before, after) = match self {
            Self::FrameName => ("", " = [a=1]r0"),
            Self::Name => ("r1 = [", "=1]r0"),
            Self::Value => ("r1 = [a=", "]r0"),
            Self::Parent => ("r1 = [a=1]", ""),
        };
        let Some((_, SheetLine::Frame { name, bindings, parent })) =
            lines(&format!("{before}{text}{after}"), 1).pop()
        else {
            return false;
        };
        let read = match self {
            Self::FrameName => Some(name),
            Self::Name => bindings.into_iter().next().and_then(|(name, _)| name),
            Self::Value => bindings.into_iter().next().map(|(_, value)| value),
            Self::Parent => parent,
        };
        read == Some(before.len()..before.len() + text.len())
    }
}

fn placed<'t, T>(parser: impl Parser<'t, &'t str, T> + Clone) -> impl Parser<'t, &'t str, ByteRange> + Clone {
    parser.map_with(|_, extra| extra.span().into_range())
}

fn is_space(c: &char) -> bool {
    (c.is_whitespace() && !matches!(c, '\r' | '\n'))
        || matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}')
}

fn spaces<'t>() -> impl Parser<'t, &'t str, ()> + Clone {
    any().filter(is_space).repeated()
}

fn comment<'t>() -> impl Parser<'t, &'t str, ()> + Clone {
    choice((just("%"), just(";"), just("//"), just("# "))).ignore_then(none_of("\r\n").repeated())
}

/// Spaces, comments and line ends.
fn gaps<'t>() -> impl Parser<'t, &'t str, ()> + Clone {
    any().filter(is_space).or(one_of("\r\n")).ignored().or(comment()).repeated()
}

fn word<'t>() -> impl Parser<'t, &'t str, ByteRange> + Clone {
    let letter = any().filter(|&c: &char| {
        !c.is_whitespace() && !c.is_control() && !is_space(&c) && !"[]{}<>()=:,;%@#/↦→←".contains(c)
    });
    let letters = letter.and_is(just("->").not()).repeated().at_least(1);
    placed(letters.then(letters.delimited_by(just('{'), just('}')).or_not()))
}

fn equals<'t>() -> impl Parser<'t, &'t str, ()> + Clone {
    choice([":=", "=>", "=", ":", "↦", "→", "|->", "->", "←", "<-"].map(just)).padded_by(spaces()).ignored()
}

/// The next bytes, as many as a function of the remaining text says.
fn measured<'t>(length: fn(&str) -> Option<usize>) -> impl Parser<'t, &'t str, ()> + Clone {
    custom(move |input| {
        let rest: &str = input.slice_from(&input.cursor()..);
        let length = length(rest).ok_or_else(EmptyErr::default)?;
        rest[..length].chars().for_each(|_| input.skip());
        Ok(())
    })
}

/// The start of the next binding or cell.
fn label<'t>() -> impl Parser<'t, &'t str, ()> + Clone {
    just('@').or_not().then(word()).then(equals()).ignored()
}

/// It goes on to a comma, a bracket, a comment, the end of the line or the next binding.
fn value<'t>() -> impl Parser<'t, &'t str, ByteRange> + Clone {
    let plain = none_of(",[]}<(\r\n").filter(|c| !is_space(c)).and_is(comment().not()).ignored();
    let chunk = measured(bracketed).or(plain).repeated().at_least(1);
    let gap = any().filter(is_space).repeated().at_least(1);
    // The `2 =` of `9 - 2 = 7` starts no binding.
    let operator = gap.then(one_of("+-−–*×/")).then(gap).ignored();
    let further = operator.or(gap.then(label().not()).ignored()).then(chunk.clone());
    // A closure in no brackets may have commas and `let`s of its own.
    let next = spaces()
        .then(just(',').then(gaps()).then(label()).ignored().or(comment()).or(one_of("]}\r\n").ignored()));
    let bare = measured(|rest| after_keyword(rest).map(|(after, _)| rest.len() - after.len()))
        .then(measured(bracketed).or(any().ignored()).and_is(next.clone().not()).repeated());
    let reason = just(", because ").then(any().and_is(next.not()).repeated()).or_not();
    placed(bare.ignored().or(chunk.then(further.repeated()).then(reason).ignored()))
}

fn frame<'t>() -> Boxed<'t, 't, &'t str, SheetLine> {
    let binding = word().then_ignore(equals()).or_not().then(value());
    // Here a `;` starts no comment, if a binding and the closing bracket follow it.
    let semicolon = spaces().then(just(';')).then(spaces());
    let semicolon = semicolon.then(label().then(none_of("]}\r\n").repeated()).then(one_of("]}")).rewind());
    let between = choice((semicolon.ignored(), gaps().then(just(',')).ignore_then(gaps()), spaces()));
    let bindings = binding.then_ignore(between).repeated().collect();
    let bindings = bindings.delimited_by(one_of("[{").then(gaps()), gaps().then(one_of("]}")));
    let pointer = choice(["->", "→", ",", "extends ", "parent:", "parent =", "parent ", "in "].map(just));
    let name = placed(word().then(just(' ').then(text::digits(10)).or_not()));
    let chain = measured(bracketed_length).then(spaces()).repeated().at_least(1);
    let parent = pointer
        .padded_by(spaces())
        .repeated()
        .ignore_then(placed(chain.then(word().or_not())).or(name.clone()));
    let parent = spaces().ignore_then(parent.clone().delimited_by(just('('), just(')')).or(parent)).or_not();
    // `(the call of f)` says where a frame comes from. A single word there would be its parent.
    let remark = none_of("() \r\n").repeated().then(just(' ')).then(none_of("()\r\n").repeated());
    let reason = just(',').or_not().then(just(" because ")).then(none_of("\r\n").repeated()).ignored();
    let remark = spaces().then(remark.delimited_by(just('('), just(')'))).ignored().or(reason).or_not();
    let bindings = bindings.or(bare_bindings(pointer));
    group((name.then_ignore(equals().or(spaces())), bindings, parent.then_ignore(remark)))
        .map(|(name, bindings, parent)| SheetLine::Frame { name, bindings, parent })
        .boxed()
}

/// `x = 200, y = 3` needs no brackets if a word or an arrow points to the parent.
fn bare_bindings<'t>(
    pointer: impl Parser<'t, &'t str, &'t str> + Clone,
) -> impl Parser<'t, &'t str, Vec<(Option<ByteRange>, ByteRange)>> + Clone {
    let number =
        one_of("-−@#").or_not().then(any().filter(char::is_ascii_alphanumeric).repeated().at_least(1));
    let binding =
        word().map(Some).then_ignore(equals()).then(placed(measured(bracketed).or(number.ignored())));
    let comma = just(',').padded_by(spaces()).ignored();
    let end = comma
        .clone()
        .or(spaces())
        .then(just('(').or_not())
        .then(just(',').not())
        .then(pointer.clone())
        .rewind();
    pointer.not().ignore_then(binding).separated_by(comma).at_least(1).collect().then_ignore(end)
}

fn cells<'t>() -> Boxed<'t, 't, &'t str, SheetLine> {
    let digits = any().filter(char::is_ascii_digit).repeated().at_least(1).to_slice();
    let numbered = just('@').then(spaces()).ignore_then(digits);
    let lettered = word().to_slice().try_map(|word, _| location(word).ok_or_else(EmptyErr::default));
    let wrapped = just("(ref-val ").ignore_then(digits).then_ignore(just(')'));
    let numbered = numbered.or(wrapped).map(|digits: &str| digits.parse().unwrap_or(usize::MAX));
    let cell = numbered.or(lettered).then_ignore(equals()).then(value());
    let cell = cell.map_with(|(location, value), extra| (extra.span().into_range(), location, value));
    let several =
        cell.then_ignore(spaces().then(just(',')).or_not().then(spaces())).repeated().at_least(1).collect();
    // The book writes a store as `σ = [@0=1, @1=5]`.
    let store = word().then(equals()).or_not().then(just('[')).then(spaces());
    several.clone().delimited_by(store, just(']')).or(several).map(SheetLine::Cells).boxed()
}

fn heading<'t>() -> Boxed<'t, 't, &'t str, SheetLine> {
    let parts = word().then_ignore(equals()).then(value().or_not());
    parts.map(|(name, value)| SheetLine::Heading(name, value)).boxed()
}

/// It goes on to the next line after a comma, as a long frame does.
fn unreadable<'t>() -> Boxed<'t, 't, &'t str, SheetLine> {
    let name = placed(just('@').or_not().then(word())).then_ignore(equals()).rewind().or_not();
    let binding =
        choice([just("value"), just("store")]).not().then(word()).then(equals()).then(one_of("[{").not());
    let onward = just(',').then(gaps()).then(binding.rewind());
    let piece = onward.ignored().or(none_of("\r\n").ignored());
    name.then_ignore(piece.repeated().at_least(1)).map(SheetLine::Unreadable).boxed()
}
