//! The notation of a worksheet, outside its program. It gives only the places of things.

use std::ops::Range;

use chumsky::prelude::*;

type Extra<'t> = extra::Err<Rich<'t, char>>;
pub type Place = Range<usize>;

pub enum Line {
    /// `frames:`, `store:`, `value: 12` or `lang: proc`
    Heading(Place, Option<Place>),
    /// `r1 = [x=200, y=3]r0`
    Frame { whole: Place, name: Place, bindings: Vec<(Option<Place>, Place)>, parent: Option<Place> },
    /// `@3 = 7`
    Cell { whole: Place, number: Place, value: Place },
}

/// The lines of a text, or the place at which it cannot be read and what should stand there.
pub fn lines(text: &str) -> Result<Vec<Line>, (usize, Vec<String>)> {
    let line = choice((cell(), frame(), heading())).labelled("a frame, a location or a heading");
    let line_end = spaces()
        .then(comment().or_not())
        .then(one_of("\r\n").ignored().or(end()))
        .labelled("the end of the line");
    let all = gaps().ignore_then(line.then_ignore(line_end).then_ignore(gaps()).repeated().collect());
    all.parse(text).into_result().map_err(|errors| {
        let described = |error: &Rich<char>| {
            let labels = error.expected().filter_map(|pattern| {
                if let chumsky::error::RichPattern::Label(label) = pattern {
                    Some(label.to_string())
                } else {
                    None
                }
            });
            (error.span().start, labels.collect())
        };
        errors.first().map(described).unwrap_or_default()
    })
}

fn placed<'t, T>(
    parser: impl Parser<'t, &'t str, T, Extra<'t>> + Clone,
) -> impl Parser<'t, &'t str, Place, Extra<'t>> + Clone {
    parser.map_with(|_, extra| extra.span().into_range())
}

fn is_space(c: &char) -> bool {
    (c.is_whitespace() && !matches!(c, '\r' | '\n'))
        || matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}')
}

fn spaces<'t>() -> impl Parser<'t, &'t str, (), Extra<'t>> + Clone {
    any().filter(is_space).repeated()
}

fn comment<'t>() -> impl Parser<'t, &'t str, (), Extra<'t>> + Clone {
    choice((just("%"), just(";"), just("//"), just("# "))).ignore_then(none_of("\r\n").repeated())
}

/// Spaces, comments and line ends.
fn gaps<'t>() -> impl Parser<'t, &'t str, (), Extra<'t>> + Clone {
    any().filter(is_space).or(one_of("\r\n")).ignored().or(comment()).repeated()
}

fn word<'t>() -> impl Parser<'t, &'t str, Place, Extra<'t>> + Clone {
    let letter = any().filter(|&c: &char| {
        !c.is_whitespace() && !c.is_control() && !is_space(&c) && !"[]<>()=:,;%@#/↦→".contains(c)
    });
    placed(letter.and_is(just("->").not()).repeated().at_least(1))
}

fn equals<'t>() -> impl Parser<'t, &'t str, (), Extra<'t>> + Clone {
    choice((just("="), just(":"), just("↦"), just("→"), just("->")))
        .labelled("`=`")
        .padded_by(spaces())
        .ignored()
}

/// It goes on to a comma, a bracket, a comment, the end of the line or the next binding.
fn value<'t>() -> impl Parser<'t, &'t str, Place, Extra<'t>> + Clone {
    let inside = just("==>").ignored().or(none_of("<>").ignored()).repeated();
    let angled = just('<').then(inside).then(just('>').labelled("`>`")).ignored();
    let plain = none_of(",[]<\r\n").filter(|c| !is_space(c)).and_is(comment().not()).ignored();
    let chunk = angled.or(plain).repeated().at_least(1);
    let further =
        any().filter(is_space).repeated().at_least(1).then(word().then(equals()).not()).then(chunk.clone());
    placed(chunk.then(further.repeated())).labelled("a value")
}

fn frame<'t>() -> Boxed<'t, 't, &'t str, Line, Extra<'t>> {
    let binding = word().then_ignore(equals()).or_not().then(value());
    let bindings =
        binding.then_ignore(gaps().then(just(',')).ignore_then(gaps()).or(spaces())).repeated().collect();
    let bindings =
        bindings.delimited_by(just('[').labelled("`[`").then(gaps()), gaps().then(just(']').labelled("`]`")));
    let parent = spaces().ignore_then(word()).or_not();
    let parts = group((word().then_ignore(equals()), bindings, parent));
    parts
        .map_with(|(name, bindings, parent), extra| Line::Frame {
            whole: extra.span().into_range(),
            name,
            bindings,
            parent,
        })
        .boxed()
}

fn cell<'t>() -> Boxed<'t, 't, &'t str, Line, Extra<'t>> {
    let number = placed(any().filter(char::is_ascii_digit).repeated().at_least(1))
        .labelled("the number of a location");
    let parts = just('@').then(spaces()).ignore_then(number).then_ignore(equals()).then(value());
    parts
        .map_with(|(number, value), extra| Line::Cell { whole: extra.span().into_range(), number, value })
        .boxed()
}

fn heading<'t>() -> Boxed<'t, 't, &'t str, Line, Extra<'t>> {
    let parts = word().then_ignore(one_of(":=").padded_by(spaces())).then(value().or_not());
    parts.map(|(name, value)| Line::Heading(name, value)).boxed()
}
