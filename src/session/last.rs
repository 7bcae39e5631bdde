//! The last program, which a tool works on when it is given none.

use std::rc::Rc;

use super::input::Input;
use super::kept::KeptBindings;
use crate::eval::Settings;
use crate::syntax::{Dialect, Exp};

#[derive(Clone)]
pub(super) struct LastProgram {
    pub input: Input,
    pub root: Exp,
    /// The tree of the program before it.
    pub earlier: Option<Exp>,
    /// The bindings and the store that it started from.
    pub kept: Rc<KeptBindings>,
    /// Those of the session, when it was entered. A file may have been in another dialect.
    pub dialect: Dialect,
    pub settings: Settings,
    pub later_entry: Option<LaterEntryKind>,
}

/// What has come after the last program, and might be taken for it.
#[derive(Clone, Copy)]
pub enum LaterEntryKind {
    SyntaxError,
    Definition,
    Lesson,
    Practice,
    /// An entry that was passed over when the session was made again.
    PassedOver,
}

impl LaterEntryKind {
    /// Why a tool does not work on it.
    pub(super) fn reason(self) -> &'static str {
        match self {
            Self::SyntaxError => "The last entry did not parse",
            Self::Definition => "A definition is not a whole program",
            Self::Lesson => "A lesson has a session of its own",
            Self::Practice => "Practice has a session of its own",
            Self::PassedOver => "A later entry was not run again",
        }
    }
}

/// The last program, as a tool is to take it now.
pub struct RecalledProgram {
    pub input: Input,
    /// What the user must be told, since the tool's result may not be what they expect.
    pub remarks: Vec<String>,
    pub(super) kept: Rc<KeptBindings>,
}

/// What a session is to go back to, after a tool has worked on the last program.
pub struct SavedSession {
    pub(super) bindings_owner: Dialect,
    pub(super) kept: Rc<KeptBindings>,
    pub(super) last: Option<LastProgram>,
}
