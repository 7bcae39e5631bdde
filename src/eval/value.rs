//! The expressed values. Each model of evaluation has its own kind of procedure, `P`.

use std::mem::discriminant;
use std::ops::Range;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::heap::{self, MemoryCharge};
use crate::syntax::{Lambda, Number};

/// Every variant holds one integer or pointer, or nothing. So a value travels in two registers,
/// where a `bool` or an `f64` here would send it through memory and slow the machine.
#[derive(Default)]
pub enum ExpVal<P: Procedure> {
    Int(i64),
    Real(Real),
    True,
    False,
    #[default]
    Empty,
    /// A location of the store.
    Ref(usize),
    /// A mutable pair, as the location of its left part. The right one has the next.
    MutPair(usize),
    /// A mutex, as the location that says whether it is `Open` or `Closed`. Only the store holds those.
    Mutex(usize),
    Open,
    Closed,
    // Those that need dropping stand together, so that one comparison tells them.
    /// An integer that does not fit in `Int`.
    Big(Rc<Big>),
    /// An array, as its locations.
    Array(Rc<Range<usize>>),
    Pair(Rc<Pair<P>>),
    Proc(Rc<P>),
    /// An operand that has not been evaluated, as a procedure of no parameters. Only the store holds one.
    Thunk(Rc<P>),
}

/// A number of Varlang, as its bits.
#[derive(Clone, Copy)]
pub struct Real(u64);

impl Real {
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// What the printer needs from any representation of procedures.
pub trait Procedure: 'static {
    fn lambda(&self) -> &Rc<Lambda>;
}

pub struct Pair<P: Procedure> {
    pub car: ExpVal<P>,
    pub cdr: ExpVal<P>,
}

pub struct Big {
    pub integer: IBig,
    _memory: MemoryCharge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    Number,
    Boolean,
    Procedure,
    Pair,
    EmptyList,
    /// The empty list, or pairs that end in it.
    List,
    Reference,
    MutablePair,
    Array,
    Mutex,
}

impl ValueKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Boolean => "a boolean",
            Self::Procedure => "a procedure",
            Self::Pair => "a pair",
            Self::EmptyList => "the empty list",
            Self::List => "a list",
            Self::Reference => "a reference",
            Self::MutablePair => "a mutable pair",
            Self::Array => "an array",
            Self::Mutex => "a mutex",
        }
    }
}

impl<P: Procedure> ExpVal<P> {
    pub fn integer(integer: IBig) -> Self {
        if let Ok(small) = i64::try_from(&integer) {
            return Self::Int(small);
        }
        // A big integer keeps an eighth to spare.
        let memory = MemoryCharge::of(heap::cost::<Big>() + integer.bit_len() / 7);
        Self::Big(Rc::new(Big { integer, _memory: memory }))
    }

    pub fn real(real: f64) -> Self {
        Self::Real(Real(real.to_bits()))
    }

    #[inline(always)]
    pub fn boolean(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }

    pub fn cons(car: Self, cdr: Self) -> Self {
        heap::charge(heap::cost::<Pair<P>>());
        Self::Pair(Rc::new(Pair { car, cdr }))
    }

    pub fn list(elements: impl DoubleEndedIterator<Item = Self>) -> Self {
        elements.rev().fold(Self::Empty, |rest, first| Self::cons(first, rest))
    }

    #[inline(always)]
    pub fn type_of(&self) -> ValueKind {
        match self {
            Self::Int(_) | Self::Big(_) | Self::Real(_) => ValueKind::Number,
            Self::True | Self::False => ValueKind::Boolean,
            Self::Empty => ValueKind::EmptyList,
            Self::Pair(_) => ValueKind::Pair,
            Self::Proc(_) | Self::Thunk(_) => ValueKind::Procedure,
            Self::Ref(_) => ValueKind::Reference,
            Self::MutPair(_) => ValueKind::MutablePair,
            Self::Array(_) => ValueKind::Array,
            Self::Mutex(_) | Self::Open | Self::Closed => ValueKind::Mutex,
        }
    }

    #[inline(always)]
    pub fn into_truth(self) -> Result<bool, Self> {
        let truth = match self {
            Self::True => true,
            Self::False => false,
            other => return Err(other),
        };
        std::mem::forget(self); // A boolean needs no dropping.
        Ok(truth)
    }

    #[inline(always)]
    pub fn into_procedure(self) -> Result<Rc<P>, Self> {
        if let Self::Proc(procedure) = self { Ok(procedure) } else { Err(self) }
    }

    pub fn as_number(&self) -> Option<Number> {
        match self {
            Self::Int(int) => Some(Number::Int(*int)),
            Self::Big(big) => Some(Number::Big(Rc::new(big.integer.clone()))),
            Self::Real(real) => Some(Number::Real(real.get())),
            _ => None,
        }
    }

    /// Its elements, if it is a list.
    pub fn elements(&self) -> Option<Vec<&Self>> {
        let (mut elements, mut rest) = (Vec::new(), self);
        while let Self::Pair(pair) = rest {
            elements.push(&pair.car);
            rest = &pair.cdr;
        }
        matches!(rest, Self::Empty).then_some(elements)
    }

    /// This value, and those in it if it is a list. Only the first parts of a long one are given.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        const PARTS_SEARCHED: usize = 200;
        let mut pending = vec![self];
        let next = move || {
            let part = pending.pop()?;
            if let Self::Pair(pair) = part {
                pending.extend([&pair.cdr, &pair.car]);
            }
            Some(part)
        };
        std::iter::from_fn(next).take(PARTS_SEARCHED)
    }

    /// Whether two are the same number, constant or location, or the very same pair or procedure.
    #[inline]
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(own), Self::Int(other)) => own == other,
            (Self::Real(own), Self::Real(other)) => own.0 == other.0,
            (Self::Big(own), Self::Big(other)) => own.integer == other.integer,
            (Self::Pair(own), Self::Pair(other)) => Rc::ptr_eq(own, other),
            (Self::Proc(own), Self::Proc(other)) | (Self::Thunk(own), Self::Thunk(other)) => {
                Rc::ptr_eq(own, other)
            }
            _ => discriminant(self) == discriminant(other) && self.own_locations() == other.own_locations(),
        }
    }

    /// The procedure or the thunk that it is.
    pub fn as_code(&self) -> Option<&P> {
        if let Self::Proc(code) | Self::Thunk(code) = self { Some(code) } else { None }
    }

    /// The procedures and the thunks among its first parts.
    pub fn procedures(&self) -> Vec<&P> {
        self.parts().filter_map(Self::as_code).collect()
    }

    /// The locations that it points at itself.
    pub fn own_locations(&self) -> Range<usize> {
        match *self {
            Self::Ref(location) | Self::Mutex(location) => location..location + 1,
            Self::MutPair(left) => left..left + 2,
            Self::Array(ref locations) => Range::clone(locations),
            _ => 0..0,
        }
    }

    /// The same kind of value, with its own locations in a row from another one on.
    pub fn moved_to(&self, first: usize) -> Self {
        match self {
            Self::Ref(_) => Self::Ref(first),
            Self::MutPair(_) => Self::MutPair(first),
            Self::Mutex(_) => Self::Mutex(first),
            Self::Array(locations) => Self::Array((first..first + locations.len()).into()),
            other => other.clone(),
        }
    }

    /// Drops the value in this place, however long a chain hangs from it.
    #[inline(always)]
    pub fn release(&mut self) {
        if let Self::Big(_) | Self::Array(_) | Self::Pair(_) | Self::Proc(_) | Self::Thunk(_) = self {
            match std::mem::take(self) {
                Self::Pair(pair) => heap::release(pair),
                Self::Proc(procedure) | Self::Thunk(procedure) => heap::release(procedure),
                _ => {}
            }
        }
    }
}

impl<P: Procedure> From<&Number> for ExpVal<P> {
    #[inline]
    fn from(number: &Number) -> Self {
        match number {
            Number::Int(int) => Self::Int(*int),
            Number::Big(big) => Self::integer((**big).clone()),
            Number::Real(real) => Self::real(*real),
        }
    }
}

// Derived, this would ask that procedures be cloneable, though only pointers to them are cloned.
impl<P: Procedure> Clone for ExpVal<P> {
    #[inline(always)]
    fn clone(&self) -> Self {
        // The commonest case is spared the jump through a table.
        if let Self::Int(int) = self {
            return Self::Int(*int);
        }
        std::hint::cold_path();
        match self {
            Self::Int(int) => Self::Int(*int),
            Self::Real(real) => Self::Real(*real),
            Self::True => Self::True,
            Self::False => Self::False,
            Self::Empty => Self::Empty,
            Self::Big(big) => Self::Big(big.clone()),
            Self::Array(locations) => Self::Array(locations.clone()),
            Self::Pair(pair) => Self::Pair(pair.clone()),
            Self::Proc(procedure) => Self::Proc(procedure.clone()),
            Self::Ref(location) => Self::Ref(*location),
            Self::MutPair(location) => Self::MutPair(*location),
            Self::Mutex(location) => Self::Mutex(*location),
            Self::Open => Self::Open,
            Self::Closed => Self::Closed,
            Self::Thunk(thunk) => Self::Thunk(thunk.clone()),
        }
    }
}

impl<P: Procedure> Drop for Pair<P> {
    fn drop(&mut self) {
        heap::refund(heap::cost::<Self>());
        self.car.release();
        self.cdr.release();
    }
}
