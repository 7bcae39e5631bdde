//! Reads as much of Scheme's notation as test files use.

use std::rc::Rc;

use chumsky::prelude::*;

use crate::error_kind::ErrorKind;
use crate::report::Diagnostic;
use crate::syntax::{Source, Span};

/// Far more than any test file needs, and few enough to recurse over.
const DEEPEST: usize = 200;
pub const LONGEST_NAME: usize = 1000;

pub struct Datum {
    pub shape: DatumKind,
    pub span: Span,
}

pub enum DatumKind {
    /// A symbol, a number or the like. Its span has its text.
    Atom,
    String(String),
    List(Vec<Datum>),
    Quoted(Box<Datum>),
}

impl Datum {
    pub fn is(&self, symbol: &str) -> bool {
        matches!(self.shape, DatumKind::Atom) && self.span.text() == symbol
    }

    pub fn symbol(&self) -> Option<&str> {
        matches!(self.shape, DatumKind::Atom).then(|| self.span.text().trim_matches('|'))
    }

    /// A symbol that is short enough to be looked up again and again.
    pub fn name(&self) -> Option<&str> {
        if self.span.range.len() <= LONGEST_NAME { self.symbol() } else { None }
    }

    pub fn string(&self) -> Option<&str> {
        if let DatumKind::String(text) = &self.shape { Some(text) } else { None }
    }

    pub fn items(&self) -> Option<&[Datum]> {
        if let DatumKind::List(items) = &self.shape { Some(items) } else { None }
    }

    pub fn offset(&self) -> usize {
        self.span.range.start
    }

    /// The `f` and the operands of `(f …)`.
    pub fn call(&self) -> Option<(&str, &[Datum])> {
        let (head, operands) = self.items()?.split_first()?;
        Some((head.name()?, operands))
    }

    /// The text of `"name"` or of `'name`.
    pub fn label(&self) -> Option<&str> {
        self.string().or_else(|| self.unquoted()?.name())
    }

    /// The datum itself and all that is inside it, at any depth.
    pub fn parts(&self) -> impl Iterator<Item = &Datum> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let datum = waiting.pop()?;
            match &datum.shape {
                DatumKind::List(items) => waiting.extend(items.iter().rev()),
                DatumKind::Quoted(inner) => waiting.push(inner),
                DatumKind::Atom | DatumKind::String(_) => {}
            }
            Some(datum)
        })
    }

    /// The `x` of `'x` or of `(quote x)`.
    pub fn unquoted(&self) -> Option<&Datum> {
        match &self.shape {
            DatumKind::Quoted(datum) => Some(datum),
            DatumKind::List(items) if let [quote, datum] = &items[..] => quote.is("quote").then_some(datum),
            _ => None,
        }
    }
}

#[derive(Clone)]
enum SchemeToken {
    /// With the bracket that closes it.
    Open(char),
    Close(char),
    Quote,
    /// `#;`, which comments out the next datum.
    Discard,
    Atom,
    String(String),
    Comment,
    Malformed(&'static str),
}

fn string<'t>() -> impl Parser<'t, &'t str, SchemeToken> {
    let code = |radix, most| {
        let digits =
            any().filter(move |c: &char| c.is_digit(radix)).repeated().at_least(1).at_most(most).to_slice();
        digits.map(move |digits| {
            u32::from_str_radix(digits, radix)
                .ok()
                .and_then(char::from_u32)
                .unwrap_or(char::REPLACEMENT_CHARACTER)
        })
    };
    let letter = select! {
        'n' => '\n', 't' => '\t', 'r' => '\r', 'a' => '\x07', 'b' => '\x08', 'v' => '\x0b', 'f' => '\x0c', 'e' => '\x1b',
        '"' => '"', '\'' => '\'', '\\' => '\\',
    };
    let character = choice((
        letter,
        code(8, 3),
        just('x').ignore_then(code(16, 2)),
        just('u').ignore_then(code(16, 4)),
        just('U').ignore_then(code(16, 8)),
    ));
    let escape = just('\\').ignore_then(character.map(Some).or(text::newline().to(None)));
    let contents = none_of("\"\\").map(Some).or(escape).repeated().collect::<Vec<_>>();
    just('"').ignore_then(contents).then(any().or_not()).map(|(contents, end)| match end {
        Some('"') => SchemeToken::String(contents.into_iter().flatten().collect()),
        Some(_) => SchemeToken::Malformed("this string has an escape that Scheme does not know"),
        None => SchemeToken::Malformed("this string is never closed"),
    })
}

/// `#<<END`, and then the lines up to one that is `END`.
fn here_string<'t>() -> impl Parser<'t, &'t str, SchemeToken> {
    let line = || none_of("\r\n").repeated().to_slice();
    let next_line = move || text::newline().ignore_then(line());
    just("#<<").ignore_then(custom(move |input| {
        let (terminator, mut lines): (&str, Vec<&str>) = (input.parse(line())?, Vec::new());
        while input.peek().is_some() {
            match input.parse(next_line())? {
                line if line == terminator => return Ok(SchemeToken::String(lines.join("\n"))),
                line => lines.push(line),
            }
        }
        Ok(SchemeToken::Malformed("this string is never closed"))
    }))
}

/// `#| … |#`, which nests.
fn block_comment<'t>() -> impl Parser<'t, &'t str, SchemeToken> {
    just("#|").ignore_then(custom(|input| {
        let (mut depth, mut previous) = (1, ' ');
        while depth > 0 {
            let Some(next) = input.next() else {
                return Ok(SchemeToken::Malformed("this comment is never closed"));
            };
            (depth, previous) = match (previous, next) {
                ('#', '|') => (depth + 1, ' '),
                ('|', '#') => (depth - 1, ' '),
                _ => (depth, next),
            };
        }
        Ok(SchemeToken::Comment)
    }))
}

fn tokens(text: &str) -> Vec<(SchemeToken, SimpleSpan)> {
    let in_atom = any().filter(|c: &char| !c.is_whitespace() && !"()[]{}\"';`,".contains(*c));
    let between_bars = just('|').then(none_of('|').repeated()).then(just('|')).ignored();
    let token = choice((
        select! {
            '(' => SchemeToken::Open(')'), '[' => SchemeToken::Open(']'), '{' => SchemeToken::Open('}'),
            close @ (')' | ']' | '}') => SchemeToken::Close(close),
            '\'' | '`' | ',' => SchemeToken::Quote,
        },
        just(";").or(just("#!/")).then(none_of("\r\n").repeated()).to(SchemeToken::Comment),
        just("#;").to(SchemeToken::Discard),
        block_comment(),
        string(),
        here_string(),
        // A regular expression is one datum, and never a program.
        just("#rx").or(just("#px")).ignore_then(string()).map(|token| match token {
            SchemeToken::String(_) => SchemeToken::Atom,
            malformed => malformed,
        }),
        just("#\\")
            .then(any())
            .then(any().filter(char::is_ascii_alphanumeric).repeated())
            .to(SchemeToken::Atom),
        between_bars.or(in_atom.ignored()).repeated().at_least(1).to(SchemeToken::Atom),
    ));
    let all = token.map_with(|token, extra| (token, extra.span())).padded().repeated().collect().padded();
    all.parse(text).into_output().unwrap_or_default()
}

/// Something that has begun and waits for more: a list, a quote or a `#;`.
struct OpenDatum {
    token: SchemeToken,
    span: Span,
    items: Vec<Datum>,
}

pub fn read(source: &Rc<Source>) -> Result<Vec<Datum>, Diagnostic> {
    let malformed =
        |title: &str, span: &Span| Diagnostic::new(ErrorKind::Syntax, title).with_label(span, "here");
    let mut top = Vec::new();
    let mut open: Vec<OpenDatum> = Vec::new();
    for (token, range) in tokens(&source.text) {
        let span = source.span(range.into_range());
        let mut datum = match token {
            SchemeToken::Comment => continue,
            SchemeToken::Malformed(why) => return Err(malformed(why, &span)),
            SchemeToken::Open(_) | SchemeToken::Quote | SchemeToken::Discard if open.len() == DEEPEST => {
                return Err(malformed(&format!("this is nested more than {DEEPEST} deep"), &span));
            }
            SchemeToken::Open(_) | SchemeToken::Quote | SchemeToken::Discard => {
                open.push(OpenDatum { token, span, items: vec![] });
                continue;
            }
            SchemeToken::Atom => Some(Datum { shape: DatumKind::Atom, span }),
            SchemeToken::String(text) => Some(Datum { shape: DatumKind::String(text), span }),
            SchemeToken::Close(bracket) => match open.pop() {
                Some(OpenDatum { token: SchemeToken::Open(wanted), span: start, items })
                    if wanted == bracket =>
                {
                    Some(Datum { shape: DatumKind::List(items), span: start.to(&span) })
                }
                Some(other) => {
                    return Err(malformed("this bracket does not match", &span)
                        .with_label(&other.span, "this is still open"));
                }
                None => return Err(malformed("this bracket closes nothing", &span)),
            },
        };
        // Quotes wrap the finished datum, a `#;` swallows it, and a list takes it in.
        while let Some(finished) = datum.take() {
            match open.pop_if(|innermost| !matches!(innermost.token, SchemeToken::Open(_))) {
                Some(OpenDatum { token: SchemeToken::Quote, span, .. }) => {
                    datum = Some(Datum {
                        span: span.to(&finished.span),
                        shape: DatumKind::Quoted(Box::new(finished)),
                    });
                }
                Some(_) => {}
                None => open.last_mut().map_or(&mut top, |list| &mut list.items).push(finished),
            }
        }
    }
    open.last()
        .map_or(Ok(top), |unclosed| Err(malformed("the file ends while this is still open", &unclosed.span)))
}
