//! A value or an environment as far as it can be seen from outside, whatever represents it.

use std::fmt;

use serde_json::Value as Json;

/// What is said of a value that lacks its constructor.
pub const NOT_EXPRESSED: &str = "but not as an expressed value";

#[derive(Clone, Debug, PartialEq)]
pub enum Observed {
    Number(String),
    Boolean(bool),
    /// With what follows its dot, if it has one.
    List(Vec<Observed>, Option<Box<Observed>>),
    /// Neither part can be seen of a procedure that is one of Racket's.
    Procedure {
        body: Option<String>,
        saved: Option<Vec<Binding>>,
    },
    Reference {
        location: u64,
        contents: Box<Observed>,
    },
    MutablePair(Vec<Observed>),
    /// A kind of value that rho does not have, under the name of its constructor.
    Variant(String, Vec<Observed>),
    Other(String),
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    /// A nameless environment has none.
    pub name: Option<String>,
    /// Where variables name locations. The value is then the contents.
    pub location: Option<u64>,
    pub value: Observed,
}

impl Observed {
    /// Reads what `racket/values.rkt` writes.
    pub(super) fn read(json: &Json) -> Self {
        let text = |json: &Json| json.as_str().map(String::from);
        let all = |items: &[Json]| items.iter().map(Self::read).collect();
        let Some((kind, fields)) = json.as_array().and_then(|items| items.split_first()) else {
            return Self::Unknown;
        };
        match (kind.as_str(), fields) {
            (Some("number"), [Json::String(digits)]) => Self::Number(digits.clone()),
            (Some("boolean"), [Json::Bool(truth)]) => Self::Boolean(*truth),
            (Some("list"), [Json::Array(items), tail]) => {
                Self::List(all(items), tail.is_array().then(|| Self::read(tail).into()))
            }
            (Some("procedure"), [body, saved]) => {
                Self::Procedure { body: text(body), saved: Binding::read_all(saved) }
            }
            (Some("reference"), [location, contents]) if let Some(location) = location.as_u64() => {
                Self::Reference { location, contents: Self::read(contents).into() }
            }
            (Some("pair"), parts) => Self::MutablePair(all(parts)),
            (Some("variant"), [Json::String(name), Json::Array(fields)]) => {
                Self::Variant(name.clone(), all(fields))
            }
            (Some("other"), [Json::String(text)]) => Self::Other(text.clone()),
            _ => Self::Unknown,
        }
    }
}

impl Binding {
    pub(super) fn read_all(json: &Json) -> Option<Vec<Self>> {
        let read = |binding: &Json| {
            let (name, denoted) = (binding[0].as_str().map(String::from), &binding[1]);
            match denoted[0].as_str() {
                Some("location") => {
                    Self { name, location: denoted[1].as_u64(), value: Observed::read(&denoted[2]) }
                }
                _ => Self { name, location: None, value: Observed::read(denoted) },
            }
        };
        Some(json.as_array()?.iter().map(read).collect())
    }

    pub fn named<'b>(env: &'b [Self], name: &str) -> Option<&'b Self> {
        env.iter().find(|binding| binding.name.as_deref() == Some(name))
    }
}

/// As rho prints a value. With `{:#}`, a reference shows its contents and not its location.
impl fmt::Display for Observed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let spaced = |parts: &[Self], f: &mut fmt::Formatter| {
            parts.iter().try_for_each(|part| f.write_str(" ").and_then(|()| part.fmt(f)))
        };
        match self {
            Self::Number(text) | Self::Other(text) => f.write_str(text),
            Self::Boolean(truth) => f.write_str(if *truth { "#t" } else { "#f" }),
            Self::List(items, tail) => {
                f.write_str("(")?;
                if let Some((first, rest)) = items.split_first() {
                    first.fmt(f).and_then(|()| spaced(rest, f))?;
                }
                if let Some(tail) = tail {
                    f.write_str(" . ").and_then(|()| tail.fmt(f))?;
                }
                f.write_str(")")
            }
            Self::Procedure { .. } => f.write_str("<proc>"),
            Self::Reference { contents, .. } if f.alternate() => write!(f, "<ref to {contents:#}>"),
            Self::Reference { location, .. } => write!(f, "@{location}"),
            Self::MutablePair(parts) => {
                f.write_str("<pair").and_then(|()| spaced(parts, f)).and(f.write_str(">"))
            }
            Self::Variant(name, fields) => {
                write!(f, "({name}").and_then(|()| spaced(fields, f)).and(f.write_str(")"))
            }
            Self::Unknown => f.write_str("…"),
        }
    }
}
