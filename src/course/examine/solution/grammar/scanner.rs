//! SLLGEN's scanner: the longest match wins, and a keyword wins a tie.

use std::collections::BTreeSet;

use super::fuel::Fuel;
use crate::course::tests::Datum;

pub struct TokenClass {
    pub name: String,
    pub action: Action,
    pattern: Pattern,
}

#[derive(PartialEq)]
pub enum Action {
    Skip,
    Symbol,
    Number,
    String,
}

enum Pattern {
    Text(String),
    Tester(fn(char) -> bool),
    Not(char),
    Or(Vec<Pattern>),
    Concat(Vec<Pattern>),
    Arbno(Box<Pattern>),
}

pub struct Token<'t> {
    /// A keyword has none. Of several classes with one name, this is the first.
    pub class: Option<usize>,
    pub text: &'t str,
}

impl TokenClass {
    /// `(name (pattern …) action)`
    pub fn read(datum: &Datum) -> Option<Self> {
        let [name, patterns, action] = datum.items()? else { return None };
        let action = match action.name()?.trim_start_matches("make-") {
            "skip" => Action::Skip,
            "symbol" => Action::Symbol,
            "number" => Action::Number,
            _ => Action::String,
        };
        let pattern = Pattern::Concat(Pattern::read_all(patterns.items()?)?);
        Some(Self { name: name.name()?.into(), action, pattern })
    }
}

impl Pattern {
    fn read_all(data: &[Datum]) -> Option<Vec<Self>> {
        data.iter().map(Self::read).collect()
    }

    fn read(datum: &Datum) -> Option<Self> {
        Some(match (datum.name(), datum.call()) {
            (Some("letter"), _) => Self::Tester(char::is_alphabetic),
            (Some("digit"), _) => Self::Tester(char::is_numeric),
            (Some("whitespace"), _) => Self::Tester(char::is_whitespace),
            (Some("any"), _) => Self::Tester(|_| true),
            (Some(_), _) => Self::Text(character(datum)?.into()),
            (_, Some(("not", [other]))) => Self::Not(character(other)?),
            (_, Some(("or", parts))) => Self::Or(Self::read_all(parts)?),
            (_, Some(("concat", parts))) => Self::Concat(Self::read_all(parts)?),
            (_, Some(("arbno", parts))) => Self::Arbno(Self::Concat(Self::read_all(parts)?).into()),
            _ => Self::Text(datum.string()?.into()),
        })
    }

    /// Adds each place at which a match from a start can end.
    fn ends(&self, text: &str, start: usize, found: &mut BTreeSet<usize>, fuel: &Fuel) -> Option<()> {
        fuel.spend()?;
        let next = text[start..].chars().next();
        let after = |next: char| start + next.len_utf8();
        match self {
            Self::Text(own) => found.extend(text[start..].starts_with(own).then(|| start + own.len())),
            Self::Tester(fits) => found.extend(next.filter(|&next| fits(next)).map(after)),
            Self::Not(other) => found.extend(next.filter(|next| next != other).map(after)),
            Self::Or(parts) => parts.iter().try_for_each(|part| part.ends(text, start, found, fuel))?,
            Self::Concat(parts) => {
                let mut so_far = BTreeSet::from([start]);
                for part in parts {
                    for start in std::mem::take(&mut so_far) {
                        part.ends(text, start, &mut so_far, fuel)?;
                    }
                }
                found.append(&mut so_far);
            }
            Self::Arbno(part) => {
                let mut reached = BTreeSet::from([start]);
                let mut next = Some(start);
                while let Some(start) = next {
                    part.ends(text, start, &mut reached, fuel)?;
                    next = reached.range(start + 1..).next().copied();
                }
                found.append(&mut reached);
            }
        }
        Some(())
    }
}

fn character(datum: &Datum) -> Option<char> {
    match datum.span.text().strip_prefix("#\\")? {
        "newline" => Some('\n'),
        "return" => Some('\r'),
        "space" => Some(' '),
        "tab" => Some('\t'),
        one => one.parse().ok(),
    }
}

pub fn scan<'t>(
    text: &'t str,
    classes: &[TokenClass],
    keywords: &[String],
    fuel: &Fuel,
) -> Option<Vec<Token<'t>>> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let keywords = keywords.iter().filter(|word| text[start..].starts_with(*word));
        let (mut end, mut winner) = (start + keywords.map(String::len).max().unwrap_or(0), None);
        for class in classes {
            let mut ends = BTreeSet::new();
            class.pattern.ends(text, start, &mut ends, fuel)?;
            if let Some(&own) = ends.last().filter(|&&own| own > end) {
                (end, winner) = (own, Some(class));
            }
        }
        if end == start {
            return None;
        }
        if winner.is_none_or(|class| class.action != Action::Skip) {
            let class = winner.and_then(|winner| classes.iter().position(|it| it.name == winner.name));
            tokens.push(Token { class, text: &text[start..end] });
        }
        start = end;
    }
    Some(tokens)
}
