//! What a program is read and run as: a dialect, and the features that the settings add to it.

use std::fmt;

use super::{Addition, Additions, Dialect, Family, Feature, Keyword, Passing, Primitive, Token};

/// It displays as the name of its dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Language {
    pub dialect: Dialect,
    has_extras: bool,
    /// Only those that give it something more.
    additions: Additions,
    /// The bits of all the features that those three come to.
    features: u32,
}

impl Default for Language {
    fn default() -> Self {
        Dialect::default().into()
    }
}

impl From<Dialect> for Language {
    fn from(dialect: Dialect) -> Self {
        Self::new(dialect, false, Additions::NONE)
    }
}

impl Language {
    /// A dialect under the settings `extras` and `with`. What cannot apply to it is left out.
    pub fn new(dialect: Dialect, has_extras: bool, with: Additions) -> Self {
        fn bits(features: impl Iterator<Item = Feature>) -> u32 {
            features.fold(0, |bits, feature| bits | feature.bit())
        }
        let has_extras = has_extras
            && [Feature::State, Feature::Control, Feature::Types].iter().any(|&it| dialect.has(it));
        let mut features =
            bits(dialect.features().chain(Dialect::Extended.features().filter(|_| has_extras)));
        let bits_of = |addition: Addition| bits(addition.features().iter().copied());
        let adds = |&addition: &Addition| {
            addition.obstacle_in(dialect).is_none() && bits_of(addition) & !features != 0
        };
        let additions = Additions::from_iter(with.iter().filter(adds));
        features = additions.iter().map(bits_of).fold(features, |all, more| all | more);
        if dialect.has(Feature::Types) && features & Feature::Lists.bit() != 0 {
            features |= Feature::ListTypes.bit();
        }
        Self { dialect, has_extras, additions, features }
    }

    /// Each dialect as the course has it, smallest first.
    pub fn all() -> impl Iterator<Item = Self> {
        Dialect::ALL.into_iter().map(Self::from)
    }

    /// The setting `extras` gives each dialect of chapters 4, 5 and 7 all that `extended` has.
    pub fn with_extras(self, is_on: bool) -> Self {
        Self::new(self.dialect, is_on, self.additions)
    }

    pub fn has_extras(self) -> bool {
        self.has_extras
    }

    /// The same, with some more additions.
    pub fn with(self, more: impl Into<Additions>) -> Self {
        Self::new(self.dialect, self.has_extras, self.additions.union(more.into()))
    }

    pub fn additions(self) -> Additions {
        self.additions
    }

    /// Whether it has any of the forms that an addition gives.
    pub fn has_some_of(self, addition: Addition) -> bool {
        addition.features().iter().any(|&feature| self.has(feature))
            || (addition == Addition::Arithmetic && self.has(Feature::Primcall))
    }

    pub fn has(self, feature: Feature) -> bool {
        self.features & feature.bit() != 0
    }

    /// Whether it has everything that another has.
    pub fn includes(self, other: Self) -> bool {
        other.features & !self.features == 0
    }

    pub fn has_keyword(self, keyword: Keyword) -> bool {
        keyword.features().iter().any(|&feature| self.has(feature))
    }

    pub fn has_primitive(self, op: Primitive) -> bool {
        op.features().iter().any(|&feature| self.has(feature))
    }

    /// Whether it reads a primitive by the production that primitives share, whatever its number of operands.
    pub fn is_a_primcall(self, op: Primitive) -> bool {
        self.has(Feature::Primcall) && !op.is_a_form() && op != Primitive::EmptyList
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
        let ways = [
            (Feature::ByReference, Passing::Reference),
            (Feature::ByName, Passing::Name),
            (Feature::ByNeed, Passing::Need),
            (Feature::Assignment, Passing::Value),
        ];
        ways.into_iter().find(|&(feature, _)| self.has(feature)).map(|(_, way)| way)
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
