//! Running a file for `:load`, and telling a front end what that ran.

use super::Workbench;
use super::entry_context::{EntryContext, LoadedEntry};
use crate::commands::table::{self, ParsedEntry, command_name};
use crate::console::{Abort, EntryKind, EntryOrigin, Outcome, usage_error};
use crate::markup::Text;
use crate::session::Input;
use crate::syntax::Dialect;

impl Workbench<'_> {
    /// Keeps what `:load` runs, for [`Self::take_loaded`].
    pub fn noting_loads(self) -> Self {
        Self { loaded: Some(vec![]), ..self }
    }

    /// The entries that were loaded since the last call, less those of a file that kept nothing.
    pub fn take_loaded(&mut self) -> Vec<LoadedEntry> {
        self.loaded.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// The context that a text would have as the next entry.
    pub fn context_of(&self, text: &str) -> EntryContext {
        let is_about_the_last_program = match table::kind_of_entry(text) {
            EntryKind::ToolOnProgram(start) => text[start..].trim().is_empty(),
            _ => command_name(text) == Some("trace"),
        };
        EntryContext {
            dialect: self.context.session.dialect(),
            is_in_a_mode: self.is_in_a_mode(),
            is_about_the_last_program,
        }
    }

    /// A file with commands in it is a file of entries, and takes effect whole or not at all.
    pub(super) fn load(&mut self, input: &Input, origin: &EntryOrigin) -> Outcome {
        const DEEPEST_NESTING: usize = 8;
        if !table::has_commands(&input.source.text) {
            let (text, dialect) = (&input.source.text, input.language.dialect);
            self.note_loaded(text, EntryContext { dialect, ..self.context_of(text) }, dialect);
            return self.context.evaluate(input);
        }
        let nesting = if let EntryOrigin::Script { nesting, .. } = origin { nesting + 1 } else { 1 };
        if nesting > DEEPEST_NESTING {
            return usage_error(format!("files load each other more than {DEEPEST_NESTING} deep"));
        }
        let (state, display) = (self.context.session.snapshot(), self.context.display);
        let loaded_before = self.loaded.as_ref().map_or(0, Vec::len);
        self.run_script(input, nesting).map_err(|mut abort| {
            self.context.session.restore(state);
            self.context.display = display;
            self.loaded.iter_mut().for_each(|loaded| loaded.truncate(loaded_before));
            // The outermost file is undone with all that it loaded, so only that one is named.
            if nesting == 1 {
                let undone = format!("all of {}, so nothing of it is kept", input.source.name);
                match &mut abort.report {
                    Some(report) => report.facts.push(("undone", Text::plain(undone))),
                    None => self.context.screen.warn(|out| out.note(format!("This has undone {undone}."))),
                }
            }
            Abort { report: abort.report.map(|report| report.noting_encoding(&input.source).into()), ..abort }
        })
    }

    fn run_script(&mut self, Input { source, language }: &Input, nesting: usize) -> Outcome {
        self.context.session.switch(*language)?;
        let mut entries = self.entries();
        entries.add_block(&source.text);
        entries.close();
        loop {
            let origin = EntryOrigin::Script {
                name: source.name.clone(),
                lines_before: entries.lines_taken(),
                nesting,
            };
            let Some(entry) = entries.next(self.context.session.language()) else { return Ok(()) };
            let context = self.context_of(&entry);
            self.dispatch(ParsedEntry::new(&entry), &origin)?;
            self.note_loaded(&entry, context, self.context.session.dialect());
        }
    }

    fn note_loaded(&mut self, text: &str, context: EntryContext, dialect_after: Dialect) {
        if let Some(loaded) = self.loaded.as_mut().filter(|_| !text.trim().is_empty()) {
            loaded.push(LoadedEntry { text: text.trim_end().into(), context, dialect_after });
        }
    }
}
