//! What the workbench is to do once an entry has been dealt with.

use std::path::PathBuf;
use std::rc::Rc;

use super::context::Context;
use super::outcome::Outcome;
use crate::session::{Input, Run};
use crate::syntax::Source;

pub enum FollowUp {
    /// Nothing more.
    Stay,
    /// Leave the mode that took the entry.
    Leave,
    Step(Rc<Run>),
    /// Take the next entries as answers. The first question has been shown.
    Ask(Box<dyn Questioner>),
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

/// Asks one question after another, as a round of practice does.
pub trait Questioner {
    /// Does what an entry says, unless it is a command of the prompt.
    fn enter(&mut self, context: &mut Context, text: &str) -> Option<Outcome<FollowUp>>;
    /// Shows the question that is open.
    fn ask(&self, context: &mut Context);
    fn show_score(&self, context: &mut Context);
    /// What Tab offers.
    fn words(&self) -> Vec<&'static str>;
}
