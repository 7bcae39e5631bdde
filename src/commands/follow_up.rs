//! What the workbench is to do once an entry has been dealt with.

use std::path::PathBuf;
use std::rc::Rc;

use crate::course::practice::Quiz;
use crate::session::{Input, Run};
use crate::syntax::Source;

pub enum FollowUp {
    /// Nothing more.
    Stay,
    /// Leave the mode that took the entry.
    Leave,
    Step(Rc<Run>),
    /// Ask some questions, or go on without end.
    Practise(Quiz, Option<usize>),
    /// Ask whether to replace a file with these contents.
    Replace(PathBuf, String),
    /// Run a file, which is a program or a file of entries.
    Load(Input),
    /// Play a transcript in a session of its own.
    Play(Rc<Source>),
    /// Enter what the last report proposed.
    Fix,
    Quit,
}
