//! The store. A value names a location by its number, so a knot in it is no cycle of pointers.

use std::collections::HashSet;
use std::ops::{Index, Range};
use std::rc::Rc;

use super::chain::Chain;
use super::env::{Closure, Env, Value};
use super::fault::Fault;
use super::heap::Charge;
use super::value::{ExpVal, Procedure, Type};
use crate::syntax::Primitive;

// An assignment has no useful value. These are the arbitrary ones that the book's code gives.
pub const VALUE_OF_SET: i64 = 27;
const VALUE_OF_SETREF: i64 = 23;
const VALUE_OF_SETLEFT: i64 = 82;
const VALUE_OF_SETRIGHT: i64 = 83;

pub struct Store<P: Procedure = Closure> {
    cells: Vec<ExpVal<P>>,
    memory: Charge,
}

impl<P: Procedure> Store<P> {
    pub fn cells(&self) -> &[ExpVal<P>] {
        &self.cells
    }

    /// The same locations, with other contents.
    pub fn map<Q: Procedure>(&self, convert: impl FnMut(&ExpVal<P>) -> ExpVal<Q>) -> Store<Q> {
        self.cells.iter().map(convert).collect()
    }

    /// The book's `newref`.
    #[inline]
    pub fn allocate(&mut self, contents: ExpVal<P>) -> usize {
        self.memory.add(size_of::<ExpVal<P>>());
        self.cells.push(contents);
        self.cells.len() - 1
    }

    /// The book's `setref!`.
    #[inline]
    pub fn write(&mut self, location: usize, contents: ExpVal<P>) {
        self.cells[location] = contents;
    }

    /// Applies a primitive that uses the store. Gives its value, and the locations that it made or wrote.
    pub fn apply(&mut self, op: Primitive, args: &[ExpVal<P>]) -> Result<(ExpVal<P>, Range<usize>), Fault> {
        use Primitive::*;
        if let NewRef | NewPair = op {
            let first = self.cells.len();
            for contents in args {
                self.allocate(contents.clone());
            }
            return Ok((
                if op == NewRef { ExpVal::Ref(first) } else { ExpVal::MutPair(first) },
                first..self.cells.len(),
            ));
        }
        let location = match (op, &args[0]) {
            (Deref | SetRef, &ExpVal::Ref(location)) | (Left | SetLeft, &ExpVal::MutPair(location)) => {
                location
            }
            (Right | SetRight, &ExpVal::MutPair(left)) => left + 1,
            (Deref | SetRef, other) => return Err(Fault::wrong_type(Type::Reference, other, 0)),
            (_, other) => return Err(Fault::wrong_type(Type::MutablePair, other, 0)),
        };
        let value = match op {
            SetRef => VALUE_OF_SETREF,
            SetLeft => VALUE_OF_SETLEFT,
            SetRight => VALUE_OF_SETRIGHT,
            _ => return Ok((self[location].clone(), 0..0)),
        };
        self.write(location, args[1].clone());
        Ok((ExpVal::Int(value), location..location + 1))
    }
}

impl Store {
    /// Gives back the locations past the last one that an environment reaches. Returns the
    /// environments that are saved in those that it does reach.
    pub fn trim_to(&mut self, env: &Env) -> Vec<Env> {
        let (mut frames, mut pairs, mut is_reached) =
            (HashSet::new(), HashSet::new(), vec![false; self.cells.len()]);
        let mut values_of = |env: &Env| {
            Vec::from_iter(
                env.frames().take_while(|&frame| frames.insert(frame.clone())).flat_map(Env::values),
            )
        };
        let mut pending = if self.cells.is_empty() { vec![] } else { values_of(env) };
        while let Some(value) = pending.pop() {
            match &value {
                Value::Pair(pair) if pairs.insert(Rc::as_ptr(pair)) => {
                    pending.extend([pair.car.clone(), pair.cdr.clone()])
                }
                Value::Proc(closure) | Value::Thunk(closure) => pending.extend(values_of(&closure.saved_env)),
                _ => {}
            }
            let new =
                value.own_locations().filter(|&location| !std::mem::replace(&mut is_reached[location], true));
            pending.extend(new.map(|location| self[location].clone()));
        }
        let end = is_reached.iter().rposition(|&is_reached| is_reached).map_or(0, |last| last + 1);
        *self = self.cells[..end].iter().cloned().collect();
        let reached = self.cells.iter().zip(is_reached).filter(|&(_, is_reached)| is_reached);
        reached
            .flat_map(|(contents, _)| contents.procedures())
            .map(|closure| closure.saved_env.clone())
            .collect()
    }
}

impl<P: Procedure> Index<usize> for Store<P> {
    type Output = ExpVal<P>;

    fn index(&self, location: usize) -> &ExpVal<P> {
        &self.cells[location]
    }
}

impl<P: Procedure> FromIterator<ExpVal<P>> for Store<P> {
    fn from_iter<I: IntoIterator<Item = ExpVal<P>>>(contents: I) -> Self {
        let cells = Vec::from_iter(contents);
        Self { memory: Charge::of(size_of_val(&cells[..])), cells }
    }
}

impl<P: Procedure> Default for Store<P> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl<P: Procedure> Clone for Store<P> {
    fn clone(&self) -> Self {
        self.cells.iter().cloned().collect()
    }
}

/// What a program starts with.
#[derive(Clone)]
pub struct Start {
    pub env: Env,
    pub store: Store,
}
