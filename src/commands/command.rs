//! What a command is.

use crate::console::flags::Flag;
use crate::console::{Context, Entry, FollowUp, Outcome, Tool};
use crate::report::Diagnostic;
use crate::syntax::Goal;
use crate::table::table;

pub(super) struct Command {
    pub name: &'static str,
    /// What follows the name, as help shows it.
    pub usage: &'static str,
    pub summary: &'static str,
    /// Its group in `:help`. One that has none is left to `:help all`.
    pub purpose: Option<Purpose>,
    pub argument: Argument,
    /// Whether it goes into transcripts.
    pub is_recorded: bool,
    /// Whether it may stand in a file of entries.
    pub may_be_loaded: bool,
    pub action: CommandAction,
    /// How many releases of commands came before its own. A prefix means the oldest that it fits.
    pub generation: u8,
}

table! {
    /// What a student of the first weeks wants to do.
    pub enum Purpose: &'static str {
        Write => "To write programs",
        Inspect => "To see how a program runs (with no PROGRAM, the last one)",
        Learn => "To learn",
        Finish => "To finish",
    }
}

impl Purpose {
    pub fn heading(self) -> &'static str {
        self.row()
    }
}

/// What follows a command's name. It decides how that is completed, and whether it can go on for
/// more lines.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Argument {
    Other,
    Dialect,
    View,
    Setting,
    Topic,
    Example,
    Practice,
    File,
    Code(Goal),
}

pub(super) enum CommandAction {
    /// It shows or changes something, and that is all.
    Plain(fn(&mut Context, &Entry) -> Outcome),
    /// It leads to more, such as a question.
    WithFollowUp(fn(&mut Context, &Entry) -> Outcome<FollowUp>),
    Tool(&'static Tool),
}

impl Command {
    pub fn run(&self, context: &mut Context, entry: &Entry) -> Outcome<FollowUp> {
        let needs_argument = !self.usage.is_empty() && !self.usage.starts_with('[');
        if (needs_argument && entry.argument().is_empty())
            || (self.usage.is_empty() && !entry.argument().is_empty())
        {
            return Err(Diagnostic::usage_error(format!("write `{}`", self.synopsis())).into());
        }
        match self.action {
            CommandAction::Plain(action) => action(context, entry).map(|()| FollowUp::Stay),
            CommandAction::WithFollowUp(action) => action(context, entry),
            CommandAction::Tool(tool) => tool.run_entry(context, entry),
        }
    }

    pub fn flags(&self) -> &'static [Flag] {
        if let CommandAction::Tool(tool) = self.action { tool.flags } else { &[] }
    }

    /// The entry that gives it an argument, if it takes one.
    pub fn entry_with(&self, argument: &str) -> String {
        format!(":{} {}", self.name, if self.usage.is_empty() { "" } else { argument }).trim_end().into()
    }

    pub fn synopsis(&self) -> String {
        self.entry_with(self.usage)
    }
}
