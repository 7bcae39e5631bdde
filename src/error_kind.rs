//! The kinds of error, as JSON and test files name them.

use std::fmt;

use crate::table::table;

table! {
    /// The kind of an error. It displays as its name in JSON, such as `no-match`.
    #[non_exhaustive]
    pub enum ErrorKind: &'static str {
        /// The input could not be read, or a command was misused.
        Input => "input",
        /// The text is not a program of the dialect.
        Syntax => "syntax",
        /// A variable has no binding.
        Unbound => "unbound",
        /// A value is of the wrong type.
        Type => "type",
        /// A procedure, a primitive or `unpack` got the wrong number of values.
        Arity => "arity",
        /// An integer was divided by zero.
        Arithmetic => "arithmetic",
        /// No test of a `cond` was true.
        NoMatch => "no-match",
        /// A setting forbids binding this name again.
        Rebinding => "rebinding",
        /// The program or its run went past a limit.
        Limit => "limit",
        /// The user stopped the run.
        Interrupted => "interrupted",
        /// The program has no type, and so was not run.
        IllTyped => "ill-typed",
        /// A value was raised, and no `try` was waiting.
        Uncaught => "uncaught",
        /// The main thread waits for a mutex, and no thread is ready to run.
        Deadlock => "deadlock",
        /// An index is outside its array, or an array would have no element.
        Index => "index",
    }
}

impl ErrorKind {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub(crate) fn to_json(self, message: &str, line: usize, column: usize) -> serde_json::Value {
        serde_json::json!({"kind": self.name(), "message": message, "line": line, "column": column})
    }

    pub(crate) fn name(self) -> &'static str {
        self.row()
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
