//! A bound on the work for one text, since a grammar may be left-recursive, or ambiguous.

use std::cell::Cell;

pub struct Fuel(Cell<usize>);

impl Fuel {
    pub fn new(amount: usize) -> Self {
        Self(Cell::new(amount))
    }

    pub fn spend(&self) -> Option<()> {
        self.0.set(self.0.get().checked_sub(1)?);
        Some(())
    }
}
