//! Recursion over trees that may be ten thousand levels deep.

/// Runs one level of a recursion, on a fresh piece of stack if this one is nearly used up.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(96 * 1024, 2 * 1024 * 1024, level)
}
