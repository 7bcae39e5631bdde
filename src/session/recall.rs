//! Going back to the last program, for a tool that is given none. The tool starts from the bindings
//! and the store that the program started from, and uses the current dialect and settings.

use super::input::Input;
use super::last::{LastProgram, LaterEntryKind, RecalledProgram, SavedSession};
use super::state::Session;
use crate::report::quoted;
use crate::syntax::{Goal, parse};

impl Session {
    pub fn note_later_entry(&mut self, later_entry: LaterEntryKind) {
        self.last.iter_mut().for_each(|last| last.later_entry = Some(later_entry));
    }
    pub fn recall(&self) -> Option<RecalledProgram> {
        let last = self.last.as_ref()?;
        let (source, then) = (&last.input.source, last.input.language);
        let mut remarks = Vec::new();
        if let Some(later_entry) = last.later_entry {
            let text = quoted(&source.text[source.start..]);
            remarks.push(format!("{}, so this is the program before it: {text}.", later_entry.reason()));
        }

        let dialect = if self.dialect() == last.dialect { then.dialect } else { self.dialect() };
        let now = self.settings().language(dialect);
        let parses_now = now == then || parse(source, now, Goal::Expression).is_ok();
        let language = if parses_now { now } else { then };
        let (old_name, new_name) = (last.settings.name_for(then), self.settings().name_for(language));
        let own_bindings = if language.bindings_owner() == then.bindings_owner() {
            ""
        } else {
            ", with that dialect's own bindings"
        };
        if !parses_now {
            let now = self.settings().name_for(now);
            remarks.push(format!("This is in {new_name}, since the program does not parse in {now}."));
        } else if old_name != new_name {
            remarks
                .push(format!("This is in {new_name}{own_bindings}; the program was entered in {old_name}."));
        }

        let current = self.kept(language);
        let mut kept = if language.bindings_owner() == then.bindings_owner() {
            last.kept.clone()
        } else {
            current.clone()
        };
        if !kept.has_the_definitions_of(current) {
            remarks.push("This uses the bindings that the program started with, and not later ones.".into());
        }
        if language.bindings_owner() == then.bindings_owner() && last.settings.init != self.settings().init {
            kept = Self::restarted(&kept, self.settings(), language.bindings_owner());
        }
        Some(RecalledProgram { input: Input { source: source.clone(), language }, remarks, kept })
    }

    /// Puts back the bindings and the store that a program is to start from, until [`Self::return_to`].
    pub fn go_back_to(&mut self, recalled: &RecalledProgram) -> SavedSession {
        let bindings_owner = recalled.input.language.bindings_owner();
        let present = SavedSession {
            bindings_owner,
            kept: self.replace_kept(bindings_owner, recalled.kept.clone()),
            last: self.last.clone(),
        };
        // A hint about the program before must not be about this one itself.
        self.last =
            self.last.take().and_then(|last| Some(LastProgram { root: last.earlier.clone()?, ..last }));
        present
    }

    pub fn return_to(&mut self, SavedSession { bindings_owner, kept, last }: SavedSession) {
        self.replace_kept(bindings_owner, kept);
        self.last = last;
    }
}
