//! Recursion over trees that may be ten thousand levels deep.
//!
//! In a browser the stack cannot grow, so `deeper` only counts levels. The parser, the lenient reader and
//! `value_of.rs` give up in time. Any other overflow is a trap, which the page turns into a report.

use std::cell::Cell;

/// In a browser the stack is the engine's own. It cannot grow, and overflows after some hundreds of levels.
pub const IS_FIXED: bool = cfg!(target_family = "wasm");
/// The levels of [`deeper`] that a fixed stack is sure to hold.
pub const FIXED_LEVELS: usize = 400;

/// More than any one level needs.
const RESERVE: usize = 96 * 1024;
const PIECE: usize = 2 * 1024 * 1024;

thread_local! {
    /// They are counted only on a fixed stack.
    static LEVELS: Cell<usize> = const { Cell::new(0) };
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
    result
}

/// Whether a recursion that is able to give up should do so now.
pub fn is_full() -> bool {
    IS_FIXED && LEVELS.get() >= FIXED_LEVELS
}
