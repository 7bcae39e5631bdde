//! The store. A value names a location by its number, so a knot in it is no cycle of pointers.

use std::collections::HashSet;
use std::ops::{Index, Range};
use std::rc::Rc;

use super::chain::Chain;
use super::env::{Closure, Env, Value};
use super::fault::{Fault, Limit};
use super::heap::MemoryCharge;
use super::locations::Locations;
use super::value::{ExpVal, Procedure};

const REACHED: &str = "only a location that nothing reaches is given back";

pub struct Store<P: Procedure = Closure> {
    locations: Locations,
    /// By slot.
    cells: Vec<ExpVal<P>>,
    memory: MemoryCharge,
}

impl<P: Procedure> Store<P> {
    pub fn new(locations: Locations, cells: Vec<ExpVal<P>>) -> Self {
        Self { locations, memory: MemoryCharge::of(size_of_val(&cells[..])), cells }
    }

    pub fn locations(&self) -> &Locations {
        &self.locations
    }

    /// The contents of each location, by slot.
    pub fn cells(&self) -> &[ExpVal<P>] {
        &self.cells
    }

    /// Each location, with its contents.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &ExpVal<P>)> {
        self.cells.iter().enumerate().map(|(slot, contents)| (self.locations.at(slot), contents))
    }

    #[inline]
    pub fn get(&self, location: usize) -> Option<&ExpVal<P>> {
        self.cells.get(self.locations.slot(location)?)
    }

    /// The same locations, with other contents.
    pub fn map<Q: Procedure>(&self, convert: impl FnMut(&ExpVal<P>) -> ExpVal<Q>) -> Store<Q> {
        Store::new(self.locations.clone(), self.cells.iter().map(convert).collect())
    }

    #[inline]
    pub fn next_location(&self) -> usize {
        self.cells.len() + self.locations.missing()
    }

    /// The book's `newref`.
    #[inline]
    pub fn allocate(&mut self, contents: ExpVal<P>) -> usize {
        self.memory.add(size_of::<ExpVal<P>>());
        self.cells.push(contents);
        self.next_location() - 1
    }

    /// The book's `setref!`.
    #[inline]
    pub fn write(&mut self, location: usize, contents: ExpVal<P>) {
        self.cells[self.locations.slot(location).expect(REACHED)] = contents;
    }

    /// Makes locations in a row, which all hold the same.
    pub fn allocate_many(&mut self, count: usize, contents: &ExpVal<P>) -> Result<Range<usize>, Fault> {
        let first = self.next_location();
        self.cells.try_reserve(count).map_err(|_| Fault::Limit(Limit::Allocation))?;
        self.cells.resize(self.cells.len() + count, contents.clone());
        self.memory.add(count * size_of::<ExpVal<P>>());
        Ok(first..self.next_location())
    }
}

impl Store {
    /// The slots of an earlier state of this store whose contents have changed since.
    pub fn slots_changed_since(&self, earlier: &Self) -> Vec<usize> {
        let pairs = self.cells.iter().zip(&earlier.cells).enumerate();
        pairs.filter(|(_, (now, then))| !now.is_same_as(then)).map(|(slot, _)| slot).collect()
    }

    /// Gives back every location that an environment does not reach. Returns the frames that it does reach,
    /// but for those that are settled.
    pub fn trim_to(&mut self, env: &Env, settled: &Settled) -> HashSet<Env> {
        let (mut frames, mut pairs, mut is_reached) =
            (HashSet::new(), HashSet::new(), vec![false; self.cells.len() - settled.slots]);
        let mut arrays = HashSet::new();
        let mut values_of = |env: &Env| {
            let is_new = |&frame: &&Env| !(settled.has_frame)(frame) && frames.insert(frame.clone());
            Vec::from_iter(env.frames().take_while(is_new).flat_map(Env::values))
        };
        let mut pending = values_of(env);
        pending.extend(settled.changed.iter().map(|&slot| self.cells[slot].clone()));
        while let Some(value) = pending.pop() {
            match &value {
                Value::Pair(pair) if pairs.insert(Rc::as_ptr(pair)) => {
                    pending.extend([pair.car.clone(), pair.cdr.clone()])
                }
                Value::Array(locations) if !arrays.insert(locations.start) => continue,
                Value::Proc(closure) | Value::Thunk(closure) => pending.extend(values_of(&closure.saved_env)),
                _ => {}
            }
            let slots = value.own_locations().filter_map(|location| self.locations.slot(location));
            let new = slots.filter(|&slot| {
                slot >= settled.slots && !std::mem::replace(&mut is_reached[slot - settled.slots], true)
            });
            pending.extend(new.map(|slot| self.cells[slot].clone()));
        }
        if is_reached.contains(&false) {
            let (mut cells, mut kept) =
                (std::mem::take(&mut self.cells), self.locations.first(settled.slots));
            for (offset, contents) in cells.split_off(settled.slots).into_iter().enumerate() {
                if is_reached[offset] {
                    kept.push(self.locations.at(settled.slots + offset));
                    cells.push(contents);
                }
            }
            cells.shrink_to_fit();
            *self = Self::new(Locations::keeping(kept), cells);
        }
        frames
    }
}

/// What is known to be reached, and so need not be searched.
pub struct Settled<'s> {
    /// So many of the first slots.
    pub slots: usize,
    /// Those of them whose contents may lead to others.
    pub changed: &'s [usize],
    /// These frames name only those slots.
    pub has_frame: &'s dyn Fn(&Env) -> bool,
}

impl Settled<'_> {
    pub const NOTHING: Self = Self { slots: 0, changed: &[], has_frame: &|_| false };
}

impl<P: Procedure> Index<usize> for Store<P> {
    type Output = ExpVal<P>;

    #[inline]
    fn index(&self, location: usize) -> &ExpVal<P> {
        self.get(location).expect(REACHED)
    }
}

impl<P: Procedure> Default for Store<P> {
    fn default() -> Self {
        Self::new(Locations::default(), vec![])
    }
}

impl<P: Procedure> Clone for Store<P> {
    fn clone(&self) -> Self {
        self.map(ExpVal::clone)
    }
}
