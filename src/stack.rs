//! Recursion over trees that may be ten thousand levels deep.
//!
//! In a browser the stack cannot grow, so `deeper` only counts levels. The parser, the lenient reader and
//! `value_of.rs` give up in time. Any other overflow is a trap, which the page turns into a report.

use std::cell::Cell;

/// In a browser the stack is the engine's own. It cannot grow, and overflows after some hundreds of levels.
pub const IS_FIXED: bool = cfg!(target_family = "wasm");

/// A recursion that is able to give up.
#[derive(Clone, Copy)]
pub enum Recursion {
    Evaluation,
    LenientReading,
}

impl Recursion {
    /// The levels of [`deeper`] that a fixed stack of 450 KB holds in Chromium, with room to spare.
    fn most_levels(self) -> usize {
        match self {
            Self::Evaluation => 300,
            Self::LenientReading => 120,
        }
    }
}

/// Safari's engine takes twice the stack for a level, so the engine is also asked for room, every so many levels.
const LEVELS_BETWEEN_PROBES: usize = 8;

/// More than any one level needs.
const RESERVE: usize = 96 * 1024;
const PIECE: usize = 2 * 1024 * 1024;

thread_local! {
    /// They are counted only on a fixed stack.
    static LEVELS: Cell<usize> = const { Cell::new(0) };
    /// The deepest of the present levels at which there was room.
    static PROBED_LEVEL: Cell<usize> = const { Cell::new(0) };
    static PROBE: Cell<fn(usize) -> bool> = const { Cell::new(|_| true) };
}

/// Runs a whole program on a stack of a usual size. On a small one, every level would need a fresh piece.
pub fn with_large_stack<T>(program: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(PIECE / 2, 4 * PIECE, program)
}

/// Runs one level of a recursion, on a fresh piece of stack if this one is nearly used up.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    if !IS_FIXED {
        return stacker::maybe_grow(RESERVE, PIECE, level);
    }
    LEVELS.set(LEVELS.get() + 1);
    let result = level();
    LEVELS.set(LEVELS.get() - 1);
    PROBED_LEVEL.set(PROBED_LEVEL.get().min(LEVELS.get()));
    result
}

/// Sets the function that says whether a fixed stack has so many bytes left.
pub fn set_stack_probe(has_room: fn(usize) -> bool) {
    PROBE.set(has_room);
}

/// Whether a recursion should give up now.
pub fn is_full(recursion: Recursion) -> bool {
    IS_FIXED && (LEVELS.get() >= recursion.most_levels() || !has_room())
}

fn has_room() -> bool {
    if LEVELS.get() < PROBED_LEVEL.get() + LEVELS_BETWEEN_PROBES {
        return true;
    }
    let has_room = PROBE.get()(RESERVE);
    if has_room {
        PROBED_LEVEL.set(LEVELS.get());
    }
    has_room
}
