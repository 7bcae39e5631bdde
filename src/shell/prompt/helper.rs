//! Completion and colouring, in the shape that rustyline asks for.

use std::borrow::Cow;
use std::cell::Cell;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;

use crate::commands::{Completion, Vocabulary};
use crate::markup::{Style, Text};

/// A longer line is not coloured again at every key, which would be quadratic for a paste.
const LONGEST_COLOURED: usize = 2000;

pub struct EditorHelper {
    vocabulary: Vocabulary,
    colour: bool,
    placeholder: Option<Placeholder>,
    /// The line is being drawn for the last time, so no parenthesis is marked.
    is_final: Cell<bool>,
}

/// Words that stand on an empty line until something is typed. No key puts them into the line.
#[derive(Clone)]
pub struct Placeholder(String);

impl Hint for Placeholder {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl EditorHelper {
    pub fn new(vocabulary: Vocabulary, colour: bool, placeholder: Option<String>) -> Self {
        Self { vocabulary, colour, placeholder: placeholder.map(Placeholder), is_final: Cell::new(false) }
    }
}

impl Completer for EditorHelper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        context: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        match self.vocabulary.complete(&line[..cursor]) {
            Completion::Files => FilenameCompleter::new().complete(line, cursor, context),
            Completion::Words { start, words } => Ok((
                start,
                words.into_iter().map(|word| Pair { display: word.clone(), replacement: word }).collect(),
            )),
        }
    }
}

impl Highlighter for EditorHelper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        // Marked-up text has a space for a tab, but rustyline has counted columns with the tab.
        if line.contains('\t') || line.len() > LONGEST_COLOURED {
            return line
                .split('\t')
                .map(|part| Text::plain(part).painted(false))
                .collect::<Vec<_>>()
                .join("\t")
                .into();
        }
        self.vocabulary
            .colour(line, Some(cursor).filter(|_| !self.is_final.get()))
            .painted(self.colour)
            .into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        Text::styled(Style::Heading, prompt).painted(self.colour).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        Text::styled(Style::Dim, hint).painted(self.colour).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        self.colour && line.len() <= LONGEST_COLOURED
    }
}

impl Hinter for EditorHelper {
    type Hint = Placeholder;

    fn hint(&self, line: &str, _: usize, _: &rustyline::Context) -> Option<Placeholder> {
        self.placeholder.clone().filter(|_| line.is_empty())
    }
}

impl Validator for EditorHelper {}

impl rustyline::Helper for EditorHelper {}
