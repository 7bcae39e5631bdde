//! What the primitives of chapter 4 do with the store.

use std::ops::Range;

use dashu_int::IBig;

use super::fault::Fault;
use super::limits::Budget;
use super::primitives::integer;
use super::store::Store;
use super::value::{ExpVal, Procedure, ValueKind};
use crate::syntax::{Feature, Language, StoreCell, StoreOp};

// An assignment has no useful value. These are the arbitrary ones that the book's code gives.
pub const VALUE_OF_SET: i64 = 27;
const VALUE_OF_SET_IN_THREADS: i64 = 26;
const VALUE_OF_SETREF: i64 = 23;
const VALUE_OF_SETLEFT: i64 = 82;
const VALUE_OF_SETRIGHT: i64 = 83;
const VALUE_OF_ARRAYSET: i64 = 84;

pub fn value_of_set(language: Language) -> i64 {
    if language.has(Feature::Threads) { VALUE_OF_SET_IN_THREADS } else { VALUE_OF_SET }
}

impl<P: Procedure> Store<P> {
    /// Applies a primitive. `on_write` is told of the locations that it makes or writes, and what they get.
    pub fn apply(
        &mut self,
        op: StoreOp,
        args: &[ExpVal<P>],
        budget: &Budget,
        mut on_write: impl FnMut(Range<usize>, &ExpVal<P>),
    ) -> Result<ExpVal<P>, Fault> {
        Ok(match op {
            StoreOp::AllocateRef | StoreOp::AllocatePair => {
                let first = self.next_location();
                for contents in args {
                    let location = self.allocate(contents.clone());
                    on_write(location..location + 1, contents);
                }
                if op == StoreOp::AllocateRef { ExpVal::Ref(first) } else { ExpVal::MutPair(first) }
            }
            StoreOp::AllocateArray => {
                let length = expval_to_length(&args[0])?;
                budget.check_room_for(length.saturating_mul(size_of::<ExpVal<P>>()))?;
                let locations = self.allocate_many(length, &args[1])?;
                on_write(locations.clone(), &args[1]);
                ExpVal::Array(locations.into())
            }
            StoreOp::Length => ExpVal::Int(expval_to_array(&args[0])?.len() as i64),
            StoreOp::Locate(cell) => ExpVal::Ref(location_of(cell, args)?),
            StoreOp::Read(cell) => self[location_of(cell, args)?].clone(),
            StoreOp::Write(cell) => {
                let (location, contents) = (location_of(cell, args)?, &args[args.len() - 1]);
                self.write(location, contents.clone());
                on_write(location..location + 1, contents);
                ExpVal::Int(match cell {
                    StoreCell::Ref => VALUE_OF_SETREF,
                    StoreCell::Left => VALUE_OF_SETLEFT,
                    StoreCell::Right => VALUE_OF_SETRIGHT,
                    StoreCell::Element => VALUE_OF_ARRAYSET,
                })
            }
        })
    }
}

#[inline(always)]
fn location_of<P: Procedure>(cell: StoreCell, args: &[ExpVal<P>]) -> Result<usize, Fault> {
    match (cell, &args[0]) {
        (StoreCell::Ref, &ExpVal::Ref(location)) | (StoreCell::Left, &ExpVal::MutPair(location)) => {
            Ok(location)
        }
        (StoreCell::Right, &ExpVal::MutPair(left)) => Ok(left + 1),
        (StoreCell::Element, array) => element_of(expval_to_array(array)?, &args[1]),
        (StoreCell::Ref, other) => Err(Fault::wrong_type(ValueKind::Reference, other, 0)),
        (StoreCell::Left | StoreCell::Right, other) => {
            Err(Fault::wrong_type(ValueKind::MutablePair, other, 0))
        }
    }
}

fn expval_to_array<P: Procedure>(value: &ExpVal<P>) -> Result<Range<usize>, Fault> {
    match value {
        ExpVal::Array(locations) => Ok(Range::clone(locations)),
        other => Err(Fault::wrong_type(ValueKind::Array, other, 0)),
    }
}

/// One that is too large to count is too large for any memory.
fn expval_to_length<P: Procedure>(value: &ExpVal<P>) -> Result<usize, Fault> {
    match &*integer(value, 0)? {
        length if *length < IBig::ONE => Err(Fault::EmptyArray(value.show(40))),
        length => Ok(length.try_into().unwrap_or(usize::MAX)),
    }
}

/// The location that an index counts to, from 0.
fn element_of<P: Procedure>(array: Range<usize>, index: &ExpVal<P>) -> Result<usize, Fault> {
    match *index {
        ExpVal::Int(offset) if (0..array.len() as i64).contains(&offset) => Ok(array.start + offset as usize),
        ExpVal::Int(_) | ExpVal::Big(_) => Err(Fault::Index { shown: index.show(40), length: array.len() }),
        _ => Err(Fault::wrong_type(ValueKind::Number, index, 1)),
    }
}
