//! Recursion over trees that may be ten thousand levels deep.

/// More than any one level needs.
const RESERVE: usize = 96 * 1024;
const PIECE: usize = 2 * 1024 * 1024;

/// Runs a whole program on a stack of a usual size. On a small one, every level would need a fresh piece.
pub fn with_room<T>(program: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(PIECE / 2, 4 * PIECE, program)
}

/// Runs one level of a recursion, on a fresh piece of stack if this one is nearly used up.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RESERVE, PIECE, level)
}
