//! What a front end must know of an entry, to write it into a transcript of its own.

use crate::syntax::Dialect;

/// What decides the meaning of an entry, besides the bindings and the settings.
#[derive(Clone, Copy)]
pub struct EntryContext {
    pub dialect: Dialect,
    pub is_in_a_mode: bool,
    pub is_about_the_last_program: bool,
}

/// An entry that `:load` has run. The file of a program is one entry.
pub struct LoadedEntry {
    pub text: String,
    pub context: EntryContext,
    pub dialect_after: Dialect,
}
