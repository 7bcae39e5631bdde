//! Recursion over trees that may be ten thousand levels deep.

/// More than any one level needs.
const RESERVE: usize = 96 * 1024;
const PIECE: usize = 2 * 1024 * 1024;

/// Runs one level of a recursion, on a fresh piece of stack if this one is nearly used up.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    deeper_telling(|_| {}, level)
}

/// The same, telling `taken` the size of a fresh piece.
pub fn deeper_telling<T>(taken: impl FnOnce(usize), level: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|left| left >= RESERVE) {
        return level();
    }
    taken(PIECE);
    stacker::grow(PIECE, level)
}
