//! The symbols of a pattern in the book's notation, such as `cond {Expression ==> Expression}* end`.

pub enum Symbol {
    Keyword(&'static str),
    /// Punctuation and spaces.
    Signs(&'static str),
    /// `Expression`, `Identifier` and the like.
    Field(&'static str),
    /// The space before a repetition, if it has one, is written only if there is something to follow it.
    Repetition {
        lead: &'static str,
        item: &'static str,
        between: &'static str,
    },
}

impl Symbol {
    pub fn takes_a_field(&self) -> bool {
        matches!(self, Self::Field(_) | Self::Repetition { .. })
    }
}

pub fn symbols(mut pattern: &'static str) -> impl Iterator<Item = Symbol> {
    std::iter::from_fn(move || {
        let (symbol, rest) = first_symbol(pattern)?;
        pattern = rest;
        Some(symbol)
    })
}

fn first_symbol(pattern: &'static str) -> Option<(Symbol, &'static str)> {
    let first = pattern.chars().next()?;
    let run = |goes_on: fn(char) -> bool| {
        pattern.split_at(pattern[1..].find(|c| !goes_on(c)).map_or(pattern.len(), |at| at + 1))
    };
    if pattern.trim_start().starts_with('{') {
        // A pattern has at most one repetition outside all others.
        let (lead, inside) = pattern.split_once('{')?;
        let (item, rest) = inside.rsplit_once("}*")?;
        let space = if item.starts_with(';') { "" } else { " " };
        let separated = |(mark, between)| Some((between, rest.strip_prefix(mark)?));
        let (between, rest) =
            [("(,)", ", "), ("(*)", " * ")].into_iter().find_map(separated).unwrap_or((space, rest));
        return Some((Symbol::Repetition { lead, item, between }, rest));
    }
    Some(match first {
        'A'..='Z' => {
            let (name, rest) = run(|c| c.is_ascii_lowercase());
            (Symbol::Field(name), rest)
        }
        '=' if pattern.starts_with("==>") => (Symbol::Signs("==>"), &pattern[3..]),
        'a'..='z' | '%' => {
            let (word, rest) = run(|c| c.is_ascii_lowercase() || c == '*');
            (Symbol::Keyword(word), rest)
        }
        _ => (Symbol::Signs(&pattern[..1]), &pattern[1..]),
    })
}
