//! The last program, which a tool works on when it is given none.

use std::rc::Rc;

use super::input::Input;
use super::kept::Kept;
use crate::eval::Settings;
use crate::syntax::{Dialect, Exp};

#[derive(Clone)]
pub(super) struct LastProgram {
    pub input: Input,
    pub root: Exp,
    /// The tree of the program before it.
    pub earlier: Option<Exp>,
    /// The bindings and the store that it started from.
    pub kept: Rc<Kept>,
    /// Those of the session, when it was entered. A file may have been in another dialect.
    pub dialect: Dialect,
    pub settings: Settings,
    /// Whether a later entry was meant as a program, and did not parse.
    pub is_followed_by_a_syntax_error: bool,
}

/// The last program, as a tool is to take it now.
pub struct Recalled {
    pub input: Input,
    /// What the user must be told, since the tool's result may not be what they expect.
    pub remarks: Vec<String>,
    pub(super) kept: Rc<Kept>,
}

/// What a session is to go back to, after a tool has worked on the last program.
pub struct Present {
    pub(super) home: Dialect,
    pub(super) kept: Rc<Kept>,
    pub(super) last: Option<LastProgram>,
}
