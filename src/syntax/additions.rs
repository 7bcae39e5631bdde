//! The forms that the setting `with` adds to a dialect.

use std::fmt;

use super::{Chapter, Dialect, Feature};
use crate::table::table;

table! {
    pub enum Addition: AdditionRow(name: &'static str, features: &'static [Feature], summary: &'static str) {
        Arithmetic => ("arithmetic", &[Feature::Arithmetic], "+, *, /, add1, sub1, minus, equal?, greater? and less?"),
        Lists => ("lists", &[Feature::Lists], "cons, car, cdr, null?, emptylist, list and unpack"),
        Several => ("several", &[Feature::Nary, Feature::LetStar],
            "any number of bindings, parameters and operands, and let*"),
        Cond => ("cond", &[Feature::Cond], "cond"),
        Print => ("print", &[Feature::Printing], "print"),
        Arrays => ("arrays", &[Feature::Arrays], "newarray, arrayref, arrayset and arraylength, in chapter 4"),
    }
}

impl Addition {
    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn summary(self) -> &'static str {
        self.row().summary
    }

    pub(super) fn features(self) -> &'static [Feature] {
        self.row().features
    }

    /// Why a dialect cannot have it, if it cannot.
    pub fn obstacle_in(self, dialect: Dialect) -> Option<&'static str> {
        match (self, dialect.chapter()) {
            (_, Chapter::Varlang) => Some("it adds forms of EOPL, and Varlang has a grammar of its own"),
            (Self::Arrays, chapter) if chapter != Chapter::State => {
                Some("arrays belong to the dialects of chapter 4")
            }
            _ => None,
        }
    }
}

/// A set of additions. It displays as a value of `with`: `arithmetic,arrays`, or `none`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Additions(u8);

impl Additions {
    pub const NONE: Self = Self(0);

    /// Bit N says whether the Nth addition is in the set. Further bits mean nothing.
    pub fn from_bits(bits: usize) -> Self {
        Self((bits % (1 << Addition::ALL.len())) as u8)
    }

    pub fn bits(self) -> usize {
        self.0.into()
    }

    /// The set that some names make, with commas or spaces between them. Otherwise the word that is no name.
    pub fn read(text: &str) -> Result<Self, &str> {
        let words = Vec::from_iter(text.split([',', ' ', '\t']).filter(|word| !word.is_empty()));
        let named =
            |word| Addition::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(word)).ok_or(word);
        match words[..] {
            [] => Err(text),
            [word] if word.eq_ignore_ascii_case("none") => Ok(Self::NONE),
            _ => words.into_iter().map(named).collect(),
        }
    }

    pub fn contains(self, addition: Addition) -> bool {
        self.0 & (1 << addition as u8) != 0
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn iter(self) -> impl Iterator<Item = Addition> {
        Addition::ALL.into_iter().filter(move |&addition| self.contains(addition))
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl From<Addition> for Additions {
    fn from(addition: Addition) -> Self {
        Self(1 << addition as u8)
    }
}

impl FromIterator<Addition> for Additions {
    fn from_iter<I: IntoIterator<Item = Addition>>(additions: I) -> Self {
        additions.into_iter().map(Self::from).fold(Self::NONE, Self::union)
    }
}

impl fmt::Display for Additions {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let names = Vec::from_iter(self.iter().map(Addition::name)).join(",");
        f.pad(if names.is_empty() { "none" } else { &names })
    }
}
