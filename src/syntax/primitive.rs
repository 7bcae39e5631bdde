//! The built-in operations, as syntax: their spellings and operand counts.

use super::Feature;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Subtract,
    IsZero,
    Add,
    Multiply,
    Add1,
    Sub1,
    Minus,
    Divide,
    IsEqual,
    IsGreater,
    IsLess,
    Cons,
    Car,
    Cdr,
    IsNull,
    EmptyList,
    List,
    Print,
    Dec,
    NewRef,
    Deref,
    SetRef,
    NewPair,
    Left,
    Right,
    SetLeft,
    SetRight,
}

struct Row {
    text: &'static str,
    /// Its name in the abstract syntax of the n-ary dialects.
    constructor: &'static str,
    arity: Option<usize>,
    features: &'static [Feature],
}

impl Primitive {
    #[rustfmt::skip]
    pub const ALL: [Primitive; 27] = {
        use Primitive::*;
        [Subtract, IsZero, Add, Multiply, Add1, Sub1, Minus, Divide, IsEqual, IsGreater, IsLess,
         Cons, Car, Cdr, IsNull, EmptyList, List, Print, Dec,
         NewRef, Deref, SetRef, NewPair, Left, Right, SetLeft, SetRight]
    };

    fn row(self) -> Row {
        use Feature::*;
        let (text, constructor, arity, features): (_, _, _, &[_]) = match self {
            Self::Subtract => ("-", "subtract-prim", Some(2), &[Core, Varlang]),
            Self::IsZero => ("zero?", "zero-test-prim", Some(1), &[Core]),
            Self::Add => ("+", "add-prim", Some(2), &[Nary, Varlang]),
            Self::Multiply => ("*", "mult-prim", Some(2), &[Nary, Varlang]),
            Self::Add1 => ("add1", "incr-prim", Some(1), &[Nary]),
            Self::Sub1 => ("sub1", "decr-prim", Some(1), &[Nary]),
            Self::Minus => ("minus", "minus-prim", Some(1), &[Exercises]),
            Self::Divide => ("/", "quotient-prim", Some(2), &[Exercises, Varlang]),
            Self::IsEqual => ("equal?", "equal?-prim", Some(2), &[Exercises]),
            Self::IsGreater => ("greater?", "greater?-prim", Some(2), &[Exercises]),
            Self::IsLess => ("less?", "less?-prim", Some(2), &[Exercises]),
            Self::Cons => ("cons", "cons-prim", Some(2), &[Exercises]),
            Self::Car => ("car", "car-prim", Some(1), &[Exercises]),
            Self::Cdr => ("cdr", "cdr-prim", Some(1), &[Exercises]),
            Self::IsNull => ("null?", "null?-prim", Some(1), &[Exercises]),
            Self::EmptyList => ("emptylist", "emptylist-exp", Some(0), &[Exercises]),
            Self::List => ("list", "list-prim", None, &[Exercises]),
            Self::Print => ("print", "print-prim", Some(1), &[Exercises]),
            Self::Dec => ("dec", "dec-prim", Some(2), &[Varlang]),
            Self::NewRef => ("newref", "newref-exp", Some(1), &[References]),
            Self::Deref => ("deref", "deref-exp", Some(1), &[References]),
            Self::SetRef => ("setref", "setref-exp", Some(2), &[References]),
            Self::NewPair => ("newpair", "newpair-exp", Some(2), &[MutablePairs]),
            Self::Left => ("left", "left-exp", Some(1), &[MutablePairs]),
            Self::Right => ("right", "right-exp", Some(1), &[MutablePairs]),
            Self::SetLeft => ("setleft", "setleft-exp", Some(2), &[MutablePairs]),
            Self::SetRight => ("setright", "setright-exp", Some(2), &[MutablePairs]),
        };
        Row { text, constructor, arity, features }
    }

    pub fn spelt(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|op| op.text() == word)
    }

    pub fn may_give_a_procedure(self) -> bool {
        matches!(self, Self::Car | Self::Cdr | Self::Deref | Self::Left | Self::Right)
    }

    pub fn uses_store(self) -> bool {
        matches!(self.features(), [Feature::References | Feature::MutablePairs])
    }

    pub fn text(self) -> &'static str {
        self.row().text
    }

    pub fn constructor(self) -> &'static str {
        self.row().constructor
    }

    /// The number of operands in the EOPL dialects, unless any number will do.
    pub fn arity(self) -> Option<usize> {
        self.row().arity
    }

    pub(super) fn features(self) -> &'static [Feature] {
        self.row().features
    }
}
