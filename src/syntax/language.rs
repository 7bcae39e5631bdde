//! What a program is read and run as: a dialect, and the features that the settings add to it.

use std::fmt;

use super::{Dialect, Family, Feature, Keyword, Passing, Primitive, Token};

/// It displays as the name of its dialect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Language {
    pub dialect: Dialect,
    added: &'static [Feature],
}

impl From<Dialect> for Language {
    fn from(dialect: Dialect) -> Self {
        Self { dialect, added: &[] }
    }
}

impl Language {
    /// Each dialect as the course has it, smallest first.
    pub fn all() -> impl Iterator<Item = Self> {
        Dialect::ALL.into_iter().map(Self::from)
    }

    /// The setting `extras` gives each dialect of chapters 4, 5 and 7 all that `extended` has.
    pub fn with_extras(self, is_on: bool) -> Self {
        let added: &[_] = match is_on {
            true if self.has(Feature::State) || self.has(Feature::Control) => {
                &[Feature::Nary, Feature::Exercises]
            }
            true if self.has(Feature::Types) => &[Feature::Nary, Feature::Exercises, Feature::ListTypes],
            _ => &[],
        };
        Self { added, ..self }
    }

    pub fn has_extras(self) -> bool {
        !self.added.is_empty()
    }

    pub fn has(self, feature: Feature) -> bool {
        self.dialect.has(feature) || self.added.contains(&feature)
    }

    /// Whether it has everything that another has.
    pub fn includes(self, other: Self) -> bool {
        other.dialect.features().chain(other.added.iter().copied()).all(|feature| self.has(feature))
    }

    pub fn has_keyword(self, keyword: Keyword) -> bool {
        keyword.features().iter().any(|&feature| self.has(feature))
    }

    pub fn has_primitive(self, op: Primitive) -> bool {
        op.features().iter().any(|&feature| self.has(feature))
    }

    /// Whether one frame can hold several names.
    pub fn has_wide_frames(self) -> bool {
        self.has(Feature::Nary) || self.has(Feature::Varlang)
    }

    pub fn family(self) -> Family {
        if self.has(Feature::Varlang) { Family::Varlang } else { Family::Eopl }
    }

    /// How it passes operands, if its variables name locations.
    pub fn passing(self) -> Option<Passing> {
        let other = [Passing::Reference, Passing::Name, Passing::Need]
            .into_iter()
            .find(|&way| self.has(Feature::Passes(way)));
        self.has(Feature::Assignment).then(|| other.unwrap_or(Passing::Value))
    }

    /// The first of the dialects with which it shares its bindings and its store at the prompt.
    pub fn bindings_owner(self) -> Dialect {
        let owners = [
            (Feature::Varlang, Dialect::Varlang),
            (Feature::Exceptions, Dialect::Exceptions),
            (Feature::Threads, Dialect::Threads),
            (Feature::References, Dialect::ExplicitRefs),
            (Feature::Assignment, Dialect::ImplicitRefs),
            (Feature::Types, Dialect::Checked),
        ];
        owners
            .into_iter()
            .find(|&(feature, _)| self.has(feature))
            .map_or(Dialect::Let, |(_, bindings_owner)| bindings_owner)
    }

    /// The words and signs that mean something in it, and the token of each.
    pub fn reserved(self) -> impl Iterator<Item = (&'static str, Token)> {
        let keywords = Keyword::ALL.into_iter().filter(move |&keyword| self.has_keyword(keyword));
        let primitives = Primitive::ALL.into_iter().filter(move |&op| self.has_primitive(op));
        let keywords = keywords.map(|keyword| (keyword.text(), Token::Keyword(keyword)));
        keywords.chain(primitives.map(|op| (op.text(), Token::Primitive(op))))
    }

    /// The smallest language of its family that reserves a word.
    pub fn relative_reserving(self, word: &str) -> Option<Self> {
        let reserves = |other: &Self| other.reserved().any(|(reserved, _)| reserved == word);
        Self::all().filter(|other| other.family() == self.family()).find(reserves)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.dialect.fmt(f)
    }
}
