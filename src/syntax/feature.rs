//! What dialects are made of.

/// Dialects of one family share a parser, and their bindings at the prompt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Eopl,
    Varlang,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// `-`, `zero?`, `if` and `let`.
    Core,
    Procedures,
    Recursion,
    Nameless,
    /// Any number of names in a frame, and more arithmetic.
    Nary,
    Exercises,
    Varlang,
}
