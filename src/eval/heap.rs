//! The memory that programs hold: counting it, and freeing long chains without deep recursion.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

thread_local! {
    static HELD: Cell<usize> = const { Cell::new(0) };
    /// How many calls of `free` are in progress.
    static FREEING: Cell<u32> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Rc<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// The bytes that live values, frames and records take.
#[inline]
pub fn bytes_in_use() -> usize {
    HELD.get()
}

#[inline]
pub fn charge(bytes: usize) {
    HELD.with(|held| held.set(held.get() + bytes));
}

#[inline]
pub fn refund(bytes: usize) {
    HELD.with(|held| held.set(held.get() - bytes));
}

/// What an `Rc<T>` takes: the value, two counts, and the allocator's header and rounding.
pub const fn cost<T>() -> usize {
    (size_of::<T>() + 3 * size_of::<usize>()).next_multiple_of(16)
}

/// Bytes that count against the memory limit until this is dropped.
#[derive(Debug, Default)]
pub struct MemoryCharge(usize);

impl MemoryCharge {
    pub fn of(bytes: usize) -> Self {
        charge(bytes);
        Self(bytes)
    }

    pub fn add(&mut self, bytes: usize) {
        charge(bytes);
        self.0 += bytes;
    }

    /// Notes that something which it counts has another size now.
    pub fn resize(&mut self, old_bytes: usize, new_bytes: usize) {
        self.add(new_bytes);
        refund(old_bytes);
        self.0 -= old_bytes;
    }
}

impl Drop for MemoryCharge {
    fn drop(&mut self) {
        refund(self.0);
    }
}

/// Drops a link of a chain that may be millions long. Every cycle in the types of values and
/// environments passes through here.
#[inline(always)]
pub fn release<T: Any>(link: Rc<T>) {
    if Rc::strong_count(&link) == 1 {
        free(link);
    }
}

/// Recurses a little way, and leaves anything deeper for the outermost call to pick up.
#[inline(never)]
fn free<T: Any>(link: Rc<T>) {
    const DEEPEST: u32 = 32;
    let depth = FREEING.get();
    if depth == DEEPEST {
        ANY_POSTPONED.set(true);
        return POSTPONED.with_borrow_mut(|postponed| postponed.push(link));
    }
    FREEING.set(depth + 1);
    drop(link);
    if depth == 0 && ANY_POSTPONED.get() {
        while let Some(next) = POSTPONED.with_borrow_mut(Vec::pop) {
            drop(next);
        }
        ANY_POSTPONED.set(false);
    }
    FREEING.set(depth);
}
