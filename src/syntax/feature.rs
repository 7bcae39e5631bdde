//! What dialects are made of.

/// Dialects of one family share a parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    Eopl,
    Varlang,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// A store, `begin`, and a `letrec` of several procedures.
    State,
    /// `newref`, `deref` and `setref`.
    References,
    /// `set`. Every variable names a location.
    Assignment,
    MutablePairs,
    /// Another way to pass an operand than by value.
    Passes(Passing),
    /// Each parameter and each `letrec` is annotated, and a program is typed before it runs.
    Types,
    /// `?` for an annotation.
    Inference,
    /// `listof`
    ListTypes,
    /// `car`, `cdr` and `null?`. A call checks its operator only once its operands have values.
    Control,
    /// `try`, `raise` and `list`.
    Exceptions,
    /// `spawn`, `yield`, mutexes, `print` and constant lists.
    Threads,
}

/// How an operand reaches its parameter, where variables name locations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Passing {
    Value,
    Reference,
    Name,
    Need,
}

impl Passing {
    /// Whether an operand waits in a thunk until it is used.
    pub fn is_lazy(self) -> bool {
        matches!(self, Self::Name | Self::Need)
    }
}
