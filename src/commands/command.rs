//! What a command is.

use crate::console::flags::Flag;
use crate::console::{Context, Entry, FollowUp, Outcome, Tool};
use crate::report::Diagnostic;
use crate::syntax::Goal;

pub(super) struct Command {
    pub name: &'static str,
    /// What follows the name, as help shows it.
    pub usage: &'static str,
    pub summary: &'static str,
    pub argument: Argument,
    /// Whether it goes into transcripts.
    pub is_recorded: bool,
    /// Whether it may stand in a file of entries.
    pub may_be_loaded: bool,
    pub action: CommandAction,
    /// How many releases of commands came before its own. A prefix means the oldest that it fits.
    pub generation: u8,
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

    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.usage).trim_end().into()
    }
}
