//! The kinds of error, as JSON and test files name them.

use std::fmt;

/// The kind of an error. It displays as its name in JSON, such as `no-match`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be read, or a command was misused.
    Input,
    /// The text is not a program of the dialect.
    Syntax,
    /// A variable has no binding.
    Unbound,
    /// A value is of the wrong type.
    Type,
    /// A procedure, a primitive or `unpack` got the wrong number of values.
    Arity,
    /// An integer was divided by zero.
    Arithmetic,
    /// No test of a `cond` was true.
    NoMatch,
    /// A setting forbids binding this name again.
    Rebinding,
    /// The program or its run went past a limit.
    Limit,
    /// The user stopped the run.
    Interrupted,
}

impl ErrorKind {
    pub(crate) const ALL: [ErrorKind; 10] = {
        use ErrorKind::*;
        [Input, Syntax, Unbound, Type, Arity, Arithmetic, NoMatch, Rebinding, Limit, Interrupted]
    };

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub(crate) fn to_json(self, message: &str, line: usize, column: usize) -> serde_json::Value {
        serde_json::json!({"kind": self.name(), "message": message, "line": line, "column": column})
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Syntax => "syntax",
            Self::Unbound => "unbound",
            Self::Type => "type",
            Self::Arity => "arity",
            Self::Arithmetic => "arithmetic",
            Self::NoMatch => "no-match",
            Self::Rebinding => "rebinding",
            Self::Limit => "limit",
            Self::Interrupted => "interrupted",
        }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
