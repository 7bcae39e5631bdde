//! How long the prompt stays open.

use crate::commands::Workbench;

#[derive(Clone, Copy, PartialEq)]
pub enum LoopEnd {
    Quit,
    ModesEnd,
}

impl LoopEnd {
    pub fn is_reached(self, bench: &Workbench) -> bool {
        bench.is_finished() || (self == Self::ModesEnd && !bench.is_in_a_mode())
    }
}
